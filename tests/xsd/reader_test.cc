// What the cases cannot express: sets of sources and hints, limits, the shape of the result.
#include "xsd/reader.h"

#include <gtest/gtest.h>

#include "support/scratch_folder.h"
#include "validate/validator.h"

namespace hedge::xsd {
namespace {

std::string schema_text(const std::string& body, const std::string& attributes = "") {
  return "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' " + attributes + ">" + body +
         "</xs:schema>";
}

// `pattern` for each number from 1 to `count`, which replaces '#'; the one before replaces '%'.
std::string chain(std::size_t count, std::string_view pattern) {
  std::string text;
  for (std::size_t number = 1; number <= count; ++number) {
    for (const char character : pattern) {
      if (character == '#' || character == '%') {
        text += std::to_string(character == '#' ? number : number - 1);
      } else {
        text += character;
      }
    }
  }
  return text;
}

class Reader : public ::testing::Test {
 protected:
  std::optional<schema::Schema> read(const SchemaSet& set) {
    return read_schema(set, xml::Resolver(options), diagnostics, budget);
  }
  std::optional<schema::Schema> read_body(const std::string& body) {
    return read({.sources = {xml::Source::memory(schema_text(body), "s.xsd")}});
  }
  bool accepts(const std::optional<schema::Schema>& schema, std::string_view document) {
    return validate::validate_text(schema.value(), document, budget).empty();
  }

  xml::ResolverOptions options{.system_catalogs = xml::SystemCatalogs::kIgnore};
  Diagnostics diagnostics;
  Budget budget;
  testing::ScratchFolder folder;
};

TEST_F(Reader, AnEmptySetHasTheBuiltInTypes) {
  const auto schema = read({});
  EXPECT_FALSE(accepts(schema, "<a/>"));
  EXPECT_TRUE(accepts(schema,
                      "<a xmlns:xs='http://www.w3.org/2001/XMLSchema' xsi:type='xs:int'"
                      " xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>1</a>"));
}

TEST_F(Reader, HintsAddOnlyNamespacesThatTheSourcesLack) {
  const std::string other =
      folder.write("o.xsd", schema_text("<xs:element name='b'/>", "targetNamespace='o'"));
  const auto schema = read({{xml::Source::memory(schema_text("<xs:element name='a'/>"), "s.xsd")},
                            {{"", {folder.path_of("missing.xsd")}}, {"o", {other}}}});
  EXPECT_TRUE(accepts(schema, "<a/>"));
  EXPECT_TRUE(accepts(schema, "<b xmlns='o'/>"));
}

TEST_F(Reader, AMissingSourceOrHintIsAnAccessError) {
  const std::string missing = folder.path_of("missing.xsd");
  EXPECT_THROW(read({.sources = {xml::Source::file(missing)}}), AccessError);
  EXPECT_THROW(read({.hints = {{"", {missing}}}}), AccessError);
}

TEST_F(Reader, AnUntrustedDocumentCannotHintAtFilesButASchemaCanIncludeThem) {
  options.trust = xml::Trust::kUntrusted;
  const std::string part = folder.write("part.xsd", schema_text("<xs:element name='a'/>"));
  EXPECT_THROW(read({.hints = {{"", {part}}}}), AccessError);
  EXPECT_TRUE(accepts(read_body("<xs:include schemaLocation='" + part + "'/>"), "<a/>"));
}

TEST_F(Reader, ACatalogGivesAnImportItsLocation) {
  folder.write("o.xsd", schema_text("<xs:element name='b'/>", "targetNamespace='urn:o'"));
  options.catalogs = {folder.write("catalog.xml",
                                   "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>"
                                   "<uri name='urn:o' uri='o.xsd'/></catalog>")};
  EXPECT_TRUE(accepts(read_body("<xs:import namespace='urn:o'/>"), "<b xmlns='urn:o'/>"));
}

TEST_F(Reader, OfTwoImportsThatClashTheFirstWins) {
  std::string imports;
  for (const std::string type : {"int", "date"}) {
    const std::string text =
        schema_text("<xs:element name='b' type='xs:" + type + "'/>", "targetNamespace='o'");
    imports +=
        "<xs:import namespace='o' schemaLocation='" + folder.write(type + ".xsd", text) + "'/>";
  }
  EXPECT_TRUE(accepts(read_body(imports), "<b xmlns='o'>1</b>"));
  ASSERT_EQ(diagnostics.kept().size(), 1U);
  EXPECT_EQ(diagnostics.kept()[0].rule, "imported-twice");
}

TEST_F(Reader, OtherDocumentsAreIllegalSchemas) {
  EXPECT_FALSE(read({.sources = {xml::Source::memory("<schema", "broken.xsd"),
                                 xml::Source::memory("<schema/>", "other.xsd")}}));
  ASSERT_EQ(diagnostics.error_count(), 2U);
  EXPECT_EQ(diagnostics.kept().back().rule, "not-a-schema");
}

TEST_F(Reader, LongChainsOfReferencesNeedNoStack) {
  constexpr std::size_t kLength = 1500;
  const auto schema = read_body(
      "<xs:complexType name='T0'/><xs:attributeGroup name='A0'/><xs:element name='e0' type='T0'/>" +
      chain(kLength,
            "<xs:complexType name='T#'><xs:complexContent><xs:restriction base='T%'/>"
            "</xs:complexContent></xs:complexType>"
            "<xs:attributeGroup name='A#'><xs:attributeGroup ref='A%'/></xs:attributeGroup>"
            "<xs:element name='e#' substitutionGroup='e%'/>"));
  EXPECT_TRUE(accepts(schema, "<e1500/>"));
}

TEST_F(Reader, GroupsThatNestTooDeepOrDoubleAtEachLevelReachALimit) {
  const std::string first =
      "<xs:group name='G0'><xs:sequence><xs:element name='x'/></xs:sequence></xs:group>";
  const auto user = [](const std::string& group) {
    return "<xs:element name='a'><xs:complexType><xs:group ref='" + group +
           "'/></xs:complexType></xs:element>";
  };
  EXPECT_THROW(read_body(first + user("G1100") +
                         chain(1100,
                               "<xs:group name='G#'><xs:sequence><xs:group ref='G%'/>"
                               "</xs:sequence></xs:group>")),
               LimitReached);
  EXPECT_THROW(read_body(first + user("G80") +
                         chain(80,
                               "<xs:group name='G#'><xs:sequence><xs:group ref='G%'/>"
                               "<xs:group ref='G%'/></xs:sequence></xs:group>")),
               LimitReached);
}

TEST_F(Reader, ElementsOfOneTypeShareItsContentAndKeepTheirPositions) {
  const schema::Schema schema = read_body(
                                    "\n<xs:complexType name='T'/>"
                                    "\n<xs:element name='a' type='T'/>"
                                    "\n<xs:element name='b' type='T'/>")
                                    .value();
  ASSERT_EQ(schema.roots.size(), 2U);
  const schema::ElementType& first = schema.elements[schema.roots[0]];
  const schema::ElementType& second = schema.elements[schema.roots[1]];
  EXPECT_EQ(first.content, second.content);
  EXPECT_EQ(first.instance->types, second.instance->types);
  EXPECT_EQ(second.position.line, 4U);
  EXPECT_EQ(schema.contents[first.content].name, "T");
  EXPECT_EQ(schema.contents[first.content].position.line, 2U);
  ASSERT_EQ(schema.prefixes.size(), 1U);
  EXPECT_EQ(schema.prefixes[0].prefix, "xs");
}

}  // namespace
}  // namespace hedge::xsd
