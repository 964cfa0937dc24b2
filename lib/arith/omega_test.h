// Pugh's Omega test (1991): whether linear inequalities have a solution in whole numbers. Unlike
// branching, it ends on every system, bounded or not.
#pragma once

#include <vector>

#include "arith/term.h"
#include "base/budget.h"
#include "base/sat.h"
#include "base/sorted_set.h"

namespace hedge::arith {

struct OmegaOutcome {
  sat::Truth is_solvable = sat::Truth::kUnknown;
  Model solution;
  SortedSet<std::size_t> core;  // The places of some inequalities that have no solution together.
};

// Each term is to be at least 0. Gives up after handling about `allowance` constraints.
[[nodiscard]] OmegaOutcome omega_test(const std::vector<Term>& inequalities, Count allowance,
                                      Budget& budget);

}  // namespace hedge::arith
