// Quantifiers by refinement, after Bonacina, Graham-Lengrand and Vauthier (2023).
//
// A solver sees each quantifier of its formula as a Boolean. When a model needs that to be true,
// the body joins the formula. When it needs it to be false, a solver of the body looks for a
// counterexample, and the projection of one rules out the model along with many others.
#pragma once

#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "arith/projection.h"
#include "arith/solver.h"

namespace hedge::arith {

enum class Fragment : std::uint8_t { kExistential, kFull };

class Refinement {
 public:
  // The `parameters` are free variables of the formula, and the others are solved for. Throws
  // LimitReached when it meets a quantifier outside the fragment.
  Refinement(Formulas& formulas, Budget& budget, FormulaId formula, VariableSet parameters,
             Fragment fragment = Fragment::kFull);

  // A model of the formula and of `assumptions`, which have no quantifier.
  std::optional<Model> solve(const std::vector<FormulaId>& assumptions = {});
  // A model that agrees with `values` on the parameters.
  std::optional<Model> solve_at(const Model& values);

  // Conjuncts over the parameters that hold in `model`, and under which the formula has a solution.
  std::vector<FormulaId> generalize(const Model& model, Vocabulary vocabulary);
  // Has `solve` avoid the models of a formula without quantifiers.
  void exclude(FormulaId formula);

 private:
  struct Quantifier {
    FormulaId formula;
    FormulaId stand_in;  // The Boolean.
    FormulaId body;      // With new variables; invalid until a model needs it.
    std::unique_ptr<Refinement> opponent;
  };

  FormulaId stand_in_for(FormulaId leaf);
  void require(FormulaId formula);
  void open(Quantifier& quantifier);
  // The quantifiers that the model needs to be false; nothing if one had to be opened.
  std::optional<std::vector<Quantifier*>> justify(Projection& projection);
  bool refute(Quantifier& quantifier, const Model& model);
  FormulaId explain_failure(const Model& values);

  Formulas& formulas_;
  Budget& budget_;
  VariableSet parameters_;
  Fragment fragment_;
  std::unordered_map<FormulaId, Quantifier> quantifiers_;  // By their stand-ins.
  Rewriter abstraction_;
  Solver solver_;
  FormulaId abstract_formula_;
  std::vector<FormulaId> required_;
};

// A conjunction of atoms and their negations.
using Cube = std::vector<FormulaId>;

[[nodiscard]] FormulaId union_of(Formulas& formulas, const std::vector<Cube>& cubes);

// Cubes whose union is equivalent to the formula. No cube, and no literal of one, can be left out.
[[nodiscard]] std::vector<Cube> disjunctive_form(Formulas& formulas, FormulaId formula,
                                                 Budget& budget);

}  // namespace hedge::arith
