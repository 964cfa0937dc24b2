#include "datatype/search/proposals.h"

#include <algorithm>
#include <cmath>

#include "base/unicode.h"
#include "datatype/search/landmarks.h"

namespace hedge::datatype {
namespace {

// Longer texts are left to the search.
constexpr std::size_t kMostSteps = 20'000;
constexpr std::size_t kMostPlaces = 20;

// Adds a value in such a way that it depends on no default namespace.
void append_value(const Literal& value, Literal& out) {
  if (value.bindings.empty()) {
    out.text += value.text;
    return;
  }
  std::string_view separator;
  for (const std::string_view token : split_at_space(value.text)) {
    out.text += std::exchange(separator, " ");
    const std::optional<ExpandedName> name = value.bindings.expand(token);
    if (name && !name->uri.empty()) {
      const std::size_t colon = token.find(':');
      const std::string_view prefix =
          colon == std::string_view::npos ? "ns" : token.substr(0, colon);
      if (prefix != "xml") out.bindings.bind(prefix, name->uri);
      out.text.append(prefix).append(":");
    }
    out.text += name ? std::string_view(name->local) : token;
  }
}

std::optional<Decimal> number_of(const std::optional<Bound>& bound) {
  if (!bound) return std::nullopt;
  if (const auto* number = std::get_if<Decimal>(&bound->value)) return *number;
  if (const auto* moment = std::get_if<Moment>(&bound->value)) return moment->seconds;
  if (const auto* duration = std::get_if<Duration>(&bound->value)) return duration->lengths[0];
  if (const std::optional<DecimalView> plain = parse_decimal(bound->text)) return Decimal(*plain);
  const double real = std::get<double>(bound->value);
  return std::isfinite(real) ? std::optional(Decimal::exactly(real)) : std::nullopt;
}

// The place that is `count` steps from `usual`, or from a bound if that is out of range.
Decimal place_within(const Model& type, const Decimal& usual, const Decimal& step,
                     std::uint64_t count) {
  const std::optional<Decimal> lower = number_of(type.lower);
  const std::optional<Decimal> upper = number_of(type.upper);
  const auto skip = [](const std::optional<Bound>& bound) {
    return bound && !bound->inclusive() ? 1U : 0U;
  };
  if (lower && (usual <= *lower || (upper && usual >= *upper))) {
    return *lower + step * (count + skip(type.lower));
  }
  if (upper && usual >= *upper) return *upper - step * (count + skip(type.upper));
  return usual + step * count;
}

class Proposer {
 public:
  explicit Proposer(Draw draw) : draw_(draw) {}

  Literal run(const Model& type) && {
    write(type);
    return std::move(out_);
  }

 private:
  template <class Write>
  void repeat(word::Bounds bounds, Write write_round) {
    for (Count round = 0; round < bounds.max && ++steps_ < kMostSteps; ++round) {
      if (round >= bounds.min && !draw_.more()) break;
      write_round();
    }
  }

  template <class WriteLetter>
  void write_word(const word::Expressions& store, word::ExprId expr,
                  const WriteLetter& write_letter) {
    for (const word::ExprId item : store.items(expr)) {
      if (++steps_ > kMostSteps) return;
      const std::span<const word::ExprId> parts = store.operands(item);
      const auto write_part = [&](word::ExprId part) { write_word(store, part, write_letter); };
      switch (store.op(item)) {
        case word::Op::kLetter: write_letter(store.letter_of(item)); break;
        case word::Op::kSequence: write_part(item); break;
        case word::Op::kChoice: write_part(parts[draw_.below(parts.size())]); break;
        case word::Op::kRepeat: repeat(store.bounds(item), [&] { write_part(parts[0]); }); break;
        default: break;
      }
    }
  }

  static word::Bounds not_empty(word::Bounds length) {
    return {std::max<Count>(length.min, 1), length.max};
  }

  void write(const Model& type) {
    if (type.enumeration) {
      const std::vector<Literal>& values = *type.enumeration;
      if (!values.empty()) append_value(values[draw_.below(values.size())], out_);
    } else if (!type.patterns.empty()) {
      write_match(type.patterns.back()->regex());
    } else if (type.variety == Variety::kAtomic) {
      write_atom(type);
    } else if (type.variety == Variety::kExcept) {
      write(type.member(0));
    } else if (type.variety == Variety::kUnion) {
      if (!type.members.empty()) write(type.member(draw_.below(type.members.size())));
    } else {
      write_list(type);
    }
  }

  void write_match(const Regex& regex) {
    IdVector<word::LetterId, std::vector<char32_t>> options_of(regex.letters.size());
    write_word(regex.store, regex.root, [&](word::LetterId letter) {
      std::vector<char32_t>& options = options_of[letter];
      if (options.empty()) options = plainest_characters(regex.letters[letter], 26);
      append_utf8(out_.text, options[draw_.below(options.size())]);
    });
  }

  void write_list(const Model& type) {
    std::string_view separator;
    const auto write_item = [&](word::LetterId letter) {
      out_.text += std::exchange(separator, " ");
      write(type.member(letter.index()));
    };
    if (type.variety == Variety::kTokens) {
      write_word(type.token_expression->store, type.token_expression->root, write_item);
    } else {
      repeat(not_empty(type.length), [&] { write_item(word::LetterId(0)); });
    }
  }

  void write_one_of(std::string_view characters) {
    out_.text += characters[draw_.below(characters.size())];
  }

  void write_atom(const Model& type) {
    const Primitive primitive = type.primitive;
    if (primitive == Primitive::kBoolean) {
      out_.text += draw_.below(2) == 0 ? "true" : "false";
    } else if (primitive == Primitive::kDecimal || is_real(primitive)) {
      write_number(type);
    } else if (primitive == Primitive::kDuration) {
      const Decimal step(type.upper ? 1 : kSecondsPerDay);
      out_.text +=
          spell_duration(0, place_within(type, Decimal(kSecondsPerDay), step, draw_.any(400)));
    } else if (is_calendar(primitive)) {
      write_moment(type);
    } else if (is_binary(primitive)) {
      write_binary(type);
    } else if (type.builtin == "language" && type.length == kAnyLength) {
      out_.text += "en";
      if (draw_.more()) out_.text += "-" + std::to_string(100 + draw_.any(900));
    } else {
      repeat(not_empty(type.length), [&] { write_one_of("abcdefghijklmnopqrstuvwxyz"); });
    }
  }

  // Takes smaller steps if whole ones lead out of range.
  void write_number(const Model& type) {
    const std::size_t most = std::min<Count>(type.fraction_digits, kMostPlaces);
    std::size_t places = draw_.is_random() ? draw_.below(std::min<std::size_t>(most, 2) + 1) : 0;
    const std::uint64_t count = draw_.any(draw_.is_random() && draw_.more() ? 10 : 1000);
    const std::optional<Decimal> upper = number_of(type.upper);
    Decimal number = place_within(type, Decimal(1), Decimal::unit(places), count);
    while (upper && number > *upper && places < most) {
      number = place_within(type, Decimal(1), Decimal::unit(++places), count);
    }
    out_.text += number.text();
  }

  void write_moment(const Model& type) {
    const Primitive primitive = type.primitive;
    const bool has_year = primitive <= Primitive::kGYear && primitive != Primitive::kTime;
    const Moment usual =
        parse_moment(Primitive::kGYear, has_year ? "2000" : "1972").value_or(Moment());
    const std::int64_t period = period_of(primitive);
    const std::uint64_t typical = period == 1                ? kSecondsPerDay
                                  : period == kSecondsPerDay ? 366
                                                             : 24;
    const auto is_zoned = [](const std::optional<Bound>& bound) {
      return bound && std::get<Moment>(bound->value).zoned;
    };
    const bool zoned = is_zoned(type.lower) || is_zoned(type.upper);
    out_.text += spell_moment(
        primitive, place_within(type, usual.seconds, Decimal(period), draw_.any(typical)),
        zoned ? std::optional(0) : std::nullopt);
  }

  void write_binary(const Model& type) {
    std::vector<std::uint64_t> octets;
    repeat(not_empty(type.length), [&] { octets.push_back(draw_.below(256)); });
    if (type.primitive == Primitive::kHexBinary) {
      constexpr std::string_view kDigits = "0123456789ABCDEF";
      for (const std::uint64_t octet : octets)
        out_.text += {kDigits[octet / 16], kDigits[octet % 16]};
      return;
    }
    constexpr std::string_view kDigits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (std::size_t first = 0; first < octets.size(); first += 3) {
      const std::size_t count = std::min<std::size_t>(3, octets.size() - first);
      std::uint64_t bits = 0;
      for (std::size_t i = 0; i < 3; ++i) bits = bits << 8U | (i < count ? octets[first + i] : 0);
      for (std::size_t i = 0; i < 4; ++i)
        out_.text += i <= count ? kDigits[bits >> (18 - 6 * i) & 63U] : '=';
    }
  }

  Draw draw_;
  Literal out_;
  std::size_t steps_ = 0;
};

}  // namespace

std::uint64_t Draw::below(std::uint64_t bound) {
  if (mode_ == Mode::kNumbered) return std::exchange(state_, state_ / bound) % bound;
  // The standard distributions differ between libraries, and samples must not.
  state_ += 0x9E3779B97F4A7C15ULL;
  return (mix_hash(mix_hash(0, state_), state_ >> 32U) >> 16U) % bound;
}

std::uint64_t Draw::any(std::uint64_t typical) {
  return mode_ == Mode::kNumbered ? std::exchange(state_, 0) : below(typical);
}

bool Draw::more() {
  if (mode_ == Mode::kRandom) return below(4) != 0;
  if (state_ == 0) return false;
  --state_;
  return true;
}

Literal propose(const Model& type, Draw draw) { return Proposer(draw).run(type); }

void add_borderline_texts(const Model& type, std::vector<Literal>& texts) {
  if (type.enumeration) {
    for (const Literal& value : *type.enumeration) append_value(value, texts.emplace_back());
    return;
  }
  for (const DatatypeRef& member : type.members) add_borderline_texts(member->model(), texts);
  for (const std::optional<Bound>* bound : {&type.lower, &type.upper}) {
    if (!bound->has_value()) continue;
    texts.push_back({(*bound)->text, {}});
    if (const std::optional<DecimalView> number = parse_decimal((*bound)->text)) {
      for (const int step : {1, -1})
        texts.push_back({(Decimal(*number) + Decimal(step)).text(), {}});
    }
  }
  if (type.fraction_digits < kMostPlaces)
    texts.push_back({Decimal::unit(type.fraction_digits + 1).text(), {}});
  if (type.total_digits < kMostSteps)
    texts.push_back({'1' + std::string(type.total_digits, '0'), {}});
}

}  // namespace hedge::datatype
