#include "support/case_file.h"

#include <gtest/gtest.h>

#include <sstream>

#include "base/files.h"

namespace hedge::testing {

const std::string* Case::find(std::string_view title) const {
  for (const Section& section : sections) {
    if (section.title == title) return &section.text;
  }
  return nullptr;
}

std::vector<Case> read_cases(const std::string& path) {
  std::vector<Case> cases;
  for (const std::string& line : lines_of(read_file(path))) {
    if (line.starts_with("=== ")) {
      cases.push_back({line.substr(4)});
    } else if (line.starts_with("--- ") && !cases.empty()) {
      cases.back().sections.push_back({line.substr(4)});
    } else if (!line.empty() && !cases.empty() && !cases.back().sections.empty()) {
      cases.back().sections.back().text += line + '\n';
    }
  }
  EXPECT_FALSE(cases.empty()) << path;
  return cases;
}

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

}  // namespace hedge::testing
