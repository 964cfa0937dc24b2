// Whether an expression is deterministic: XML's rule for content models, and XML Schema's unique
// particle attribution.
#pragma once

#include <functional>
#include <optional>

#include "base/budget.h"
#include "word/expression.h"

namespace hedge::word {

using SymbolId = Id<struct SymbolTag>;

// Tells which letters can match the same symbol of the input.
struct LetterOverlap {
  // The one symbol that a letter matches, or an invalid id if it matches several.
  std::function<SymbolId(LetterId)> symbol_of;
  // Asked only when at least one of the two matches several symbols.
  std::function<bool(LetterId, LetterId)> overlap;
};

struct Ambiguity {
  LetterId first;
  LetterId second;
};

// Two overlapping letters that can both come next after some prefix. Each occurrence in `expr`
// must be a letter of its own. The cost does not depend on the counters, whose flexibility is
// calculated (Kilpeläinen and Tuhkanen, 2007).
std::optional<Ambiguity> find_ambiguity(const Expressions& store, ExprId expr,
                                        const LetterOverlap& letters, Budget& budget);

}  // namespace hedge::word
