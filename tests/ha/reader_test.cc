#include "ha/reader.h"

#include <gtest/gtest.h>

#include "base/files.h"
#include "support/case_file.h"
#include "validate/validator.h"

namespace hedge::ha {
namespace {

// The errors go to `errors`, one a line.
schema::Schema read(const std::string& text, std::string& errors, Budget& budget) {
  Diagnostics diagnostics([&](const Diagnostic& error) { errors += to_string(error) + '\n'; });
  try {
    const auto reader = looks_like_timbuk(text) ? read_timbuk : read_ha;
    return reader(text, SourceName("s"), diagnostics, budget);
  } catch (const Failure& failure) {
    diagnostics.report(failure.diagnostic());
    return schema::Schema();
  }
}

TEST(Reader, Cases) {
  for (const testing::Case& one : testing::read_cases("tests/ha/cases.txt")) {
    SCOPED_TRACE(one.name);
    Budget budget;
    std::string errors;
    const schema::Schema schema = read(*one.find("schema"), errors, budget);
    EXPECT_EQ(errors, one.find("errors") != nullptr ? *one.find("errors") : "");
    for (const testing::Section& section : one.sections) {
      if (!section.title.ends_with("valid") || !errors.empty()) continue;
      for (const std::string& document : testing::lines_of(section.text)) {
        EXPECT_EQ(validate::validate_text(schema, document, budget).empty(),
                  section.title == "valid")
            << document;
      }
    }
  }
}

TEST(Reader, TheExamplesOfTheManualAreLegal) {
  constexpr std::string_view kOpening = "```ha\n";
  const std::string page = read_file("docs/ha-format.md");
  std::size_t count = 0;
  for (std::size_t at = page.find(kOpening); at != std::string::npos;
       at = page.find(kOpening, at)) {
    at += kOpening.size();
    Budget budget;
    std::string errors;
    const schema::Schema schema = read(page.substr(at, page.find("```", at) - at), errors, budget);
    EXPECT_EQ(errors, "");
    count += schema.roots.size();
  }
  EXPECT_GE(count, 3U);
}

TEST(Reader, DeepNestingReachesALimit) {
  for (const std::string start : {"a(", "a(@", "a(<"}) {
    Budget budget(Limits{.nesting = 100});
    std::string errors;
    read("ha 1 root a " + start + std::string(100'000, '('), errors, budget);
    EXPECT_NE(errors.find("--max-nesting"), std::string::npos) << errors;
  }
}

}  // namespace
}  // namespace hedge::ha
