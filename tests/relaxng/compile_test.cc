// What the compiled form looks like, how large it grows, and that it means what section 6 says.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "random_schemas/random_relaxng.h"
#include "relaxng/reader.h"
#include "support/scratch_folder.h"
#include "validate/validator.h"

namespace hedge::relaxng {
namespace {

using schema::Schema;

std::optional<Schema> try_read(const xml::Source& source, const Limits& limits = {}) {
  Budget budget(limits);
  Diagnostics diagnostics;
  return read(source, {Syntax::kCompact}, xml::Resolver(), budget, diagnostics);
}

Schema compiled(const std::string& text) {
  return try_read(xml::Source::memory(text, "main.rnc")).value();
}

bool is_valid(const Schema& schema, const std::string& document) {
  Budget budget;
  return validate::validate_text(schema, document, budget).empty();
}

// `pattern` once for each number from 1 to `count`, which is its {0}; {1} is the number before.
std::string for_numbers(std::size_t count, std::string_view pattern) {
  std::string text;
  for (std::size_t number = 1; number <= count; ++number) {
    text += fmt::format(fmt::runtime(pattern), number, number - 1);
  }
  return text;
}

TEST(Compile, KeepsNamesPositionsAndPrefixes) {
  const Schema schema = compiled(
      "default namespace = 'urn:d'\nnamespace x = 'urn:x'\nnamespace unused = 'urn:u'\n"
      "start = book\n"
      "book =\n"
      "  element book { attribute x:id { text },\n"
      "    element title { text } }\n");
  ASSERT_EQ(schema.roots.size(), 1U);
  const schema::ElementType& book = schema.elements[schema.roots[0]];
  const schema::Content& content = schema.contents[book.content];
  EXPECT_EQ(to_string(book.position), "main.rnc:6:3");
  EXPECT_EQ(content.name, "book");
  ASSERT_EQ(content.attributes.size(), 1U);
  EXPECT_EQ(to_string(schema.attributes[content.attributes[0].rule].position), "main.rnc:6:18");
  ASSERT_EQ(schema.prefixes.size(), 2U);
  EXPECT_EQ(schema.prefixes[0].uri, "urn:d");
  EXPECT_EQ(schema.prefixes[1].prefix, "x");
}

TEST(Compile, OptionalAttributesCostNoModel) {
  const Schema schema =
      compiled("element a { empty" + for_numbers(200, ", attribute a{0} {{ text }}?") + " }");
  const schema::Content& content = *schema.contents.begin();
  EXPECT_EQ(content.attributes.size(), 200U);
  EXPECT_EQ(content.model, word::kEmptyWord);
  EXPECT_TRUE(is_valid(schema, "<a" + for_numbers(200, " a{0}=''") + "/>"));
}

TEST(Compile, WideOperatorsStayLinear) {
  const Schema shuffle =
      compiled("element a { empty" + for_numbers(60, " & element e{0} {{ empty }}") + " }");
  EXPECT_LT(shuffle.expressions.size(), 70U);
  EXPECT_TRUE(is_valid(shuffle, "<a><e60/>" + for_numbers(59, "<e{0}/>") + "</a>"));
  EXPECT_FALSE(is_valid(shuffle, "<a>" + for_numbers(59, "<e{0}/>") + "</a>"));

  const Schema choice = compiled("start = element a { e0* } e0 = notAllowed\n" +
                                 for_numbers(6000, "e0 |= element e{0} {{ empty }}\n"));
  EXPECT_LT(choice.expressions.size(), 6010U);
  EXPECT_TRUE(is_valid(choice, "<a><e6000/><e1/></a>"));
}

TEST(Compile, AChoiceOfValuesIsOneRule) {
  const Schema schema = compiled("start = element a { v3000 } v0 = xsd:int\n" +
                                 for_numbers(3000, "v{0} = 'v{0}' | v{1}\n"));
  EXPECT_EQ(schema.texts.size(), 1U);
  EXPECT_TRUE(is_valid(schema, "<a>v1</a>"));
  EXPECT_FALSE(is_valid(schema, "<a>v0</a>"));
}

TEST(Compile, DefinitionsAreNeverExpanded) {
  const Schema schema = compiled("start = element a { d60 } d0 = element b { empty }\n" +
                                 for_numbers(60, "d{0} = d{1}, d{1}\n"));
  EXPECT_LT(schema.expressions.size(), 70U);
}

TEST(Limits, DeepNestingIsALimitAndNotACrash) {
  const std::string parentheses = std::string(50'000, '(') + "empty" + std::string(50'000, ')');
  EXPECT_THROW(compiled("element a { " + parentheses + " }"), LimitReached);
  EXPECT_THROW(compiled("start = element a { d5000 } d0 = element b { empty }\n" +
                        for_numbers(5000, "d{0} = d0, d{1}?\n")),
               LimitReached);
}

TEST(Limits, FilesThatDoubleAtEachStepCountInFull) {
  const testing::ScratchFolder folder;
  std::string path = folder.write("0.rnc", "start |= element a { empty }");
  for (int level = 1; level <= 40; ++level) {
    path = folder.write(fmt::format("{}.rnc", level),
                        fmt::format("include '{0}.rnc' include '{0}.rnc'", level - 1));
  }
  EXPECT_THROW(try_read(xml::Source::file(path), {.schema_size_mb = 1}), LimitReached);
}

TEST(Limits, AMissingFileIsNoVerdict) {
  const testing::ScratchFolder folder;
  EXPECT_THROW(try_read(xml::Source::file(folder.write("a.rnc", "include 'b.rnc'"))), AccessError);
}

TEST(Semantics, TheValidatorAgreesWithSectionSix) {
  std::size_t valid = 0;
  std::size_t invalid = 0;
  testing::check_property(150, [&](testing::Choices& choices) {
    testing::Genome genome(choices);
    const testing::Grammar grammar = testing::random_grammar(genome);
    const std::string text = to_compact_syntax(grammar);
    const std::optional<Schema> schema = try_read(xml::Source::memory(text, "random.rnc"));
    if (!schema) return;
    validate::Validator validator(*schema);
    testing::Dice dice(genome);
    for (int round = 0; round < 25; ++round) {
      const testing::Element document = likely_document(grammar, dice);
      const std::optional<bool> expected = naive_match(grammar, document);
      if (!expected) continue;
      ++(*expected ? valid : invalid);
      Budget budget;
      ASSERT_EQ(validator.validate_text(to_xml(document), budget).empty(), *expected)
          << text << to_xml(document);
    }
  });
  EXPECT_GT(valid, 700U);
  EXPECT_GT(invalid, 700U);
}

}  // namespace
}  // namespace hedge::relaxng
