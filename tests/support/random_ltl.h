// Random LTL formulas over the propositions a and b.
#pragma once

#include <array>
#include <cstddef>

#include "ltl/formula.h"
#include "support/property.h"

namespace hedge::testing {

inline ltl::FormulaId random_ltl(Choices& choices, ltl::Formulas& store, std::size_t depth) {
  using enum ltl::Op;
  if (depth == 0 || choices.below(8) == 0) {
    if (choices.one_in(12)) return choices.one_in(2) ? ltl::kTrue : ltl::kFalse;
    return store.proposition(choices.one_in(2) ? "b" : "a");
  }
  const ltl::FormulaId left = random_ltl(choices, store, depth - 1);
  if (choices.one_in(2)) {
    return store.make(choices.pick(std::array{kNot, kNext, kEventually, kAlways}), left);
  }
  const ltl::Op op = choices.pick(std::array{kAnd, kAnd, kOr, kImplies, kEquivalent, kXor, kUntil,
                                             kUntil, kWeakUntil, kStrongRelease, kRelease});
  return store.make(op, left, random_ltl(choices, store, depth - 1));
}

}  // namespace hedge::testing
