// Parses the subset of XPath that the selectors and fields of identity constraints use.
#pragma once

#include "base/diagnostic.h"
#include "schema/identity_constraint.h"
#include "xsd/syntax.h"

namespace hedge::xsd {

// `node` is a selector or a field. After an error the result has no alternatives.
schema::KeyExpression parse_key_expression(const Node& node, Diagnostics& diagnostics);

}  // namespace hedge::xsd
