// Prints a grammar that was built for output. Its datatypes are all those of XML Schema.
#pragma once

#include <string>
#include <vector>

#include "relaxng/reader.h"
#include "relaxng/syntax.h"
#include "schema/schema.h"

namespace hedge::convert {

std::string print_grammar(const relaxng::Node& grammar, relaxng::Syntax syntax,
                          const std::vector<schema::PrefixBinding>& preferred_prefixes);

}  // namespace hedge::convert
