#pragma once

#include <string>
#include <string_view>

namespace hedge {

// Both throw AccessError with the system's reason.
std::string read_file(const std::string& path);

// Readers of `path` see its old content or all of the new. Devices and pipes are written directly.
void write_file_atomically(const std::string& path, std::string_view content);

}  // namespace hedge
