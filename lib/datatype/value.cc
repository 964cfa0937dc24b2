#include "datatype/value.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "base/unicode.h"

namespace hedge::datatype {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

constexpr bool is_between(char character, char first, char last) {
  return character >= first && character <= last;
}

constexpr bool is_hex_digit(char character) {
  return is_digit(character) || is_between(character, 'a', 'f') || is_between(character, 'A', 'F');
}

constexpr bool is_base64_digit(char character) {
  return is_between(character, 'A', 'Z') || is_between(character, 'a', 'z') ||
         is_digit(character) || character == '+' || character == '/';
}

std::optional<Count> count_base64_octets(std::string_view text) {
  // A table, because the kinds of digit come in no order that a processor could predict.
  static constexpr std::array<bool, 256> kIsDigit = [] {
    std::array<bool, 256> table{};
    for (std::size_t i = 0; i < 128; ++i) table[i] = is_base64_digit(static_cast<char>(i));
    return table;
  }();
  Count padding = 0;
  for (text = trim_space(text); text.ends_with('='); ++padding) {
    text = trim_space(text.substr(0, text.size() - 1));
  }
  Count digits = 0;
  for (const char character : text) {
    if (kIsDigit[static_cast<unsigned char>(character)]) {
      ++digits;
    } else if (!is_xml_space(character)) {
      return std::nullopt;
    }
  }
  if (padding > 2 || (digits + padding) % 4 != 0) return std::nullopt;
  // The bits of the last digit that belong to no octet are zero.
  const std::string_view last_digits = padding == 1 ? "AEIMQUYcgkosw048" : "AQgw";
  if (padding > 0 && last_digits.find(text.back()) == std::string_view::npos) return std::nullopt;
  return digits * 3 / 4;
}

template <class Real>
std::optional<double> round_to(std::string_view text) {
  Real value = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc()) return {};
  return value;
}

// For a number that is out of range, tells overflow from underflow.
bool is_huge(const DecimalView& mantissa, const DecimalView& exponent) {
  const Count size = to_count(exponent.whole);
  if (!mantissa.whole.empty()) return !exponent.negative || size < mantissa.whole.size();
  return !exponent.negative && size > mantissa.fraction.find_first_not_of('0');
}

std::partial_ordering compare(const Decimal& left, const Decimal& right) { return left <=> right; }

std::partial_ordering compare(double left, double right) {
  return std::isnan(left) && std::isnan(right) ? std::partial_ordering::equivalent : left <=> right;
}

std::string canonical(const Decimal& number) { return number.text(); }

std::string canonical(double number) {
  std::array<char, 32> text{};
  const double unsigned_zero = number == 0 ? 0 : number;
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), unsigned_zero).ptr};
}

std::string canonical(const Moment& moment) {
  return moment.seconds.text() + (moment.zoned ? "Z" : "");
}

std::string canonical(const Duration& duration) {
  std::string text;
  for (const Decimal& length : duration.lengths) text += length.text() + ' ';
  return text;
}

template <class Value>
std::optional<OrderedValue> widen(std::optional<Value> value) {
  if (!value) return std::nullopt;
  return OrderedValue(std::move(*value));
}

}  // namespace

std::string_view rewrite_space(std::string_view text, WhiteSpace white_space, std::string& buffer) {
  const auto is_space = [&](char character) {
    return white_space == WhiteSpace::kCollapseSpaces ? character == ' ' : is_xml_space(character);
  };
  const bool collapses = white_space != WhiteSpace::kReplace;
  while (collapses && !text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (collapses && !text.empty() && is_space(text.back())) text.remove_suffix(1);
  const auto is_surplus = [&](std::size_t at) { return collapses && is_space(text[at - 1]); };
  std::size_t at = 0;
  while (at < text.size() && !(is_space(text[at]) && (text[at] != ' ' || is_surplus(at)))) ++at;
  if (at == text.size()) return text;
  buffer = text.substr(0, at);
  for (; at < text.size(); ++at) {
    if (!is_space(text[at])) {
      buffer += text[at];
    } else if (!is_surplus(at)) {
      buffer += ' ';
    }
  }
  return buffer;
}

std::optional<double> parse_real(Primitive primitive, std::string_view text) {
  if (text == "INF") return kInfinity;
  if (text == "-INF") return -kInfinity;
  if (text == "NaN") return std::numeric_limits<double>::quiet_NaN();
  std::size_t mark = 0;
  while (mark < text.size() && text[mark] != 'e' && text[mark] != 'E') ++mark;
  const std::optional<DecimalView> mantissa = parse_decimal(text.substr(0, mark));
  const std::optional<DecimalView> exponent =
      mark == text.size() ? DecimalView() : parse_decimal(text.substr(mark + 1), Numeral::kInteger);
  if (!mantissa || !exponent) return std::nullopt;
  take(text, '+');
  const std::optional<double> value =
      primitive == Primitive::kFloat ? round_to<float>(text) : round_to<double>(text);
  if (value) return value;
  if (!is_huge(*mantissa, *exponent)) return 0;
  return mantissa->negative ? -kInfinity : kInfinity;
}

std::optional<Count> count_octets(Primitive primitive, std::string_view text) {
  if (primitive == Primitive::kBase64Binary) return count_base64_octets(text);
  if (text.size() % 2 != 0 || !std::all_of(text.begin(), text.end(), is_hex_digit)) return {};
  return text.size() / 2;
}

std::optional<OrderedValue> parse_ordered(Primitive primitive, std::string_view text) {
  if (is_real(primitive)) return widen(parse_real(primitive, text));
  if (is_calendar(primitive)) return widen(parse_moment(primitive, text));
  if (primitive == Primitive::kDuration) return widen(parse_duration(text));
  const std::optional<DecimalView> number = parse_decimal(text);
  if (!number) return std::nullopt;
  return Decimal(*number);
}

std::partial_ordering compare(const OrderedValue& left, const OrderedValue& right) {
  return std::visit(
      [&]<class Value>(const Value& value) { return compare(value, std::get<Value>(right)); },
      left);
}

void append_canonical(Primitive primitive, std::string_view text, const NamespaceScope& scope,
                      std::string& out) {
  if (is_textual(primitive)) {
    out += text;
  } else if (primitive == Primitive::kBoolean) {
    out += text == "true" || text == "1" ? '1' : '0';
  } else if (is_binary(primitive)) {
    for (const char digit : text) {
      const bool folds = primitive == Primitive::kHexBinary && is_between(digit, 'a', 'f');
      if (!is_xml_space(digit)) out += folds ? static_cast<char>(digit - 'a' + 'A') : digit;
    }
  } else if (is_qualified(primitive)) {
    if (const std::optional<ExpandedName> name = scope.expand(text)) {
      out.append(name->local).append(" ").append(name->uri);
    }
  } else if (const std::optional<OrderedValue> value = parse_ordered(primitive, text)) {
    out += std::visit([](const auto& known) { return canonical(known); }, *value);
  }
}

}  // namespace hedge::datatype
