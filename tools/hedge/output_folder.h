#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hedge::cli {

// Writes `folder`/`stem`-001.xml and so on, making the folder if need be, and returns the paths.
std::vector<std::string> write_numbered_files(const std::string& folder, std::string_view stem,
                                              const std::vector<std::string>& documents);

}  // namespace hedge::cli
