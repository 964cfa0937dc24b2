// Validates a libxml2 tree that the program already holds. Link the component Hedge::libxml2.
#pragma once

#include "hedge/hedge.h"

struct _xmlDoc;  // NOLINT(readability-identifier-naming): libxml2's xmlDoc.

namespace hedge::v1 {

// The tree is not changed. Diagnostics have the lines that libxml2 has kept (past line 65,535 only
// with XML_PARSE_BIG_LINES) and no columns. XInclude is left to the caller.
[[nodiscard]] HEDGE_API Result validate(Validator& validator, const _xmlDoc& document);

}  // namespace hedge::v1
