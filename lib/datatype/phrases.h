// Pieces of the messages about datatypes.
#pragma once

#include <string>

#include "datatype/model.h"

namespace hedge::datatype {

// A value of `type` in quotes; a QName is shown with its namespace.
std::string quote_value(const Model& type, const Literal& literal);
// The type's own name, or that of the built-in type that it restricts; may be empty.
std::string shown_name(const Model& type);
std::string expectation(const Model& type);

}  // namespace hedge::datatype
