#pragma once

#include "typecheck/transducer.h"

namespace hedge::typecheck {

// The documents that have an output, as a schema with an element type for each rule.
[[nodiscard]] schema::Schema domain_of(const Transducer& transducer, Budget& budget);

}  // namespace hedge::typecheck
