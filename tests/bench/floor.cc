// The least that a validator on libxml2 can cost: a SAX2 parse whose callbacks do nothing.
#include <libxml/parser.h>
#include <libxml/parserInternals.h>

#include <cstdio>

int main(int argc, char** argv) {
  if (argc != 2) {
    std::fputs("usage: bench-floor DOCUMENT\n", stderr);
    return 2;
  }
  xmlParserCtxt* parser = xmlCreateFileParserCtxt(argv[1]);
  if (parser == nullptr) return 2;
  xmlCtxtUseOptions(parser, XML_PARSE_NONET | XML_PARSE_HUGE);
  xmlSAXHandler& callbacks = *parser->sax;
  callbacks = {};
  callbacks.initialized = XML_SAX2_MAGIC;
  callbacks.startElementNs = [](auto...) {};
  callbacks.endElementNs = [](auto...) {};
  callbacks.characters = [](auto...) {};
  callbacks.ignorableWhitespace = callbacks.characters;
  const int status = xmlParseDocument(parser) == 0 ? 0 : 1;
  xmlFreeParserCtxt(parser);
  return status;
}
