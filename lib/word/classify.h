// Classes of regular languages. Each function looks for the reason why a language is not in its
// class, so nothing means that it is.
#pragma once

#include <optional>

#include "word/monoid.h"

namespace hedge::word {

// The language is infinite: it has `prefix loop^n suffix` for every n.
struct Pump {
  Word prefix;
  Word loop;
  Word suffix;
};
// For co-finiteness, ask this of the complement.
[[nodiscard]] std::optional<Pump> why_not_finite(const Nfa& nfa, Budget& budget);

// The others take the language's syntactic monoid, and call two words alike if they have one image.

// Membership does not depend on the two ends of a word alone: `edge` is alike to its own square and
// so to words of any length, but not to `edge middle edge`.
struct LongRangeEffect {
  Word edge;
  Word middle;
};
[[nodiscard]] std::optional<LongRangeEffect> why_not_generalized_definite(const Monoid& syntactic,
                                                                          Budget& budget);

// A letter that no word can undo.
[[nodiscard]] std::optional<LetterId> why_not_group_language(const Monoid& syntactic,
                                                             Budget& budget);

// The powers of `generator` run into a cyclic group of this order, which is more than 1. Without
// such a word the monoid is aperiodic and the language star-free (Schützenberger, 1965).
struct Counter {
  Word generator;
  std::size_t order;
};
[[nodiscard]] std::optional<Counter> why_not_star_free(const Monoid& syntactic, Budget& budget);

}  // namespace hedge::word
