// The automata of atomic formulas. A variable is given as the letters in which its proposition
// holds.
//
// An automaton need only be right where each position variable marks one node, which the
// variable's quantifier sees to. So an atom on positions and its negation both say "never this",
// and are deterministic.
#pragma once

#include "logic/formula.h"
#include "omega/automaton.h"
#include "omega_tree/automaton.h"

namespace hedge::omega_logic {

enum class Polarity : std::uint8_t { kHolds, kFails };

// `formula` is no constant, letter or equality of sets. `first` and `second` stand for its
// variables.
omega_tree::Automaton atom(const logic::Formula& formula, Polarity polarity, omega::Label first,
                           omega::Label second, omega::Alphabet& alphabet);

// The trees in which `variable` marks what a variable of this sort can stand for.
omega_tree::Automaton values_of(logic::Sort sort, omega::Label variable, omega::Alphabet& alphabet);

// What one of the automata above means on words: it reads the leftmost path, and finds nothing
// that it looks for off that path.
omega::Automaton on_words(const omega_tree::Automaton& automaton);

}  // namespace hedge::omega_logic
