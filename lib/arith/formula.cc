#include "arith/formula.h"

#include <algorithm>
#include <optional>

#include "arith/walk.h"
#include "base/interner.h"

namespace hedge::arith {
namespace {

// A longer conjunction stays an operand, or else building a chain would take quadratic time.
constexpr std::size_t kMostOperandsToFlatten = 32;

FormulaId truth(bool value) { return value ? kTrue : kFalse; }

Formula compound(Op op, std::vector<FormulaId> operands) {
  Formula formula;
  formula.op = op;
  formula.operands = std::move(operands);
  return formula;
}

bool starts_negative(const Term& term) { return term.summands().front().coefficient < 0; }

// By the extended algorithm of Euclid. The two are coprime.
Integer inverse_modulo(const Integer& value, const Integer& modulus) {
  std::pair<Integer, Integer> rests(modulus, modulo(value, modulus));
  std::pair<Integer, Integer> factors(0, 1);
  while (rests.second != 0) {
    const Integer times = floor_divide(rests.first, rests.second);
    rests = {rests.second, rests.first - times * rests.second};
    factors = {factors.second, factors.first - times * factors.second};
  }
  return factors.first;
}

// Each coefficient becomes the congruent one that is nearest to zero.
Term reduce(const Term& term, const Integer& modulus) {
  std::vector<Summand> summands;
  for (const auto& [variable, coefficient] : term.summands()) {
    const Integer rest = modulo(coefficient, modulus);
    summands.push_back({variable, rest + rest > modulus ? rest - modulus : rest});
  }
  return Term(std::move(summands), modulo(term.constant(), modulus));
}

std::unordered_set<Part, Hash> parts_that_mention(const Formulas& formulas,
                                                  const VariableSet& variables, FormulaId root) {
  std::unordered_set<Part, Hash> found(variables.begin(), variables.end());
  for (const Part part : Walk(formulas).reach(root)) {
    for (const Part inner : parts_of(formulas, part)) {
      if (found.contains(inner)) found.insert(part);
    }
  }
  return found;
}

// What the conjuncts say of one linear form.
struct Range {
  std::optional<Integer> least;
  std::optional<Integer> most;
  SortedSet<Integer> excluded;

  void at_least(const Integer& bound) { least = std::max(least.value_or(bound), bound); }
  void at_most(const Integer& bound) { most = std::min(most.value_or(bound), bound); }

  void add(const Formula& atom, bool is_negated) {
    if (!is_negated) at_most(atom.bound);
    if (atom.op == Op::kAtMost) {
      if (is_negated) at_least(atom.bound + 1);
    } else if (is_negated) {
      excluded.insert(atom.bound);
    } else {
      at_least(atom.bound);
    }
  }

  void write(Formulas& formulas, const Term& form, std::vector<FormulaId>& conjuncts) {
    while (least && excluded.contains(*least)) *least += 1;
    while (most && excluded.contains(*most)) *most -= 1;
    if (least && most && *least >= *most) {
      conjuncts.push_back(*least == *most ? formulas.equal(form, *least) : kFalse);
      return;
    }
    if (least) conjuncts.push_back(formulas.less_equal(*least, form));
    if (most) conjuncts.push_back(formulas.less_equal(form, *most));
    for (const Integer& value : excluded) {
      if (value < least.value_or(value) || value > most.value_or(value)) continue;
      conjuncts.push_back(formulas.negation(formulas.equal(form, value)));
    }
  }
};

}  // namespace

Formulas::Formulas() { intern(compound(Op::kNot, {intern(compound(Op::kAnd, {}))})); }

FormulaId Formulas::intern(Formula formula) {
  const auto [place, is_new] = ids_.try_emplace(std::move(formula), FormulaId(nodes_.size()));
  if (is_new) nodes_.add(&place->first);
  return place->second;
}

VariableId Formulas::add_variable(std::string name, Sort sort) {
  const VariableId id(variables_.size());
  Variable& variable = variables_.emplace_back(Variable{std::move(name), sort});
  if (sort != Sort::kInteger) {
    variable.definition =
        conjunction({less_equal(0, id), sort == Sort::kBoolean ? less_equal(id, 1) : kTrue});
  }
  return id;
}

VariableId Formulas::derive(Function function) {
  const auto [place, is_new] =
      derived_.try_emplace(std::move(function), VariableId(variables_.size()));
  const auto& [stored, id] = *place;
  if (!is_new) return id;
  Variable& variable = variables_.emplace_back(Variable{{}, Sort::kInteger, &stored});
  if (stored.condition == kTrue) {
    const Term rest = stored.term - stored.divisor * Term(id);
    variable.definition = conjunction({less_equal(0, rest), less(rest, stored.divisor)});
  } else {
    variable.definition =
        if_then_else(stored.condition, equal(id, stored.term), equal(id, stored.otherwise));
  }
  return id;
}

Term Formulas::quotient(const Term& dividend, const Integer& divisor) {
  const Integer size = abs(divisor);
  std::vector<Summand> multiples;
  for (const auto& [variable, coefficient] : dividend.summands()) {
    if (modulo(coefficient, size) != 0) continue;
    multiples.push_back({variable, floor_divide(coefficient, size)});
  }
  Term result(std::move(multiples), floor_divide(dividend.constant(), size));
  if (Term rest = dividend - size * result; !rest.is_constant()) {
    const Integer common = gcd(rest.content(), size);
    result += derive({rest.divide(common), floor_divide(size, common), kTrue, {}});
  }
  return divisor.sign() * result;
}

Term Formulas::remainder(const Term& dividend, const Integer& divisor) {
  return dividend - divisor * quotient(dividend, divisor);
}

Term Formulas::choice(FormulaId condition, const Term& then, const Term& otherwise) {
  if (condition == kTrue || then == otherwise) return then;
  if ((*this)[condition].op == Op::kNot) return choice(negation(condition), otherwise, then);
  return derive({then, 1, condition, otherwise});
}

FormulaId Formulas::atom(Op op, const Term& difference, Integer modulus) {
  Formula formula;
  formula.op = op;
  formula.form = difference - difference.constant();
  formula.bound = -difference.constant();
  if (op == Op::kCongruent) formula.bound = modulo(formula.bound, modulus);
  formula.modulus = std::move(modulus);
  return intern(std::move(formula));
}

FormulaId Formulas::less_equal(const Term& left, const Term& right) {
  Term slack = right - left;
  if (slack.is_constant()) return truth(slack.constant() >= 0);
  slack.divide(slack.content());
  return starts_negative(slack) ? atom(Op::kAtMost, -slack)
                                : negation(atom(Op::kAtMost, slack + 1));
}

FormulaId Formulas::equal(const Term& left, const Term& right) {
  Term difference = left - right;
  if (difference.is_constant()) return truth(difference.constant() == 0);
  const Integer content = difference.content();
  if (modulo(difference.constant(), content) != 0) return kFalse;
  return atom(Op::kEqual, difference.divide(starts_negative(difference) ? -content : content));
}

FormulaId Formulas::congruent(const Term& left, const Term& right, const Integer& modulus) {
  Term difference = reduce(left - right, modulus);
  if (difference.is_constant()) return truth(difference.constant() == 0);
  const Integer common = gcd(difference.content(), modulus);
  if (modulo(difference.constant(), common) != 0) return kFalse;
  difference.divide(common);
  const Integer least_modulus = floor_divide(modulus, common);
  difference *= inverse_modulo(difference.content(), least_modulus);
  difference = reduce(difference, least_modulus);
  if (starts_negative(difference)) difference *= -1;
  return atom(Op::kCongruent, difference, least_modulus);
}

FormulaId Formulas::negation(FormulaId formula) {
  const Formula& node = (*this)[formula];
  return node.op == Op::kNot ? node.operands.front() : intern(compound(Op::kNot, {formula}));
}

std::vector<FormulaId> Formulas::merge_bounds(const std::vector<FormulaId>& conjuncts) {
  using FormId = Id<struct FormTag>;
  Interner<FormId, Term> forms;
  IdVector<FormId, Range> ranges;
  std::vector<FormulaId> merged;
  for (const FormulaId conjunct : conjuncts) {
    const auto [core, is_negated] = split_negation(*this, conjunct);
    const Formula& node = (*this)[core];
    if (node.op == Op::kAtMost || node.op == Op::kEqual) {
      ranges.grow_to(forms.intern(node.form)).add(node, is_negated);
    } else {
      merged.push_back(conjunct);
    }
  }
  for (const FormId form : forms.ids()) ranges[form].write(*this, forms[form], merged);
  return merged;
}

FormulaId Formulas::conjunction(const std::vector<FormulaId>& operands) {
  std::vector<FormulaId> flat;
  for (const FormulaId operand : operands) {
    if (operand == kFalse) return kFalse;
    const Formula& node = (*this)[operand];
    if (node.op == Op::kAnd && node.operands.size() <= kMostOperandsToFlatten) {
      flat.insert(flat.end(), node.operands.begin(), node.operands.end());
    } else {
      flat.push_back(operand);
    }
  }
  const SortedSet<FormulaId> conjuncts(flat.size() > 1 ? merge_bounds(flat) : flat);
  for (const FormulaId conjunct : conjuncts) {
    const auto [core, is_negated] = split_negation(*this, conjunct);
    if (is_negated && (core == kTrue || conjuncts.contains(core))) return kFalse;
  }
  if (conjuncts.size() == 1) return *conjuncts.begin();
  return intern(compound(Op::kAnd, conjuncts.values()));
}

FormulaId Formulas::disjunction(std::vector<FormulaId> operands) {
  for (FormulaId& operand : operands) operand = negation(operand);
  return negation(conjunction(operands));
}

FormulaId Formulas::implication(FormulaId premise, FormulaId conclusion) {
  return negation(conjunction({premise, negation(conclusion)}));
}

FormulaId Formulas::equivalence(FormulaId left, FormulaId right) {
  return if_then_else(left, right, negation(right));
}

FormulaId Formulas::if_then_else(FormulaId condition, FormulaId then, FormulaId otherwise) {
  return conjunction({implication(condition, then), disjunction({condition, otherwise})});
}

// The conjuncts or disjuncts that do not mention the variables stay outside the quantifier.
FormulaId Formulas::exists(const VariableSet& variables, FormulaId body) {
  const bool is_disjunction = (*this)[body].op == Op::kNot;
  const auto join = [&](const std::vector<FormulaId>& operands) {
    return is_disjunction ? disjunction(operands) : conjunction(operands);
  };
  const std::unordered_set<Part, Hash> dependent = parts_that_mention(*this, variables, body);
  std::vector<FormulaId> inside;
  std::vector<FormulaId> outside;
  for (const FormulaId one :
       is_disjunction ? disjuncts_of(*this, body) : conjuncts_of(*this, body)) {
    (dependent.contains(split_negation(*this, one).core) ? inside : outside).push_back(one);
  }
  if (outside.empty()) return quantifier(variables, body);
  outside.push_back(quantifier(variables, join(inside)));
  return join(outside);
}

FormulaId Formulas::quantifier(const VariableSet& variables, FormulaId body) {
  const VariableSet free = free_variables(body);
  Formula formula = compound(Op::kExists, {body});
  formula.bound_variables = variables & free;
  formula.free_variables = free - variables;
  if (formula.bound_variables.empty()) return body;
  if (const Formula& inner = (*this)[body]; inner.op == Op::kExists) {
    formula.bound_variables = formula.bound_variables | inner.bound_variables;
    formula.operands = inner.operands;
  }
  return intern(std::move(formula));
}

FormulaId Formulas::for_all(const VariableSet& variables, FormulaId body) {
  return negation(exists(variables, negation(body)));
}

VariableSet Formulas::free_variables(FormulaId formula) const {
  std::vector<VariableId> found;
  for (const Part part : Walk(*this).reach(formula)) {
    if (part.is_variable() && (*this)[part.variable].function == nullptr) {
      found.push_back(part.variable);
    }
  }
  return VariableSet(std::move(found));
}

}  // namespace hedge::arith
