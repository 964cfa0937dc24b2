#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "datatype/calendar.h"
#include "support/property.h"
#include "types.h"

namespace hedge::datatype {
namespace {

using Texts = std::vector<const char*>;

struct Membership {
  const char* type;
  Texts accepted;
  Texts rejected;
};

void expect_members(const DatatypeRef& tested, const Membership& row) {
  for (const char* text : row.accepted) {
    EXPECT_TRUE(tested->accepts(text, test_scope())) << row.type << ": " << text;
  }
  for (const char* text : row.rejected) {
    EXPECT_FALSE(tested->accepts(text, test_scope())) << row.type << ": " << text;
    EXPECT_NE(tested->explain(text, test_scope()).find(" is not "), std::string::npos) << text;
  }
}

void expect_members(std::initializer_list<Membership> rows) {
  for (const Membership& row : rows) expect_members(type(row.type), row);
}

TEST(Builtins, HaveTheirLexicalSpaces) {
  expect_members({
      {"boolean", {"true", " 0\n"}, {"", "TRUE", "01"}},
      {"decimal", {"7.", "-.5", "+003.100"}, {"", ".", "1e3", "1 0", "-"}},
      {"byte", {"-128", "+0127"}, {"128", "-129", "1.0"}},
      {"unsignedLong", {"18446744073709551615", "-0"}, {"18446744073709551616", "-1"}},
      {"double", {"1e999", "-1.E-999", "+.5", "NaN", "-INF"}, {"+INF", "inf", "1e", "e1", "0x1"}},
      {"duration", {"-P3Y", "PT0.5S", "P1M2DT3M"}, {"P", "PT", "P1DT", "P1S", "P1D2M", "P1.5D"}},
      {"dateTime",
       {"2024-02-29T24:00:00", "-0044-03-15T12:00:00.25-14:00", "12345-01-01T00:00:00Z"},
       {"1900-02-29T00:00:00", "0000-01-01T00:00:00", "02024-01-01T00:00:00", "2024-01-01T24:00:01",
        "2024-01-01T00:00:00+14:01", "2024-01-01T00:00:00."}},
      {"gMonthDay", {"--02-29"}, {"--02-30", "--04-31"}},
      {"gMonth", {"--07", "--07-05:00"}, {"--07--", "--13"}},
      {"hexBinary", {"", "0aF9"}, {"abc", "0a 0b"}},
      {"base64Binary", {"", "SGk=", "S G\nk =", "SA= ="}, {"SGl=", "SGk", "=", "S===", "SA==SA=="}},
      {"anyURI", {"", "a b", "urn:x:y", "../é?q=1#top", "a/b:c"}, {"%4", "#a#b", "1a:b", "x:"}},
      {"QName", {"a", "p:a", "xml:lang"}, {"", "r:a", "p:", "xmlns:a", "p:a:b"}},
      {"language", {"de", "zh-Hant-TW"}, {"", "de_DE", "abcdefghi"}},
      {"NCName", {"é-1", " a "}, {"a:b", "1", "a b"}},
      {"IDREFS", {"a\tb"}, {"", "a 1"}},
  });
}

TEST(Builtins, FormOneHierarchy) {
  EXPECT_EQ(builtin_names().size(), 45U);
  for (const std::string& name : builtin_names()) {
    EXPECT_EQ(builtin(name)->description().builtin, name);
    EXPECT_EQ(builtin(builtin_base(name)) == nullptr, name == "anySimpleType") << name;
  }
  EXPECT_EQ(builtin("dateTimeStamp"), nullptr);
  EXPECT_TRUE(builtin("token")->accepts_everything());
  EXPECT_FALSE(builtin("anyURI")->accepts_everything());
}

TEST(Facets, NarrowTheirBase) {
  expect_members({
      {"string minLength=2 maxLength=3", {"é😀", "😀😀😀", "  "}, {"😀", "abcd"}},
      {"token length=3", {" a \n b "}, {"ab "}},
      {"normalizedString enumeration=a~b", {"a\tb"}, {"a  b"}},
      {"string enumeration=~a enumeration=b / whiteSpace=collapse", {" b"}, {" a", "a"}},
      {"string pattern=a+ pattern=b+ / pattern=..", {"aa", "bb"}, {"a", "ab"}},
      {"base64Binary length=2", {"SGk="}, {"SA==", "SGkh"}},
      {"QName length=1 enumeration=p:long", {"p:long"}, {"q:long", "long"}},
      {"decimal totalDigits=3 fractionDigits=2", {"001.2300", "999"}, {"1000", "0.001", "12.34"}},
      {"decimal maxExclusive=1000000000000000000000000000000.5",
       {"1000000000000000000000000000000.49"},
       {"1000000000000000000000000000000.50"}},
      {"int enumeration=7", {"+07"}, {"70"}},
      {"float maxInclusive=1", {"1.00000001", "-INF"}, {"1.0000001", "NaN"}},
      {"double minExclusive=0", {"1e-323", "1e999"}, {"1e-999", "-0"}},
      {"double enumeration=NaN enumeration=0", {"NaN", "-0.0"}, {"INF"}},
      {"dateTime minInclusive=2020-01-01T00:00:00Z",
       {"2019-12-31T19:00:00-05:00", "2020-01-01T14:00:01", "99999999999999999999-01-01T00:00:00"},
       {"2020-01-01T14:00:00", "-2021-01-01T00:00:00Z"}},
      {"dateTime enumeration=0001-01-01T01:00:00Z", {"-0001-12-31T23:00:00-02:00"}, {}},
      {"time enumeration=00:00:00", {"24:00:00"}, {"00:00:00Z"}},
      {"duration maxInclusive=P1M", {"P27D", "P0Y1M", "-P1Y"}, {"P28D", "P30D", "P32D"}},
      {"int list length=2 pattern=1.*", {" 1\n2 "}, {"1", "2 1", "1 x"}},
      {"int list enumeration=1~2", {"01 +2"}, {"2 1", "1"}},
      {"int or token then enumeration=1 enumeration=x", {"01", " x"}, {"1.0"}},
      {"int or string then pattern=\\d|~x", {" 1 ", " x"}, {"x"}},
  });
}

TEST(Facets, BreakRules) {
  const std::pair<const char*, const char*> rows[] = {
      {"int length=1", "inapplicable-facet"},
      {"boolean enumeration=true", "inapplicable-facet"},
      {"int or date then whiteSpace=collapse", "inapplicable-facet"},
      {"string maxLength=1 maxLength=1", "duplicate-facet"},
      {"string length=-1", "bad-facet-value"},
      {"decimal totalDigits=0", "bad-facet-value"},
      {"int minInclusive=1.5", "bad-facet-value"},
      {"byte enumeration=200", "bad-facet-value"},
      {"string whiteSpace=trim", "bad-facet-value"},
      {"string pattern=(", "bad-pattern"},
      {"token whiteSpace=replace", "facet-widens-base"},
      {"byte maxInclusive=128", "facet-widens-base"},
      {"int maxExclusive=5 / maxInclusive=5", "facet-widens-base"},
      {"string minLength=2 / minLength=1", "facet-widens-base"},
      {"string length=2 / length=1", "facet-widens-base"},
      {"integer fractionDigits=1", "fixed-facet"},
      {"int maxInclusive!=5 / maxInclusive=4", "fixed-facet"},
      {"string minLength=3 maxLength=2", "conflicting-facets"},
      {"string length=3 minLength=2", "conflicting-facets"},
      {"decimal totalDigits=2 fractionDigits=3", "conflicting-facets"},
      {"int minInclusive=1 minExclusive=0", "conflicting-facets"},
      {"int minInclusive=1 maxExclusive=1", "conflicting-facets"},
      {"int minInclusive=1 / maxExclusive=1", "conflicting-facets"},
      {"int maxExclusive=5 / maxExclusive=5", ""},
      {"string minLength=1 / length=3", ""},
      {"decimal fractionDigits=5 / totalDigits=3 fractionDigits=2", ""},
      {"int pattern=0\\d / maxInclusive=5", ""}};
  for (const auto& [notation, rule] : rows) {
    Diagnostics diagnostics;
    EXPECT_NE(type(notation, diagnostics), nullptr);
    EXPECT_EQ(diagnostics.has_errors() ? diagnostics.kept()[0].rule : "", rule) << notation;
  }
}

TEST(Facets, IntersectPatternsInRelaxNg) {
  Diagnostics diagnostics;
  const std::vector<FacetSource> facets = {
      {FacetKind::kPattern, "a.*"}, {FacetKind::kPattern, ".*b"}, {FacetKind::kEnumeration, "ab"}};
  expect_members(restrict(any_string(), facets, diagnostics, "", Dialect::kRelaxNg),
                 {"two patterns", {"acb"}, {"a", "b"}});
  EXPECT_EQ(diagnostics.error_count(), 1U);
}

TEST(Sets, Combine) {
  const std::vector<std::string> words = {"on", "off"};
  expect_members(dtd_enumeration(words), {"DTD enumeration", {" on "}, {"\ton", "of"}});
  expect_members(dtd_type(DtdType::kNmtokens), {"NMTOKENS", {"a:b  1"}, {"", "a\tb"}});
  expect_members(except(type("NCName"), type("token enumeration=no")),
                 {"except", {"n"}, {" no", "1"}});
  expect_members(blank_strings(), {"blank", {"", " \n"}, {"a"}});
  expect_members(nothing(), {"nothing", {}, {""}});
  EXPECT_EQ(single_value(type("int"), "x"), nullptr);

  TokenPattern pairs;
  pairs.root =
      pairs.one_or_more(pairs.sequence({pairs.token(type("NCName")), pairs.token(type("int"))}));
  const DatatypeRef list = token_list(pairs);
  expect_members(list, {"token list", {"a 1", " a 1\nb 2"}, {"", "a", "a b", "a 1 b"}});
  EXPECT_EQ(
      list->explain("a 1 b"),
      R"("a 1 b" is not allowed: item 4 is missing: an integer from -2147483648 to 2147483647)");
}

TEST(Sets, MergeValuesIntoOneEnumeration) {
  std::vector<DatatypeRef> options;
  options.reserve(3000);
  for (int number = 0; number < 3000; ++number) {
    options.push_back(single_value(builtin("token"), "v" + std::to_string(number % 2000)));
  }
  const DatatypeRef merged = any_of(options);
  EXPECT_EQ(merged->description().enumeration.value_or(std::vector<Literal>()).size(), 2000U);
  expect_members(merged, {"merged", {" v1999"}, {"v2000"}});
}

TEST(Sets, StopAtTheNestingLimit) {
  DatatypeRef nested = builtin("int");
  for (std::size_t depth = 1; depth < kDeepestNesting; ++depth) nested = make_union({nested});
  EXPECT_TRUE(nested->accepts("1"));
  EXPECT_THROW(make_union({nested}), LimitReached);
}

TEST(Sets, RenameNamespaces) {
  const DatatypeRef renamed =
      rename_namespace(type("QName enumeration=p:a list"), "urn:p", "urn:q");
  EXPECT_EQ(*renamed, *type("QName enumeration=q:a list"));
  EXPECT_EQ(rename_namespace(renamed, "urn:p", "urn:r"), renamed);
}

TEST(Values, HaveKeys) {
  const auto key = [](const char* notation, const char* text) {
    return type(notation)->key(text, test_scope());
  };
  EXPECT_EQ(key("byte", "+01"), key("decimal", "1.0"));
  EXPECT_EQ(key("token", " a "), key("anySimpleType", "a"));
  EXPECT_EQ(key("duration", "P1Y1D"), key("duration", "P12MT24H"));
  EXPECT_EQ(key("hexBinary", "aB"), key("hexBinary", "Ab"));
  EXPECT_EQ(key("date or int", "1"), key("int", "1"));
  EXPECT_NE(key("string", "1"), key("int", "1"));
  EXPECT_NE(key("float", "1"), key("double", "1"));
  EXPECT_NE(key("int list", "1"), key("int", "1"));
  EXPECT_NE(key("QName", "p:a"), key("QName", "q:a"));
  EXPECT_NE(key("string", "a") + key("string", "b"), key("string", "ab") + key("string", ""));
}

TEST(Values, GiveTokensTheirRoles) {
  const DatatypeRef references = make_list(type("int or IDREF"));
  EXPECT_TRUE(references->may_have(Role::kIdRef));
  EXPECT_FALSE(references->may_have(Role::kId));
  std::vector<Token> tokens;
  references->append_tokens(" a 1\nb", no_namespaces(), tokens);
  ASSERT_EQ(tokens.size(), 2U);
  EXPECT_EQ(tokens[1].text, "b");
  EXPECT_EQ(tokens[1].role, Role::kIdRef);
}

TEST(Types, AreEqualByStructure) {
  const DatatypeRef one = type("int minInclusive=01 / enumeration=2 enumeration=3");
  const DatatypeRef other = with_name(type("int enumeration=3 enumeration=+2 minInclusive=1"), "n");
  EXPECT_EQ(*one, *other);
  EXPECT_EQ(one->hash(), other->hash());
  EXPECT_NE(*type("ID"), *type("NCName"));
  EXPECT_NE(*type("integer"), *type("decimal fractionDigits=0"));
}

TEST(Messages, NameValueTypeAndFacet) {
  EXPECT_EQ(with_name(type("int maxInclusive=99"), "Quantity")->explain(" 120"),
            R"("120" is not a valid Quantity: it must be at most 99 (maxInclusive))");
  EXPECT_EQ(
      type("token enumeration=open enumeration=paid")->explain("payd"),
      R"("payd" is not allowed: it must be "open" or "paid" (enumeration); did you mean "paid"?)");
  EXPECT_EQ(
      type("token length=2")->explain("abc"),
      R"("abc" is not an allowed xs:token: it has 3 characters and must have exactly 2 (length))");
  EXPECT_EQ(type("QName")->explain("r:a"),
            R"("r:a" is not a valid xs:QName: the prefix "r" is not declared)");
  EXPECT_EQ(type("date minInclusive=2020-01-01 or token enumeration=never")->expectation(),
            R"(a date that is no earlier than 2020-01-01 or "never")");
}

TEST(Messages, PointIntoAPattern) {
  Diagnostics diagnostics;
  type("string pattern=é]b", diagnostics);
  EXPECT_EQ(diagnostics.kept().at(0).message,
            R"-(the pattern "é]b" is malformed: "]" must be written "\]" here (at character 2))-");
}

TEST(Decimals, AgreeWithMachineIntegers) {
  testing::check_property(300, [](testing::Choices& choices) {
    const auto draw = [&] { return static_cast<std::int64_t>(choices.below(20'000)) - 10'000; };
    const std::int64_t left = draw();
    const std::int64_t right = draw();
    const auto divisor = static_cast<std::int64_t>(choices.between(1, 500));
    EXPECT_EQ((Decimal(left).half() + Decimal(right).half()) * 2, Decimal(left + right));
    EXPECT_EQ(Decimal(left).half() < Decimal(right).half(), left < right);
    const auto [quotient, remainder] = Decimal(left).divide(divisor);
    EXPECT_EQ(remainder, (left % divisor + divisor) % divisor);
    EXPECT_EQ(quotient, Decimal((left - remainder) / divisor));
  });
}

TEST(Calendar, ReadsWhatItWrites) {
  testing::check_property(300, [](testing::Choices& choices) {
    const auto days = static_cast<std::int64_t>(choices.below(8'000'000)) - 4'000'000;
    const Decimal instant = Decimal(days * 86'399).half();
    const std::string text = spell_moment(Primitive::kDateTime, instant);
    EXPECT_EQ(parse_moment(Primitive::kDateTime, text).value_or(Moment()).seconds, instant) << text;
  });
}

}  // namespace
}  // namespace hedge::datatype
