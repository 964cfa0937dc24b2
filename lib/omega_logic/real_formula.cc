#include "omega_logic/real_formula.h"

namespace hedge::omega_logic {

RealFormulaId RealFormulas::intern(RealFormula formula) {
  const auto [id, is_new] = formulas_.insert(std::move(formula));
  if (!is_new) return id;
  const RealFormula& stored = formulas_[id];
  std::vector<RealVariableId> free;
  for (const arith::Summand& summand : stored.term.summands()) free.push_back(summand.variable);
  for (const RealFormulaId operand : stored.operands) {
    free.insert(free.end(), free_variables_[operand].begin(), free_variables_[operand].end());
  }
  std::erase(free, stored.bound);
  return free_variables_.add(SortedSet<RealVariableId>(std::move(free)));
}

std::vector<RealFormulaId> RealFormulas::conjuncts(RealFormulaId id) const {
  return formulas_[id].kind == RealFormula::Kind::kAnd ? formulas_[id].operands : std::vector{id};
}

RealFormulaId RealFormulas::constant(bool value) {
  const RealFormulaId truth = all_of({});
  return value ? truth : negate(truth);
}

RealFormulaId RealFormulas::compare(arith::Term term, Relation relation) {
  if (term.is_constant()) {
    const int sign = term.constant().sign();
    return constant(sign == 0 ? relation != Relation::kLess
                              : sign < 0 && relation != Relation::kEqual);
  }
  term.divide(gcd(term.content(), term.constant()));
  return intern({RealFormula::Kind::kComparison, {}, {}, std::move(term), relation});
}

RealFormulaId RealFormulas::negate(RealFormulaId operand) {
  if (formulas_[operand].kind == RealFormula::Kind::kNot) return formulas_[operand].operands[0];
  return intern({RealFormula::Kind::kNot, {operand}});
}

RealFormulaId RealFormulas::all_of(const std::vector<RealFormulaId>& operands) {
  std::vector<RealFormulaId> flat;
  for (const RealFormulaId operand : operands) {
    for (const RealFormulaId conjunct : conjuncts(operand)) flat.push_back(conjunct);
  }
  const SortedSet<RealFormulaId> distinct(std::move(flat));
  return distinct.size() == 1 ? *distinct.begin()
                              : intern({RealFormula::Kind::kAnd, distinct.values()});
}

RealFormulaId RealFormulas::any_of(std::vector<RealFormulaId> operands) {
  for (RealFormulaId& operand : operands) operand = negate(operand);
  return negate(all_of(operands));
}

RealFormulaId RealFormulas::choose(RealFormulaId condition, RealFormulaId then,
                                   RealFormulaId otherwise) {
  return any_of({all_of({condition, then}), all_of({negate(condition), otherwise})});
}

RealFormulaId RealFormulas::exists_in_conjuncts(RealVariableId variable, RealFormulaId body) {
  std::vector<RealFormulaId> inside;
  std::vector<RealFormulaId> outside;
  for (const RealFormulaId conjunct : conjuncts(body)) {
    (free_variables_[conjunct].contains(variable) ? inside : outside).push_back(conjunct);
  }
  if (!inside.empty())
    outside.push_back(intern({RealFormula::Kind::kExists, {all_of(inside)}, variable}));
  return all_of(outside);
}

RealFormulaId RealFormulas::exists(RealVariableId variable, RealFormulaId body) {
  std::vector<RealFormulaId> disjuncts = conjuncts(negate(body));
  for (RealFormulaId& disjunct : disjuncts) {
    disjunct = exists_in_conjuncts(variable, negate(disjunct));
  }
  return any_of(std::move(disjuncts));
}

}  // namespace hedge::omega_logic
