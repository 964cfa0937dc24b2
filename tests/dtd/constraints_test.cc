// One case or more for each validity constraint of XML 1.0.
#include <gtest/gtest.h>

#include <array>
#include <vector>

#include "dtd/compile.h"
#include "dtd/validation.h"

namespace hedge::dtd {
namespace {

TEST(Declarations, BreakTheseRules) {
  const std::vector<std::array<std::string, 2>> cases{
      {"<!ELEMENT b (c, (d | e)*, c?)><!ATTLIST ghost x CDATA 'y'>", ""},
      {"<!ELEMENT a ANY>", "duplicate-declaration"},
      {"<!NOTATION n SYSTEM 'x'><!NOTATION n PUBLIC 'y'>", "duplicate-declaration"},
      {"<!ELEMENT b (#PCDATA | c | d | c)*>", "duplicate-name"},
      {"<!ATTLIST b x (y | z | y) #IMPLIED>", "duplicate-name"},
      {"<!ELEMENT b ((c, d) | (c, e))>", "nondeterministic-model"},
      {"<!ELEMENT b (c | c)>", "nondeterministic-model"},
      {"<!ATTLIST b x ID #IMPLIED><!ATTLIST b y ID #IMPLIED>", "repeated-attribute-type"},
      {"<!ATTLIST b x ID #IMPLIED x ID #IMPLIED>", ""},
      {"<!ATTLIST b x ID #FIXED 'y'>", "id-default"},
      {"<!ATTLIST b x NMTOKEN 'y z' y (p | q) 'r'>", "invalid-default invalid-default"},
      {"<!ATTLIST b x NOTATION (n) #IMPLIED>", "undeclared-notation"},
      {"<!ENTITY e SYSTEM 'x' NDATA n>", "undeclared-notation"},
      {"<!ATTLIST a x NOTATION (n) #IMPLIED><!NOTATION n SYSTEM ''>", "notation-on-empty"},
      {"<!ATTLIST b x NOTATION (n) #IMPLIED y NOTATION (n) #IMPLIED><!NOTATION n SYSTEM ''>",
       "repeated-attribute-type"},
      {"<!ATTLIST b x CDATA '&e;'><!ENTITY e ''>", "undeclared-entity"},
      {"%p;", "undeclared-entity"},
      {"<!ENTITY % p '(c,'><!ELEMENT b %p; d)>", "improper-nesting"},
      {"<!ENTITY % p 'ANY>'><!ELEMENT b %p;", "improper-nesting"},
      {"<!ENTITY % p 'IGNORE['><![%p; ]]>", "improper-nesting"},
      {"<!ENTITY % p '<!ELEMENT b'>%p; ANY>", "syntax"},
      {"<!ENTITY % p ']]>'><![INCLUDE[%p;", "syntax"},
  };
  for (const auto& [declarations, rules] : cases) {
    EXPECT_EQ(broken_rules("<!DOCTYPE a SYSTEM 'dtd'><a/>", "<!ELEMENT a EMPTY>" + declarations),
              rules)
        << declarations;
  }
}

constexpr std::string_view kLibrary = R"(
  <!ELEMENT a (b | c | d)*>
  <!ELEMENT b EMPTY>
  <!ELEMENT c ANY>
  <!ELEMENT d (#PCDATA | ghost)*>
  <!ATTLIST b id ID #IMPLIED refs IDREFS #IMPLIED picture ENTITY #IMPLIED>
  <!ATTLIST c size NMTOKEN #FIXED 'large'>
  <!ATTLIST d target IDREF 'top'>
  <!NOTATION png SYSTEM 'png'>
  <!ENTITY logo SYSTEM 'logo.png' NDATA png>
  <!ENTITY nothing ''>
  <!ENTITY space '&#32;'>
  <!ENTITY escaped-space '&#38;#32;'>)";

std::string rules_of(const std::string& body, const std::string& declaration = {}) {
  return broken_rules(declaration + "<!DOCTYPE a SYSTEM 'dtd'>" + body, kLibrary);
}

TEST(Documents, AreValid) {
  for (const char* const body : {
           "<a> <b></b>&space;&nothing;<!--x--><c size=' large '>text<a/></c></a>",
           "<a><b refs=' top  top' picture='logo'/><d/><b id='top'/></a>",
       }) {
    EXPECT_EQ(rules_of(body), "") << body;
  }
}

TEST(Documents, AreInvalid) {
  for (const char* const body : {
           "<a>&#32;</a>",
           "<a>&escaped-space;</a>",
           "<a><![CDATA[]]></a>",
           "<a><b> </b></a>",
           "<a><b><!--x--></b></a>",
           "<a><b><?p?></b></a>",
           "<a><b>&nothing;</b></a>",
           "<a><c><ghost/></c></a>",
           "<a><b id='top'/><d><ghost/></d></a>",
           "<a><c size='small'/></a>",
           "<a><b id='x'/><b id='x'/></a>",
           "<a><b id='x:y'/></a>",
           "<a><b refs='x'/></a>",
           "<a><d/></a>",
           "<a><b picture='space'/></a>",
           "<a xmlns='urn:x'/>",
           "<a><b xmlns:xml='http://www.w3.org/XML/1998/namespace'/></a>",
       }) {
    const std::string rules = rules_of(body);
    EXPECT_NE(rules, "") << body;
    EXPECT_NE(rules, "syntax") << body;
  }
  EXPECT_EQ(rules_of("<b/>"), "wrong-root");
  EXPECT_EQ(rules_of("<a>&unknown;</a>"), "undeclared-entity");
}

TEST(Documents, ThatSayStandaloneMustBe) {
  const std::string standalone = "<?xml version='1.0' standalone='yes'?>";
  EXPECT_EQ(rules_of("<a><b id='x'/><c size='large'> </c></a>", standalone), "");
  EXPECT_EQ(rules_of("<a> <b/> </a>", standalone), "not-standalone");
  EXPECT_EQ(rules_of("<a><c/><c/></a>", standalone), "not-standalone");
  EXPECT_EQ(rules_of("<a><b id=' x'/></a>", standalone), "not-standalone");
  EXPECT_EQ(rules_of("<a>&nothing;</a>", standalone), "syntax");
}

TEST(ReadSchema, WarnsOfAnEmptyFile) {
  Diagnostics diagnostics;
  Budget budget;
  read_schema(xml::Source::borrowed("", "dtd"), xml::Resolver(), diagnostics, budget);
  EXPECT_EQ(diagnostics.kept().at(0).rule, "no-elements");
}

TEST(ReadSchema, KeepsPositionsAndNamespaces) {
  Diagnostics diagnostics;
  Budget budget;
  const schema::Schema schema = read_schema(
      xml::Source::borrowed("<!ELEMENT p:a (b)>\n<!ATTLIST p:a\n xmlns:p CDATA #FIXED 'u'>", "dtd"),
      xml::Resolver(), diagnostics, budget);
  ASSERT_EQ(schema.roots.size(), 1U);
  const schema::ElementType& root = schema.elements[schema.roots[0]];
  EXPECT_TRUE(root.names.contains({"", "p:a"}));
  const schema::AttributeUse use = schema.contents[root.content].attributes.at(0);
  EXPECT_EQ(to_string(schema.attributes[use.rule].position), "dtd:3:2");
  EXPECT_EQ(schema.prefixes.at(0).prefix + "=" + schema.prefixes.at(0).uri, "p=u");
}

}  // namespace
}  // namespace hedge::dtd
