// Satisfiability, validity and implication, without translating the formula to an automaton.
//
// The search extends one path of the tableau, asking a SAT solver for each step. It always heads
// for the eventuality that has waited longest. Where that cannot be fulfilled it learns a small set
// of obligations that no word satisfies, and backs up to before those arose. It ends when the path
// closes a cycle that postpones nothing for ever, or when the first state is ruled out.
#pragma once

#include <optional>

#include "ltl/formula.h"

namespace hedge::ltl {

// A word that satisfies the formula, if there is one.
[[nodiscard]] std::optional<omega::Lasso> find_model(FormulaId formula, Formulas& store,
                                                     Budget& budget);

// Nothing means that the formula is valid.
[[nodiscard]] inline std::optional<omega::Lasso> find_counter_model(FormulaId formula,
                                                                    Formulas& store,
                                                                    Budget& budget) {
  return find_model(store.make(Op::kNot, formula), store, budget);
}

// A word that satisfies `stronger` and not `weaker`; nothing means that the one implies the other.
[[nodiscard]] inline std::optional<omega::Lasso> find_difference(FormulaId stronger,
                                                                 FormulaId weaker, Formulas& store,
                                                                 Budget& budget) {
  return find_counter_model(store.make(Op::kImplies, stronger, weaker), store, budget);
}

}  // namespace hedge::ltl
