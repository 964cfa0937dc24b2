// How many words an ω-language has, and how simple a deterministic automaton for it can be. Each
// test gives the reason why the language is not in its class, or nothing if it is.
#pragma once

#include <optional>

#include "omega/automaton.h"

namespace hedge::omega {

// These two take polynomial time for a Büchi automaton. They count the words over all the
// propositions of the alphabet, those that no label tests included.

// The language has each of the words `prefix loop^n rest`, and they are all different.
struct Pump {
  Word prefix;
  Word loop;
  Lasso rest;
};
[[nodiscard]] std::optional<Pump> why_not_finite(const Automaton& automaton, Budget& budget);

// `prefix`, then loops of two kinds in any order.
struct TwoLoops {
  Word prefix;
  Word first;
  Word second;
};
// The language has all those words, and different orders give different words.
[[nodiscard]] std::optional<TwoLoops> why_not_countable(const Automaton& automaton, Budget& budget);

// Whether a deterministic Büchi automaton recognises the language, by Landweber's test. Of the
// words of the result, the language has just those with finitely many second loops; such an
// automaton would also accept one in which they are infinitely many and far apart.
[[nodiscard]] std::optional<TwoLoops> why_not_deterministic_buchi(const Automaton& automaton,
                                                                  Budget& budget);
// The same for co-Büchi. The language has just those words with infinitely many second loops.
[[nodiscard]] std::optional<TwoLoops> why_not_co_buchi(const Automaton& automaton, Budget& budget);

// Deterministic automata with those conditions, if there are any. A language that has no
// deterministic co-Büchi automaton has no nondeterministic one either.
[[nodiscard]] std::optional<Automaton> to_deterministic_buchi(const Automaton& automaton,
                                                              Budget& budget);
[[nodiscard]] std::optional<Automaton> to_co_buchi(const Automaton& automaton, Budget& budget);

}  // namespace hedge::omega
