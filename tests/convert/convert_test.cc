#include "convert/convert.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <map>
#include <set>

#include "compare/inclusion.h"
#include "random_schemas/languages.h"
#include "validate/validator.h"

namespace hedge::convert {
namespace {

using compare::Regard;
using compare::Verdict;
using schema::Schema;
using Rules = std::set<std::string>;

Schema read(std::string_view extension, const std::string& text) {
  Diagnostics diagnostics;
  std::optional<Schema> schema = testing::read_schema(extension, text, diagnostics);
  if (!schema) throw std::runtime_error(to_string(diagnostics.kept().back()) + '\n' + text);
  return std::move(*schema);
}

struct Result {
  std::string text;
  Rules warnings;
};

Result convert(const Schema& schema, std::string_view extension, std::string element = {}) {
  const std::map<std::string_view, Format> formats{{"rng", Format::kRelaxNg},
                                                   {"rnc", Format::kRelaxNgCompact},
                                                   {"ha", Format::kHedgeAutomaton},
                                                   {"tmb", Format::kTimbuk},
                                                   {"dot", Format::kGraphviz}};
  Result result;
  Diagnostics diagnostics([&](const Diagnostic& found) { result.warnings.insert(found.rule); });
  Budget budget;
  result.text = write(schema, {formats.at(extension), std::move(element)}, budget, diagnostics);
  return result;
}

void expect_inclusion(const Schema& smaller, const Schema& larger, Regard identity,
                      Verdict expected) {
  Budget budget;
  const compare::Comparison comparison =
      compare::check_inclusion(smaller, larger, {.identity = identity}, budget);
  EXPECT_EQ(comparison.verdict, expected)
      << (comparison.changes.empty() ? "" : comparison.changes.front().witness)
      << (comparison.doubts.empty() ? "" : comparison.doubts.front().message);
}

std::string xsd(std::string_view body) {
  return fmt::format(
      "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:t='urn:t' targetNamespace='urn:t'>{}"
      "</schema>",
      body);
}

std::string of_type(std::string_view type) { return fmt::format("ha 1 root a a(<{}>)", type); }

struct RoundTrip {
  std::string extension;
  std::string source;
  Rules lost_in_relaxng;
};

// The .ha result is equivalent. The RELAX NG result is so too, or warns and allows more.
void check(const RoundTrip& trip) {
  const Schema schema = read(trip.extension, trip.source);
  for (const std::string format : {"ha", "rng", "rnc"}) {
    const Result result = convert(schema, format);
    SCOPED_TRACE(trip.source + '\n' + result.text);
    EXPECT_EQ(result.warnings, format == "ha" ? Rules() : trip.lost_in_relaxng);
    const Schema back = read(format, result.text);
    expect_inclusion(schema, back, Regard::kCounted, Verdict::kIncluded);
    expect_inclusion(back, schema, Regard::kCounted,
                     result.warnings.empty() ? Verdict::kIncluded : Verdict::kNotIncluded);
  }
}

TEST(RoundTrips, Models) {
  const RoundTrip trips[] = {
      {"ha", "ha 1 root a a(b{3,21}, (c, b?){2,}) b() c()"},
      {"ha", "ha 1 root a a(@x, ((b, c?) & b+ & text & text)) b() c()"},
      {"ha", "ha 1 root a a(((@x, b) | c) & b) b() c()", {"interleave-widened"}},
      {"ha", "ha 1 root a a(<any>, b) b()", {"text-made-optional"}},
      {"ha", "ha 1 root a a(b?) [blanks = forbidden] b()", {"blanks-allowed"}},
      {"ha", "ha 1 root a a(b{200000,300000}) b()", {"counter-widened"}},
      {"ha", "ha 1 root nothing"},
      {"ha", R"(ha 1 root \text text(element, start?) element() start())"},
      {"rnc",
       "default namespace = 'urn:d' namespace n = 'urn:n' namespace l = ''\n"
       "element a | (* - ((n:* - n:in) | l:* | b)) { attribute * - (x | n:*) { text }*, "
       "(attribute x { xsd:QName 'n:q' | xsd:QName 'l:r' } | element b { xsd:QName 'd' }) }"},
      {"dtd",
       "<!ELEMENT a (#PCDATA | p:b)*> <!ELEMENT p:b EMPTY>"
       "<!ATTLIST a xmlns CDATA #FIXED 'urn:d' xmlns:p CDATA #FIXED 'urn:p'>"
       "<!ATTLIST p:b k (one | t.wo) 'one' s NMTOKENS #FIXED 'x  y' xml:lang NMTOKEN #IMPLIED>"},
      {"dtd",
       "<!ELEMENT a (a*)> <!ATTLIST a id ID #IMPLIED to IDREFS #IMPLIED>",
       {"ids-unchecked"}},
  };
  for (const RoundTrip& trip : trips) check(trip);
}

// Any document element can name xs:ID as its type.
TEST(RoundTrips, XmlSchema) {
  const RoundTrip trips[] = {
      {"xsd",
       xsd("<element name='a' type='t:B' nillable='true'/>"
           "<complexType name='B' abstract='true'><attribute name='x' type='int'/></complexType>"
           "<complexType name='D'><complexContent><extension base='t:B'><sequence>"
           "<element name='n' type='byte' default='1'/><element name='f' type='byte' fixed='2'/>"
           "</sequence><anyAttribute processContents='skip'/></extension></complexContent>"
           "</complexType>"),
       {"ids-unchecked"}},
      {"xsd",
       xsd("<element name='a'><complexType><sequence><element name='b' maxOccurs='2'>"
           "<complexType><attribute name='k' type='int'/></complexType></element></sequence>"
           "</complexType><unique name='u'><selector xpath='.//b'/><field xpath='@k'/></unique>"
           "</element>"),
       {"identity-constraint-dropped", "ids-unchecked"}},
  };
  for (const RoundTrip& trip : trips) check(trip);
}

TEST(RoundTrips, Datatypes) {
  for (const char* exact : {
           "decimal[minExclusive = 0, maxInclusive = 9.5, totalDigits = 2]",
           R"(string[whiteSpace = collapse, maxLength = 3][pattern = '[a-c\s]+'][pattern = 'a.*'])",
           R"(int[enumeration = 1, enumeration = 20][pattern = '\d\d'])",
           R"(string "'\"\n\\x{41}" | "b" | boolean "1")",
           "list(union(int, boolean))[minLength = 2, maxLength = 3]",
           R"(list(int)[enumeration = "1 2", enumeration = 3])",
           "union(boolean, int)[enumeration = 01, enumeration = 5]",
           "union(int, NCName)[pattern = '..']",
           R"((int | NCName) - ("if" | (int[maxInclusive = 5] - int "3")))",
           R"(tokens((<int>, <"m" | "ft">)+ | empty))",
           "NMTOKENS[maxLength = 2]",
           "nothing",
       }) {
    check({"ha", of_type(exact)});
  }
  for (const char* wider :
       {"list(int)[pattern = '1.*']", "token - list(int)", R"(list(int) - "1")"}) {
    check({"ha", of_type(wider), {"datatype-widened"}});
  }
}

TEST(RelaxNg, ReadsLikeASchemaThatSomeoneWrote) {
  const Schema schema = read("ha", R"(ha 1 default namespace = "urn:d" root order
      order(@currency<"EUR" | "USD">?, line{1,2}) line(<int[maxInclusive = 99]>))");
  EXPECT_EQ(convert(schema, "rnc").text, R"(default namespace = "urn:d"

start = order

order = element order { attribute currency { "EUR" | "USD" }?, line, line? }

line.value = xsd:int { maxInclusive = "99" }

line = element line { line.value }
)");
}

TEST(RelaxNg, CountersTakeLogarithmicSpace) {
  EXPECT_LT(convert(read("ha", "ha 1 root a a(b{777,99999}) b()"), "rnc").text.size(), 4000U);
}

TEST(RelaxNg, KeepsIdTypesOnlyWhereDtdCompatibilityAllows) {
  const auto keeps = [](const std::string& rules) {
    return convert(read("ha", "ha 1 root a " + rules), "rnc").text.find("xsd:ID") !=
           std::string::npos;
  };
  EXPECT_TRUE(keeps("a(@id<ID>)"));
  EXPECT_FALSE(keeps("a(@id<ID>, b?) b = *(@**)"));
}

TEST(RelaxNg, WarnsOfAPrefixThatADtdLeavesUnbound) {
  const Schema schema = read("dtd", "<!ELEMENT a EMPTY> <!ATTLIST a p:x CDATA #IMPLIED>");
  EXPECT_EQ(convert(schema, "rng").warnings, Rules{"unbound-prefix"});
}

TEST(Timbuk, KeepsRankedTrees) {
  const Schema schema = read("rnc", "start = n n = element f { n, n? } | element a { empty }");
  const Result result = convert(schema, "tmb");
  EXPECT_EQ(result.warnings, Rules());
  expect_inclusion(schema, read("tmb", result.text), Regard::kCounted, Verdict::kIncluded);
  expect_inclusion(read("tmb", result.text), schema, Regard::kCounted, Verdict::kIncluded);
}

TEST(Timbuk, EncodesUnrankedTrees) {
  const Result result =
      convert(read("rnc", "element a { attribute x { text }, element b { empty }+ }"), "tmb");
  EXPECT_EQ(result.warnings, (Rules{"curried-encoding", "structure-only"}));
  const Schema encoded = read("tmb", result.text);
  Budget budget;
  EXPECT_TRUE(validate::validate_text(encoded, "<apply><apply><a/><b/></apply><b/></apply>", budget)
                  .empty());
  EXPECT_FALSE(validate::validate_text(encoded, "<a/>", budget).empty());
}

TEST(Graphviz, DrawsTheChosenModel) {
  const Schema schema = read("ha", "ha 1 root a a(b) b(@x?, (c | d), c{1,999}) c() d()");
  const std::string picture = convert(schema, "dot", "b").text;
  for (const char* label : {R"("c | d")", R"("c{1,999}")", "@x?", "doublecircle"}) {
    EXPECT_NE(picture.find(label), std::string::npos) << label << '\n' << picture;
  }
  EXPECT_THROW(convert(schema, "dot", "e"), AccessError);
}

// The validator is the judge here, so this holds apart from the comparison of schemas.
void check_random_round_trips(const testing::Language& language, std::size_t runs) {
  std::size_t valid = 0;
  testing::check_property(runs, [&](testing::Choices& choices) {
    testing::Genome genome(choices);
    const std::string source = language.random_schema(genome);
    Diagnostics ignored;
    const std::optional<Schema> schema = testing::read_schema(language.extension, source, ignored);
    if (!schema) return;
    const std::string format = choices.pick(std::initializer_list<const char*>{"rnc", "rng", "ha"});
    Result result = convert(*schema, format);
    for (const char* rule : {"ids-unchecked", "identity-constraint-dropped"})
      result.warnings.erase(rule);
    const Schema back = read(format, result.text);
    const validate::Options options{format == "ha" ? validate::Identity::kChecked
                                                   : validate::Identity::kIgnored};
    validate::Validator before(*schema, options);
    validate::Validator after(back, options);
    for (const std::string& document : probe_documents(*schema, language, choices)) {
      // A DTD's names are literal, and those of RELAX NG are not.
      if (language.extension == "dtd" && document.find("xmlns") != std::string::npos) continue;
      Budget budget;
      const bool is_valid = before.validate_text(document, budget).empty();
      if (is_valid) ++valid;
      if (!is_valid && !result.warnings.empty()) continue;
      ASSERT_EQ(after.validate_text(document, budget).empty(), is_valid) << source << '\n'
                                                                         << document << '\n'
                                                                         << result.text;
    }
  });
  EXPECT_GT(valid, runs * 3);
}

TEST(RandomRoundTrips, Dtd) { check_random_round_trips(testing::dtd_language(), 12); }
TEST(RandomRoundTrips, Xsd) { check_random_round_trips(testing::xsd_language(), 8); }
TEST(RandomRoundTrips, RelaxNg) { check_random_round_trips(testing::relaxng_language(), 15); }

}  // namespace
}  // namespace hedge::convert
