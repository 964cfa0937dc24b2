// Turns the constructs of schema documents into components, and checks the constraints on their
// XML representation. A reference becomes an id at once, so nothing here follows one.
#pragma once

#include "base/budget.h"
#include "xsd/components.h"
#include "xsd/documents.h"

namespace hedge::xsd {

// The components point into `documents`, for the scopes of facets.
Components map_components(const Documents& documents, Diagnostics& diagnostics, Budget& budget);

}  // namespace hedge::xsd
