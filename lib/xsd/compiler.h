// Compiles legal components to a hedge automaton.
//
// An element declaration becomes an element type, and a type definition one content for all its
// elements. A reference to a head is the choice of its substitution group. A wildcard is the choice
// of the global declarations that it matches, and of one more letter for the other names. Whatever
// several places use is compiled once, and only if a document can reach it.
#pragma once

#include "base/budget.h"
#include "schema/schema.h"
#include "xsd/components.h"
#include "xsd/hierarchy.h"

namespace hedge::xsd {

schema::Schema compile(const Components& components, Hierarchy& hierarchy, Budget& budget);

}  // namespace hedge::xsd
