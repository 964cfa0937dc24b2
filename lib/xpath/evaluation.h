// XPath 1.0 evaluated by the letter of its specification. It confirms examples, so it shares no
// reasoning with the search for them.
#pragma once

#include <string>
#include <variant>

#include "base/sorted_set.h"
#include "xpath/tree.h"
#include "xpath/types.h"

namespace hedge::xpath {

using NodeSet = SortedSet<TreeNodeId>;
// In the order of `Type`.
using Value = std::variant<NodeSet, bool, double, std::string>;

// Throws LimitReached if it comes to something whose value the document does not settle: a
// variable, id(), or a function from outside XPath.
Value evaluate(const TypedExpression& expression, TermId term, const Tree& tree, TreeNodeId context,
               Budget& budget);

bool to_boolean(const Value& value);
double to_number(const Value& value, const Tree& tree);
std::string to_string(const Value& value, const Tree& tree);
// With no exponent, and as few digits as tell the number from its neighbours.
std::string numeral_of(double number);

}  // namespace hedge::xpath
