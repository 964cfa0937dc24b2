// Top-down automata. They accept the same languages as bottom-up ones, but the deterministic ones
// accept fewer: a state cannot pass from one child to another what it has seen.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tree/ranked.h"

namespace hedge::tree {

struct TopDownAutomaton {
  // In its state, a node with the label may send these states to its children.
  struct Transition {
    LabelId label;
    std::vector<StateId> children;
  };

  RankedAlphabet alphabet;
  std::vector<StateId> initial;
  IdVector<StateId, std::vector<Transition>> transitions;
};

[[nodiscard]] TopDownAutomaton to_top_down(const RankedAutomaton& automaton);
[[nodiscard]] RankedAutomaton to_bottom_up(const TopDownAutomaton& automaton);

// The deterministic top-down automaton of the least language that has one and includes the
// automaton's: the trees whose every path from the root is a path of an accepted tree.
[[nodiscard]] TopDownAutomaton path_closure(const RankedAutomaton& automaton, Budget& budget);

// A tree of the path closure that is not accepted; nothing if the language is deterministic
// top-down.
[[nodiscard]] std::optional<SharedTree> why_not_deterministic_top_down(
    const RankedAutomaton& automaton, Budget& budget);

// The `.rtg` format, which writes the automaton as a regular tree grammar. The reader throws
// SyntaxError.
[[nodiscard]] TopDownAutomaton read_grammar(std::string_view text, const SourceName& file,
                                            LabelNames& names, Budget& budget);
[[nodiscard]] std::string to_grammar(const TopDownAutomaton& automaton, const LabelNames& names);

}  // namespace hedge::tree
