// Sentences about finite words, and automata: each defines what the other does.
#pragma once

#include "logic/formula.h"
#include "word/automaton.h"

namespace hedge::logic {

// The least deterministic automaton, with no dead state, for the words over `alphabet` that satisfy
// `sentence`, which has no free variables.
[[nodiscard]] word::Nfa to_automaton(Formulas& store, FormulaId sentence,
                                     const word::Alphabet& alphabet, Budget& budget);

// A sentence `ex2 ...: F` with F first-order, which says that the sets spell an accepting run. The
// letters of `nfa` are those of `store.letters()`.
[[nodiscard]] FormulaId to_sentence(const word::Nfa& nfa, Formulas& store, Budget& budget);

}  // namespace hedge::logic
