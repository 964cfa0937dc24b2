#include "xml/parser.h"

#include <gtest/gtest.h>
#include <zlib.h>

#include <stdexcept>

#include "base/unicode.h"
#include "support/property.h"
#include "xml/escape.h"
#include "xml/transcript.h"

namespace hedge::xml {
namespace {

using namespace std::string_literals;

struct Case {
  std::string document;
  std::string outcome;  // All of a transcript, or the start of a failure.
  Files files;
};

// Pushing a byte at a time must give the same events, or fail in the same way.
void expect_outcomes(std::initializer_list<Case> cases) {
  for (const Case& test : cases) {
    SCOPED_TRACE(test.document.substr(0, 200));
    const std::string pulled = transcribe(test.document, test.files);
    const std::string pushed = outcome_of([&] {
      Transcript transcript;
      push_in_chunks(test.document, 1, transcript, test.files);
      return transcript.str();
    });
    if (test.outcome.starts_with('<')) {
      EXPECT_EQ(pulled, test.outcome);
      EXPECT_EQ(pushed, test.outcome);
    } else {
      EXPECT_STARTS_WITH(pulled, test.outcome);
      EXPECT_STARTS_WITH(pushed, test.outcome.substr(0, test.outcome.find(' ')));
    }
  }
}

enum class ByteOrder : std::uint8_t { kLittle, kBig };

// For characters that fit in one unit.
std::string widen(std::string_view utf8, std::size_t width, ByteOrder order) {
  std::string bytes;
  for (std::size_t offset = 0; offset < utf8.size();) {
    const char32_t character = decode_utf8(utf8, offset);
    for (std::size_t byte = 0; byte < width; ++byte) {
      bytes +=
          static_cast<char>(character >> 8 * (order == ByteOrder::kBig ? width - 1 - byte : byte));
    }
  }
  return bytes;
}

std::string gzip(std::string text) {
  z_stream stream{};
  deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  std::string bytes(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = static_cast<uInt>(text.size());
  stream.next_out = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_out = static_cast<uInt>(bytes.size());
  deflate(&stream, Z_FINISH);
  bytes.resize(stream.total_out);
  deflateEnd(&stream);
  return bytes;
}

std::string declaring(const std::string& encoding) {
  return "<?xml version='1.0' encoding='" + encoding + "'?>";
}

TEST(Parser, DeliversEvents) {
  expect_outcomes({
      {"<!--x--><?p?><a b='1'>t<c/><!--x--><?p d?></a><!--x-->", "<a b=1>t<c></>!?</>"},
      {"<a>&#32;&lt;é;<![CDATA[<]]> <![CDATA[]]></a>", "<a>( )(<)é;[<] []</>"},
      {"<a b='x\r\n\ty&#10;'>1\r\n2\r3<![CDATA[\r\n]]></a>", "<a b=x  y\n>1\n2\n3[\n]</>"},
      {"<a xmlns='u' xmlns:p='not a URI'><p:b p:c='' xmlns=''/></a>",
       "<{u}a xmlns:=u xmlns:p=not a URI><{not a URI}b xmlns:= {not a URI}c=></></>"},
      {"<a><b xmlns:xml='http://www.w3.org/XML/1998/namespace'/></a>",
       "<a><b xmlns:xml=http://www.w3.org/XML/1998/namespace></></>"},
  });
}

TEST(Parser, AppliesTheDtdToTags) {
  expect_outcomes({
      {"<!DOCTYPE a [<!ATTLIST a b CDATA 'x' c NMTOKENS ' 1  2 ' b CDATA 'y'>]><a><a b=''/></a>",
       "<a +b=x +c=1 2><a b= +c=1 2></></>"},
      {"<!DOCTYPE a [<!ATTLIST b t NMTOKENS #IMPLIED>]><a><b t=' 1  2&#9;' c=' 1  2'/></a>",
       "<a><b t=1 2\t c= 1  2></></>"},
      {"<!DOCTYPE a [<!ATTLIST b xmlns CDATA 'u' xmlns:p CDATA 'v' p:d CDATA '1'>]>"
       "<a><b><p:c/><c/></b><c/></a>",
       "<a><{u}b +xmlns:=u +xmlns:p=v +{v}d=1><{v}c></><{u}c></></><c></></>"},
      {"<!DOCTYPE a [<!ATTLIST b xmlns:p CDATA 'v'>]><a><b/><p:c/></a>",
       R"(syntax doc:1:53 the prefix of "p:c" is not declared)"},
      {"<!DOCTYPE a [<!ATTLIST a p:x CDATA '1'>]><a xmlns:p='u' xmlns:q='u' q:x='2'/>",
       R"(syntax doc:1:42 "q:x" and "p:x" are the same attribute)"},
      {"<!DOCTYPE a [<!ATTLIST a xmlns:xml CDATA 'u'>]><a/>", "syntax doc:1:48 the prefix"},
  });
}

TEST(Parser, ExpandsEntities) {
  expect_outcomes({
      {"<!DOCTYPE a [<!ENTITY e 'x&f;'><!ENTITY f '<p:b/>'>]><a xmlns:p='u'>&e;&e;</a>",
       "<a xmlns:p=u>&x&<{u}b></>&x&<{u}b></></>"},
      {"<!DOCTYPE a [<!ENTITY e '&#10;&#38;#10;&lt;&amp;'>]><a b='&e;'><c/>&e;</a>",
       "<a b= \n<&><c></>&\n(\n)(<)(&)</>"},
      {"<!DOCTYPE a SYSTEM 'd/a.dtd'><a xmlns='u'>&e;</a>",
       "<{u}a xmlns:=u>&é<{u}b></></>",
       {{"d/a.dtd", "<!ENTITY e SYSTEM 'e'>"}, {"d/e", "<?xml encoding='latin1'?>\xE9<b/>"}}},
      {"<!DOCTYPE a SYSTEM 'd' [<!ENTITY % on 'INCLUDE'>]><a>&e;</a>",
       "<a>&1\"</>",
       {{"d",
         "<!ENTITY % on 'IGNORE'><!ENTITY % q '\"'><![IGNORE[<![x]]><!ENTITY e '0'>]]>"
         "<![%on;[<!ENTITY e \"1%q;\">]]>"}}},
      {"<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>", R"(syntax doc:1:36 the entity "e" refers to)"},
      {"<!DOCTYPE a [<!ENTITY e '<b>'>]><a>&e;</b></a>", "syntax doc:1:36 the entity ends before"},
      {"<!DOCTYPE a [<!ENTITY e '</a><a>'>]><a>&e;</a>",
       R"(syntax doc:1:40 the end tag "a" has no)"},
      {"<!DOCTYPE a [<!ENTITY e '&#60;'>]><a b='&e;'/>", R"(syntax doc:1:41 "<" is not allowed)"},
      {"<!DOCTYPE a [<!ENTITY e SYSTEM 'e'>]><a>&e;</a>",
       "syntax e:2:4 \"&\" must start",
       {{"e", "\n<b>& </b>"}}},
      {"<!DOCTYPE a [<!ENTITY e SYSTEM 'gone'>]><a>&e;</a>",
       R"(access doc:1:25 cannot find "gone")"},
      {"<?xml version='1.0' standalone='yes'?><!DOCTYPE a SYSTEM 'd'><a>&e;</a>",
       "syntax doc:1:65 the document says standalone",
       {{"d", "<!ENTITY e ''>"}}},
  });
}

TEST(Parser, NamesTheCauseOfAFault) {
  expect_outcomes({
      {"", "syntax doc:1:1 the file is empty"},
      {"{\"a\": 1}", "syntax doc:1:1 expected XML"},
      {"\n<?xml version='1.0'?><a/>", "syntax doc:2:1 the XML declaration must be the very first"},
      {"<a>caf\xE9 au lait</a>", "syntax doc:1:7 the byte 0xE9 is not UTF-8"},
      {"<!--caf\xE9--><a/>", "syntax doc:1:8 the byte 0xE9 is not UTF-8"},
      {"<a>\n<b></a>", R"(syntax doc:2:4 the end tag "a" does not match the open element "b")"},
      {"<a>\n<b>text", R"(syntax doc:2:8 the file ends before the element "b" from line 2)"},
      {"<a>1 < 2</a>", R"(syntax doc:1:6 "<" must start a tag)"},
      {"<a>&nbsp;</a>", R"(syntax doc:1:4 the entity "nbsp" is not declared)"},
      {"<a b='' b=''/>", R"(syntax doc:1:1 the attribute "b" is given twice)"},
      {"<a:b:c xmlns:a='u'/>", "syntax doc:1:5 a name may have one colon"},
      {"<a/><b/>", "syntax doc:1:5 only comments"},
      {"<a/>\0<b/>"s, "syntax doc:1:5 the character U+0000"},
      {"<!DOCTYPE a [\n<!ELEMENT a (b,c|d)>]><a/>", "syntax doc:2:17 one group cannot have both"},
      {"<!DOCTYPE a SYSTEM 'd'><a/>",
       "syntax d:2:13 expected the name of an element or \"(\", found \")\" (in the parameter",
       {{"d", "<!ENTITY % m '(b,)'>\n<!ELEMENT a %m;>"}}},
      {"<!DOCTYPE a SYSTEM 'd'><a/>",
       "syntax d:1:1 the conditional section is not closed",
       {{"d", "<![INCLUDE[<!ELEMENT a ANY>"}}},
  });
}

TEST(Parser, SeesSectionEndsAndCharactersThatSpanReads) {
  for (std::size_t padding = 3990; padding < 4002; ++padding) {
    const std::string start = "<a>" + std::string(padding, 'x');
    EXPECT_STARTS_WITH(transcribe(start + "]]></a>"), "syntax");
    EXPECT_EQ(transcribe(start + "<東/>𝄞</a>"), start + "<東></>𝄞</>");
  }
}

TEST(Parser, ReportsTheDeclarationOfXmlWhereverItIs) {
  const std::string declaration = "xmlns:xml='" + std::string(kXmlNamespace) + "'";
  for (std::size_t padding = 65450; padding < 65540; padding += 9) {
    const std::string document =
        "<a><b/>" + std::string(padding, ' ') + "<b/><b " + declaration + "/></a>";
    EXPECT_NE(transcribe(document).find("<b xmlns:xml="), std::string::npos) << padding;
  }
}

TEST(Parser, ReadsEveryEncoding) {
  const std::string mark = "\xEF\xBB\xBF";
  const std::string body = "<a>é\r\n</a>";
  const std::string events = "<a>é\n</>";
  expect_outcomes({
      {mark + body, events},
      {widen(mark + body, 2, ByteOrder::kLittle), events},
      {widen(mark + declaring("UTF-16") + body, 2, ByteOrder::kBig), events},
      {widen(declaring("utf-16le") + body, 2, ByteOrder::kLittle), events},
      {widen(mark + body, 4, ByteOrder::kLittle), events},
      {declaring("windows-1252") + "<a>\x80</a>", "<a>€</>"},
      {declaring("Shift_JIS") + "<a>\x93\x8C</a>", "<a>東</>"},
      {gzip(body), events},
      {gzip("<a>") + gzip("</a>") + "\0\0"s, "<a></>"},
      {gzip(body).substr(0, 20), "access doc cannot read the file: its gzip data is cut short"},
      {mark + declaring("ISO-8859-1") + body, "syntax doc:1:1 the file declares the encoding"},
      {widen(mark + declaring("UTF-8") + body, 2, ByteOrder::kBig), "syntax doc:1:1 the file decl"},
      {declaring("UTF-16") + body, "syntax doc:1:1 the file declares the encoding"},
      {widen(body, 2, ByteOrder::kLittle), "syntax doc:1:1 the file seems to be in UTF-16LE"},
      {declaring("US-ASCII") + "\n" + body, "syntax doc:2:4 the byte 0xC3 does not start"},
      {declaring("Klingon") + body, R"(syntax doc:1:1 the encoding "Klingon" is not known)"},
  });
  for (const std::string& bytes :
       {mark + "é\r\nb", widen(mark + "é\rb", 2, ByteOrder::kBig), gzip("é\nb")}) {
    EXPECT_EQ(read_text(Source::borrowed(bytes, "text"), Budget()), "é\nb");
  }
  EXPECT_THROW(read_text(Source::borrowed("caf\xE9", "text"), Budget()), SyntaxError);
}

TEST(Parser, ToleratesAMissingDtdUntilItMatters) {
  const std::string doctype = "<!DOCTYPE a SYSTEM 'http://example.org/a.dtd' [<!ENTITY e 'x'>]>";
  ParseOptions options{.missing_dtd = MissingDtd::kTolerate};
  EXPECT_STARTS_WITH(transcribe(doctype + "<a/>"), "access doc:1:13 cannot read \"http:");
  EXPECT_EQ(transcribe(doctype + "<a>&e;</a>", {}, options), "<a>&x</>");
  EXPECT_STARTS_WITH(transcribe(doctype + "<a>&f;</a>", {}, options), "access doc:1:68 the entity");
  options.stand_in_dtd = Source::borrowed("<!ENTITY f 'y'>", "local.dtd");
  EXPECT_EQ(transcribe(doctype + "<a>&f;</a>", {}, options), "<a>&y</>");
}

TEST(Parser, TakesAnUndeclaredEntityAsInvalidOnlyWithExternalMarkup) {
  Diagnostics undeclared;
  const ParseOptions options{.undeclared_entities = &undeclared};
  EXPECT_EQ(transcribe("<!DOCTYPE a SYSTEM 'd'><a>&e;</a>", {{"d", ""}}, options), "<a>&</>");
  EXPECT_EQ(undeclared.error_count(), 1U);
  EXPECT_STARTS_WITH(transcribe("<!DOCTYPE a []><a>&e;</a>", {}, options), "syntax");
}

TEST(Parser, StopsAtItsLimits) {
  const std::string deep = repeat("<a>", 20000) + repeat("</a>", 20000);
  EXPECT_STARTS_WITH(transcribe(deep), "<a><a>");
  EXPECT_STARTS_WITH(transcribe(deep, {}, {}, {.depth = 19999}), "limit doc:1:59998");

  std::string chain = "<!ENTITY e0 'x'>";
  for (int link = 1; link < 1100; ++link) {
    chain += "<!ENTITY e" + std::to_string(link) + " '&e" + std::to_string(link - 1) + ";'>";
  }
  EXPECT_STARTS_WITH(transcribe("<!DOCTYPE a [" + chain + "]><a>&e990;</a>"), "<a>&&");
  EXPECT_STARTS_WITH(transcribe("<!DOCTYPE a [" + chain + "]><a>&e1099;</a>"), "limit");

  std::string general = "<!ENTITY e0 ''>";
  std::string parameter = "<!ENTITY % e0 'text'>";
  for (int level = 1; level < 40; ++level) {
    const std::string below = "e" + std::to_string(level - 1) + ";";
    general += "<!ENTITY e" + std::to_string(level) + " '" + repeat("&" + below, 9) + "'>";
    parameter += "<!ENTITY % e" + std::to_string(level) + " '" + repeat("%" + below, 9) + "'>";
  }
  const std::string wide = "<!DOCTYPE a [<!ENTITY e '" + repeat("x", 10000) + "'>]>";
  const Files files{{"d", parameter}, {"f", repeat("x", 10000)}};
  for (const std::string& bomb :
       {"<!DOCTYPE a [" + general + "]><a>&e39;</a>",
        "<!DOCTYPE a [" + general + "]><a b='&e39;'/>",
        "<!DOCTYPE a [" + general + "<!ATTLIST a b CDATA '&e39;'>]><a/>",
        "<!DOCTYPE a SYSTEM 'd'><a/>"s, wide + "<a>" + repeat("&e;", 200) + "</a>",
        "<!DOCTYPE a [<!ENTITY f SYSTEM 'f'>]><a>" + repeat("&f;", 200) + "</a>"}) {
    EXPECT_NE(
        transcribe(bomb, files, {}, {.entity_expansion_mb = 1}).find("--max-entity-expansion"),
        std::string::npos);
  }
}

TEST(Parser, LetsAHandlersExceptionThrough) {
  struct Thrower : Handler {
    void start_element(const StartTag& tag) override {
      if (++count == 2) throw std::runtime_error(tag.name.qualified());
    }
    void text(std::string_view, TextKind) override { count += count >= 2 ? 1 : 0; }
    int count = 0;
  };
  const std::string document = "<!DOCTYPE a [<!ENTITY e '<b/> <b/>'>]><a>&e; <c/>&e;</a>";
  Budget budget;
  Thrower pulled;
  EXPECT_THROW(parse(Source::borrowed(document, "doc"), pulled, resolver_of({}), budget),
               std::runtime_error);
  EXPECT_EQ(pulled.count, 2);
  Thrower pushed;
  PushParser parser(SourceName("doc"), pushed, resolver_of({}), budget);
  EXPECT_THROW(parser.feed(document), std::runtime_error);
  EXPECT_THROW(parser.finish(), std::runtime_error);
  EXPECT_EQ(pushed.count, 2);
}

struct PrologKeeper : Handler {
  Handler& start_document(const Prolog& read, const StartTag&, const Context&) override {
    prolog = read;
    return *this;
  }
  Prolog prolog;
};

Prolog prolog_of(std::string_view document, const ParseOptions& options = {}) {
  PrologKeeper keeper;
  Budget budget;
  parse(Source::borrowed(document, "doc"), keeper, resolver_of({{"d", "<!ELEMENT a ANY>"}}), budget,
        options);
  return keeper.prolog;
}

TEST(Parser, SharesADtdBetweenDocumentsThatAddNothingToIt) {
  DtdCache cache;
  const auto dtd_of = [&](const std::string& subset) {
    return prolog_of("<!DOCTYPE a SYSTEM 'd'" + subset + "><a/>", {.dtd_cache = &cache})
        .doctype->dtd;
  };
  EXPECT_EQ(dtd_of(""), dtd_of("[<!-- nothing -->]"));
  EXPECT_TRUE(dtd_of("")->shared);
  EXPECT_NE(dtd_of(""), dtd_of("[<!ENTITY % e ''>]"));
  EXPECT_FALSE(dtd_of("[<!ENTITY % e ''>]")->shared);
}

TEST(Parser, CarriesNothingOverToTheNextDocument) {
  const Files files{{"part", "<p:c/>text"}, {"broken", "<c xmlns:q='w'><d>"}};
  const std::string entities =
      "<!DOCTYPE a [<!ENTITY part SYSTEM 'part'><!ENTITY broken SYSTEM 'broken'>"
      "<!ENTITY b '<b xmlns=\"v\"> </b>'>]>";
  std::string many_names = "<a>";
  for (int name = 0; name < 1000; ++name) {
    many_names += "<" + std::string(200, 'n') + std::to_string(name) + "/>";
  }
  const std::vector<std::string> documents{
      "<a> <b c='1'/> </a>",
      "<a xmlns='u' xmlns:p='v' xml:space='preserve'><p:b/></a>",
      "<a xmlns='u' xmlns:p='v'><b>",
      "<a>\n<p:b/></a>",
      "<q:a/>",
      "<a/><a/>",
      "<a><![CDATA[x]]></a>\n<!-- end -->",
      entities + "<a xmlns:p='u'>&b;&part;&b;&part;</a>",
      entities + "<a>&b;&part;</a>",
      entities + "<a>&b;&broken;</a>",
      many_names + "</a>"};
  testing::check_property(30, [&](testing::Choices& choices) {
    ParserCache cache;
    for (std::size_t left = choices.between(2, 8); left > 0; --left) {
      const std::string document = choices.pick(documents);
      ASSERT_EQ(transcribe(document, files, {.parser_cache = &cache}), transcribe(document, files));
    }
  });
}

TEST(Parser, KeepsTheInstructionsBeforeTheRoot) {
  const Prolog prolog = prolog_of("\n<?xml-model type = 't' href=\"a&amp;&#98;\"?><a/>");
  ASSERT_EQ(prolog.instructions.size(), 1U);
  EXPECT_EQ(to_string(prolog.instructions[0].position), "doc:2:1");
  EXPECT_EQ(prolog.instructions[0].pseudo_attribute("href"), "a&b");
  EXPECT_EQ(prolog.instructions[0].pseudo_attribute("phase"), std::nullopt);
}

TEST(Escape, SurvivesParsing) {
  const std::string text = "<&\"'\t\n\r]]>";
  EXPECT_EQ(transcribe("<a b=\"" + escape_attribute(text) + "\">" + escape_text(text) + "</a>"),
            "<a b=" + text + ">(<)(&)\"'\t\n(\r)]](>)</>");
}

}  // namespace
}  // namespace hedge::xml
