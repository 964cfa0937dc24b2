// Constructions that give an explicit automaton. To ask one question of the result, the automata
// of word/lazy.h are cheaper.
#pragma once

#include "word/automaton.h"

namespace hedge::word {

// Counters are unrolled. The derivatives are added to `store`.
[[nodiscard]] Nfa to_automaton(Expressions& store, ExprId expr, Budget& budget);
// An expression for the language, by solving the automaton's equations with Arden's lemma.
[[nodiscard]] ExprId to_expression(const Nfa& nfa, Expressions& store, Budget& budget);

// Accepts every word over `alphabet`.
[[nodiscard]] Nfa all_words(const Alphabet& alphabet);

// Keeps the states that lie on a path from an initial state to a final one.
[[nodiscard]] Nfa trim(const Nfa& nfa, Budget& budget);
[[nodiscard]] Nfa determinize(const Automaton& automaton, Budget& budget);
// The least deterministic automaton. It has no dead state, so none at all for the empty language,
// and automata of one language come out equal, numbering included.
[[nodiscard]] Nfa minimize(const Automaton& automaton, Budget& budget);

[[nodiscard]] Nfa complement(const Automaton& automaton, const Alphabet& alphabet, Budget& budget);
[[nodiscard]] Nfa intersect(const Automaton& left, const Automaton& right, Budget& budget);
[[nodiscard]] Nfa unite(const Nfa& left, const Nfa& right);
[[nodiscard]] Nfa concatenate(const Nfa& left, const Nfa& right, Budget& budget);
[[nodiscard]] Nfa star(const Nfa& nfa, Budget& budget);
[[nodiscard]] Nfa reverse(const Nfa& nfa);

// Numbers the states' languages densely from 0, by Hopcroft's refinement. `dfa` has at most one
// edge for a state and a letter, and every state accepts some word.
[[nodiscard]] IdVector<StateId, StateId> language_classes(const Nfa& dfa, Budget& budget);

}  // namespace hedge::word
