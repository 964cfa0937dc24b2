// What a finite word does in a Büchi automaton: between which states it leads, and whether it can
// see a mark on the way. An automaton on finite words keeps track of that, so the subset
// construction and the monoids of the `word` module serve infinite words too.
#pragma once

#include <vector>

#include "omega/graph.h"
#include "word/automaton.h"

namespace hedge::omega {

// Its letters are the places of `classes`. From its state 2p a word leads to 2q if it leads from p
// to q, and also to 2q + 1 if it can see a mark on the way.
word::Nfa flagged_nfa(std::size_t state_count, const std::vector<LetterClass>& classes);

}  // namespace hedge::omega
