// Random DTDs and XML Schemas, as text. Most are legal, and all declare the element `r`.
#pragma once

#include <string>

#include "random_schemas/dice.h"
#include "random_schemas/document.h"

namespace hedge::testing {

// With every kind of content, of attribute type but ENTITY and NOTATION, and of default.
std::string random_dtd(Genome& genome);
const Vocabulary& dtd_vocabulary();

// With counters, `all`, wildcards, a substitution group, derived types, nil, default and fixed
// values, mixed content, facets, lists, unions, IDs and keys.
std::string random_xsd(Genome& genome);
const Vocabulary& xsd_vocabulary();

}  // namespace hedge::testing
