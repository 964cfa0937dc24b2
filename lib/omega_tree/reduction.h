// Making automata smaller without changing their languages. No efficient way to a least automaton
// is known, so these merge the states that are evidently alike.
#pragma once

#include "omega_tree/automaton.h"

namespace hedge::omega_tree {

// Merges the states that have the same rules, up to that merging.
[[nodiscard]] Automaton merge_bisimilar(const Automaton& automaton, Budget& budget);

// Trims, lowers the priorities, merges the states that simulate each other and drops the rules that
// others make needless, until none of this helps.
[[nodiscard]] Automaton reduce(const Automaton& automaton, Budget& budget);

}  // namespace hedge::omega_tree
