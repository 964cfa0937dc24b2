// The outputs of a stylesheet as a schema, which the inclusion engine can hold against another.
#pragma once

#include <vector>

#include "schema/schema.h"
#include "xslt/outputs.h"

namespace hedge::xslt {

struct Results {
  // Its names are literal if those of the output schema are. It has no identity constraints.
  schema::Schema schema;
  IdVector<schema::ElementId, PartId> elements;
  // Those that may give the value; none for a namespace declaration.
  IdVector<schema::AttributeId, std::vector<PartId>> attributes;
  SortedSet<PartId> overwritten;  // Attributes that a later one may replace.
};

// What no schema can say becomes a hazard: an attribute after a child, two document elements, and
// the like.
[[nodiscard]] Results describe_results(Outputs& outputs, const schema::Schema& target);

}  // namespace hedge::xslt
