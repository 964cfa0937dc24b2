// Runs the cases in tests/relaxng/cases. A case starts with `=== name` and has sections that start
// with `--- title`: files, of which the first is the schema; `diagnostics`, all that reading it
// reports; `valid` and `invalid`, one document a line; and `check ids`, which sets that option.
#include <gtest/gtest.h>

#include <sstream>

#include "base/files.h"
#include "relaxng/reader.h"
#include "support/scratch_folder.h"
#include "validate/validator.h"

namespace hedge::relaxng {
namespace {

struct Section {
  std::string title;
  std::string text;
};

struct Case {
  std::string name;
  std::vector<Section> sections;
};

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

std::vector<Case> read_cases(const std::string& path) {
  std::vector<Case> cases;
  for (const std::string& line : lines_of(read_file(path))) {
    if (line.starts_with("=== ")) {
      cases.push_back({line.substr(4)});
    } else if (line.starts_with("--- ")) {
      cases.back().sections.push_back({line.substr(4)});
    } else if (!line.empty() && !cases.empty() && !cases.back().sections.empty()) {
      cases.back().sections.back().text += line + '\n';
    }
  }
  return cases;
}

std::string without(std::string text, const std::string& unwanted) {
  for (std::size_t at = 0; (at = text.find(unwanted, at)) != std::string::npos;) {
    text.erase(at, unwanted.size());
  }
  return text;
}

void check_documents(const schema::Schema& schema, const Section& section) {
  for (const std::string& document : lines_of(section.text)) {
    Budget budget;
    const std::vector<Diagnostic> errors = validate::validate_text(schema, document, budget);
    EXPECT_EQ(errors.empty(), section.title == "valid")
        << document << '\n'
        << (errors.empty() ? "" : errors.front().message);
  }
}

void run(const Case& test) {
  SCOPED_TRACE(test.name);
  const testing::ScratchFolder folder;
  std::string main;
  std::string expected;
  Options options;
  for (const Section& section : test.sections) {
    if (section.title == "diagnostics") expected = section.text;
    if (section.title == "check ids") options.id_rules = schema::IdRules::kChecked;
    if (section.title.find('.') == std::string::npos) continue;
    const std::string path = folder.write(section.title, section.text);
    if (main.empty()) main = path;
  }
  if (main.ends_with(".rnc")) options.syntax = Syntax::kCompact;

  std::string reported;
  Diagnostics diagnostics([&](const Diagnostic& found) { reported += to_string(found) + '\n'; });
  Budget budget;
  const auto schema = read(xml::Source::file(main), options, xml::Resolver(), budget, diagnostics);
  EXPECT_EQ(without(reported, folder.path() + '/'), expected);
  ASSERT_EQ(schema.has_value(), !diagnostics.has_errors());
  for (const Section& section : test.sections) {
    if (!section.title.ends_with("valid")) continue;
    ASSERT_TRUE(schema.has_value());
    check_documents(*schema, section);
  }
}

void run_file(const std::string& name) {
  const std::vector<Case> cases = read_cases("tests/relaxng/cases/" + name);
  ASSERT_FALSE(cases.empty());
  for (const Case& test : cases) run(test);
}

TEST(Cases, Syntax) { run_file("syntax.txt"); }
TEST(Cases, Grammars) { run_file("grammars.txt"); }
TEST(Cases, Restrictions) { run_file("restrictions.txt"); }

}  // namespace
}  // namespace hedge::relaxng
