// Runs the cases in tests/relaxng/cases. Their sections are files, of which the first is the
// schema; `diagnostics`, all that reading it reports; `valid` and `invalid`, with one document a
// line; and `check ids`, which sets that option.
#include <gtest/gtest.h>

#include "relaxng/reader.h"
#include "support/case_file.h"
#include "support/scratch_folder.h"
#include "validate/validator.h"

namespace hedge::relaxng {
namespace {

using testing::Case;
using testing::Section;

std::string without(std::string text, const std::string& unwanted) {
  for (std::size_t at = 0; (at = text.find(unwanted, at)) != std::string::npos;) {
    text.erase(at, unwanted.size());
  }
  return text;
}

void check_documents(const schema::Schema& schema, const Section& section) {
  for (const std::string& document : testing::lines_of(section.text)) {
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
  for (const Case& test : testing::read_cases("tests/relaxng/cases/" + name)) run(test);
}

TEST(Cases, Syntax) { run_file("syntax.txt"); }
TEST(Cases, Grammars) { run_file("grammars.txt"); }
TEST(Cases, Restrictions) { run_file("restrictions.txt"); }

}  // namespace
}  // namespace hedge::relaxng
