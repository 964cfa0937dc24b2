// Infinite trees that are put together from finite ones, as U V^ω is from finite words. The
// languages that can be made so from regular languages of finite trees are exactly those of Büchi
// tree automata.
#pragma once

#include <map>

#include "omega_tree/automaton.h"
#include "tree/ranked.h"

namespace hedge::omega_tree {

// For the label of a leaf, the finite trees that may take its place.
using Replacements = std::map<tree::LabelId, tree::RankedAutomaton>;

// A Büchi automaton for the infinite trees that arise from a tree of `start` when each leaf is
// replaced, each on its own, and so are the new leaves, for ever. A symbol with two children
// becomes the symbol of that name in `alphabet`, which is of symbols. Throws AccessError for a leaf
// with no replacement, and for any other number of children.
[[nodiscard]] Automaton iterate(const tree::RankedAutomaton& start,
                                const Replacements& replacements, const tree::LabelNames& names,
                                Alphabet& alphabet, Budget& budget);

}  // namespace hedge::omega_tree
