#include "arith/projection.h"

#include <algorithm>

#include "arith/effort.h"
#include "arith/shadow.h"

namespace hedge::arith {
namespace {

// Beyond this, a variable's bounds are paired only with the one that is tightest in the model.
constexpr std::size_t kMostPairs = 12;

// Takes the local variables out of a conjunction of literals, keeping it true in the model.
class Eliminator {
 public:
  Eliminator(Formulas& formulas, Budget& budget, Evaluation& evaluation, Vocabulary vocabulary)
      : formulas_(formulas), budget_(budget), evaluation_(evaluation), vocabulary_(vocabulary) {}

  void add_local(VariableId variable) { locals_[variable] = evaluation_.value_of(variable); }

  void add_literal(FormulaId literal) {
    const auto [core, is_negated] = split_negation(formulas_, literal);
    const Formula& atom = formulas_[core];
    Term excess = atom.form - atom.bound;
    if (atom.op == Op::kCongruent) {
      const VariableId quotient = formulas_.add_variable();
      locals_[quotient] = floor_divide(value_of(excess), atom.modulus);
      excess.add(-atom.modulus, quotient);
      if (is_negated) inequalities_.push_back(atom.modulus - 1 - excess);
    }
    if (is_negated) {
      inequalities_.push_back(value_of(excess).sign() * excess - 1);
    } else if (atom.op == Op::kAtMost) {
      inequalities_.push_back(-excess);
    } else {
      equations_.push_back(excess);
    }
  }

  std::vector<FormulaId> run() {
    // Changes of variable can undo each other, so there is one try for each elimination.
    for (bool was_reshaped = false;;) {
      charge(budget_, 1 + inequalities_.size());
      while (!equations_.empty()) use_equation();
      tidy();
      if (!equations_.empty()) continue;
      BoundCensus census;
      for (const Term& inequality : inequalities_) census.add(inequality);
      const BoundCensus::Choice choice = census.choose(is_local_);
      if (!choice.variable.valid()) return std::move(conjuncts_);
      was_reshaped = !choice.is_exact && !was_reshaped;
      if (was_reshaped) {
        isolate(tightest(choice.bounds.lowers, choice.variable));
        if (vocabulary_ == Vocabulary::kAny) divide_by_local_content();
      } else {
        eliminate(choice.variable, choice.bounds);
      }
    }
  }

 private:
  Integer value_of(const Term& term) {
    Integer sum = term.constant();
    for (const auto& [variable, coefficient] : term.summands()) {
      const auto local = locals_.find(variable);
      sum +=
          coefficient * (local != locals_.end() ? local->second : evaluation_.value_of(variable));
    }
    return sum;
  }

  [[nodiscard]] Term local_part(const Term& term) const {
    std::vector<Summand> summands;
    for (const Summand& summand : term.summands()) {
      if (is_local_(summand.variable)) summands.push_back(summand);
    }
    return Term(std::move(summands));
  }

  // Changes variables everywhere until `term` has at most one local one, which it returns.
  VariableId isolate(Term term) {
    for (;;) {
      charge(budget_, 1 + (equations_.size() + inequalities_.size()) / 8);
      const Shear shear = euclid_step(term, is_local_);
      if (!shear.variable.valid() || shear.is_identity()) return shear.variable;
      locals_[shear.variable] -= value_of(shear.value - shear.variable);
      term.substitute(shear.variable, shear.value);
      for (Term& other : equations_) other.substitute(shear.variable, shear.value);
      for (Term& other : inequalities_) other.substitute(shear.variable, shear.value);
    }
  }

  void use_equation() {
    const VariableId variable = isolate(equations_.back());
    Term equation = std::move(equations_.back());
    equations_.pop_back();
    if (!variable.valid()) {
      conjuncts_.push_back(formulas_.equal(equation, 0));
      return;
    }
    equation *= equation.coefficient(variable).sign();
    const Integer size = equation.coefficient(variable);
    conjuncts_.push_back(formulas_.congruent(equation, 0, size));
    for (std::vector<Term>* terms : {&equations_, &inequalities_}) {
      for (Term& term : *terms) {
        const Integer factor = term.coefficient(variable);
        if (factor == 0) continue;
        const Integer common = gcd(size, factor);
        (term *= floor_divide(size, common)).add(floor_divide(-factor, common), equation);
      }
    }
  }

  // Rounds and merges the inequalities, and sets aside those without local variables.
  void tidy() {
    std::vector<FormulaId> literals;
    for (const Term& inequality : std::exchange(inequalities_, {})) {
      const FormulaId literal = formulas_.less_equal(0, inequality);
      (local_part(inequality).is_constant() ? conjuncts_ : literals).push_back(literal);
    }
    for (const FormulaId literal : conjuncts_of(formulas_, formulas_.conjunction(literals))) {
      add_literal(literal);
    }
  }

  // g * locals + kept >= 0 says the same as locals + floor(kept / g) >= 0.
  void divide_by_local_content() {
    for (Term& inequality : inequalities_) {
      const Integer content = local_part(inequality).content();
      if (content > 1) inequality = formulas_.quotient(inequality, content);
    }
  }

  // Of bounds on the same side, the one that leaves the least room in the model.
  const Term& tightest(const std::vector<const Term*>& bounds, VariableId variable) {
    return **std::min_element(bounds.begin(), bounds.end(), [&](const Term* a, const Term* b) {
      return value_of(looseness(*b, *a, variable)) < 0;
    });
  }

  // At least 0 where `other` is no tighter than `bound`, which is on the same side.
  static Term looseness(const Term& bound, const Term& other, VariableId variable) {
    return abs(bound.coefficient(variable)) * other - abs(other.coefficient(variable)) * bound;
  }

  void eliminate(VariableId variable, const VariableBounds& bounds) {
    std::vector<Term> shadows;
    const bool pairs_all = bounds.pairs() <= kMostPairs;
    for (const Term* lower : bounds.lowers) {
      if (!pairs_all) break;
      for (const Term* upper : bounds.uppers) {
        shadows.push_back(dark_shadow(*lower, *upper, variable));
      }
    }
    if (!pairs_all || !all_hold(shadows)) {
      const Term& lower = tightest(bounds.lowers, variable);
      shadows.clear();
      for (const Term* other : bounds.lowers) shadows.push_back(looseness(lower, *other, variable));
      for (const Term* upper : bounds.uppers) {
        shadows.push_back(dark_shadow(lower, *upper, variable));
      }
      if (!all_hold(shadows)) return pin(variable, lower, tightest(bounds.uppers, variable));
    }
    std::erase_if(inequalities_, [&](const Term& term) { return term.coefficient(variable) != 0; });
    inequalities_.insert(inequalities_.end(), shadows.begin(), shadows.end());
  }

  bool all_hold(const std::vector<Term>& inequalities) {
    return std::all_of(inequalities.begin(), inequalities.end(),
                       [&](const Term& inequality) { return value_of(inequality) >= 0; });
  }

  // Cooper's way: moves the variable as near as it goes to one of its tightest bounds, and fixes
  // the distance that is left.
  void pin(VariableId variable, const Term& lower, const Term& upper) {
    const Term& bound = lower.coefficient(variable) <= -upper.coefficient(variable) ? lower : upper;
    const Integer coefficient = bound.coefficient(variable);
    locals_[variable] -= coefficient.sign() * floor_divide(value_of(bound), abs(coefficient));
    equations_.push_back(bound - value_of(bound));
  }

  Formulas& formulas_;
  Budget& budget_;
  Evaluation& evaluation_;
  Vocabulary vocabulary_;
  std::unordered_map<VariableId, Integer> locals_;  // With their values, which change.
  std::function<bool(VariableId)> is_local_ = [this](VariableId id) {
    return locals_.contains(id);
  };
  std::vector<Term> equations_;
  std::vector<Term> inequalities_;
  std::vector<FormulaId> conjuncts_;
};

}  // namespace

Projection::Projection(Formulas& formulas, Budget& budget, Model model, const VariableSet& kept,
                       Vocabulary vocabulary)
    : formulas_(formulas),
      budget_(budget),
      kept_(kept),
      vocabulary_(vocabulary),
      evaluation_(formulas, std::move(model)),
      walk_(formulas) {}

Projection::Dependence Projection::dependence(Part root) {
  for (const Part part : walk_.reach(root)) {
    Dependence found;
    if (part.is_variable()) {
      const bool is_derived = formulas_[part.variable].function != nullptr;
      found.on_kept = kept_.contains(part.variable);
      found.on_local = is_derived ? vocabulary_ == Vocabulary::kAtoms : !found.on_kept;
    }
    for (const Part inner : parts_of(formulas_, part)) {
      found.on_kept |= dependences_.at(inner).on_kept;
      found.on_local |= dependences_.at(inner).on_local;
    }
    dependences_.emplace(part, found);
  }
  return dependences_.at(root);
}

// The one that is likely to ask least of the kept variables.
FormulaId Projection::best_false_operand(const Formula& conjunction) {
  const auto rank = [&](FormulaId operand) {
    const Dependence found = dependence(operand);
    return std::tuple(evaluation_.holds(operand), !justified_.contains(formulas_.negation(operand)),
                      found.on_kept, found.on_local);
  };
  return *std::min_element(conjunction.operands.begin(), conjunction.operands.end(),
                           [&](FormulaId a, FormulaId b) { return rank(a) < rank(b); });
}

void Projection::add(FormulaId formula) {
  for (std::vector<FormulaId> open{formula}; !open.empty();) {
    const FormulaId next = open.back();
    open.pop_back();
    if (!justified_.insert(next).second) continue;
    budget_.add_states();
    const auto [core, is_negated] = split_negation(formulas_, next);
    const Formula& node = formulas_[core];
    if (!dependence(core).on_local && (node.is_atom() || vocabulary_ == Vocabulary::kAny)) {
      kept_conjuncts_.push_back(next);
    } else if (node.is_atom()) {
      local_literals_.push_back(next);
      for (const Summand& summand : node.form.summands()) {
        if (!dependence(summand.variable).on_local) continue;
        open.push_back(formulas_[summand.variable].definition);
      }
    } else if (is_negated) {
      open.push_back(formulas_.negation(best_false_operand(node)));
    } else {
      open.insert(open.end(), node.operands.begin(), node.operands.end());
    }
  }
}

std::vector<FormulaId> Projection::justification() const {
  std::vector<FormulaId> all = local_literals_;
  all.insert(all.end(), kept_conjuncts_.begin(), kept_conjuncts_.end());
  return all;
}

std::vector<FormulaId> Projection::conjuncts() {
  Eliminator eliminator(formulas_, budget_, evaluation_, vocabulary_);
  for (const FormulaId literal : local_literals_) {
    for (const Summand& summand :
         formulas_[split_negation(formulas_, literal).core].form.summands()) {
      if (dependence(summand.variable).on_local) eliminator.add_local(summand.variable);
    }
    eliminator.add_literal(literal);
  }
  std::vector<FormulaId> result = eliminator.run();
  result.insert(result.end(), kept_conjuncts_.begin(), kept_conjuncts_.end());
  return conjuncts_of(formulas_, formulas_.conjunction(result));
}

}  // namespace hedge::arith
