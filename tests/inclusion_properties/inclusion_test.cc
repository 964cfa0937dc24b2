// Compares random schemas with small mutations of themselves, in both directions. Each "yes" is
// held against enumerated and sampled documents, and each witness against an independent validator.
#include "compare/inclusion.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <functional>
#include <map>
#include <memory>

#include "inclusion_properties/libxml2_schema.h"
#include "random_schemas/languages.h"
#include "random_schemas/random_relaxng.h"
#include "validate/validator.h"
#include "xerces_oracle/oracle.h"

namespace hedge::compare {
namespace {

using testing::Genome;
using testing::Language;

// Whether a document is valid; nothing if the judge cannot tell.
using Judge = std::function<std::optional<bool>(const std::string& document)>;
// `genome` is the one that made `text`. The judge is empty if it refuses the schema.
using MakeJudge = Judge (*)(const std::string& text, const Genome& genome);

Judge xerces_on_dtd(const std::string& text, const Genome& /*genome*/) {
  return [text](const std::string& document) {
    const std::size_t root = document.starts_with("<?xml") ? document.find("?>") + 2 : 0;
    const std::string doctype = fmt::format("<!DOCTYPE {} SYSTEM 'schema.dtd'>",
                                            testing::parse_document(document).name.local);
    return testing::xerces_validate_with_dtd(doctype + document.substr(root),
                                             {{"schema.dtd", text}})
        .valid;
  };
}

// Each of the two has faults of its own: Xerces lets xsi:type name a simple type for an element of
// a complex one, and libxml2 does not look for the targets of IDREFs. So they must agree.
Judge xerces_and_libxml2_on_xsd(const std::string& text, const Genome& /*genome*/) {
  auto xerces = std::make_shared<testing::XercesSchema>(text);
  auto libxml2 = std::make_shared<testing::Libxml2Schema>(text);
  if (!xerces->verdict().valid || !libxml2->is_legal()) return {};
  return [xerces, libxml2](const std::string& document) -> std::optional<bool> {
    const bool verdict = xerces->validate(document).valid;
    if (verdict != libxml2->accepts(document)) return std::nullopt;
    return verdict;
  };
}

Judge naive_matcher(const std::string& /*text*/, const Genome& genome) {
  Genome replay = genome;
  return [grammar = random_grammar(replay)](const std::string& document) {
    return naive_match(grammar, testing::parse_document(document));
  };
}

struct Version {
  std::string text;
  schema::Schema schema;
  Judge judge;
};

// For those who study a long run: what is no failure, but less than a full answer.
void report(const std::string& what, const Version& before, const Version& after) {
  if (std::getenv("HEDGE_TEST_VERBOSE") == nullptr) return;
  fmt::print("=== {}\n--- old\n{}--- new\n{}", what, before.text, after.text);
}

class InclusionProperty {
 public:
  InclusionProperty(const Language& language, MakeJudge make_judge)
      : language_(language), make_judge_(make_judge) {}

  void check(std::size_t runs) {
    testing::check_property(runs, [this](testing::Choices& choices) { check_pair(choices); });
    const std::size_t yes = verdicts_[Verdict::kIncluded];
    const std::size_t no = verdicts_[Verdict::kNotIncluded];
    const std::size_t undecided = verdicts_[Verdict::kUndecided];
    fmt::print("{} yes, {} no, {} undecided; {} valid documents, {} witnesses, {} unjudged\n", yes,
               no, undecided, valid_documents_, witnesses_, unjudged_);
    EXPECT_GT(yes, runs / 4);
    EXPECT_GT(no, runs / 4);
    EXPECT_LT(undecided * 4, yes + no);
    EXPECT_GT(valid_documents_, yes);
    EXPECT_LT(unjudged_ * 4, witnesses_);
  }

 private:
  std::optional<Version> make_version(const std::string& text, const Genome& genome) const {
    Diagnostics ignored;
    std::optional<schema::Schema> schema = testing::read_schema(language_.extension, text, ignored);
    Judge judge = schema ? make_judge_(text, genome) : Judge();
    if (!schema || !judge) return std::nullopt;
    return Version{text, std::move(*schema), std::move(judge)};
  }

  void check_pair(testing::Choices& choices) {
    constexpr int kMostMutations = 20;
    Genome genome(choices);
    const std::string original = language_.random_schema(genome);
    const std::optional<Version> first = make_version(original, genome);
    if (!first) return;
    std::string mutated = original;
    for (int tries = 0; mutated == original && tries < kMostMutations; ++tries) {
      genome.mutate(choices);
      mutated = language_.random_schema(genome);
    }
    const std::optional<Version> second = make_version(mutated, genome);
    if (!second) return;
    check_direction(*first, *second, choices);
    check_direction(*second, *first, choices);
  }

  void check_direction(const Version& before, const Version& after, testing::Choices& choices) {
    SCOPED_TRACE(fmt::format("\nold:\n{}new:\n{}", before.text, after.text));
    Budget budget({.states = 100'000});
    const Comparison quick = check_inclusion(before.schema, after.schema, {}, budget);
    ++verdicts_[quick.verdict];
    if (quick.verdict == Verdict::kIncluded) return check_yes(before, after, choices);
    if (quick.verdict == Verdict::kUndecided) {
      report("undecided: " + quick.doubts.front().message, before, after);
      // Only IDs and keys may leave a doubt.
      const Comparison plain =
          check_inclusion(before.schema, after.schema, {.identity = Regard::kIgnored}, budget);
      EXPECT_NE(plain.verdict, Verdict::kUndecided) << quick.doubts.front().message;
      return;
    }
    check_witnesses(quick, before, after);
    check_witnesses(find_changes(before.schema, after.schema, {}, budget), before, after);
  }

  void check_yes(const Version& before, const Version& after, testing::Choices& choices) {
    validate::Validator old_validator(before.schema);
    validate::Validator new_validator(after.schema);
    for (const std::string& document : probe_documents(before.schema, language_, choices)) {
      Budget budget;
      if (!old_validator.validate_text(document, budget).empty()) continue;
      ++valid_documents_;
      ASSERT_TRUE(new_validator.validate_text(document, budget).empty())
          << "a wrong yes, as this shows: " << document;
    }
  }

  void check_witnesses(const Comparison& comparison, const Version& before, const Version& after) {
    ASSERT_EQ(comparison.verdict, Verdict::kNotIncluded);
    ASSERT_FALSE(comparison.changes.empty());
    for (const Change& change : comparison.changes) {
      ++witnesses_;
      const std::optional<bool> old_verdict = before.judge(change.witness);
      const std::optional<bool> new_verdict = after.judge(change.witness);
      if (!old_verdict || !new_verdict) {
        ++unjudged_;
        report("unjudged: " + change.witness, before, after);
      }
      ASSERT_NE(old_verdict, false) << "invalid under old: " << change.witness;
      ASSERT_NE(new_verdict, true) << "valid under new: " << change.witness;
    }
  }

  const Language& language_;
  MakeJudge make_judge_;
  std::map<Verdict, std::size_t> verdicts_;
  std::size_t valid_documents_ = 0;
  std::size_t witnesses_ = 0;
  std::size_t unjudged_ = 0;
};

TEST(RandomPairs, Dtd) { InclusionProperty(testing::dtd_language(), xerces_on_dtd).check(25); }
TEST(RandomPairs, Xsd) {
  InclusionProperty(testing::xsd_language(), xerces_and_libxml2_on_xsd).check(12);
}
TEST(RandomPairs, RelaxNg) {
  InclusionProperty(testing::relaxng_language(), naive_matcher).check(25);
}

}  // namespace
}  // namespace hedge::compare
