#include "arith/cooper.h"

#include <algorithm>

#include "arith/walk.h"

namespace hedge::arith {
namespace {

// The values (start + step) / scale, for each step below `count`, going in `direction`.
struct Run {
  Term start;
  Integer scale;
  Integer count;
};

// Values of a variable, one of which satisfies a formula if any does.
struct Candidates {
  VariableId variable;
  int direction = 1;  // 1 to go up from the lower bounds, -1 to go down from the upper ones.
  std::vector<Run> runs;
  Integer far_count;  // Of the values to try beyond all bounds.

  [[nodiscard]] Integer size() const {
    Integer total = far_count;
    for (const Run& run : runs) total += run.count;
    return total;
  }
};

// The atoms of a formula without quantifiers, each with every sign under which it occurs.
std::vector<SignedFormula> literals_of(Formulas& formulas, FormulaId formula) {
  std::vector<SignedFormula> literals;
  std::unordered_set<FormulaId> seen;
  for (std::vector<FormulaId> open{formula}; !open.empty();) {
    const FormulaId next = open.back();
    open.pop_back();
    if (!seen.insert(next).second) continue;
    const SignedFormula found = split_negation(formulas, next);
    if (formulas[found.core].is_atom()) literals.push_back(found);
    for (const FormulaId operand : formulas[found.core].operands) {
      open.push_back(found.is_negated ? formulas.negation(operand) : operand);
    }
  }
  return literals;
}

// One formula without quantifiers, and the ways to take a variable out of it.
class Matrix {
 public:
  Matrix(Formulas& formulas, FormulaId formula)
      : formulas_(formulas), literals_(literals_of(formulas, formula)) {
    for (const FormulaId conjunct : conjuncts_of(formulas, formula)) {
      conjuncts_.push_back(split_negation(formulas, conjunct));
    }
  }

  [[nodiscard]] Candidates fewest_candidates(VariableId variable) const {
    std::vector<Candidates> options{from_bounds(variable, 1), from_bounds(variable, -1)};
    std::optional<Integer> least;
    std::optional<Integer> most;
    for (const auto& [core, is_negated] : conjuncts_) {
      const Formula& atom = formulas_[core];
      if (atom.form.coefficient(variable) == 0) continue;
      if (atom.op == Op::kEqual && !is_negated) {
        options.push_back({variable, 1, {threshold(atom, variable)}, 0});
      } else if (atom.op == Op::kAtMost && atom.form == Term(variable)) {
        (is_negated ? least : most) = atom.bound + (is_negated ? 1 : 0);
      }
    }
    if (least && most) options.push_back({variable, 1, {{*least, 1, *most - *least + 1}}, 0});
    return *std::min_element(options.begin(), options.end(), has_fewer);
  }

  static bool has_fewer(const Candidates& left, const Candidates& right) {
    return left.size() < right.size();
  }

  // A value that satisfies `formula`, this one, if the other variables have those of `model`.
  [[nodiscard]] Integer find_value(FormulaId formula, VariableId variable, Model model,
                                   Budget& budget) const {
    // The truth of the bounds changes only at thresholds, and that of the rest repeats.
    SortedSet<Integer> centres{0};
    for (const SignedFormula& literal : literals_) {
      const Formula& atom = formulas_[literal.core];
      if (atom.op == Op::kCongruent || atom.form.coefficient(variable) == 0) continue;
      const Run run = threshold(atom, variable);
      centres.insert(floor_divide(model.value_of(run.start), run.scale));
    }
    for (Integer offset = 0;; offset = offset > 0 ? -offset : 1 - offset) {
      for (const Integer& centre : centres) {
        budget.add_states();
        model.set(variable, centre + offset);
        if (Evaluation(formulas_, model).holds(formula)) return centre + offset;
      }
    }
  }

 private:
  // The rational value at which the atom's two sides are equal.
  static Run threshold(const Formula& atom, VariableId variable) {
    const Integer coefficient = atom.form.coefficient(variable);
    return {coefficient.sign() * (atom.bound - atom.form + coefficient * Term(variable)),
            abs(coefficient), 1};
  }

  // Whether the literal is an inequality that fails if one goes far enough against `direction`.
  [[nodiscard]] bool is_bound(SignedFormula literal, VariableId variable, int direction) const {
    const Formula& atom = formulas_[literal.core];
    return atom.op == Op::kAtMost &&
           atom.form.coefficient(variable).sign() == (literal.is_negated ? direction : -direction);
  }

  [[nodiscard]] Candidates from_bounds(VariableId variable, int direction) const {
    Integer period = 1;
    for (const SignedFormula& literal : literals_) {
      const Formula& atom = formulas_[literal.core];
      if (atom.op != Op::kCongruent) continue;
      const Integer common = gcd(atom.modulus, atom.form.coefficient(variable));
      period = lcm(period, floor_divide(atom.modulus, common));
    }
    Candidates candidates{variable, direction, {}, period};
    for (const SignedFormula& literal : literals_) {
      const Formula& atom = formulas_[literal.core];
      if (atom.form.coefficient(variable) == 0) continue;
      if (atom.op != Op::kEqual && !is_bound(literal, variable, direction)) continue;
      Run& run = candidates.runs.emplace_back(threshold(atom, variable));
      if (literal.is_negated) run.start += direction;
      if (literal.is_negated || atom.op == Op::kAtMost) run.count = run.scale * period;
    }
    for (const SignedFormula& conjunct : conjuncts_) {
      if (is_bound(conjunct, variable, direction)) candidates.far_count = 0;
    }
    return candidates;
  }

  Formulas& formulas_;
  std::vector<SignedFormula> literals_;
  std::vector<SignedFormula> conjuncts_;
};

// Takes a block of variables out of a formula, depth first, so that a true case ends the work.
class BlockElimination {
 public:
  BlockElimination(Formulas& formulas, Budget& budget, const VariableSet& variables)
      : formulas_(formulas), budget_(budget), variables_(variables) {}

  FormulaId run(FormulaId body) {
    std::vector<FormulaId> conjuncts{body};
    for (const VariableId variable : variables_)
      conjuncts.push_back(formulas_[variable].definition);
    std::vector<FormulaId> results;
    for (FormulaId next = formulas_.conjunction(conjuncts); next.valid(); next = next_case()) {
      if (next == kTrue) return kTrue;
      if (next == kFalse || !seen_.insert(next).second) continue;
      if (!enter(next)) results.push_back(next);
    }
    return formulas_.disjunction(std::move(results));
  }

  // After `run` gave kTrue.
  [[nodiscard]] Model model() const {
    Model model;
    for (auto level = path_.rbegin(); level != path_.rend(); ++level) {
      const VariableId variable = level->candidates.variable;
      if (!variable.valid()) continue;
      const Matrix matrix(formulas_, level->formula);
      model.set(variable, matrix.find_value(level->formula, variable, model, budget_));
    }
    return model;
  }

 private:
  // A formula, and its cases that are yet to be tried: disjuncts, or values of a variable.
  struct Level {
    FormulaId formula;
    std::vector<FormulaId> disjuncts;
    Candidates candidates;
    Integer step;
  };

  // False if none of the variables is left in the formula.
  bool enter(FormulaId formula) {
    const VariableSet left = formulas_.free_variables(formula) & variables_;
    if (left.empty()) return false;
    if (std::vector<FormulaId> disjuncts = disjuncts_of(formulas_, formula); disjuncts.size() > 1) {
      path_.push_back({formula, std::move(disjuncts), {}, 0});
      return true;
    }
    const Matrix matrix(formulas_, formula);
    std::vector<Candidates> options;
    for (const VariableId variable : left) {
      budget_.add_states();
      options.push_back(matrix.fewest_candidates(variable));
    }
    path_.push_back(
        {formula, {}, *std::min_element(options.begin(), options.end(), Matrix::has_fewer), 0});
    return true;
  }

  // Invalid if there is none.
  FormulaId next_case() {
    for (; !path_.empty(); path_.pop_back()) {
      auto& [formula, disjuncts, candidates, step] = path_.back();
      if (!disjuncts.empty()) {
        const FormulaId disjunct = disjuncts.back();
        disjuncts.pop_back();
        return disjunct;
      }
      if (candidates.far_count > 0) {
        candidates.far_count -= 1;
        return far_away(formula, candidates);
      }
      while (!candidates.runs.empty() && step >= candidates.runs.back().count) {
        candidates.runs.pop_back();
        step = 0;
      }
      if (candidates.runs.empty()) continue;
      const Run& run = candidates.runs.back();
      const Term value = run.start + candidates.direction * std::exchange(step, step + 1);
      return formulas_.conjunction({formulas_.congruent(value, 0, run.scale),
                                    substitute(formula, candidates.variable, value, run.scale)});
    }
    return {};
  }

  // Replaces each atom that mentions `variable` by `replace(atom, its coefficient)`.
  template <class Replace>
  FormulaId replace_atoms(FormulaId formula, VariableId variable, Replace replace) {
    const auto rule = [&](FormulaId atom) {
      budget_.add_states();
      const Integer coefficient = formulas_[atom].form.coefficient(variable);
      return coefficient == 0 ? atom : replace(formulas_[atom], coefficient);
    };
    return Rewriter(formulas_, budget_, {}, rule).rewrite(formula);
  }

  FormulaId substitute(FormulaId formula, VariableId variable, const Term& value,
                       const Integer& scale) {
    return replace_atoms(formula, variable, [&](const Formula& atom, const Integer& coefficient) {
      const Term others = atom.form - atom.bound - coefficient * Term(variable);
      return restate(formulas_, atom, scale * others + coefficient * value, scale);
    });
  }

  // The formula beyond all its bounds, where the variable is congruent to `far_count`.
  FormulaId far_away(FormulaId formula, const Candidates& candidates) {
    const VariableId variable = candidates.variable;
    return replace_atoms(formula, variable, [&](const Formula& atom, const Integer& coefficient) {
      if (atom.op == Op::kCongruent) {
        return restate(formulas_, atom,
                       (atom.form - atom.bound).substitute(variable, candidates.far_count));
      }
      return atom.op == Op::kAtMost && coefficient.sign() == candidates.direction ? kTrue : kFalse;
    });
  }

  Formulas& formulas_;
  Budget& budget_;
  const VariableSet& variables_;
  std::vector<Level> path_;
  std::unordered_set<FormulaId> seen_;
};

// Innermost quantifiers first.
class Elimination {
 public:
  Elimination(Formulas& formulas, Budget& budget) : formulas_(formulas), budget_(budget) {}

  FormulaId run(FormulaId formula) {
    const NestingGuard guard(budget_);
    Rewriter::LeafRule rule = [this](FormulaId leaf) { return replace(leaf); };
    return Rewriter(formulas_, budget_, {}, std::move(rule)).rewrite(formula);
  }

 private:
  FormulaId replace(FormulaId leaf) {
    if (const auto known = results_.find(leaf); known != results_.end()) return known->second;
    const Formula& node = formulas_[leaf];
    FormulaId result = leaf;
    if (node.op == Op::kExists) {
      result =
          BlockElimination(formulas_, budget_, node.bound_variables).run(run(node.operands[0]));
    } else if (const std::optional<FormulaId> unfolded = unfold_derived(formulas_, leaf, budget_)) {
      result = run(*unfolded);
    }
    return results_[leaf] = result;
  }

  Formulas& formulas_;
  Budget& budget_;
  std::unordered_map<FormulaId, FormulaId> results_;
};

}  // namespace

FormulaId eliminate_by_cooper(Formulas& formulas, FormulaId formula, Budget& budget) {
  return Elimination(formulas, budget).run(formula);
}

std::optional<Model> find_model_by_cooper(Formulas& formulas, FormulaId formula, Budget& budget) {
  const VariableSet variables = formulas.free_variables(formula);
  BlockElimination block(formulas, budget, variables);
  if (block.run(eliminate_by_cooper(formulas, formula, budget)) == kFalse) return std::nullopt;
  return block.model();
}

}  // namespace hedge::arith
