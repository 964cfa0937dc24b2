#pragma once

#include "hedge-automata/job.h"
#include "schema/schema.h"

namespace hedge::automata {

// Reads a schema in any language. Throws a Failure with the first error of an illegal one.
schema::Schema load_schema(const InputFile& file, Job& job);

}  // namespace hedge::automata
