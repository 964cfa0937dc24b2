#pragma once

#include <vector>

#include "logic/formula.h"

namespace hedge::logic {

// Replaces `formula` by its operands, and those by theirs, for as long as `opens(id)`. What is left
// comes in the order of the text, each formula once.
template <class Opens>
std::vector<FormulaId> flatten(const Formulas& store, FormulaId formula, Opens opens) {
  std::vector<FormulaId> found;
  Interner<Id<struct FlattenedTag>, FormulaId> seen;
  for (std::vector pending{formula}; !pending.empty();) {
    const FormulaId next = pending.back();
    pending.pop_back();
    if (!seen.insert(next).is_new) continue;
    if (opens(next)) {
      pending.insert(pending.end(), store[next].operands.rbegin(), store[next].operands.rend());
    } else {
      found.push_back(next);
    }
  }
  return found;
}

}  // namespace hedge::logic
