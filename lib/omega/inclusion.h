// Inclusion of ω-automata without complementing, by the families of right quasi-orders of Doveri,
// Ganty and Mazzocchi (2022).
//
// If inclusion fails, it fails on a lasso u v^ω. A prefix u matters only by the set of states that
// the larger automaton reaches on it, and a period v only by where it leads from such a set, with
// and without a mark. A word that gives the larger automaton fewer options is a better candidate,
// so antichains of prefixes and periods suffice. A prefix is dropped at once if the smaller
// automaton's state is simulated by one of the larger's.
#pragma once

#include <optional>

#include "omega/automaton.h"

namespace hedge::omega {

// A word that `smaller` accepts and `larger` does not; nothing means inclusion. For universality,
// `smaller` is all_words(alphabet).
[[nodiscard]] std::optional<Lasso> find_difference(const Automaton& smaller,
                                                   const Automaton& larger, Budget& budget);

}  // namespace hedge::omega
