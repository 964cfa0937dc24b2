// Reads tree automata as schemas: hedge automata in our own `.ha` format (docs/ha-format.md), and
// ranked automata in Timbuk's.
//
// `text` is UTF-8. Both readers throw SyntaxError where reading cannot go on, and LimitReached.
// Other errors go to `diagnostics`; if there are any, the result must not be used.
#pragma once

#include <string_view>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "schema/schema.h"

namespace hedge::ha {

[[nodiscard]] schema::Schema read_ha(std::string_view text, const SourceName& file,
                                     Diagnostics& diagnostics, Budget& budget);

// A symbol is an element in no namespace, with no attributes and no text. In a symbol that is not
// an NCName, each character that is in the way is written `_xHHHH_`.
[[nodiscard]] schema::Schema read_timbuk(std::string_view text, const SourceName& file,
                                         Diagnostics& diagnostics, Budget& budget);

// Whether a text begins as a file of that format does.
[[nodiscard]] bool looks_like_ha(std::string_view text);
[[nodiscard]] bool looks_like_timbuk(std::string_view text);

}  // namespace hedge::ha
