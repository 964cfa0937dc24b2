#include "output_folder.h"

#include <fmt/core.h>

#include <filesystem>

#include "base/diagnostic.h"
#include "base/files.h"

namespace hedge::cli {

std::vector<std::string> write_numbered_files(const std::string& folder, std::string_view stem,
                                              const std::vector<std::string>& documents) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    throw AccessError({SourceName(folder)}, "cannot-write",
                      "cannot make the folder: " + error.message());
  }
  std::vector<std::string> paths;
  for (const std::string& document : documents) {
    paths.push_back(std::filesystem::path(folder) /
                    fmt::format("{}-{:03}.xml", stem, paths.size() + 1));
    write_file_atomically(paths.back(), document);
  }
  return paths;
}

}  // namespace hedge::cli
