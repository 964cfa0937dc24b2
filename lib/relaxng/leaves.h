// Gives names and datatypes their meaning, under the constraints of section 4.16.
#pragma once

#include <cstdint>
#include <string_view>

#include "relaxng/grammar.h"
#include "relaxng/syntax.h"

namespace hedge::relaxng {

// The name class of an `element` or `attribute` node.
schema::NameClass name_class_of(const Node& named, Diagnostics& diagnostics);

// The pattern of a `data` or `value` node, without what it excepts. Messages call a datatype that
// has parameters `name`, unless that is empty.
Pattern typed_pattern(const Node& node, std::string_view name, Diagnostics& diagnostics);

}  // namespace hedge::relaxng
