// A `.ha` file can say more than the compiled form may hold. This reports where a schema breaks the
// rules that schema/schema.h states, which the other languages keep by their own grammars.
#pragma once

#include "base/budget.h"
#include "base/diagnostic.h"
#include "schema/schema.h"

namespace hedge::ha {

// The attributes of each content have been separated from its model.
void check_invariants(const schema::Schema& schema, Diagnostics& diagnostics, Budget& budget);

}  // namespace hedge::ha
