// Escaping for those who write XML. A parser gives back exactly the text that was escaped.
#pragma once

#include <string>
#include <string_view>

namespace hedge::xml {

std::string escape_text(std::string_view text);
// For a value in double quotes.
std::string escape_attribute(std::string_view value);

}  // namespace hedge::xml
