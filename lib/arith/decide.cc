#include "arith/decide.h"

#include "arith/cooper.h"
#include "arith/effort.h"
#include "arith/refinement.h"
#include "arith/solutions.h"

namespace hedge::arith {
namespace {

constexpr Count kFirstAllowance = 500'000;
constexpr Count kGrowth = 4;

std::optional<Model> find_model_by_turns(Formulas& formulas, FormulaId formula, Budget& budget) {
  for (Count allowance = kFirstAllowance;; allowance = multiply_counts(allowance, kGrowth)) {
    const bool is_last_round = allowance >= std::min(budget.limits().states, kLargestCount);
    for (const Method method : {Method::kProjection, Method::kAutomaton}) {
      try {
        Budget trial = trial_budget(budget, allowance);
        return find_model(formulas, formula, trial, method);
      } catch (const LimitReached& failure) {
        if (is_final(failure) || (is_last_round && method == Method::kAutomaton)) throw;
      }
    }
  }
}

std::optional<Model> find_model_by(Method method, Formulas& formulas, FormulaId formula,
                                   Budget& budget) {
  if (method == Method::kAutomatic) return find_model_by_turns(formulas, formula, budget);
  if (method == Method::kElimination) return find_model_by_cooper(formulas, formula, budget);
  if (method == Method::kAutomaton) {
    return shortest_solution(formulas, automaton_of_solutions(formulas, formula, budget), budget);
  }
  const Fragment fragment =
      method == Method::kProgramming ? Fragment::kExistential : Fragment::kFull;
  return Refinement(formulas, budget, formula, formulas.free_variables(formula), fragment).solve();
}

}  // namespace

std::optional<Model> find_model(Formulas& formulas, FormulaId formula, Budget& budget,
                                Method method) {
  const std::optional<Model> found = find_model_by(method, formulas, formula, budget);
  if (!found) return std::nullopt;
  Model model;
  for (const VariableId free : formulas.free_variables(formula)) model.set(free, (*found)[free]);
  return model;
}

bool holds(Formulas& formulas, FormulaId formula, const Model& model, Budget& budget) {
  Rewriter::Replacements values;
  for (const VariableId free : formulas.free_variables(formula)) values.emplace(free, model[free]);
  const FormulaId sentence = Rewriter(formulas, budget, std::move(values)).rewrite(formula);
  return find_model(formulas, sentence, budget).has_value();
}

FormulaId eliminate_quantifiers(Formulas& formulas, FormulaId formula, Budget& budget,
                                Method method) {
  if (method == Method::kElimination) return eliminate_by_cooper(formulas, formula, budget);
  return union_of(formulas, disjunctive_form(formulas, formula, budget));
}

}  // namespace hedge::arith
