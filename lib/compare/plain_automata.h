// Inclusion of plain tree automata in which very many types compete for one name, as in those that
// verification tools write. The tree module's antichain search is far faster on them than one that
// looks for the place of each change.
#pragma once

#include "compare/findings.h"

namespace hedge::compare {

bool are_crowded_automata(const Sides& sides);

// One finding, or none if the old automaton is included.
Findings compare_automata(const Sides& sides);

}  // namespace hedge::compare
