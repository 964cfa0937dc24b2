// The operations under which the languages of tree automata are closed. Results are not reduced.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "omega_tree/automaton.h"

namespace hedge::omega_tree {

[[nodiscard]] Automaton all_trees(Alphabet& alphabet);

// These four give Büchi automata if they are given Büchi automata.
[[nodiscard]] Automaton unite(const Automaton& left, const Automaton& right, Budget& budget);
[[nodiscard]] Automaton intersect(const Automaton& left, const Automaton& right, Budget& budget);
// The trees that `automaton` accepts with some values, at each node, for `propositions`.
[[nodiscard]] Automaton project(const Automaton& automaton,
                                std::span<const omega::Proposition> propositions);
// Replaces each label by its image, a label of `alphabet` that may be empty.
[[nodiscard]] Automaton relabel(const Automaton& automaton, Alphabet& alphabet,
                                const std::function<Label(Label)>& image);

// Rabin's theorem. The result can have exponentially many states, and reducing `automaton` first
// helps much.
[[nodiscard]] Automaton complement(const Automaton& automaton, Budget& budget);

// A tree that `smaller` accepts and `larger` does not; nothing means inclusion.
[[nodiscard]] std::optional<RegularTree> find_difference(const Automaton& smaller,
                                                         const Automaton& larger, Budget& budget);

}  // namespace hedge::omega_tree
