// Runs the cases in tests/xsd/cases, one file for each topic. A case has these sections:
//
//   --- NAME.xsd [ATTRIBUTES]   the content of a <schema>, by default for the namespace "t"; the
//                               first is read. A line `^ SEVERITY RULE TEXT` expects a diagnostic
//                               on the line above, with TEXT in its message.
//   --- valid, --- invalid      documents, one on each line.
//
// The prefixes t, o, xs, xsi and vc are declared everywhere.
#include <gtest/gtest.h>

#include <algorithm>

#include "base/unicode.h"
#include "support/case_file.h"
#include "support/scratch_folder.h"
#include "validate/validator.h"
#include "xsd/reader.h"

namespace hedge::xsd {
namespace {

constexpr std::string_view kPrefixes =
    " xmlns:t='t' xmlns:o='o' xmlns:xs='http://www.w3.org/2001/XMLSchema'"
    " xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'"
    " xmlns:vc='http://www.w3.org/2007/XMLSchema-versioning'";

struct Expected {
  std::string severity;
  std::string file;
  std::uint64_t line;
  std::string rule;
  std::string text;

  [[nodiscard]] bool matches(const Diagnostic& found) const {
    return to_string(found.severity) == severity && found.position.file.text().ends_with(file) &&
           found.position.line == line && found.rule == rule &&
           found.message.find(text) != std::string::npos;
  }
};

// Removes the first word of `text` and returns it.
std::string take_word(std::string_view& text) {
  const std::size_t end = std::min(text.find(' '), text.size());
  std::string word(text.substr(0, end));
  text = trim_space(text.substr(end));
  return word;
}

// Writes the file that `section` describes, and returns its path.
std::string write_schema(const testing::Section& section, const testing::ScratchFolder& folder,
                         std::vector<Expected>& expected) {
  std::string_view attributes = section.title;
  const std::string name = take_word(attributes);
  std::string text =
      "<schema xmlns='http://www.w3.org/2001/XMLSchema'" + std::string(kPrefixes) + " ";
  text.append(attributes.empty() ? "targetNamespace='t'" : attributes).append(">");
  std::uint64_t line_number = 1;
  for (const std::string& line : testing::lines_of(section.text)) {
    std::string_view rest = trim_space(line);
    if (take_word(rest) == "^") {
      expected.push_back({take_word(rest), name, line_number, take_word(rest), std::string(rest)});
    } else {
      text.append("\n").append(line);
      ++line_number;
    }
  }
  return folder.write(name, text + "\n</schema>");
}

void check_diagnostics(std::vector<Expected> expected, const Diagnostics& diagnostics) {
  for (const Diagnostic& found : diagnostics.kept()) {
    const auto match =
        std::ranges::find_if(expected, [&](const Expected& one) { return one.matches(found); });
    if (match == expected.end()) {
      ADD_FAILURE() << "unexpected " << found.rule << ": " << to_string(found);
    } else {
      expected.erase(match);
    }
  }
  for (const Expected& one : expected) {
    ADD_FAILURE() << "missing " << one.rule << " on line " << one.line << ": " << one.text;
  }
}

void check_documents(const schema::Schema& schema, const testing::Section& section) {
  Budget budget;
  for (std::string document : testing::lines_of(section.text)) {
    SCOPED_TRACE(document);
    document.insert(document.find_first_of(" />"), kPrefixes);
    const std::vector<Diagnostic> errors = validate::validate_text(schema, document, budget);
    EXPECT_EQ(errors.empty() ? "valid" : "invalid", section.title)
        << (errors.empty() ? "" : to_string(errors.front()));
  }
}

void run(const testing::Case& test) {
  SCOPED_TRACE(test.name);
  const testing::ScratchFolder folder;
  std::vector<Expected> expected;
  std::vector<std::string> paths;
  for (const testing::Section& section : test.sections) {
    if (!section.title.ends_with("valid")) paths.push_back(write_schema(section, folder, expected));
  }
  const xml::Resolver resolver({.system_catalogs = xml::SystemCatalogs::kIgnore});
  Diagnostics diagnostics;
  Budget budget;
  const std::optional<schema::Schema> schema =
      read_schema({.sources = {xml::Source::file(paths.at(0))}}, resolver, diagnostics, budget);
  check_diagnostics(expected, diagnostics);
  ASSERT_EQ(schema.has_value(), !diagnostics.has_errors());
  for (const testing::Section& section : test.sections) {
    if (section.title.ends_with("valid")) check_documents(schema.value(), section);
  }
}

class Cases : public ::testing::TestWithParam<const char*> {};

TEST_P(Cases, GiveTheExpectedErrorsAndVerdicts) {
  const std::string path = std::string("tests/xsd/cases/") + GetParam() + ".txt";
  for (const testing::Case& test : testing::read_cases(path)) run(test);
}

INSTANTIATE_TEST_SUITE_P(Topics, Cases,
                         ::testing::Values("syntax", "versions", "composition", "types", "elements",
                                           "attributes", "content_models", "restriction", "keys"),
                         [](const auto& topic) { return std::string(topic.param); });

}  // namespace
}  // namespace hedge::xsd
