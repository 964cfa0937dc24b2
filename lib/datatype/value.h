// From text to values: white space, the lexical rules of the primitive types, and their orders.
#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "base/count.h"
#include "base/names.h"
#include "datatype/calendar.h"
#include "datatype/decimal.h"
#include "datatype/description.h"

namespace hedge::datatype {

constexpr bool is_real(Primitive primitive) {
  return primitive == Primitive::kFloat || primitive == Primitive::kDouble;
}
constexpr bool is_ordered(Primitive primitive) {
  return primitive >= Primitive::kDecimal && primitive <= Primitive::kGMonth;
}
constexpr bool is_binary(Primitive primitive) {
  return primitive == Primitive::kHexBinary || primitive == Primitive::kBase64Binary;
}
constexpr bool is_qualified(Primitive primitive) {
  return primitive == Primitive::kQName || primitive == Primitive::kNotation;
}
// Whether a value is simply its text.
constexpr bool is_textual(Primitive primitive) {
  return primitive <= Primitive::kString || primitive == Primitive::kAnyUri;
}

std::string_view rewrite_space(std::string_view text, WhiteSpace white_space, std::string& buffer);

inline bool has_space(std::string_view text) {
  for (const char byte : text) {
    // XML has no other characters this low.
    if (static_cast<unsigned char>(byte) <= ' ') return true;
  }
  return false;
}

// The result is part of `text` where possible, and otherwise lies in `buffer`.
inline std::string_view normalize_space(std::string_view text, WhiteSpace white_space,
                                        std::string& buffer) {
  if (white_space == WhiteSpace::kPreserve || !has_space(text)) return text;
  return rewrite_space(text, white_space, buffer);
}

// The functions below take normalised text.

// Rounds to the nearest value of the type, which may be infinite or zero.
std::optional<double> parse_real(Primitive primitive, std::string_view text);
// Nothing if `text` is not hexBinary or base64Binary, as the case may be.
std::optional<Count> count_octets(Primitive primitive, std::string_view text);

using OrderedValue = std::variant<Decimal, double, Moment, Duration>;

std::optional<OrderedValue> parse_ordered(Primitive primitive, std::string_view text);
// Both are of one primitive type. NaN equals itself and is unordered with all else.
std::partial_ordering compare(const OrderedValue& left, const OrderedValue& right);

// Appends a form of a well-formed text that is the same for all spellings of its value, and has no
// NUL in it. That of a QName is its local name, a space and its namespace.
void append_canonical(Primitive primitive, std::string_view text, const NamespaceScope& scope,
                      std::string& out);

}  // namespace hedge::datatype
