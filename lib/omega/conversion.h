// From any acceptance condition to each of the classical ones. The language stays the same.
#pragma once

#include <optional>

#include "omega/automaton.h"

namespace hedge::omega {

// A run guesses a clause of the condition, and when it has seen the last of that clause's Fin
// marks; a counter then awaits the Inf marks in turn. This is done for each component on its own,
// so a deterministic automaton stays so if it is weak or generalised Büchi. The result is trimmed.
[[nodiscard]] Automaton to_buchi(const Automaton& automaton, Budget& budget);
// The same without the counter.
[[nodiscard]] Automaton to_generalized_buchi(const Automaton& automaton, Budget& budget);

// The rest keep an automaton deterministic.

// The product with the Zielonka tree of the condition (Casares, Colcombet and Fijalkow, 2021), with
// the fewest priorities that its graph allows. Each edge has exactly one mark, its priority, and
// the condition is Acceptance::parity. An automaton with any kind of parity condition keeps its
// graph.
[[nodiscard]] Automaton to_parity(const Automaton& automaton, Budget& budget);
[[nodiscard]] inline Priority priority_of(const Edge& edge) {
  return (*edge.marks.begin()).index();
}

[[nodiscard]] Automaton to_rabin(const Automaton& automaton, Budget& budget);
[[nodiscard]] Automaton to_streett(const Automaton& automaton, Budget& budget);
// The same graph and marks, with the condition written out as a table of sets of marks.
[[nodiscard]] Automaton to_muller(const Automaton& automaton, Budget& budget);

}  // namespace hedge::omega
