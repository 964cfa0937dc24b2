// Builds the datatype of a simple type, and the content and attributes of a complex one.
#pragma once

#include "xsd/components.h"

namespace hedge::xsd {

// All groups, and the types that `id` rests on, must be complete. It may add anonymous types.
void complete_type(Components& components, TypeId id, Diagnostics& diagnostics);

}  // namespace hedge::xsd
