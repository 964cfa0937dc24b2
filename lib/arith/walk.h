// Ways through a formula. They keep their own stacks, and none enters a quantifier unless it says
// so: to them a quantifier is built from its free variables.
#pragma once

#include <functional>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "arith/formula.h"
#include "base/budget.h"

namespace hedge::arith {

struct SignedFormula {
  FormulaId core;  // Not a negation.
  bool is_negated;
};
[[nodiscard]] SignedFormula split_negation(const Formulas& formulas, FormulaId formula);

// The operands of nested conjunctions, or the formula itself.
[[nodiscard]] std::vector<FormulaId> conjuncts_of(const Formulas& formulas, FormulaId formula);
[[nodiscard]] std::vector<FormulaId> disjuncts_of(Formulas& formulas, FormulaId formula);

// An atom like `atom`, which says of `difference` what `atom` says of its form less its bound.
// `difference` may be a multiple of what it stands for, by a positive `scale`.
[[nodiscard]] FormulaId restate(Formulas& formulas, const Formula& atom, const Term& difference,
                                const Integer& scale = 1);

// A formula or a variable.
struct Part {
  // NOLINTBEGIN(google-explicit-constructor)
  Part(FormulaId id) : formula(id) {}
  Part(VariableId id) : variable(id) {}
  // NOLINTEND(google-explicit-constructor)

  [[nodiscard]] bool is_variable() const { return variable.valid(); }
  bool operator==(const Part&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(formula, variable); }

  FormulaId formula;
  VariableId variable;
};

// What `whole` is directly built from.
[[nodiscard]] std::vector<Part> parts_of(const Formulas& formulas, Part whole);

class Walk {
 public:
  explicit Walk(const Formulas& formulas) : formulas_(formulas) {}

  // `root` and all that it is built from, each after its own parts, without what earlier calls
  // gave.
  std::vector<Part> reach(Part root);

 private:
  const Formulas& formulas_;
  std::unordered_set<Part, Hash> seen_;
};

// The values of terms and of formulas without quantifiers in one model.
class Evaluation {
 public:
  Evaluation(const Formulas& formulas, Model model)
      : formulas_(formulas), walk_(formulas), model_(std::move(model)) {}

  Integer value_of(const Term& term);
  bool holds(FormulaId formula);

 private:
  void evaluate(Part root);
  [[nodiscard]] bool truth_from_parts(const Formula& formula) const;

  const Formulas& formulas_;
  Walk walk_;
  Model model_;
  std::unordered_map<FormulaId, bool> truths_;
};

// Rebuilds formulas from their leaves, derived variables and their conditions included.
class Rewriter {
 public:
  using Replacements = std::unordered_map<VariableId, Term>;
  // Gets each atom and quantifier once its variables are replaced, and gives what takes its place.
  using LeafRule = std::function<FormulaId(FormulaId)>;

  // Replacing enters quantifiers, and captures no variable.
  Rewriter(Formulas& formulas, Budget& budget, Replacements replacements, LeafRule rule = {})
      : formulas_(formulas),
        budget_(budget),
        walk_(formulas),
        terms_(std::move(replacements)),
        rule_(std::move(rule)) {}

  FormulaId rewrite(FormulaId formula);
  Term rewrite(const Term& term);

 private:
  void rewrite_parts(Part root);
  [[nodiscard]] Term rewritten(const Term& term) const;
  void rewrite_variable(VariableId variable);
  FormulaId rewrite_node(FormulaId formula);
  FormulaId rewrite_quantifier(FormulaId quantifier);

  Formulas& formulas_;
  Budget& budget_;
  Walk walk_;
  Replacements terms_;  // Only of the variables that change.
  std::unordered_map<FormulaId, FormulaId> results_;
  LeafRule rule_;
};

// Adds a new variable like each of `variables` to `replacements`, and returns the new ones.
VariableSet rename(Formulas& formulas, const VariableSet& variables,
                   Rewriter::Replacements& replacements);

// For the procedures that know no derived variables: if `atom` has one, an equivalent formula that
// quantifies over its value instead.
[[nodiscard]] std::optional<FormulaId> unfold_derived(Formulas& formulas, FormulaId atom,
                                                      Budget& budget);

}  // namespace hedge::arith
