#pragma once

#include <string>
#include <string_view>

namespace hedge::dtd {

// Validates `document` against its DOCTYPE, in which any external subset is `external_subset`.
// Gives the rules of the errors and warnings in order, with spaces between them.
std::string broken_rules(std::string_view document, std::string_view external_subset = {});

}  // namespace hedge::dtd
