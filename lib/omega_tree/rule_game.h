// The parity game on an automaton: at a state, Odd picks a set of its rules, Even one of those, and
// Odd the branch to follow.
#pragma once

#include <functional>
#include <vector>

#include "omega_tree/automaton.h"

namespace hedge::omega_tree {

// Sets of rules, by their places among those of a state.
using Offers = std::vector<std::vector<std::size_t>>;

// For each state, Even's winning answer to the first offer; null if he loses there. Every state has
// an offer, which may be empty.
IdVector<StateId, const Rule*> play(const Automaton& automaton,
                                    const std::function<Offers(StateId)>& offers, Budget& budget);

}  // namespace hedge::omega_tree
