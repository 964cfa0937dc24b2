// Runs the cases in tests/compare/cases.
//
// A comparison has the schemas `old` and `new`, and its outcome: `included`, `undecided`, or
// `changes` with a line "rule path: sentence" for each. It may have `options`, one a line, and the
// `witness` of the first change. A case about examples has a `schema` and its `smallest` document.
#include <gtest/gtest.h>

#include "compare/examples.h"
#include "compare/migration.h"
#include "compare/schemas.h"
#include "support/case_file.h"
#include "validate/validator.h"

namespace hedge::compare {
namespace {

using testing::Case;
using testing::is_valid;
using testing::read_any_schema;

Options options_of(const Case& test) {
  Options options;
  const std::string* text = test.find("options");
  for (const std::string& line : testing::lines_of(text != nullptr ? *text : "")) {
    const std::size_t arrow = line.find(" -> ");
    if (line == "ignore xsi:type") {
      options.xsi_type = Regard::kIgnored;
    } else if (line == "ignore identity") {
      options.identity = Regard::kIgnored;
    } else if (arrow != std::string::npos) {
      options.namespaces.push_back({line.substr(0, arrow), line.substr(arrow + 4)});
    } else {
      options.root = line.substr(std::string_view("root ").size());
    }
  }
  return options;
}

void check_comparison(const Case& test) {
  SCOPED_TRACE(test.name);
  const schema::Schema old_schema = read_any_schema(*test.find("old"));
  const schema::Schema new_schema = read_any_schema(*test.find("new"));
  const Options options = options_of(test);
  const std::string* expected = test.find("changes");
  const Verdict verdict = expected != nullptr                ? Verdict::kNotIncluded
                          : test.find("included") != nullptr ? Verdict::kIncluded
                                                             : Verdict::kUndecided;
  Budget budget({.states = 20'000});
  EXPECT_EQ(check_inclusion(old_schema, new_schema, options, budget).verdict, verdict);
  const Comparison all = find_changes(old_schema, new_schema, options, budget);
  EXPECT_EQ(all.verdict, verdict) << (all.doubts.empty() ? "" : all.doubts.front().message);
  std::string report;
  for (const Change& change : all.changes) {
    report += change.rule + ' ' + change.path + ": " + change.sentence + '\n';
    EXPECT_TRUE(is_valid(old_schema, change.witness)) << change.witness;
    EXPECT_FALSE(is_valid(new_schema, change.witness)) << change.witness;
  }
  EXPECT_EQ(report, expected != nullptr ? *expected : "");
  if (const std::string* witness = test.find("witness"); witness && !all.changes.empty()) {
    EXPECT_EQ(all.changes.front().witness, *witness);
  }
}

class Comparisons : public ::testing::TestWithParam<std::string> {};

TEST_P(Comparisons, GiveTheExpectedReport) {
  for (const Case& test : testing::read_cases("tests/compare/cases/" + GetParam() + ".txt")) {
    check_comparison(test);
  }
}

INSTANTIATE_TEST_SUITE_P(Cases, Comparisons,
                         ::testing::Values("children", "attributes", "instance", "names",
                                           "identity"),
                         [](const auto& file) { return file.param; });

TEST(Examples, AreSmallestAndValid) {
  for (const Case& test : testing::read_cases("tests/compare/cases/examples.txt")) {
    SCOPED_TRACE(test.name);
    const schema::Schema schema = read_any_schema(*test.find("schema"));
    const std::string& smallest = *test.find("smallest");
    Budget budget;
    EXPECT_EQ(smallest_document(schema, budget).value_or(""), smallest);
    const std::vector<std::string> samples = random_documents(schema, 5, 1, budget);
    EXPECT_EQ(samples.size(), smallest.empty() ? 0U : 5U);
    EXPECT_EQ(samples, random_documents(schema, 5, 1, budget));
    for (const std::string& sample : samples) EXPECT_TRUE(is_valid(schema, sample)) << sample;
  }
}

TEST(Examples, WarnOfElementsThatNeverEnd) {
  Diagnostics diagnostics;
  Budget budget;
  warn_of_unusable_types(read_any_schema("root r\nr(a?)\na(a)"), diagnostics, budget);
  ASSERT_EQ(diagnostics.kept().size(), 1U);
  EXPECT_EQ(diagnostics.kept().front().position.line, 4U);
}

TEST(Limits, AreUndecidedAndNamed) {
  Budget budget({.witness_nodes = 100});
  const Comparison result = check_inclusion(read_any_schema("root r\nr(a*) a()"),
                                            read_any_schema("root r\nr(a{0,500}) a()"), {}, budget);
  ASSERT_EQ(result.verdict, Verdict::kUndecided);
  EXPECT_NE(result.doubts.front().message.find("--max-witness-size"), std::string::npos);
}

TEST(Migration, NoticesThatOnlyTheNamespaceMoved) {
  Budget budget;
  const Migration report = report_migration(
      read_any_schema("default namespace = 'urn:1'\nroot r\nr(a*) a()"),
      read_any_schema("default namespace = 'urn:2'\nroot r\nr(a*) a()"), {}, budget);
  EXPECT_EQ(report.moved_namespace, (schema::NamespaceMapping{"urn:1", "urn:2"}));
  EXPECT_TRUE(report.only_namespace_moved);
}

TEST(Migration, TellsWhichChangesADocumentRunsInto) {
  const schema::Schema new_schema = read_any_schema("root r\nr(@b?, x{0,1}, y?) x() y(<int>)");
  Budget budget;
  const std::vector<Change> changes =
      find_changes(read_any_schema("root r\nr(@a?, @b?, @c?, x*, y?) x() y(text)"), new_schema, {},
                   budget)
          .changes;
  const auto rules_hit = [&](const std::string& document) {
    std::string rules;
    for (const std::size_t at :
         changes_behind(validate::validate_text(new_schema, document, budget), changes)) {
      rules += changes[at].rule + ':' + changes[at].subject + ' ';
    }
    return rules;
  };
  EXPECT_EQ(rules_hit("<r c=''/>"), "attribute-removed:c ");
  EXPECT_EQ(rules_hit("<r><x/><x/><y>no</y></r>"), "max-occurs-lowered:x text-narrowed: ");
  EXPECT_EQ(rules_hit("<r b=''/>"), "");
}

}  // namespace
}  // namespace hedge::compare
