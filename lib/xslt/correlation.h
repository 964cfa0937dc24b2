// Keeps the instructions of one sequence in step with each other.
//
// If each were judged alone, `<xsl:if test="a">` and `<xsl:if test="not(a)">` could both fire, and
// of `(phone | email)` both or neither could be selected. So where the answer to one instruction's
// question bears on another, the node is cut by that answer before the first and joined again
// after the last. Questions that bear on nothing cost nothing.
#pragma once

#include <functional>
#include <vector>

#include "xslt/outputs.h"

namespace hedge::xslt {

// For each instruction, the tests that it makes and the paths that it selects.
using Questions = std::vector<std::vector<TermId>>;

// `run` gives the output of one instruction, by its index, for a part of `node`.
ExprId run_in_step(const Questions& questions, NodeId node, Outputs& outputs,
                   const std::function<ExprId(std::size_t, NodeId)>& run);

}  // namespace hedge::xslt
