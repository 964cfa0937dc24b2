#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "schema/schema.h"
#include "validate/validator.h"

namespace hedge::validate {

// `language` is "dtd", "rnc" or "xsd". Throws if the schema is not legal.
schema::Schema schema_from(std::string_view language, const std::string& text);

// An XSD with the prefix `xs` around these declarations.
schema::Schema xsd_with(const std::string& declarations);

std::vector<Diagnostic> errors_in(Validator& validator, std::string_view document);
std::vector<Diagnostic> errors_in(const schema::Schema& schema, std::string_view document,
                                  const Options& options = {});

}  // namespace hedge::validate
