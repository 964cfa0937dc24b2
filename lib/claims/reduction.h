// Leaves the solver only those choices of a grammar that can change a count.
//
// Of the rules of a nonterminal that give the same counts, the cheapest stays. Real schemas shrink
// many times over, since most of their elements differ only in names that are not counted.
#pragma once

#include "arith/grammar.h"
#include "base/budget.h"

namespace hedge::claims {

// The letter of all that is not counted. It still adds to the size of a derivation.
inline constexpr word::LetterId kUncounted{0};

struct Reduction {
  arith::Grammar grammar;
  // The rule that each was made from, by dropping optional items and optional rounds.
  IdVector<arith::RuleId, arith::RuleId> sources;
};

// The result has the same Parikh image, as far as counted letters go.
Reduction reduce(const arith::Grammar& grammar, Budget& budget);

}  // namespace hedge::claims
