#include "datatype/analysis.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "datatype/search/search.h"
#include "support/property.h"
#include "types.h"

namespace hedge::datatype {
namespace {

using testing::Choices;
using Texts = std::vector<std::string>;

constexpr const char* kIncluded = "(none)";

std::string shown(const Finding& finding) {
  if (const auto* unknown = std::get_if<Unknown>(&finding)) return "(unknown) " + unknown->reason;
  const auto* found = std::get_if<Found>(&finding);
  if (found == nullptr) return kIncluded;
  return found->text.size() > 50 ? "(" + std::to_string(found->text.size()) + " bytes)"
                                 : found->text;
}

// Each row has two types, and the expected string of each that the other lacks.
void expect_differences(std::initializer_list<std::array<const char*, 4>> rows) {
  for (const auto& [left, right, only_left, only_right] : rows) {
    Budget budget;
    EXPECT_EQ(shown(find_difference(type(left), type(right), budget)), only_left)
        << left << " - " << right;
    EXPECT_EQ(shown(find_difference(type(right), type(left), budget)), only_right)
        << right << " - " << left;
  }
}

TEST(Inclusion, OfStrings) {
  expect_differences({
      {"token", "string", kIncluded, kIncluded},
      {"string enumeration=x", "token enumeration=x", kIncluded, "x "},
      {"string maxLength=3", "token maxLength=3", kIncluded, "aaa "},
      {"string pattern=[A-C]{2}\\d", "string pattern=\\p{Lu}+\\d+", kIncluded, "A1"},
      {"language", "NCName", kIncluded, "_"},
      {"NCName", "anyURI", kIncluded, "1"},
      {"boolean", "token enumeration=true enumeration=false", "1", kIncluded},
      {"hexBinary length=2", "base64Binary length=3", kIncluded, "AQAA"},
      {"hexBinary enumeration=AB", "token pattern=[aA][bB]", kIncluded, kIncluded},
  });
}

TEST(Inclusion, OfNumbers) {
  expect_differences({
      {"int maxInclusive=999", "int maxInclusive=99", "100", kIncluded},
      {"int minExclusive=0", "int minInclusive=1", kIncluded, kIncluded},
      {"integer totalDigits=2", "integer minInclusive=-99 maxExclusive=100", kIncluded, kIncluded},
      {"integer", "decimal fractionDigits=0", kIncluded, "0."},
      {"unsignedByte", "token pattern=\\d+", "-0", "256"},
      {"int enumeration=1 enumeration=2", "int minInclusive=1 maxInclusive=2", kIncluded,
       kIncluded},
      {"byte", "double minInclusive=-128 maxInclusive=127", kIncluded, "0.5"},
      {"decimal minExclusive=0", "float minExclusive=0",
       ".0000000000000000000000000000000000000000000001", "1E0"},
      {"double minInclusive=1 maxInclusive=2", "float minInclusive=1 maxInclusive=2", kIncluded,
       "2.0000001"},
      {"double minInclusive=0 or double maxInclusive=0", "double", kIncluded, "NaN"},
      {"float pattern=[1-5]E[0-2]", "float maxInclusive=500", kIncluded, "1"},
  });
}

TEST(Inclusion, OfDatesAndDurations) {
  expect_differences({
      {"date", "dateTime", "2000-01-01", "2000-01-01T00:00:00"},
      {"gYear pattern=\\d{4}", "integer", kIncluded, "1"},
      {"date minInclusive=2020-01-02", "date minExclusive=2020-01-01", kIncluded, "2020-01-02Z"},
      {"date pattern=2020-..-..", "date minInclusive=2020-01-01 maxInclusive=2020-12-31", kIncluded,
       "2020-01-02Z"},
      {"time maxExclusive=12:00:00 or time minInclusive=12:00:00", "time", kIncluded, "00:00:00Z"},
      {"dateTime pattern=2020-.*Z", "dateTime minInclusive=2020-01-01T00:00:00Z", kIncluded,
       "2020-01-01T14:00:01"},
      {"duration pattern=P.*", "duration minInclusive=P0D", kIncluded, "-P0D"},
      {"duration maxInclusive=P27D", "duration maxInclusive=P1M", kIncluded, "P1M"},
      {"duration pattern=P[1-9]D", "duration maxInclusive=P1M", kIncluded, "P1DT1S"},
  });
}

TEST(Inclusion, OfListsUnionsAndNames) {
  expect_differences({
      {"byte", "int list", kIncluded, "-129"},
      {"int list maxLength=2", "decimal list maxLength=3", kIncluded, "0.5"},
      {"NMTOKENS", "NMTOKEN list", kIncluded, ""},
      {"int list enumeration=1~2", "token pattern=\\+?0*1~\\+?0*2", kIncluded, kIncluded},
      {"double minInclusive=1 list", "double minExclusive=0 or boolean then list", kIncluded,
       "true"},
      {"int maxInclusive=5 or int minInclusive=6", "int", kIncluded, kIncluded},
      {"int or token then enumeration=1", "int enumeration=1", kIncluded, kIncluded},
      {"QName enumeration=p:a", "QName enumeration=p:a enumeration=q:a", kIncluded, "q:a"},
      {"NCName", "QName", kIncluded, "a:a"},
      {"QName enumeration=p:a", "Name", kIncluded, "a"},
  });
}

TEST(Inclusion, OfLargeLengths) {
  expect_differences({
      {"string pattern=[a-z]{1,900000000}", "string maxLength=900000000", kIncluded, "1"},
      {"string pattern=(a{1,900}-){1,900}", "string pattern=(a+-)+", kIncluded, "(1802 bytes)"},
      {"string pattern=(a{1,900}-){1,900}", "string maxLength=810900", kIncluded, "a"},
      {"string maxLength=5000", "string maxLength=6000", kIncluded, "(5001 bytes)"},
      {"string pattern=(ab)* maxLength=1000000001", "string pattern=(ab)* maxLength=1000000000",
       kIncluded, kIncluded},
      {"base64Binary maxLength=3000", "base64Binary maxLength=3001", kIncluded, "(4004 bytes)"},
      {"int list maxLength=1000", "int list", kIncluded, "(2001 bytes)"},
      {"string maxLength=2000000000", "string", kIncluded,
       "(unknown) only a text with a length of 2000000001 or more could show it"},
  });
}

// What the search says must hold for all the given texts. It is asked directly, so that no natural
// text can hide a wrong proof.
void expect_consistent(const std::vector<DatatypeRef>& inside,
                       const std::vector<DatatypeRef>& outside, const Texts& texts) {
  const Question question{inside, outside};
  const auto known = std::find_if(texts.begin(), texts.end(), [&](const std::string& text) {
    return question.is_answered_by({text, test_scope()});
  });
  Budget budget;
  for (const Finding& finding : {search(question, budget), find_string(inside, outside, budget)}) {
    if (const auto* found = std::get_if<Found>(&finding)) {
      EXPECT_TRUE(question.is_answered_by(*found));
    } else {
      EXPECT_EQ(shown(finding), kIncluded);
      EXPECT_TRUE(known == texts.end()) << "missed \"" << *known << '"';
    }
  }
}

Texts all_texts(std::string_view alphabet, std::size_t longest) {
  Texts texts = {""};
  for (std::size_t index = 0; texts[index].size() < longest; ++index) {
    for (const char letter : alphabet) texts.push_back(texts[index] + letter);
  }
  return texts;
}

// The facets that break a rule are left out, which does no harm here.
DatatypeRef lenient_type(const std::string& notation, std::string& trace) {
  Diagnostics ignored;
  trace += "[" + notation + "] ";
  return type(notation, ignored);
}

DatatypeRef random_type(Choices& choices, int depth, std::string& trace) {
  constexpr const char* kBases[] = {"string",  "token",   "normalizedString", "decimal", "integer",
                                    "NMTOKEN", "boolean", "hexBinary",        "NMTOKENS"};
  constexpr const char* kFacets[] = {"maxLength=2",
                                     "minLength=2",
                                     "length=1",
                                     "pattern=a*",
                                     "pattern=.{2,3}",
                                     "pattern=[01]+",
                                     "pattern=.~?.",
                                     "pattern=[^~]*1",
                                     "enumeration=1",
                                     "enumeration=a enumeration=a~1",
                                     "enumeration=10 enumeration=0",
                                     "minInclusive=1",
                                     "maxExclusive=10",
                                     "minExclusive=-.1",
                                     "maxInclusive=0.1",
                                     "totalDigits=1",
                                     "fractionDigits=1",
                                     "whiteSpace=collapse"};
  const std::size_t kind = depth == 0 ? 0 : choices.below(7);
  if (kind < 3) {
    std::string notation = choices.pick(kBases);
    for (std::size_t count = choices.below(4); count > 0; --count)
      (notation += " / ") += choices.pick(kFacets);
    if (kind == 2 && !notation.starts_with("NMTOKENS"))
      (notation += " list ") += choices.pick(kFacets);
    return lenient_type(notation, trace);
  }
  trace += "kind " + std::to_string(kind) + " of ";
  const DatatypeRef left = random_type(choices, depth - 1, trace);
  const DatatypeRef right = random_type(choices, depth - 1, trace);
  if (kind == 3) return any_of(std::array{left, right});
  if (kind == 4) return except(left, right);
  if (kind == 5) {
    const DatatypeRef both = make_union({left, right});
    const DatatypeRef single =
        single_value(both, choices.pick(std::array{"1", " 1", "a", "1 0", ""}));
    return single ? single : both;
  }
  TokenPattern tokens;
  tokens.root = tokens.sequence({tokens.one_or_more(tokens.token(left)),
                                 tokens.choice({tokens.token(right), tokens.empty()})});
  return token_list(tokens);
}

TEST(Inclusion, AgreesWithEnumerationOfShortStrings) {
  const Texts texts = all_texts("a01-. \t", 4);
  testing::check_property(120, [&](Choices& choices) {
    std::string trace;
    std::vector<DatatypeRef> inside = {random_type(choices, 2, trace)};
    std::vector<DatatypeRef> outside = {random_type(choices, 2, trace)};
    if (choices.one_in(2))
      (choices.one_in(2) ? inside : outside).push_back(random_type(choices, 1, trace));
    SCOPED_TRACE(trace);
    expect_consistent(inside, outside, texts);
  });
}

Texts joined(const Texts& heads, const Texts& tails) {
  Texts texts;
  for (const std::string& head : heads) {
    for (const std::string& tail : tails) texts.push_back(head + tail);
  }
  return texts;
}

TEST(Inclusion, AgreesWithEnumerationOfOrderedValues) {
  const Texts zones = {"", "Z", "+14:00", "-14:00", "+13:59", "-10:00", "+10:00", "-00:01"};
  const Texts times = {"00:00:00", "00:00:00.5", "10:00:00", "14:00:00", "23:59:59", "24:00:00"};
  const std::pair<Texts, Texts> families[] = {
      {{"date"}, joined({"-0001-12-31", "0001-01-01", "0001-01-02", "0001-01-03"}, zones)},
      {{"date"},
       joined({"-2000-01-01", "1999-12-30", "1999-12-31", "2000-01-01", "20000-01-01"}, zones)},
      {{"gYearMonth"}, joined({"1999-12", "2000-01", "2000-02"}, zones)},
      {{"gMonthDay"}, joined({"--01-01", "--01-02", "--02-29", "--03-01", "--12-31"}, zones)},
      {{"dateTime"}, joined(joined({"1999-12-31T", "2000-01-01T"}, times), zones)},
      {{"time"}, joined(times, zones)},
      {{"gYear"}, joined({"1999", "2000", "2001"}, zones)},
      {{"gDay"}, joined({"---01", "---02", "---30", "---31"}, zones)},
      {{"gMonth"}, joined({"--01", "--02", "--12"}, zones)},
      {{"duration"},
       joined({"P", "-P"},
              {"0D", "28D", "30D", "31D", "1M", "1M1D", "2M", "59D", "62D", "30DT1S"})},
      {{"float", "double", "decimal"},
       joined({"", "-"}, {"0", "1", "1E0", "0.1", "1.00000001", "16777217", "1E39", "1E-46", "0E1",
                          "INF", "NaN"})}};
  constexpr const char* kFacets[] = {
      " minInclusive=", " minExclusive=", " maxInclusive=", " maxExclusive=", " enumeration="};
  testing::check_property(20, [&](Choices& choices) {
    const std::pair<Texts, Texts> family = choices.pick(families);
    std::string trace;
    const auto draw = [&] {
      const std::string base = choices.pick(family.first);
      const std::string facet = choices.pick(kFacets);
      return lenient_type(base + facet + choices.pick(family.second), trace);
    };
    const std::vector<DatatypeRef> inside = {draw(), draw()};
    const std::vector<DatatypeRef> outside = {draw(), draw()};
    SCOPED_TRACE(trace);
    expect_consistent(inside, outside, family.second);
    // A single spelling shows any text that the machine of a type puts on the wrong side.
    const DatatypeRef spelling = single_value(any_string(), choices.pick(family.second));
    expect_consistent({spelling, inside[0]}, {}, family.second);
    expect_consistent({spelling}, {inside[0]}, family.second);
  });
}

TEST(Examples, HaveDistinctValuesUntilThereAreNoMore) {
  constexpr std::size_t kMany = 300;
  const std::pair<const char*, std::size_t> rows[] = {
      {"ID", kMany},
      {"boolean", 2},
      {"byte minInclusive=120", 8},
      {"int minInclusive=-3 maxInclusive=3", 7},
      {"decimal minExclusive=0 maxExclusive=1", kMany},
      {"token pattern=[A-C]\\d{2}", kMany},
      {"token pattern=[ab]?", 3},
      {"date maxInclusive=1980-01-01", kMany},
      {"base64Binary length=1", 256},
      {"QName enumeration=p:a enumeration=q:a", 2},
      {"boolean list length=2", 4},
      {"int minExclusive=1 maxExclusive=2", 0}};
  for (const auto& [notation, expected] : rows) {
    const DatatypeRef tested = type(notation);
    Budget budget;
    std::set<std::string> keys;
    for (std::size_t index = 0; index < expected; ++index) {
      const Found found = std::get<Found>(example(tested, index, budget));
      EXPECT_TRUE(tested->accepts(found.text, found.bindings)) << notation;
      keys.insert(tested->key(found.text, found.bindings));
    }
    EXPECT_EQ(keys.size(), expected) << notation;
    EXPECT_EQ(std::holds_alternative<None>(example(tested, expected, budget)), expected < kMany)
        << notation;
  }
}

TEST(Samples, VaryWithTheSeedAlone) {
  Budget budget;
  for (const std::string& name : builtin_names()) {
    std::set<std::string> texts;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
      const Found found = std::get<Found>(sample(builtin(name), seed, budget));
      EXPECT_TRUE(builtin(name)->accepts(found.text, found.bindings)) << name;
      EXPECT_EQ(shown(sample(builtin(name), seed, budget)), shown(found));
      texts.insert(found.text);
    }
    EXPECT_GT(texts.size(), 1U) << name;
  }
}

TEST(Changes, AreTold) {
  const std::array<const char*, 3> rows[] = {
      {"int maxInclusive=999", "int maxInclusive=99", "maxInclusive is 99, was 999"},
      {"int minInclusive=0", "int minExclusive=0", "minExclusive 0 replaces minInclusive 0"},
      {"long", "int", "the type is xs:int, was xs:long"},
      {"token enumeration=x enumeration=y", "token enumeration=y", R"(value "x" was removed)"},
      {"string", "string pattern=a+", R"(pattern "a+" was added)"},
      {"int list", "byte list", "for the items, the type is xs:byte, was xs:int"},
      {"date or time or int", "date or int", "the value can no longer be a time"}};
  for (const auto& [before, now, sentence] : rows) {
    EXPECT_EQ(describe_change(*type(before), *type(now)), sentence);
  }
  const Literal witness{"abc", {}};
  EXPECT_EQ(describe_change(*type("string minLength=1"), *type("string maxLength=2"), &witness),
            "maxLength 2 was added");
}

TEST(Keys, MeanTheSameOnlyUnderLikeTypes) {
  EXPECT_TRUE(compare_values_alike(*type("byte"), *type("decimal")));
  EXPECT_TRUE(compare_values_alike(*dtd_type(DtdType::kId), *type("ID")));
  EXPECT_FALSE(compare_values_alike(*type("string"), *type("token")));
  EXPECT_FALSE(compare_values_alike(*type("int"), *type("token")));
}

}  // namespace
}  // namespace hedge::datatype
