#include <fmt/core.h>
#include <gtest/gtest.h>

#include <array>

#include "schemas.h"
#include "support/property.h"

namespace hedge::validate {
namespace {

using hedge::testing::Choices;

// `pattern` once for each number from `first` to `last`, which fills its `{0}`.
std::string each(int first, int last, const std::string& pattern, std::string_view between = "") {
  std::string text;
  for (int number = first;; number += first < last ? 1 : -1) {
    text += fmt::format(fmt::runtime(pattern), number);
    if (number == last) return text;
    text += between;
  }
}

std::string rules_of(const std::vector<Diagnostic>& errors) {
  std::string rules;
  for (const Diagnostic& error : errors) rules += (rules.empty() ? "" : " ") + error.rule;
  return rules;
}

constexpr Options kTinyCache{.cache_bytes = 4096};

TEST(Engine, CountsAcrossFlushesOfTheCache) {
  const schema::Schema schema = xsd_with(R"(<xs:element name="r"><xs:complexType><xs:sequence>
      <xs:element name="a" minOccurs="500" maxOccurs="501"/>
      <xs:element name="b" minOccurs="0" maxOccurs="1000000"/>
    </xs:sequence></xs:complexType></xs:element>)");
  const auto rules_for = [&](int count) {
    return rules_of(errors_in(schema, "<r>" + each(1, count, "<a/>") + "<b/></r>", kTinyCache));
  };
  EXPECT_EQ(rules_for(499), "premature-element");
  EXPECT_EQ(rules_for(500), "");
  EXPECT_EQ(rules_for(501), "");
  EXPECT_EQ(rules_for(505), "too-many-elements");
}

TEST(Engine, TakesWideModelsInAnyOrder) {
  const schema::Schema schema =
      schema_from("rnc", fmt::format("element r {{ {}, ({}), ({})* }}",
                                     each(1, 200, "attribute a{0} {{ text }}?", ","),
                                     each(1, 60, "element i{0} {{ empty }}", "&"),
                                     each(1, 6000, "element c{0} {{ empty }}", "|")));
  const std::string start = "<r" + each(200, 1, " a{0}=''") + ">";
  const std::string end = each(6000, 5900, "<c{0}/>") + "</r>";
  EXPECT_EQ(rules_of(errors_in(schema, start + each(60, 1, "<i{0}/>") + end)), "");
  EXPECT_EQ(rules_of(errors_in(schema, start + each(60, 2, "<i{0}/>") + end)), "premature-element");
}

TEST(Engine, RecoversFromAReversedSequenceWithoutBlowingUp) {
  const schema::Schema schema =
      schema_from("rnc", "element r { " + each(1, 80, "element e{0} {{ empty }}", ",") + " }");
  EXPECT_LE(errors_in(schema, "<r>" + each(80, 1, "<e{0}/>") + "</r>").size(), 80U);
}

TEST(Engine, ShortensThePathOfADeepElement) {
  const schema::Schema schema = schema_from("rnc", "start = element r { a } a = element a { a? }");
  const std::vector<Diagnostic> errors =
      errors_in(schema, "<r>" + each(1, 20'000, "<a>") + "<b/>" + each(1, 20'000, "</a>") + "</r>");
  ASSERT_EQ(errors.size(), 1U);
  EXPECT_EQ(errors[0].path, "/r/..." + each(1, 22, "/a") + "/b");
}

TEST(Engine, StopsAtTheCapAndCanBeUsedAgain) {
  const schema::Schema schema = xsd_with(R"(<xs:element name="r">
      <xs:complexType><xs:sequence>
        <xs:element name="a" type="xs:ID" maxOccurs="unbounded"/>
      </xs:sequence></xs:complexType>
      <xs:key name="k"><xs:selector xpath="a"/><xs:field xpath="."/></xs:key>
    </xs:element>)");
  const std::string repeated = "<r>" + each(1, 9, "<a>x</a>") + "</r>";
  Validator validator(schema, {.max_errors = 3});
  EXPECT_EQ(rules_of(errors_in(validator, repeated)), "duplicate-id duplicate-key duplicate-id");
  EXPECT_EQ(rules_of(errors_in(validator, "<r><a>x</a></r>")), "");
  EXPECT_EQ(errors_in(validator, "<r><a>x</a><a>y").size(), 1U);
  EXPECT_EQ(rules_of(errors_in(validator, "<r><a>y</a><a>x</a></r>")), "");
  EXPECT_EQ(rules_of(errors_in(schema, repeated, {.identity = Identity::kIgnored})), "");
}

// Random grammars in which several types compete for each name.

std::string random_pattern(Choices& choices, int levels) {
  if (levels == 0 || choices.one_in(4)) {
    return choices.pick(std::array{"empty", "text", "t0", "t1", "t2", "t3"});
  }
  const std::string left = random_pattern(choices, levels - 1);
  if (choices.one_in(2)) return '(' + left + ')' + choices.pick(std::string_view("?*+"));
  return '(' + left + choices.pick(std::string_view("|,")) + random_pattern(choices, levels - 1) +
         ')';
}

std::string random_element(Choices& choices, int levels) {
  const char name = choices.pick(std::string_view("aaabbbc"));
  const std::string attribute = choices.pick(std::array{"", "", " x='1'", " x='2'"});
  std::string content;
  for (std::size_t count = levels == 0 ? 0 : choices.below(4); count > 0; --count) {
    content += choices.one_in(5) ? "words" : random_element(choices, levels - 1);
  }
  return fmt::format("<{0}{1}>{2}</{0}>", name, attribute, content);
}

TEST(Engine, TheCacheChangesNoVerdict) {
  std::size_t valid = 0;
  hedge::testing::check_property(30, [&](Choices& choices) {
    std::string grammar = "start = t0 | t1 | t2 | t3\n";
    for (int type = 0; type < 4; ++type) {
      const std::string attribute =
          choices.pick(std::array{"empty", "attribute x { '1' }?", "attribute x { text }"});
      grammar += fmt::format("t{} = element {} {{ {}, {} }}\n", type, type < 2 ? 'a' : 'b',
                             attribute, random_pattern(choices, 3));
    }
    const schema::Schema schema = schema_from("rnc", grammar);
    Validator forgetful(schema, {.cache_bytes = 0});
    Validator warm(schema);
    for (int round = 0; round < 8; ++round) {
      const std::string document = random_element(choices, 3);
      SCOPED_TRACE(grammar + document);
      const std::vector<Diagnostic> expected = errors_in(schema, document);
      if (expected.empty()) ++valid;
      for (Validator* validator : {&forgetful, &warm}) {
        const std::vector<Diagnostic> found = errors_in(*validator, document);
        ASSERT_EQ(found.empty(), expected.empty());
        if (!found.empty()) {
          EXPECT_EQ(found.front().position, expected.front().position);
        }
      }
    }
  });
  EXPECT_GT(valid, 5U);
}

}  // namespace
}  // namespace hedge::validate
