#include <filesystem>
#include <set>

#include "base/files.h"
#include "base/unicode.h"
#include "fixture.h"
#include "support/case_file.h"

namespace hedge::xslt {
namespace {

std::string details_of(const Result& result) {
  std::string text;
  for (const Diagnostic& doubt : result.doubts) text += to_string(doubt) + '\n';
  for (const Diagnostic& warning : result.warnings) text += to_string(warning) + '\n';
  if (const auto& found = result.counterexample)
    text += found->failure.message + '\n' + found->input;
  return text;
}

std::string line_at(const std::string& text, const SourcePosition& position) {
  return testing::lines_of(text).at(position.line - 1);
}

// The verdict, the first doubt, and the kinds of warning that a "safe" comes with.
std::string summary(const Result& result) {
  if (result.verdict == Verdict::kUnsafe) return "unsafe";
  if (result.verdict == Verdict::kUndecided) return "undecided " + result.doubts.front().rule;
  std::set<std::string, std::greater<>> rules;
  for (const Diagnostic& warning : result.warnings) rules.insert(warning.rule);
  std::string text = "safe";
  for (const std::string& rule : rules) text += " +" + rule;
  return text;
}

class Typecheck : public XsltTest {
 protected:
  // A section is one of these, and files and options last until they are replaced:
  //   a file: the input schema `in.*`, the output schema `out.*`, or a module `*.xsl`;
  //   `same out.*`, which makes the input schema the output schema too;
  //   `options`, followed by some of them;
  //   templates, under their summary. A line that is marked <!--here--> must be blamed.
  void run_cases(const std::string& path) {
    for (const testing::Case& one : testing::read_cases(path)) {
      options_ = {.root = "r"};
      for (const auto& [title, text] : one.sections) {
        SCOPED_TRACE(one.name + '\n' + text);
        run_section(title, text);
      }
    }
  }

 private:
  void run_section(const std::string& title, const std::string& text) {
    const auto has = [&](const char* option) { return title.find(option) != std::string::npos; };
    if (title.starts_with("options")) {
      options_.xsi_type =
          has("ignore-xsi-type") ? compare::Regard::kIgnored : compare::Regard::kCounted;
      options_.identity =
          has("ignore-identity") ? compare::Regard::kIgnored : compare::Regard::kCounted;
      options_.comments =
          has("count-comments") ? compare::Regard::kCounted : compare::Regard::kIgnored;
    } else if (title.starts_with("same")) {
      output_ = input_;
    } else if (title.ends_with(".xsl")) {
      folder.write(title, stylesheet_of(text));
    } else if (title.starts_with("in.") || title.starts_with("out.")) {
      const std::string xsd =
          "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>" + text + "</xs:schema>";
      (title.starts_with("in.") ? input_ : output_) =
          load(folder.write(title, has(".xsd") ? xsd : text));
    } else {
      expect(title, text);
    }
  }

  void expect(const std::string& expected, const std::string& templates) {
    Diagnostics diagnostics;
    Stylesheet sheet = read(stylesheet_of(templates), diagnostics);
    if (diagnostics.has_errors()) {
      std::string errors = "error";
      for (const Diagnostic& error : diagnostics.kept()) errors += ' ' + error.rule;
      EXPECT_EQ(errors, expected);
      return;
    }
    const Result result = checked(sheet, input_, output_, options_);
    EXPECT_EQ(summary(result), expected) << details_of(result);
    if (result.counterexample && templates.find("<!--here-->") != std::string::npos) {
      EXPECT_TRUE(line_at(templates, result.counterexample->culprit).ends_with("<!--here-->"));
    }
  }

  schema::Schema input_;
  schema::Schema output_;
  Options options_;
};

TEST_F(Typecheck, Structure) { run_cases("tests/xslt/structure.txt"); }
TEST_F(Typecheck, Values) { run_cases("tests/xslt/values.txt"); }

TEST_F(Typecheck, ProvesTheCatalogueMigrationAndCatchesEachPlantedFault) {
  const schema::Schema input = load("schemas/shop/catalog-1.xsd");
  const schema::Schema output = load("schemas/shop/catalog-2.xsd");
  const Options options{.xsi_type = compare::Regard::kIgnored};
  const std::string original = read_file("schemas/shop/catalog-1-to-2.xsl");
  Stylesheet sound = read(original, first_error);
  const Result proof = checked(sound, input, output, options);
  EXPECT_EQ(summary(proof), "safe") << details_of(proof);

  for (const testing::Case& fault : testing::read_cases("tests/xslt/planted_faults.txt")) {
    SCOPED_TRACE(fault.name);
    const auto section = [&](const char* title) {
      return std::string(trim_space(*fault.find(title)));
    };
    std::string text = original;
    text.replace(text.find(section("was")), section("was").size(), section("now"));
    Stylesheet sheet = read(text, first_error);
    const Result result = checked(sheet, input, output, options);
    ASSERT_TRUE(result.counterexample) << details_of(result);
    EXPECT_NE(result.counterexample->failure.message.find(section("error")), std::string::npos)
        << details_of(result);
    const std::string blamed = line_at(text, result.counterexample->culprit);
    EXPECT_NE(blamed.find(section("blame")), std::string::npos) << blamed;
  }
}

TEST_F(Typecheck, ATrialWritesNoFile) {
  const schema::Schema schema = load(folder.write("r.dtd", "<!ELEMENT r EMPTY>"));
  const std::string target = folder.path_of("written.xml");
  Stylesheet sheet = read(stylesheet_of("<x:template match='/'><r/><x:document href='" + target +
                                        "'><r/></x:document></x:template>"),
                          first_error);
  EXPECT_EQ(summary(checked(sheet, schema, schema, {})), "undecided extension");
  EXPECT_FALSE(std::filesystem::exists(target));
}

TEST_F(Typecheck, ALimitIsNoVerdict) {
  const schema::Schema schema = load("schemas/shop/catalog-1.xsd");
  Budget small({.states = 100});
  Stylesheet sheet = read(stylesheet_of("IDENTITY"), first_error);
  EXPECT_EQ(check(sheet, schema, schema, {}, small).verdict, Verdict::kUndecided);
}

}  // namespace
}  // namespace hedge::xslt
