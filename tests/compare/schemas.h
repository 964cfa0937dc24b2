#pragma once

#include <string>

#include "schema/schema.h"

namespace hedge::testing {

// Reads a DTD, the inside of an `xs:schema`, or a `.ha` file without its first line, going by how
// `text` starts. Fails the running test if the schema is illegal.
schema::Schema read_any_schema(const std::string& text);

bool is_valid(const schema::Schema& schema, const std::string& document);

}  // namespace hedge::testing
