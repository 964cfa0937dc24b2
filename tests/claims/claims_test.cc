// The cases of cases.txt, the errors in claims, and verdicts against direct evaluation.
#include <gtest/gtest.h>

#include "claims/evaluation.h"
#include "claims/holds.h"
#include "claims/sentence.h"
#include "random_schemas/languages.h"
#include "support/case_file.h"
#include "validate/validator.h"

namespace hedge::claims {
namespace {

using testing::Choices;
using xpath::Verdict;

Claim read(const std::string& text) {
  Budget budget({.nesting = 100});
  xpath::Prefixes prefixes;
  prefixes.bind("n", "urn:n");
  return parse(text, prefixes, SourceName("x"), budget);
}

TEST(Cases, GetTheirVerdicts) {
  for (const testing::Case& own : testing::read_cases("tests/claims/cases.txt")) {
    Diagnostics diagnostics;
    const auto schema =
        testing::read_schema(own.sections[0].title, own.sections[0].text, diagnostics);
    ASSERT_TRUE(schema) << own.name;
    for (const auto& [title, expected] :
         {std::pair("true", Verdict::kYes), std::pair("false", Verdict::kNo)}) {
      for (const std::string& line : testing::lines_of(*own.find(title))) {
        Budget budget;
        const xpath::Answer answer = holds(*schema, read(line), {.root = "r"}, budget);
        EXPECT_EQ(answer.verdict, expected) << own.name << ": " << line << '\n' << answer.witness;
      }
    }
  }
}

TEST(Syntax, ErrorsHaveTheirPlaceAndCause) {
  const std::string deep(1000, '(');
  for (const auto& [text, message] : std::initializer_list<std::pair<std::string, const char*>>{
           {"every a", R"(x:1:8 expected ":" or a phrase)"},
           {"some a $x: $y is b", "x:1:12 $y is not bound"},
           {"(some $x) and $x is b", "x:1:15 $x is not bound"},
           {"some $X: $X is b", "x:1:10 $X is a set, not an element"},
           {"some $x: $x in $x", "x:1:16 $x is an element, not a set"},
           {"no a just inside b", R"(x:1:11 expected "before" or "after")"},
           {"no a has id", "x:1:10 expected an attribute"},
           {"no p:a", R"(x:1:4 the prefix "p" is not declared)"},
           {"count(a) * count(b) = 1",
            "x:1:12 expected a number, since counts cannot be multiplied"},
           {"count(a) mod 0 = 1", "x:1:14 the modulus must be positive"},
           {"count(a)", "x:1:9 expected a comparison"},
           {"some a and count(a) = 1", "x:1:12 a claim cannot have both counts and quantifiers"},
           {deep, "x:1:51 the limit of 100 nested constructs"}}) {
    std::string found;
    try {
      read(text);
    } catch (const Failure& failure) {
      found = to_string(failure.diagnostic().position) + ' ' + failure.what();
    }
    EXPECT_TRUE(found.starts_with(message)) << text << ": " << found;
  }
}

class ClaimMaker {
 public:
  explicit ClaimMaker(Choices& choices) : choices_(choices) {}

  std::string sentence() {
    if (choices_.one_in(4)) return among({"every", "some"}) + " $S: " + quantified(0, " in $S");
    return quantified(0, " has @*");
  }

  std::string constraint() {
    std::string text = sum() + among({" >= ", " = ", " < ", " != ", " mod 2 = "}) + sum();
    return choices_.one_in(3) ? text + among({" or ", " implies "}) + sum() + " > 1" : text;
  }

 private:
  std::string among(std::initializer_list<const char*> options) { return choices_.pick(options); }
  std::string name() { return among({"a", "b", "c", "*", "n:a"}); }

  std::string quantified(std::size_t bound, const char* extra) {
    return among({"every ", "some ", "no "}) + name() + " $v" + std::to_string(bound) + ": " +
           body(bound + 1, extra);
  }

  std::string body(std::size_t bound, const char* extra) {
    const auto variable = [&] { return "$v" + std::to_string(choices_.below(bound)); };
    std::string atom = variable();
    if (choices_.one_in(3)) {
      atom += among({" has @x", " lacks @y", " is a", extra, extra});
    } else {
      atom += among({" child of ", " parent of ", " inside ", " contains ", " before ", " after ",
                     " just before "});
      atom += bound > 1 ? variable() : name();
    }
    if (bound > 1 || choices_.one_in(2)) return atom;
    return atom + among({" and ", " or ", " iff "}) + quantified(bound, extra);
  }

  std::string sum() {
    if (choices_.one_in(3)) return among({"0", "1", "3"});
    return among({"", "2 * ", "1 - "}) + "count(" + among({"", "", "a/", "b//", "/*/"}) +
           (choices_.one_in(4) ? among({"@x", "@*"}) : name()) + ')';
  }

  Choices& choices_;
};

// Those that are small enough for all their sets of elements to be tried.
std::vector<std::pair<std::string, xpath::Tree>> valid_probes(const schema::Schema& schema,
                                                              const testing::Language& language,
                                                              Choices& choices) {
  constexpr std::ptrdiff_t kMostTags = 14;
  Budget budget;
  validate::Validator validator(schema, {validate::Identity::kIgnored});
  std::vector<std::pair<std::string, xpath::Tree>> probes;
  for (const std::string& text : testing::probe_documents(schema, language, choices)) {
    if (std::count(text.begin(), text.end(), '<') > kMostTags ||
        !validator.validate_text(text, budget).empty())
      continue;
    probes.emplace_back(text, xpath::Tree(text, xpath::NamespaceNodes::kOmitted, budget));
  }
  return probes;
}

void check_verdicts(const testing::Language& language, std::size_t runs) {
  std::map<Verdict, std::size_t> verdicts;
  testing::check_property(runs, [&](Choices& choices) {
    testing::Genome genome(choices);
    const std::string source = language.random_schema(genome);
    Diagnostics diagnostics;
    const auto schema = testing::read_schema(language.extension, source, diagnostics);
    if (!schema) return;
    const auto probes = valid_probes(*schema, language, choices);
    for (const std::string& text :
         {ClaimMaker(choices).sentence(), ClaimMaker(choices).constraint()}) {
      SCOPED_TRACE(source + text);
      Budget budget;
      Claim claim = read(text);
      for (Pattern& pattern : claim.patterns) {
        if (!pattern.uri && !pattern.local.empty()) pattern.uri = language.root.uri;
      }
      const xpath::Answer answer =
          holds(*schema, claim, {.identity = compare::Regard::kIgnored}, budget);
      ++verdicts[answer.verdict];
      ASSERT_NE(answer.verdict, Verdict::kUndecided) << answer.remarks.front().message;
      std::optional<Sentence> sentence;
      if (!claim.is_about_counts()) sentence.emplace(claim, budget);
      for (const auto& [document, tree] : probes) {
        const bool truth = is_true(claim, tree, budget);
        ASSERT_TRUE(truth || answer.verdict == Verdict::kNo) << document;
        ASSERT_TRUE(!sentence || sentence->accepts(tree) == truth) << document;
      }
    }
  });
  EXPECT_GT(std::min(verdicts[Verdict::kYes], verdicts[Verdict::kNo]), 0U);
}

TEST(Verdicts, AgreeWithEvaluationUnderDtds) { check_verdicts(testing::dtd_language(), 20); }
TEST(Verdicts, AgreeWithEvaluationUnderXmlSchemas) { check_verdicts(testing::xsd_language(), 6); }
TEST(Verdicts, AgreeWithEvaluationUnderRelaxNg) { check_verdicts(testing::relaxng_language(), 20); }

}  // namespace
}  // namespace hedge::claims
