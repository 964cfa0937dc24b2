// Inclusions that can be read off the descriptions of two types.
#pragma once

#include "datatype/datatype.h"

namespace hedge::datatype {

// Whether two atomic types give each text that both accept the same value.
bool read_alike(const Model& left, const Model& right);

// False promises nothing.
bool plainly_includes(const Datatype& larger, const Datatype& smaller);

}  // namespace hedge::datatype
