// Inclusions that can be read off the descriptions of two types.
#pragma once

#include "datatype/datatype.h"

namespace hedge::datatype {

// False promises nothing.
bool plainly_includes(const Datatype& larger, const Datatype& smaller);

}  // namespace hedge::datatype
