// Constructions on ranked automata. A result keeps the alphabets of its operands. Where the rules
// can multiply, each counts as a state against the budget.
#pragma once

#include <functional>

#include "tree/ranked.h"

namespace hedge::tree {

// The states and final states of `automaton`, without its rules.
[[nodiscard]] RankedAutomaton states_of(const RankedAutomaton& automaton, RankedAlphabet alphabet);
// Accepts every tree over `alphabet`.
[[nodiscard]] RankedAutomaton all_trees(const RankedAlphabet& alphabet);

// Keeps the states that occur in some accepting run.
[[nodiscard]] RankedAutomaton trim(const RankedAutomaton& automaton);
// Accepts the trees of `automaton` with each label replaced by its image.
[[nodiscard]] RankedAutomaton rename(const RankedAutomaton& automaton,
                                     const std::function<LabelId(LabelId)>& image);

[[nodiscard]] RankedAutomaton unite(const RankedAutomaton& left, const RankedAutomaton& right);
[[nodiscard]] RankedAutomaton intersect(const RankedAutomaton& left, const RankedAutomaton& right,
                                        Budget& budget);

// There is no state for the empty set, so the result may lack rules for some trees.
[[nodiscard]] RankedAutomaton determinize(const RankedAutomaton& automaton, Budget& budget);
// The other trees over the automaton's alphabet. The result is deterministic and complete.
[[nodiscard]] RankedAutomaton complement(const RankedAutomaton& automaton, Budget& budget);
// The least deterministic automaton: a state for each class of the Myhill-Nerode congruence, but
// for the class of trees that occur in no accepted tree.
[[nodiscard]] RankedAutomaton minimize(const RankedAutomaton& automaton, Budget& budget);

// Gives the automaton's language once each tree of a state `from` has the state `to` as well.
struct StateInclusion {
  StateId from;
  StateId to;
};
[[nodiscard]] RankedAutomaton with_inclusions(const RankedAutomaton& automaton,
                                              std::span<const StateInclusion> inclusions,
                                              Budget& budget);

}  // namespace hedge::tree
