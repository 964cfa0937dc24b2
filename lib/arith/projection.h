// Model-based projection (Bjørner and Janota, 2015). Given a model of a formula, it finds a
// conjunction over some *kept* variables that the model satisfies, and under which the formula has
// a solution for the other, *local* ones. One formula has only finitely many such conjunctions, and
// together they eliminate the local variables.
#pragma once

#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "arith/walk.h"

namespace hedge::arith {

// What the conjuncts of a projection may be.
enum class Vocabulary : std::uint8_t {
  kAny,    // Any formula, with quotients of kept variables. They save going through remainders.
  kAtoms,  // Atoms and their negations, without derived variables.
};

class Projection {
 public:
  // `kept` must outlive the object.
  Projection(Formulas& formulas, Budget& budget, Model model, const VariableSet& kept,
             Vocabulary vocabulary);

  // `formula` has no quantifier, and holds in the model.
  void add(FormulaId formula);
  // Atoms with local variables, and negations of such, that make all that was added true.
  [[nodiscard]] const std::vector<FormulaId>& local_literals() const { return local_literals_; }
  // Those, and the formulas over kept variables that they need beside them.
  [[nodiscard]] std::vector<FormulaId> justification() const;

  [[nodiscard]] std::vector<FormulaId> conjuncts();

 private:
  struct Dependence {
    bool on_kept = false;
    bool on_local = false;
  };

  Dependence dependence(Part root);
  FormulaId best_false_operand(const Formula& conjunction);

  Formulas& formulas_;
  Budget& budget_;
  const VariableSet& kept_;
  Vocabulary vocabulary_;
  Evaluation evaluation_;
  Walk walk_;
  std::unordered_map<Part, Dependence, Hash> dependences_;
  std::unordered_set<FormulaId> justified_;
  std::vector<FormulaId> local_literals_;
  std::vector<FormulaId> kept_conjuncts_;
};

}  // namespace hedge::arith
