// The identity constraints of the output schema: ID, IDREF, ENTITY, unique, key and keyref.
//
// They are not regular, so each is cleared by a sufficient condition: its values come unchanged
// from nodes that the input schema constrains alike, at most once where they must be unique, and at
// least once where they are referred to.
#pragma once

#include "compare/meetings.h"
#include "xslt/results.h"

namespace hedge::xslt {

// Adds a hazard for each constraint that is not cleared. The old side is `results.schema`.
void check_identities(const compare::Sides& sides, const Results& results, Outputs& outputs);

}  // namespace hedge::xslt
