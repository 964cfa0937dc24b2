// Hedge beside other parsers: their events must give what our own parser's do.
#include <gtest/gtest.h>
#include <libxml/catalog.h>
#include <libxml/parser.h>
#include <xercesc/framework/MemBufInputSource.hpp>
#include <xercesc/sax2/XMLReaderFactory.hpp>

#include "examples.h"
#include "hedge/events.h"
#include "hedge/libxml2.h"
#include "hedge/xerces.h"
#include "support/scratch_folder.h"

namespace hedge::testing {
namespace {

constexpr std::string_view kSchema = R"(
  namespace p = "urn:p"
  element a {
    attribute p:name { xsd:QName "p:x" }?,
    attribute picture { xsd:ENTITY }?,
    (element p:b { "é€𝄞" } | element c { xsd:QName } | element a { attribute n { xsd:int } })*
  })";

const std::vector<std::pair<std::string_view, Verdict>>& documents() {
  static const std::vector<std::pair<std::string_view, Verdict>> cases{
      {"<a xmlns:q='urn:p' q:name='q:x'> <q:b>é<![CDATA[€]]>&#x1D11E;</q:b> </a>", Verdict::kYes},
      {"<a xmlns:q='urn:p' xmlns:p='urn:other' q:name='p:x'/>", Verdict::kNo},
      {"<a><b xmlns='urn:p'>é€𝄞</b><c xmlns:q='urn:q'>q:x</c><c>xml:x</c></a>", Verdict::kYes},
      {"<a><c xmlns:q='urn:q'>q:x</c><c>q:x</c></a>", Verdict::kNo},
      {"<a><a n='1'/><a n='x'/>text<d/></a>", Verdict::kNo},
      {"<!DOCTYPE a [<!NOTATION png SYSTEM 'png'><!ENTITY logo SYSTEM 'logo.png' NDATA png>"
       "<!ENTITY e '<c>x</c>'>]><a picture='logo'>&e;</a>",
       Verdict::kYes},
  };
  return cases;
}

std::vector<std::string> findings_of(const Result& result) {
  std::vector<std::string> findings;
  findings.reserve(result.diagnostics.size());
  for (const Diagnostic& diagnostic : result.diagnostics)
    findings.push_back(diagnostic.path + diagnostic.rule);
  return findings;
}

void expect_agreement(Validator& validator,
                      const std::function<Result(std::string_view)>& adapted) {
  for (const auto& [text, verdict] : documents()) {
    const Result result = adapted(text);
    EXPECT_EQ(result.verdict, verdict) << text;
    EXPECT_EQ(findings_of(result), findings_of(validator.validate(Input::view(text)))) << text;
  }
}

TEST(Adapters, Libxml2Tree) {
  Validator validator(Schema::load(Input::view(kSchema)));
  expect_agreement(validator, [&](std::string_view text) {
    const std::unique_ptr<xmlDoc, void (*)(xmlDoc*)> tree(
        xmlReadMemory(text.data(), static_cast<int>(text.size()), "in", nullptr, XML_PARSE_NONET),
        xmlFreeDoc);
    return validate(validator, *tree);
  });
}

TEST(Adapters, XercesEvents) {
  xercesc::XMLPlatformUtils::Initialize();
  Validator validator(Schema::load(Input::view(kSchema)));
  XercesHandler handler(validator);
  expect_agreement(validator, [&](std::string_view text) {
    const std::unique_ptr<xercesc::SAX2XMLReader> reader(
        xercesc::XMLReaderFactory::createXMLReader());
    reader->setFeature(xercesc::XMLUni::fgXercesDisableDefaultEntityResolution, true);
    reader->setFeature(xercesc::XMLUni::fgSAX2CoreNameSpacePrefixes, true);
    reader->setContentHandler(&handler);
    reader->setDTDHandler(&handler);
    reader->parse(xercesc::MemBufInputSource(reinterpret_cast<const XMLByte*>(text.data()),
                                             text.size(), "in"));
    return handler.result();
  });
  xercesc::XMLPlatformUtils::Terminate();
}

TEST(Adapters, EventsOutOfOrderAreAnError) {
  Validator validator(Schema::load(Input::view("element a { text }")));
  const auto verdict_of = [&](std::string_view script) {
    EventValidator events(validator);
    for (const char event : script) {
      if (event == '(') events.start_element({"", "a", ""});
      if (event == 't') events.text("text");
      if (event == ')') events.end_element();
    }
    return events.finish().verdict;
  };
  for (const std::string_view script : {"", "(", ")", "())", "()()", "t()"}) {
    EXPECT_EQ(verdict_of(script), Verdict::kError) << script;
  }
  EXPECT_EQ(verdict_of("(t)"), Verdict::kYes);
}

TEST(Adapters, TheHostsLibxml2SettingsAreNeitherUsedNorChanged) {
  static int calls = 0;
  const xmlStructuredErrorFunc on_error = [](void*, auto) { ++calls; };
  const xmlExternalEntityLoader loader = [](const char*, const char*, xmlParserCtxtPtr) {
    ++calls;
    return xmlParserInputPtr{};
  };
  xmlSetStructuredErrorFunc(&calls, on_error);
  xmlSetExternalEntityLoader(loader);
  const xmlGenericErrorFunc generic = xmlGenericError;
  xmlCatalogSetDefaults(XML_CATA_ALLOW_NONE);

  const ScratchFolder folder;
  folder.write("a.dtd", "<!ELEMENT a EMPTY>");
  const std::string catalog =
      folder.write("catalog.xml",
                   "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>"
                   "<system systemId='urn:a' uri='a.dtd'/></catalog>");
  Validator validator({.resolver = Resolver({.catalogs = {catalog}})});
  EXPECT_TRUE(validator.validate(Input::view("<!DOCTYPE a SYSTEM 'urn:a'><a/>")));
  for (const std::string_view text : {"<!DOCTYPE a SYSTEM 'urn:a'><a></b>", "<a b='\xFF'/>",
                                      "<?xml version='1.0' encoding='Shift_JIS'?><a b='\x81'/>"}) {
    EXPECT_EQ(validator.validate(Input::view(text)).verdict, Verdict::kNo) << text;
  }

  EXPECT_EQ(calls, 0);
  EXPECT_EQ(xmlStructuredError, on_error);
  EXPECT_EQ(xmlStructuredErrorContext, &calls);
  EXPECT_EQ(xmlGenericError, generic);
  EXPECT_EQ(xmlGetExternalEntityLoader(), loader);
  EXPECT_EQ(xmlCatalogGetDefaults(), XML_CATA_ALLOW_NONE);
}

}  // namespace
}  // namespace hedge::testing
