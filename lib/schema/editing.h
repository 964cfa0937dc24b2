// Steps that readers and front ends share when they finish a schema.
#pragma once

#include <string_view>

#include "schema/schema.h"

namespace hedge::schema {

// Moves the attributes that depend on nothing else from the model to `content.attributes`, where
// they cost no automaton states. No two parts of a sequence or interleave may name one attribute.
void separate_attributes(Schema& schema, Content& content);

// Keeps the roots called `name`, which is a local name or `{uri}local`. False, and no change, if
// there is none.
bool try_restrict_roots(Schema& schema, std::string_view name);
// The same, but throws an AccessError with a suggestion if there is none.
void restrict_roots(Schema& schema, std::string_view name);

}  // namespace hedge::schema
