// From a formula to a generalised Büchi automaton, on the fly.
//
// A state is a set of obligations. Unfolding each by one step, as in `a U b = b | a & X(a U b)`,
// gives its edges. Their labels are Boolean functions, so letters are never listed. There is a mark
// for each eventuality, on the edges that do not postpone it (Couvreur, 1999). An edge gives up the
// letters on which another leaves and postpones less (Gastin and Oddoux, 2001).
#pragma once

#include <memory>
#include <vector>

#include "base/sorted_set.h"
#include "ltl/formula.h"
#include "omega/lazy.h"

namespace hedge::ltl {

// A state's key is its obligations.
class Tableau final : public omega::LazyAutomaton<SortedSet<FormulaId>> {
 public:
  // `store` and `budget` must outlive the tableau.
  Tableau(FormulaId formula, Formulas& store, Budget& budget);
  ~Tableau() override;

  [[nodiscard]] std::vector<omega::StateId> initial_states() const override;

  // The edges for the letters of `within` alone, which may be exponentially fewer than all.
  [[nodiscard]] std::vector<omega::Edge> edges_within(omega::StateId state,
                                                      omega::Label within) const;

 private:
  class Unfolder;

  [[nodiscard]] std::vector<omega::Edge> expand(omega::StateId state) const override {
    return edges_within(state, diagram::kTrue);
  }

  FormulaId normal_form_;
  std::vector<FormulaId> eventualities_;  // In the order of their marks.
  std::unique_ptr<Unfolder> unfolder_;
};

// The whole tableau, reduced.
[[nodiscard]] omega::Automaton to_automaton(FormulaId formula, Formulas& store, Budget& budget);

}  // namespace hedge::ltl
