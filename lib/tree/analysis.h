// Whether a tree language is finite, and the words at its leaves.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "tree/ranked.h"

namespace hedge::tree {

// The language is infinite: it has outer[loop[...loop[inner]]] for any number of loops. The two
// contexts each have one leaf labelled kHole, and `loop` has more than that.
struct Pump {
  SharedTree outer;
  SharedTree loop;
  SharedTree inner;
};
// Nothing if the language is finite.
[[nodiscard]] std::optional<Pump> why_not_finite(const RankedAutomaton& automaton);

// A context-free grammar whose terminals are labels and whose nonterminals are states.
struct WordGrammar {
  using Item = std::variant<LabelId, StateId>;

  std::vector<StateId> starts;
  IdVector<StateId, SortedSet<std::vector<Item>>> productions;
};
// Generates the yields of the accepted trees.
[[nodiscard]] WordGrammar yield(const RankedAutomaton& automaton);

// A line `start q0 | q1`, then a line `q0 -> q1 q2 | "a"` for each nonterminal.
[[nodiscard]] std::string to_string(const WordGrammar& grammar, const LabelNames& names);

}  // namespace hedge::tree
