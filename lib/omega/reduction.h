// Making automata smaller without changing their languages. None of this makes a deterministic
// automaton nondeterministic.
#pragma once

#include "omega/automaton.h"

namespace hedge::omega {

// Merges the states that have the same edges, marks included, up to that merging. It takes nearly
// linear time, and keeps the condition.
[[nodiscard]] Automaton merge_bisimilar(const Automaton& automaton, Budget& budget);

// A state simulates another directly if it can answer each edge with one that has marks at least as
// good, and go on so. This merges the states that simulate each other, and drops the edges that a
// sibling answers. It takes quadratic time or more, and keeps the condition.
[[nodiscard]] Automaton reduce_by_direct_simulation(const Automaton& automaton, Budget& budget);

// In delayed simulation an accepting edge may be answered later, which makes it a Büchi game on
// pairs of states (Etessami, Wilke and Schuller, 2005). This merges the states that so simulate
// each other. The condition of `buchi` is Acceptance::buchi().
[[nodiscard]] Automaton reduce_by_delayed_simulation(const Automaton& buchi, Budget& budget);

enum class Effort : std::uint8_t {
  kQuick,     // Leaves out each simulation where the automaton is too large for it to be cheap.
  kThorough,  // Uses all that apply.
};

// Trims, drops the marks that do not matter, and applies the reductions above. A weak automaton
// stays weak and gets Büchi's condition; if it is deterministic too, it becomes least.
[[nodiscard]] Automaton reduce(const Automaton& automaton, Budget& budget,
                               Effort effort = Effort::kQuick);

}  // namespace hedge::omega
