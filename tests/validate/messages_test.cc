// The files in messages/ hold schemas, documents and the exact errors that they give.
//
// A section named after a schema language holds the schema for that case and the ones after it.
// With HEDGE_UPDATE_GOLDEN set, the test also rewrites the `errors` sections.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <optional>

#include "base/files.h"
#include "schemas.h"
#include "support/case_file.h"

namespace hedge::validate {
namespace {

// The text of the file as it should be.
std::string with_actual_errors(const std::string& path) {
  std::optional<schema::Schema> schema;
  std::string text;
  for (const hedge::testing::Case& example : hedge::testing::read_cases(path)) {
    text += fmt::format("{}=== {}\n", text.empty() ? "" : "\n", example.name);
    for (const auto& [title, body] : example.sections) {
      if (title == "errors") continue;
      if (title != "document") schema = schema_from(title, body);
      text += fmt::format("--- {}\n{}", title, body);
    }
    text += "--- errors\n";
    for (const Diagnostic& error : errors_in(schema.value(), *example.find("document"))) {
      text += fmt::format("{}:{} {} {}: {}\n", error.position.line, error.position.column,
                          error.rule, error.path, error.message);
    }
  }
  return text;
}

class Messages : public ::testing::TestWithParam<std::string> {};

TEST_P(Messages, AreAsRecorded) {
  const std::string path = "tests/validate/messages/" + GetParam() + ".txt";
  const std::string actual = with_actual_errors(path);
  EXPECT_EQ(read_file(path), actual);
  if (std::getenv("HEDGE_UPDATE_GOLDEN") != nullptr) write_file_atomically(path, actual);
}

INSTANTIATE_TEST_SUITE_P(Files, Messages,
                         ::testing::Values("elements", "attributes", "namespaces", "values",
                                           "identity", "dtd"),
                         [](const auto& file) { return file.param; });

}  // namespace
}  // namespace hedge::validate
