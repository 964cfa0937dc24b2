// Inclusion of ranked automata by upward antichains (Bouajjani, Habermehl, Holík, Touili and
// Vojnar, 2008).
//
// The search pairs a state of the smaller automaton with the set of states that the larger one
// reaches on the same tree. A pair whose set contains that of a known pair cannot fail sooner, so
// it is dropped; small sets are taken first, because they drop the most.
#pragma once

#include <optional>

#include "tree/ranked.h"

namespace hedge::tree {

// A tree that `smaller` accepts and `larger` does not; nothing means inclusion.
[[nodiscard]] std::optional<SharedTree> find_difference(const RankedAutomaton& smaller,
                                                        const RankedAutomaton& larger,
                                                        Budget& budget);

}  // namespace hedge::tree
