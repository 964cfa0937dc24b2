// Simulation relations: which states can answer every move of which, for ever.
#pragma once

#include "base/bit_set.h"
#include "omega/automaton.h"

namespace hedge::omega {

// For each state, those that simulate it.
using Simulators = IdVector<StateId, BitSet<StateId>>;

// The greatest direct simulation, among `candidates`, of states of `simulated` by states of
// `simulating`. The two automata have the same condition.
Simulators direct_simulation(const Automaton& simulated, const Automaton& simulating,
                             Simulators candidates, Budget& budget);
Simulators direct_simulation(const Automaton& automaton, Budget& budget);

Simulators delayed_simulation(const Automaton& buchi, Budget& budget);

// Orders sets of marks by how well they serve a condition.
class MarkOrder {
 public:
  explicit MarkOrder(const Acceptance& condition)
      : inf_(condition.inf_marks()), fin_(condition.fin_marks()) {}

  [[nodiscard]] bool is_at_most(const Marks& worse, const Marks& better) const {
    return has_all(better, worse, inf_) && has_all(worse, better, fin_);
  }

 private:
  static bool has_all(const Marks& holder, const Marks& wanted, const Marks& among) {
    for (const Mark mark : wanted) {
      if (!holder.contains(mark) && among.contains(mark)) return false;
    }
    return true;
  }

  Marks inf_;
  Marks fin_;
};

}  // namespace hedge::omega
