#include "omega_logic/reals.h"

#include <algorithm>

#include "omega/determinize.h"
#include "omega/emptiness.h"
#include "omega/operations.h"
#include "omega/weak.h"
#include "omega_logic/numerals.h"

namespace hedge::omega_logic {
namespace {

class Translation {
 public:
  Translation(const RealFormulas& store, Budget& budget)
      : store_(store), budget_(budget), digits_(budget) {
    while (digits_.size() <= store.variables().size()) {
      digits_.proposition(std::to_string(digits_.size()));
    }
  }

  [[nodiscard]] omega::Alphabet& digits() { return digits_; }

  omega::Automaton solutions(RealFormulaId formula) {
    for (const RealFormulaId part : parts_of(formula)) automata_.emplace(part, translate(part));
    omega::Automaton result = both(automata_.at(formula), all_numerals(digits_, budget_));
    for (const RealVariableId variable : store_.free_variables(formula)) {
      result = within_domain(variable, std::move(result));
    }
    return result;
  }

 private:
  // Operands first.
  [[nodiscard]] SortedSet<RealFormulaId> parts_of(RealFormulaId formula) const {
    using Place = Id<struct PlaceTag>;
    Interner<Place, RealFormulaId> parts;
    parts.insert(formula);
    for (std::size_t next = 0; next < parts.size(); ++next) {
      for (const RealFormulaId operand : store_[parts[Place(next)]].operands) parts.insert(operand);
    }
    return SortedSet<RealFormulaId>({parts.begin(), parts.end()});
  }

  // A definable set always has such an automaton.
  omega::Automaton least(const omega::Automaton& automaton) {
    return omega::minimize_weak(automaton, budget_).value();
  }

  omega::Automaton both(const omega::Automaton& left, const omega::Automaton& right) {
    return least(omega::intersect(left, right, budget_));
  }

  omega::Automaton within_domain(RealVariableId variable, omega::Automaton automaton) {
    if (store_.variables()[variable].domain != Domain::kIntegers) return automaton;
    return both(automaton, whole_numbers(variable, digits_, budget_));
  }

  // The smallest operands go first.
  omega::Automaton conjunction(std::vector<RealFormulaId> operands) {
    std::stable_sort(operands.begin(), operands.end(), [&](RealFormulaId one, RealFormulaId two) {
      return automata_.at(one).state_count() < automata_.at(two).state_count();
    });
    omega::Automaton result = omega::all_words(digits_);
    for (const RealFormulaId operand : operands) result = both(result, automata_.at(operand));
    return result;
  }

  omega::Automaton translate(RealFormulaId id) {
    const RealFormula& formula = store_[id];
    if (formula.kind == RealFormula::Kind::kComparison) {
      return least(comparison(formula.term, formula.relation, digits_, budget_));
    }
    if (formula.kind == RealFormula::Kind::kAnd) return conjunction(formula.operands);
    const omega::Automaton& operand = automata_.at(formula.operands[0]);
    if (formula.kind == RealFormula::Kind::kNot) return least(omega::complement(operand, budget_));
    const std::array hidden{digit_of(formula.bound)};
    const omega::Automaton shadow = omega::project(within_domain(formula.bound, operand), hidden);
    return least(with_shorter_numerals(shadow, budget_));
  }

  const RealFormulas& store_;
  Budget& budget_;
  omega::Alphabet digits_;  // It has the bound variables too.
  std::map<RealFormulaId, omega::Automaton> automata_;
};

}  // namespace

omega::Automaton to_automaton(const RealFormulas& store, RealFormulaId formula,
                              omega::Alphabet& alphabet, Budget& budget) {
  std::map<omega::Proposition, omega::Proposition> named{{kPoint, alphabet.proposition(".")}};
  for (const RealVariableId variable : store.free_variables(formula)) {
    named[digit_of(variable)] = alphabet.proposition(store.variables()[variable].name);
  }
  Translation translation(store, budget);
  return omega::relabel(translation.solutions(formula), alphabet, [&](omega::Label label) {
    return alphabet.bdds().compose(
        translation.digits().bdds().store(), label,
        [&](omega::Proposition digit) { return alphabet.bdds().literal(named.at(digit)); });
  });
}

std::optional<RealModel> find_solution(const RealFormulas& store, RealFormulaId formula,
                                       Budget& budget) {
  Translation translation(store, budget);
  const std::optional<omega::Lasso> word = omega::find_word(translation.solutions(formula), budget);
  if (!word) return std::nullopt;
  RealModel model;
  for (const RealVariableId variable : store.free_variables(formula)) {
    model[variable] = value_of(variable, *word);
  }
  return model;
}

}  // namespace hedge::omega_logic
