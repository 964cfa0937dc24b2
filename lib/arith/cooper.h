// Cooper's elimination of quantifiers (1972). If a formula has a least solution for x, then one
// lies within a period of the congruences above some lower bound; if it has none, the congruences
// alone decide. So a quantifier is a finite disjunction. This shares no search with the solver.
#pragma once

#include <optional>

#include "arith/formula.h"
#include "base/budget.h"

namespace hedge::arith {

[[nodiscard]] FormulaId eliminate_by_cooper(Formulas& formulas, FormulaId formula, Budget& budget);

[[nodiscard]] std::optional<Model> find_model_by_cooper(Formulas& formulas, FormulaId formula,
                                                        Budget& budget);

}  // namespace hedge::arith
