// Decimal numbers of any length. Validation compares digits where they stand in the text; only
// calendars and analysis need arithmetic.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/count.h"

namespace hedge::datatype {

constexpr bool is_digit(char character) { return character >= '0' && character <= '9'; }

// Removes the digits at the front of `text` and returns them.
inline std::string_view take_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && is_digit(text[count])) ++count;
  const std::string_view digits(text.data(), count);
  text.remove_prefix(count);
  return digits;
}

// Removes `wanted` from the front of `text`, if it is there.
inline bool take(std::string_view& text, char wanted) {
  if (text.empty() || text.front() != wanted) return false;
  text.remove_prefix(1);
  return true;
}

// The value of a string of digits, or kLargestCount if it is more.
Count to_count(std::string_view digits);

// A number in canonical form: no zeros at either end, and no negative zero.
struct DecimalView {
  bool negative = false;
  std::string_view whole;
  std::string_view fraction;

  static DecimalView trimmed(bool negative, std::string_view whole, std::string_view fraction) {
    while (!whole.empty() && whole.front() == '0') whole.remove_prefix(1);
    while (!fraction.empty() && fraction.back() == '0') fraction.remove_suffix(1);
    return {negative && !(whole.empty() && fraction.empty()), whole, fraction};
  }

  bool operator==(const DecimalView&) const = default;
};

// For the few bytes of a typical value, this is faster than a call of memcmp.
inline std::strong_ordering compare_bytes(std::string_view left, std::string_view right) {
  for (std::size_t at = 0; at < left.size() && at < right.size(); ++at) {
    if (left[at] != right[at]) return left[at] <=> right[at];
  }
  return left.size() <=> right.size();
}

inline std::strong_ordering operator<=>(const DecimalView& left, const DecimalView& right) {
  if (left.negative != right.negative) return right.negative <=> left.negative;
  // Among negative numbers, the greater magnitude comes first.
  const DecimalView& first = left.negative ? right : left;
  const DecimalView& second = left.negative ? left : right;
  if (first.whole.size() != second.whole.size()) return first.whole.size() <=> second.whole.size();
  const std::strong_ordering order = compare_bytes(first.whole, second.whole);
  return std::is_neq(order) ? order : compare_bytes(first.fraction, second.fraction);
}

enum class Numeral : std::uint8_t { kInteger, kDecimal };

inline std::optional<DecimalView> parse_decimal(std::string_view text,
                                                Numeral numeral = Numeral::kDecimal) {
  const bool negative = take(text, '-');
  if (!negative) take(text, '+');
  const std::string_view whole = take_digits(text);
  std::string_view fraction;
  if (numeral == Numeral::kDecimal && take(text, '.')) fraction = take_digits(text);
  if (!text.empty() || (whole.empty() && fraction.empty())) return std::nullopt;
  return DecimalView::trimmed(negative, whole, fraction);
}

// Such as "0", "-12" or "0.5".
std::string to_string(const DecimalView& number);

class Decimal {
 public:
  Decimal() = default;
  explicit Decimal(const DecimalView& number)
      : negative_(number.negative), whole_(number.whole), fraction_(number.fraction) {}
  explicit Decimal(std::int64_t number);
  // The exact value of a finite number.
  static Decimal exactly(double number);
  // One unit in the given place after the point.
  static Decimal unit(std::size_t places);

  [[nodiscard]] DecimalView view() const { return {negative_, whole_, fraction_}; }
  [[nodiscard]] std::string text() const { return to_string(view()); }
  [[nodiscard]] bool negative() const { return negative_; }
  [[nodiscard]] std::size_t places() const { return fraction_.size(); }

  Decimal operator-() const;
  Decimal operator+(const Decimal& other) const;
  Decimal operator-(const Decimal& other) const { return *this + -other; }
  // `factor` and `divisor` have at most 17 digits, and `divisor` is positive.
  Decimal operator*(std::uint64_t factor) const;
  struct Division;
  [[nodiscard]] Division divide(std::int64_t divisor) const;
  [[nodiscard]] Decimal half() const;
  // The greatest number with at most `places` places that is not above this one.
  [[nodiscard]] Decimal floor(std::size_t places = 0) const;

  bool operator==(const Decimal&) const = default;
  std::strong_ordering operator<=>(const Decimal& other) const { return view() <=> other.view(); }

 private:
  // All the digits, padded to the given widths.
  [[nodiscard]] std::string digits(std::size_t whole_width, std::size_t places) const;
  static Decimal from_digits(bool negative, std::string_view digits, std::size_t places);

  bool negative_ = false;
  std::string whole_;
  std::string fraction_;
};

// Of the floor of a number, with a remainder that is never negative.
struct Decimal::Division {
  Decimal quotient;
  std::int64_t remainder;
};

// A number with few places strictly between `low` and `high`.
Decimal number_between(const Decimal& low, const Decimal& high);

}  // namespace hedge::datatype
