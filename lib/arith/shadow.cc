#include "arith/shadow.h"

#include <algorithm>
#include <tuple>

namespace hedge::arith {

Term real_shadow(const Term& lower, const Term& upper, VariableId variable) {
  return (-upper.coefficient(variable) * lower).add(lower.coefficient(variable), upper);
}

Term dark_shadow(const Term& lower, const Term& upper, VariableId variable) {
  return real_shadow(lower, upper, variable) -
         (lower.coefficient(variable) - 1) * (-upper.coefficient(variable) - 1);
}

bool VariableBounds::are_exact(VariableId variable) const {
  const auto are_units = [variable](const std::vector<const Term*>& bounds) {
    return std::all_of(bounds.begin(), bounds.end(), [variable](const Term* bound) {
      return abs(bound->coefficient(variable)) == 1;
    });
  };
  if (are_units(lowers) || are_units(uppers)) return true;
  if (pairs() > 1) return false;
  // Such as the bounds that define a quotient.
  const Term shadow = dark_shadow(*lowers.front(), *uppers.front(), variable);
  return shadow.is_constant() && shadow.constant() >= 0;
}

void BoundCensus::add(const Term& inequality) {
  for (const auto& [variable, coefficient] : inequality.summands()) {
    VariableBounds& bounds = bounds_[variable];
    (coefficient > 0 ? bounds.lowers : bounds.uppers).push_back(&inequality);
  }
}

BoundCensus::Choice BoundCensus::choose(const std::function<bool(VariableId)>& is_candidate) const {
  Choice best;
  std::tuple<bool, std::size_t, Integer> best_rank;
  for (const auto& [variable, bounds] : bounds_) {
    if (!is_candidate(variable)) continue;
    const bool is_exact = bounds.are_exact(variable);
    Integer weight;
    for (const Term* lower : bounds.lowers) weight += lower->coefficient(variable);
    const std::tuple rank(!is_exact, bounds.pairs(), weight);
    if (best.variable.valid() && best_rank <= rank) continue;
    best = {variable, bounds, is_exact};
    best_rank = rank;
  }
  return best;
}

Shear euclid_step(const Term& term, const std::function<bool(VariableId)>& is_candidate) {
  const Summand* least = nullptr;
  for (const Summand& summand : term.summands()) {
    if (!is_candidate(summand.variable)) continue;
    if (least == nullptr || abs(summand.coefficient) < abs(least->coefficient)) least = &summand;
  }
  if (least == nullptr) return {};
  std::vector<Summand> summands{{least->variable, 1}};
  for (const auto& [variable, coefficient] : term.summands()) {
    if (variable == least->variable || !is_candidate(variable)) continue;
    summands.push_back({variable, -nearest_divide(coefficient, least->coefficient)});
  }
  return {least->variable, Term(std::move(summands))};
}

}  // namespace hedge::arith
