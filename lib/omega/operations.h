// Constructions that take polynomial time. Operands may have any acceptance conditions, and share
// their alphabet. To ask one question of an intersection, ProductAutomaton is cheaper.
#pragma once

#include <functional>
#include <span>

#include "omega/automaton.h"

namespace hedge::omega {

// Deterministic Büchi automata.
[[nodiscard]] Automaton all_words(Alphabet& alphabet);
[[nodiscard]] Automaton only_word(const Lasso& lasso, Alphabet& alphabet);

// Keeps the states that some accepting run passes, so none at all for the empty language.
[[nodiscard]] Automaton trim(const Automaton& automaton, Budget& budget);
// Adds a rejecting sink if one is needed. A condition that no run can fail becomes Büchi's.
[[nodiscard]] Automaton complete(const Automaton& automaton, Budget& budget);
// An equivalent automaton with the same condition and its marks on states.
[[nodiscard]] Automaton with_marks_on_states(const Automaton& automaton, Budget& budget);

// The two side by side.
[[nodiscard]] Automaton unite(const Automaton& left, const Automaton& right);
// These two are products, which are deterministic if both operands are.
[[nodiscard]] Automaton unite_in_step(const Automaton& left, const Automaton& right,
                                      Budget& budget);
[[nodiscard]] Automaton intersect(const AbstractAutomaton& left, const AbstractAutomaton& right,
                                  Budget& budget);

// The words that `automaton` accepts with some values, at each position, for `propositions`.
[[nodiscard]] Automaton project(const Automaton& automaton,
                                std::span<const Proposition> propositions);
// Replaces each label by its image, a label of `alphabet` that may be empty.
[[nodiscard]] Automaton relabel(const Automaton& automaton, Alphabet& alphabet,
                                const std::function<Label(Label)>& image);

}  // namespace hedge::omega
