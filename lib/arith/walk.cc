#include "arith/walk.h"

#include <algorithm>

namespace hedge::arith {

SignedFormula split_negation(const Formulas& formulas, FormulaId formula) {
  const Formula& node = formulas[formula];
  if (node.op == Op::kNot) return {node.operands.front(), true};
  return {formula, false};
}

std::vector<FormulaId> conjuncts_of(const Formulas& formulas, FormulaId formula) {
  std::vector<FormulaId> conjuncts;
  std::unordered_set<FormulaId> seen;
  for (std::vector<FormulaId> open{formula}; !open.empty();) {
    const FormulaId next = open.back();
    open.pop_back();
    if (!seen.insert(next).second) continue;
    if (const Formula& node = formulas[next]; node.op == Op::kAnd) {
      open.insert(open.end(), node.operands.rbegin(), node.operands.rend());
    } else {
      conjuncts.push_back(next);
    }
  }
  return conjuncts;
}

std::vector<FormulaId> disjuncts_of(Formulas& formulas, FormulaId formula) {
  std::vector<FormulaId> disjuncts = conjuncts_of(formulas, formulas.negation(formula));
  for (FormulaId& disjunct : disjuncts) disjunct = formulas.negation(disjunct);
  return disjuncts;
}

FormulaId restate(Formulas& formulas, const Formula& atom, const Term& difference,
                  const Integer& scale) {
  if (atom.op == Op::kAtMost) return formulas.less_equal(difference, 0);
  if (atom.op == Op::kEqual) return formulas.equal(difference, 0);
  return formulas.congruent(difference, 0, scale * atom.modulus);
}

std::vector<Part> parts_of(const Formulas& formulas, Part whole) {
  std::vector<Part> parts;
  const auto add_variables = [&](const Term& term) {
    for (const Summand& summand : term.summands()) parts.emplace_back(summand.variable);
  };
  if (whole.is_variable()) {
    if (const Function* function = formulas[whole.variable].function) {
      add_variables(function->term);
      add_variables(function->otherwise);
      parts.emplace_back(function->condition);
    }
  } else if (const Formula& node = formulas[whole.formula]; node.op == Op::kExists) {
    parts.assign(node.free_variables.begin(), node.free_variables.end());
  } else {
    parts.assign(node.operands.begin(), node.operands.end());
    add_variables(node.form);
  }
  return parts;
}

std::vector<Part> Walk::reach(Part root) {
  struct Visit {
    Part part;
    bool is_leaving;
  };
  std::vector<Part> order;
  if (seen_.contains(root)) return order;
  for (std::vector<Visit> open{{root, false}}; !open.empty();) {
    const Visit visit = open.back();
    open.pop_back();
    if (visit.is_leaving) {
      order.push_back(visit.part);
    } else if (seen_.insert(visit.part).second) {
      open.push_back({visit.part, true});
      const std::vector<Part> parts = parts_of(formulas_, visit.part);
      for (auto part = parts.rbegin(); part != parts.rend(); ++part) open.push_back({*part, false});
    }
  }
  return order;
}

Integer Evaluation::value_of(const Term& term) {
  for (const Summand& summand : term.summands()) evaluate(summand.variable);
  return model_.value_of(term);
}

bool Evaluation::holds(FormulaId formula) {
  evaluate(formula);
  return truths_.at(formula);
}

void Evaluation::evaluate(Part root) {
  for (const Part part : walk_.reach(root)) {
    if (!part.is_variable()) {
      truths_.emplace(part.formula, truth_from_parts(formulas_[part.formula]));
    } else if (const Function* function = formulas_[part.variable].function) {
      const Term& term = truths_.at(function->condition) ? function->term : function->otherwise;
      model_.set(part.variable, floor_divide(model_.value_of(term), function->divisor));
    }
  }
}

bool Evaluation::truth_from_parts(const Formula& formula) const {
  if (!formula.is_atom()) {
    const bool all = std::all_of(formula.operands.begin(), formula.operands.end(),
                                 [&](FormulaId operand) { return truths_.at(operand); });
    return all == (formula.op == Op::kAnd);
  }
  const Integer value = model_.value_of(formula.form);
  if (formula.op == Op::kAtMost) return value <= formula.bound;
  return formula.bound == (formula.op == Op::kEqual ? value : modulo(value, formula.modulus));
}

FormulaId Rewriter::rewrite(FormulaId formula) {
  rewrite_parts(formula);
  return results_.at(formula);
}

Term Rewriter::rewrite(const Term& term) {
  for (const Summand& summand : term.summands()) rewrite_parts(summand.variable);
  return rewritten(term);
}

void Rewriter::rewrite_parts(Part root) {
  for (const Part part : walk_.reach(root)) {
    budget_.tick();
    if (part.is_variable()) {
      rewrite_variable(part.variable);
    } else {
      results_.emplace(part.formula, rewrite_node(part.formula));
    }
  }
}

Term Rewriter::rewritten(const Term& term) const {
  std::vector<Summand> unchanged;
  Term changed;
  for (const Summand& summand : term.summands()) {
    if (const auto found = terms_.find(summand.variable); found != terms_.end()) {
      changed.add(summand.coefficient, found->second);
    } else {
      unchanged.push_back(summand);
    }
  }
  return Term(std::move(unchanged), term.constant()) + changed;
}

void Rewriter::rewrite_variable(VariableId variable) {
  const Function* function = formulas_[variable].function;
  if (function == nullptr || terms_.contains(variable)) return;
  const Term chosen = formulas_.choice(results_.at(function->condition), rewritten(function->term),
                                       rewritten(function->otherwise));
  Term result = formulas_.quotient(chosen, function->divisor);
  if (result != Term(variable)) terms_.emplace(variable, std::move(result));
}

FormulaId Rewriter::rewrite_node(FormulaId formula) {
  const Formula& node = formulas_[formula];
  if (node.op == Op::kNot) return formulas_.negation(results_.at(node.operands.front()));
  if (node.op == Op::kAnd) {
    std::vector<FormulaId> operands = node.operands;
    for (FormulaId& operand : operands) operand = results_.at(operand);
    return operands == node.operands ? formula : formulas_.conjunction(operands);
  }
  FormulaId leaf = formula;
  if (!terms_.empty()) {
    leaf = node.is_atom() ? restate(formulas_, node, rewritten(node.form) - node.bound)
                          : rewrite_quantifier(formula);
  }
  return rule_ ? rule_(leaf) : leaf;
}

FormulaId Rewriter::rewrite_quantifier(FormulaId quantifier) {
  const Formula& node = formulas_[quantifier];
  Replacements inner;
  for (const VariableId variable : node.free_variables) {
    if (const auto found = terms_.find(variable); found != terms_.end()) inner.insert(*found);
  }
  if (inner.empty()) return quantifier;
  const NestingGuard guard(budget_);
  const VariableSet fresh = rename(formulas_, node.bound_variables, inner);
  return formulas_.exists(
      fresh, Rewriter(formulas_, budget_, std::move(inner)).rewrite(node.operands.front()));
}

VariableSet rename(Formulas& formulas, const VariableSet& variables,
                   Rewriter::Replacements& replacements) {
  VariableSet fresh;
  for (const VariableId variable : variables) {
    const VariableId copy = formulas.add_variable(formulas[variable].name, formulas[variable].sort);
    replacements.emplace(variable, copy);
    fresh.insert(copy);
  }
  return fresh;
}

std::optional<FormulaId> unfold_derived(Formulas& formulas, FormulaId atom, Budget& budget) {
  // The newest, since no other depends on it.
  VariableId derived;
  for (const Summand& summand : formulas[atom].form.summands()) {
    if (formulas[summand.variable].function != nullptr) derived = summand.variable;
  }
  if (!derived.valid()) return std::nullopt;
  Rewriter::Replacements replacements;
  const VariableSet fresh = rename(formulas, {derived}, replacements);
  const FormulaId body = formulas.conjunction({formulas[derived].definition, atom});
  return formulas.exists(fresh, Rewriter(formulas, budget, std::move(replacements)).rewrite(body));
}

}  // namespace hedge::arith
