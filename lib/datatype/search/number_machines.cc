// The machines that read digits.
#include <algorithm>

#include "datatype/search/machine.h"

namespace hedge::datatype {
namespace {

enum class Part : std::uint8_t { kSign, kWhole, kFraction };

struct Reading {
  Part part = Part::kSign;
  bool negative = false;
  std::size_t place = 0;  // How many digits of this part of the constant have been compared.
  int order = 0;          // Of the magnitudes, by those digits.

  bool operator==(const Reading&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(part, negative, place, order); }
};

class Comparison final : public KeyedMachine<Reading> {
 public:
  Comparison(Decimal constant, Orders passing)
      : constant_(std::move(constant)), digits_(constant_.view()), passing_(passing) {}
  State start() override { return state_of({}); }

 private:
  [[nodiscard]] bool passes(const Reading& reading, int magnitude_order) const {
    return passing_.has((reading.negative ? -magnitude_order : magnitude_order) <=> 0);
  }

  // Of the magnitudes, if the whole part ends here.
  [[nodiscard]] int whole_order(const Reading& reading) const {
    return reading.place < digits_.whole.size() ? -1 : reading.order;
  }

  State step(State state, char32_t character, Guess& /*guess*/) override {
    Reading reading = key_of(state);
    if (reading.part == Part::kSign) {
      reading = {Part::kWhole, character == '-'};
      if (constant_ != Decimal() && reading.negative != digits_.negative) {
        return sink(passes(reading, 1));
      }
      if (character == '-' || character == '+') return state_of(reading);
    }
    if (character == '.' && reading.part == Part::kWhole) {
      const int order = whole_order(reading);
      return order != 0 ? sink(passes(reading, order))
                        : state_of({Part::kFraction, reading.negative});
    }
    if (character < '0' || character > '9') return kRejected;
    const auto digit = static_cast<char>(character);
    return reading.part == Part::kWhole ? step_whole(reading, digit)
                                        : step_fraction(reading, digit);
  }

  State step_whole(Reading reading, char digit) {
    if (reading.place == 0 && digit == '0') return state_of(reading);
    if (reading.place == digits_.whole.size()) return sink(passes(reading, 1));
    const char expected = digits_.whole[reading.place++];
    if (reading.order == 0 && digit != expected) reading.order = digit < expected ? -1 : 1;
    if (reading.order != 0 && passing_.less == passing_.greater) return sink(passing_.less);
    return state_of(reading);
  }

  State step_fraction(Reading reading, char digit) {
    const bool has_more = reading.place < digits_.fraction.size();
    const char expected = has_more ? digits_.fraction[reading.place++] : '0';
    return digit == expected ? state_of(reading) : sink(passes(reading, digit < expected ? -1 : 1));
  }

  bool is_final(State state, Guess& /*guess*/) override {
    const Reading& reading = key_of(state);
    const bool in_fraction = reading.part == Part::kFraction;
    const int order = in_fraction ? 0 : whole_order(reading);
    if (order != 0) return passes(reading, order);
    return passes(reading, (in_fraction ? reading.place : 0) < digits_.fraction.size() ? -1 : 0);
  }

  Decimal constant_;
  DecimalView digits_;
  Orders passing_;
};

// Leading zeros do not count, nor do zeros in the fraction until another digit follows them.
class DigitCounter final : public KeyedMachine<std::pair<Count, Part>> {
 public:
  DigitCounter(FacetKind kind, Count most) : kind_(kind), most_(most) {}
  State start() override { return state_of({0, Part::kWhole}); }

 private:
  State step(State state, char32_t character, Guess& /*guess*/) override {
    const auto [count, part] = key_of(state);
    if (character == '.') return state_of({count, Part::kFraction});
    if (character < '0' || character > '9') return state;
    const bool zero = character == '0';
    if (part == Part::kWhole && (kind_ == FacetKind::kFractionDigits || (zero && count == 0))) {
      return state;
    }
    if (count < most_) return state_of({count + 1, part});
    return zero && part == Part::kFraction ? state : kRejected;
  }
  bool is_final(State /*state*/, Guess& /*guess*/) override { return true; }

  FacetKind kind_;
  Count most_;
};

// Reads a date or time as the decimal number whose whole part is the year and whose fraction is the
// digits of the other fields, up to the zone. Such numbers are ordered as local times are.
class CalendarDigits {
 public:
  CalendarDigits(Primitive primitive, std::string_view model)
      : in_year_(primitive != Primitive::kTime && model.front() != '-'),
        dashes_(std::count(model.begin(), model.end(), '-')) {}

  // What `character` adds to the number.
  std::string read(char32_t character) {
    const bool at_start = std::exchange(at_start_, false);
    if (at_start && in_year_ && character == '-') return "-";
    if (character == 'Z' || character == '+' || (character == '-' && dashes_ == 0)) dashes_ = -1;
    if (dashes_ < 0) return "";
    std::string digits = at_start && !in_year_ ? "." : "";
    if (character == '-') --dashes_;
    if (character == '-' && std::exchange(in_year_, false)) digits += '.';
    if (character >= '0' && character <= '9') digits += static_cast<char>(character);
    return digits;
  }

  bool operator==(const CalendarDigits&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(at_start_, in_year_, dashes_); }

 private:
  bool at_start_ = true;
  bool in_year_;
  std::ptrdiff_t dashes_;  // Still to come between fields; negative in the zone.
};

class CalendarComparison final : public KeyedMachine<std::pair<State, CalendarDigits>> {
 public:
  CalendarComparison(Primitive primitive, std::string_view constant, Orders passing)
      : fresh_(primitive, constant), numbers_(number_of(constant), passing) {}
  State start() override { return state_of({numbers_.start(), fresh_}); }

 private:
  [[nodiscard]] Decimal number_of(std::string_view text) const {
    CalendarDigits reader = fresh_;
    std::string digits;
    for (const char character : text) digits += reader.read(static_cast<char32_t>(character));
    return Decimal(parse_decimal(digits).value_or(DecimalView()));
  }

  State step(State state, char32_t character, Guess& guess) override {
    auto [inner, reader] = key_of(state);
    for (const char digit : reader.read(character)) {
      inner = numbers_.next(inner, static_cast<char32_t>(digit), guess);
    }
    return inner <= kAccepted ? inner : state_of({inner, reader});
  }

  bool is_final(State state, Guess& guess) override {
    return numbers_.accepts(key_of(state).first, guess);
  }

  CalendarDigits fresh_;
  Comparison numbers_;
};

}  // namespace

MachinePtr comparison_machine(Decimal constant, Orders passing) {
  return std::make_unique<Comparison>(std::move(constant), passing);
}
MachinePtr digits_machine(FacetKind kind, Count most) {
  return std::make_unique<DigitCounter>(kind, most);
}

MachinePtr calendar_machine(Primitive primitive, std::string_view constant, Orders passing) {
  return std::make_unique<CalendarComparison>(primitive, constant, passing);
}

}  // namespace hedge::datatype
