#pragma once

#include "ha/names.h"
#include "schema/identity_constraint.h"

namespace hedge::ha {

// Reads `(selector; field, ...)` into `constraint`.
void read_key_paths(Lexer& lexer, NameReader& names, schema::IdentityConstraint& constraint);

}  // namespace hedge::ha
