// The files in messages/ hold schemas, documents and the exact errors that they give.
//
// `== schema LANGUAGE` starts a schema and any other `== ` line a document, whose errors follow it
// on lines that start with `! `. With HEDGE_UPDATE_GOLDEN set, the test rewrites those lines.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <optional>

#include "base/files.h"
#include "schemas.h"

namespace hedge::validate {
namespace {

struct Section {
  std::string heading;
  std::string body;
};

std::vector<Section> sections_without_errors(std::string_view text) {
  std::vector<Section> sections;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (line.starts_with("== ")) {
      sections.push_back({std::string(line)});
    } else if (!line.empty() && !line.starts_with("! ")) {
      (sections.back().body += line) += '\n';
    }
  }
  return sections;
}

std::string with_actual_errors(std::string_view text) {
  constexpr std::string_view kSchemaHeading = "== schema ";
  std::optional<schema::Schema> schema;
  std::string result;
  for (const auto& [heading, body] : sections_without_errors(text)) {
    result += fmt::format("{}{}\n{}", result.empty() ? "" : "\n", heading, body);
    if (heading.starts_with(kSchemaHeading)) {
      schema = schema_from(heading.substr(kSchemaHeading.size()), body);
      continue;
    }
    for (const Diagnostic& error : errors_in(schema.value(), body)) {
      result += fmt::format("! {}:{} {} {}: {}\n", error.position.line, error.position.column,
                            error.rule, error.path, error.message);
    }
  }
  return result;
}

class Messages : public testing::TestWithParam<std::string> {};

TEST_P(Messages, AreAsRecorded) {
  const std::string path = "tests/validate/messages/" + GetParam() + ".txt";
  const std::string recorded = read_file(path);
  const std::string actual = with_actual_errors(recorded);
  EXPECT_EQ(recorded, actual);
  if (std::getenv("HEDGE_UPDATE_GOLDEN") != nullptr) write_file_atomically(path, actual);
}

INSTANTIATE_TEST_SUITE_P(Files, Messages,
                         testing::Values("elements", "attributes", "namespaces", "values",
                                         "identity", "dtd"),
                         [](const auto& file) { return file.param; });

}  // namespace
}  // namespace hedge::validate
