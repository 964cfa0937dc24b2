// A short notation for the types in tests.
#pragma once

#include <string_view>

#include "datatype/build.h"

namespace hedge::datatype {

// Declares the prefixes p and q, for urn:p and urn:q.
const Bindings& test_scope();

// Such as "int minInclusive=1 maxInclusive!=9 / enumeration=2": a built-in type and its facets. A
// "/" starts another restriction, "!=" makes a facet fixed, "list" makes a list of the type so
// far, and "~" in a value is a space. " or " joins the members of a union, which " then "
// restricts.
DatatypeRef type(std::string_view notation, Diagnostics& diagnostics);
// Fails the test on an error.
DatatypeRef type(std::string_view notation);

}  // namespace hedge::datatype
