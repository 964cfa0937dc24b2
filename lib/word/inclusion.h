// Inclusion of word automata by antichains (De Wulf, Doyen, Henzinger and Raskin, 2006).
//
// The search pairs a state of the smaller automaton with the set of states that the larger one
// reaches on the same word. A pair whose set contains that of a known pair cannot fail sooner, so
// it is dropped. The larger automaton is never complemented.
#pragma once

#include <optional>

#include "word/automaton.h"

namespace hedge::word {

// A shortest word that `smaller` accepts and `larger` does not; nothing means inclusion.
[[nodiscard]] std::optional<Word> find_difference(const Automaton& smaller, const Automaton& larger,
                                                  Budget& budget);
// The same, but steered by the distances to acceptance, which an explicit automaton can tell.
[[nodiscard]] std::optional<Word> find_difference(const Nfa& smaller, const Automaton& larger,
                                                  Budget& budget);

}  // namespace hedge::word
