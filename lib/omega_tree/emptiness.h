// Emptiness and membership, by a parity game. One player picks a rule, and the other the branch to
// follow. The first wins exactly if the automaton accepts a tree, and since he can win by picking
// one rule for each state, it then accepts a regular tree with no more subtrees than it has states.
#pragma once

#include <optional>

#include "omega_tree/automaton.h"

namespace hedge::omega_tree {

// An accepted tree, whose nodes all have different subtrees; nothing if there is none.
[[nodiscard]] std::optional<RegularTree> find_tree(const Automaton& automaton, Budget& budget);

[[nodiscard]] bool accepts(const Automaton& automaton, const RegularTree& tree, Budget& budget);

// Keeps the states and rules that some accepting run uses, and the initial state.
[[nodiscard]] Automaton trim(const Automaton& automaton, Budget& budget);

}  // namespace hedge::omega_tree
