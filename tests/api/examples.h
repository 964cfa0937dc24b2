// A schema and documents that the tests of the interfaces share.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "hedge/hedge.h"

namespace hedge::testing {

inline constexpr std::string_view kOrderSchema =
    "element order { element line { attribute sku { text }, xsd:int }+ }";
inline constexpr std::string_view kGoodOrder = "<order><line sku='é'>1</line></order>";
inline constexpr std::string_view kBadOrder =
    "<order>\n<line>1</line>\n<line sku='a'>x</line>\n</order>";

inline Schema order_schema() { return Schema::load(Input::view(kOrderSchema)); }

inline std::vector<std::string> messages_of(const Result& result) {
  std::vector<std::string> messages;
  messages.reserve(result.diagnostics.size());
  for (const Diagnostic& diagnostic : result.diagnostics) messages.push_back(to_string(diagnostic));
  return messages;
}

}  // namespace hedge::testing
