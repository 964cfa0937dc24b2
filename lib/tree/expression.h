// Regular tree expressions, in the `.rte` format:
//
//   f(E, ...)   a node whose children are trees of these expressions
//   E | F       the trees of either; `[]` has no tree
//   E [x := F]  the trees of E, with each leaf x replaced by a tree of F, each on its own
//   E *x        the leaf x, and the trees of E with each leaf x replaced by a tree of E *x
#pragma once

#include <string>
#include <string_view>

#include "tree/ranked.h"

namespace hedge::tree {

// The automaton has about the size of the expression. Its alphabet is what the file declares and
// the symbols that are not replaced. Throws SyntaxError.
[[nodiscard]] RankedAutomaton read_expression(std::string_view text, const SourceName& file,
                                              LabelNames& names, Budget& budget);

// The expression has a new leaf symbol for each state. It can be exponentially long, and is kept
// within Limit::kSchemaSize.
[[nodiscard]] std::string to_expression(const RankedAutomaton& automaton, const LabelNames& names,
                                        Budget& budget);

}  // namespace hedge::tree
