// Determinisation and complementation. Both can take n! states, and no method avoids that.
#pragma once

#include "omega/automaton.h"

namespace hedge::omega {

// A deterministic automaton in the form that to_parity gives. It is trimmed, so it may be
// incomplete. Deterministic input only has its condition converted, weak input takes the breakpoint
// construction, and any other the trees of omega/safra.h.
[[nodiscard]] Automaton determinize(const Automaton& automaton, Budget& budget);

// A deterministic automaton for the other words. If `automaton` is deterministic already, this only
// completes it and negates its condition; else the result has a parity condition.
[[nodiscard]] Automaton complement(const Automaton& automaton, Budget& budget);

// A Büchi automaton for the other words, by Büchi's own argument. Words are congruent if they lead
// between the same states, with and without a mark. By Ramsey's theorem every infinite word is in
// some U V^ω for classes U and V, and each of those lies inside the language or outside it. There
// can be 3^(n²) classes, so this is for small automata.
[[nodiscard]] Automaton complement_by_ramsey(const Automaton& automaton, Budget& budget);

}  // namespace hedge::omega
