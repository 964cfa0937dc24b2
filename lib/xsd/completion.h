// Gives components the properties that they take from others: inherited content and attributes,
// datatypes, the types of members of substitution groups.
//
// Each kind is visited in the order of its dependencies, so no chain of references, however long,
// causes recursion. Cycles are reported and cut.
#pragma once

#include "base/budget.h"
#include "xsd/components.h"

namespace hedge::xsd {

void complete_components(Components& components, Diagnostics& diagnostics, Budget& budget);

}  // namespace hedge::xsd
