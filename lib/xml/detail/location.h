// Locations, which are either URLs or plain paths.
#pragma once

#include <string>
#include <string_view>

namespace hedge::xml {

// Whether `reference` starts like `http:` or `urn:`. One letter is a Windows drive, not a scheme.
bool has_scheme(std::string_view reference);
// Whether a resolved location is one that no local file has.
bool is_url(std::string_view location);

std::string percent_decode(std::string_view text);

}  // namespace hedge::xml
