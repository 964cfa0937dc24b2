// Test cases as data. A case starts with a line `=== name` and has sections, each of which starts
// with a line `--- title`. Empty lines, and text outside a section, are skipped.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hedge::testing {

struct Section {
  std::string title;
  std::string text;
};

struct Case {
  std::string name;
  std::vector<Section> sections;

  // Null if there is no section of that title.
  [[nodiscard]] const std::string* find(std::string_view title) const;
};

// Fails the running test if the file has no case.
std::vector<Case> read_cases(const std::string& path);

std::vector<std::string> lines_of(const std::string& text);

}  // namespace hedge::testing
