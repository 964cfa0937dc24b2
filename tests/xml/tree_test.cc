// Our own tree, XInclude, and libxml2's tree as a source of events.
#include "xml/tree.h"

#include <gtest/gtest.h>
#include <libxml/parser.h>

#include <memory>

#include "xml/host_document.h"
#include "xml/transcript.h"

namespace hedge::xml {
namespace {

Tree tree_of(std::string_view text, const TreeOptions& options = {}, const Limits& limits = {}) {
  Budget budget(limits);
  return {Source::borrowed(text, "dir/doc"), resolver_of({}), budget, options};
}

TEST(Tree, HoldsElementsTextAndScopes) {
  const Tree tree = tree_of(
      "<!DOCTYPE a SYSTEM 'gone'><a xmlns='u' xmlns:p='v' xml:base='x/'>1<b\n p:c='2' d='3'/>4"
      "<p:e xmlns='' xml:base='y/z'><f/></p:e>&#53;</a>");
  const Element& root = tree.root();
  EXPECT_TRUE(root.is("u", "a"));
  EXPECT_EQ(root.text(), "145");
  const Element& first = *root.first_child();
  EXPECT_EQ(first.attribute("c", "v"), "2");
  EXPECT_EQ(first.attribute("c"), std::nullopt);
  EXPECT_EQ(to_string(first.position_of("d")), "dir/doc:2:10");
  const Element& second = *first.next_sibling();
  EXPECT_EQ(second.qualified_name(), "p:e");
  EXPECT_EQ(second.text_before(), "4");
  EXPECT_FALSE(second.has_text());
  EXPECT_EQ(second.next_sibling(), nullptr);
  const Element& inner = *second.first_child();
  EXPECT_EQ(inner.expand("p:x"), (ExpandedName{"v", "x"}));
  EXPECT_EQ(inner.expand("x"), (ExpandedName{"", "x"}));
  EXPECT_EQ(inner.expand("q:x"), std::nullopt);
  EXPECT_EQ(inner.bindings_in_scope().size(), 2U);
  EXPECT_EQ(inner.base(), "dir/x/y/z");
}

TEST(Tree, DropsContentOnRequest) {
  const Tree tree = tree_of("<a><note>x<b/></note>y<c/></a>",
                            {[](const Element& element) { return element.local() == "note"; }});
  const Element& note = *tree.root().first_child();
  EXPECT_TRUE(note.children().empty());
  EXPECT_EQ(note.text(), "");
  EXPECT_EQ(note.next_sibling()->text_before(), "y");
}

TEST(Tree, IsLimitedBySizeAndNotByTheStack) {
  const std::string deep = repeat("<a>", 150000) + repeat("</a>", 150000);
  EXPECT_EQ(tree_of(deep).source_bytes(), deep.size());
  EXPECT_THROW(tree_of(deep, {}, {.schema_size_mb = 1}), LimitReached);
}

// `$` stands for the declaration of the prefix `xi`.
std::string with_xi(std::string text) {
  for (std::size_t at = text.find('$'); at != std::string::npos; at = text.find('$')) {
    text.replace(at, 1, "xmlns:xi='http://www.w3.org/2001/XInclude'");
  }
  return text;
}

TEST(XInclude, ReplacesIncludeElements) {
  const Files files{
      {"d/b", with_xi("<b><xi:include $ href='c'/></b>")},
      {"d/c", "<!--x--><c xmlns='u'/>"},
      {"text", "<é>"},
      {"latin", "\xE9"},
      {"ids", "<!DOCTYPE r [<!ATTLIST s n ID #IMPLIED>]><r><t n='i'/><s n='i'><u/><v/></s></r>"},
      {"loop", with_xi("<l><xi:include $ href='loop'/></l>")},
      {"broken", "\n<b>"},
  };
  const std::string nested = "<b><{u}c xmlns:=u></></>";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"<a><xi:include $ href='d/b'>x<y/></xi:include></a>", "<a>" + nested + "</>"},
      {"<xi:include $ xml:base='d/' href='b'/>", nested},
      {"<a><xi:include $ href='text' parse='text'/></a>", "<a><é></>"},
      {"<a><xi:include $ href='latin' parse='text' encoding='latin1'/></a>", "<a>é</>"},
      {"<a><xi:include $ href='ids' xpointer='i'/></a>", "<a><s n=i><u></><v></></></>"},
      {"<a><xi:include $ href='ids' xpointer='element(i/2)'/></a>", "<a><v></></>"},
      {"<a><xi:include $ href='ids' xpointer='element(/1/9) element(/1/1)'/></a>",
       "<a><t n=i></></>"},
      {"<a><b/><xi:include $ xpointer='element(/1/1)'/></a>", "<a><b></><b></></>"},
      {"<a><xi:include $ href='gone'><xi:fallback>x<xi:include href='d/b'/></xi:fallback>"
       "</xi:include></a>",
       "<a>x" + nested + "</>"},
      {"<a><xi:include $ href='gone'/></a>", "access doc:1:4 cannot find"},
      {"<a><xi:include $ href='ids' xpointer='j'/></a>", "access doc:1:4 the xpointer"},
      {"<a><xi:include $ href='ids' xpointer='xpointer(//s)'/></a>", "limit doc:1:4 the xpointer"},
      {"<a><xi:include $ href='loop'/></a>", "syntax loop:1:4 \"loop\" includes itself"},
      {"<a><xi:include $ href='broken'><xi:fallback/></xi:include></a>", "syntax broken:2:4"},
      {"<a><xi:include $ href='latin' parse='text'/></a>", "syntax latin:1:1 the byte 0xE9"},
      {"<a><xi:fallback $/></a>", "syntax doc:1:4 a fallback must be"},
      {"<xi:include $ href='text' parse='text'/>",
       "syntax doc:1:1 an inclusion in place of the root"},
  };
  for (const auto& [document, outcome] : cases) {
    Files all = files;
    all["doc"] = with_xi(document);
    EXPECT_STARTS_WITH(transcribe(all["doc"], all, {.xinclude = XInclude::kProcess}), outcome);
  }
}

TEST(XInclude, CannotMultiplyWithoutLimit) {
  Files files{{"30", "<a/>"}};
  for (int level = 0; level < 30; ++level) {
    const std::string include = "<xi:include href='" + std::to_string(level + 1) + "'/>";
    files[std::to_string(level)] = with_xi("<a $>" + repeat(include, 2) + "</a>");
  }
  EXPECT_STARTS_WITH(
      transcribe(files["0"], files, {.xinclude = XInclude::kProcess}, {.entity_expansion_mb = 1}),
      "limit");
}

TEST(HostDocument, GivesTheEventsOfItsText) {
  const Files files{{"d", "<!ATTLIST b c CDATA 'default'>"}};
  for (const std::string_view text : {
           "<?p?><a xmlns='urn:u' xmlns:p='v' p:x='é' y=''>t<b/><![CDATA[c]]><!--x--><?p?></a>",
           "<!DOCTYPE a SYSTEM 'd' [<!ENTITY e 'é<b/>'><!ENTITY f 'y'>]><a x='1&f;'>&e;&e;</a>",
       }) {
    const std::unique_ptr<xmlDoc, void (*)(xmlDoc*)> document(
        xmlReadMemory(text.data(), static_cast<int>(text.size()), "doc", nullptr, XML_PARSE_NONET),
        xmlFreeDoc);
    Transcript transcript;
    Budget budget;
    walk(*document, transcript, resolver_of(files), budget);
    EXPECT_EQ(transcript.str(), transcribe(text, files));
  }
}

TEST(HostProgram, KeepsItsHooksAndHearsNothing) {
  static int calls = 0;
  const xmlStructuredErrorFunc on_error = [](void*, auto*) { ++calls; };
  const xmlExternalEntityLoader loader = [](const char*, const char*, xmlParserCtxt*) {
    ++calls;
    return xmlParserInputPtr{};
  };
  const xmlExternalEntityLoader usual_loader = xmlGetExternalEntityLoader();
  xmlSetStructuredErrorFunc(&calls, on_error);
  xmlSetExternalEntityLoader(loader);
  EXPECT_STARTS_WITH(transcribe("<!DOCTYPE a [<!ENTITY e SYSTEM 'e'>]><a>&e;</a>", {{"e", "<<"}}),
                     "syntax e:1:1");
  EXPECT_EQ(calls, 0);
  EXPECT_EQ(xmlStructuredError, on_error);
  EXPECT_EQ(xmlStructuredErrorContext, &calls);
  EXPECT_EQ(xmlGetExternalEntityLoader(), loader);
  xmlSetStructuredErrorFunc(nullptr, nullptr);
  xmlSetExternalEntityLoader(usual_loader);
}

}  // namespace
}  // namespace hedge::xml
