// Tree automata with any of the acceptance conditions of omega/acceptance.h, such as Büchi's,
// Rabin's, Streett's or Muller's. The branches carry marks, and a run is accepting if the marks
// that recur on each of its paths satisfy the condition.
#pragma once

#include <array>
#include <vector>

#include "omega_tree/automaton.h"

namespace hedge::omega_tree {

struct MarkedBranch {
  StateId target;
  omega::Marks marks = {};
};

struct MarkedRule {
  Label label;
  std::array<MarkedBranch, 2> branches;
};

struct MarkedAutomaton {
  omega::Acceptance acceptance = omega::Acceptance::buchi();
  IdVector<StateId, std::vector<MarkedRule>> rules;  // It has a state 0, the initial one.
};

// Runs the Zielonka tree of the condition along every path. A Büchi, co-Büchi or
// parity condition needs no more states for that.
[[nodiscard]] Automaton to_parity(const MarkedAutomaton& automaton, Alphabet& alphabet,
                                  Budget& budget);

}  // namespace hedge::omega_tree
