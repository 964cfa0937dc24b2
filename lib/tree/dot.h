// Pictures in the language of Graphviz. A rule is a box, with numbered arrows from the states of
// its children and an arrow to its target.
#pragma once

#include <string>

#include "tree/hedge.h"
#include "tree/transducer.h"

namespace hedge::tree {

[[nodiscard]] std::string to_dot(const RankedAutomaton& automaton, const LabelNames& names);
[[nodiscard]] std::string to_dot(const Transducer& transducer, const LabelNames& names);
// Here the arrows into a box come from the final states of the rule's horizontal automaton.
[[nodiscard]] std::string to_dot(const HedgeAutomaton& automaton, const LabelNames& names);

}  // namespace hedge::tree
