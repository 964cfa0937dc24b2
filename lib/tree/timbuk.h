// Timbuk's format for ranked automata:
//
//   Ops f:2 a:0
//   Automaton pairs
//   States p q
//   Final States q
//   Transitions
//   a -> p
//   f(p, p) -> q
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"
#include "tree/ranked.h"

namespace hedge::tree {

// What a file says beyond the automaton, for messages.
struct TimbukSource {
  IdVector<StateId, std::string> state_names;
  IdVector<RuleId, SourcePosition> rule_positions;
};

// Throws SyntaxError. The alphabet is the file's `Ops`, or the symbols in use if that is empty.
[[nodiscard]] RankedAutomaton read_timbuk(std::string_view text, const SourceName& file,
                                          LabelNames& names, Budget& budget,
                                          TimbukSource* source = nullptr);

// A byte that the format does not allow in a label is written as `%` and two hexadecimal digits.
[[nodiscard]] std::string to_timbuk(const RankedAutomaton& automaton, const LabelNames& names);

}  // namespace hedge::tree
