// Regular sets of configurations: one automaton that reads stacks, with entries for each control.
#pragma once

#include "pushdown/system.h"
#include "word/formats.h"

namespace hedge::pushdown {

struct Configurations {
  word::Nfa stacks;  // Its initial states mean nothing.
  IdVector<ControlId, word::StateSet> entries;

  [[nodiscard]] bool contains(const Configuration& configuration) const;
};

// As a word, a configuration is its control and then its stack from the top. Through these two
// functions all that lib/word can do applies to sets of configurations. Letters match by name, and
// words that are not configurations of `system` are left out.
[[nodiscard]] Configurations from_words(const word::Nfa& words, const word::LetterNames& names,
                                        const System& system);
[[nodiscard]] word::Language to_words(const Configurations& set, const System& system,
                                      word::LetterNames& names, Budget& budget);

}  // namespace hedge::pushdown
