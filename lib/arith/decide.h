// Decision procedures for Presburger arithmetic. All are exact, and throw LimitReached rather than
// guess. They add to the store that they are given.
#pragma once

#include <optional>

#include "arith/formula.h"
#include "base/budget.h"

namespace hedge::arith {

enum class Method : std::uint8_t {
  // Projection and the automaton take turns, with growing allowances.
  kAutomatic,
  // The automaton of solutions.
  kAutomaton,
  // Cooper's elimination of quantifiers.
  kElimination,
  // Integer programming under a search for truth values. A quantifier that is universal in effect
  // is outside its fragment.
  kProgramming,
  // Integer programming that eliminates only as much of each quantifier as its models call for.
  kProjection,
};

// Values for the free variables that make the formula true; nothing if there are none.
[[nodiscard]] std::optional<Model> find_model(Formulas& formulas, FormulaId formula, Budget& budget,
                                              Method method = Method::kAutomatic);

// The truth of the formula, quantifiers and all, where its free variables have these values.
[[nodiscard]] bool holds(Formulas& formulas, FormulaId formula, const Model& model, Budget& budget);

// An equivalent formula of linear constraints and congruences, without quantifiers and derived
// variables. Method::kElimination takes Cooper's way; any other gives a disjunction of conjunctions
// by projection, which is usually much smaller.
[[nodiscard]] FormulaId eliminate_quantifiers(Formulas& formulas, FormulaId formula, Budget& budget,
                                              Method method = Method::kAutomatic);

}  // namespace hedge::arith
