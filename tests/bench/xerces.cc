// Validates a document with Xerces-C++ through SAX2, against an XSD or else its own DOCTYPE.
#include <xercesc/sax2/DefaultHandler.hpp>
#include <xercesc/sax2/SAX2XMLReader.hpp>
#include <xercesc/sax2/XMLReaderFactory.hpp>
#include <xercesc/util/PlatformUtils.hpp>
#include <xercesc/validators/common/Grammar.hpp>

#include <cstdio>
#include <memory>
#include <stdexcept>
#include <string_view>

namespace {

using xercesc::XMLUni;

class LocalFilesOnly final : public xercesc::DefaultHandler {
 public:
  xercesc::InputSource* resolveEntity(const XMLCh* /*public_id*/, const XMLCh* system_id) override {
    if (system_id != nullptr && std::u16string_view(system_id).find(u':') != std::u16string::npos) {
      throw std::runtime_error("the document or schema refers to a URL");
    }
    return nullptr;
  }
};

bool is_valid(const char* document, const char* xsd) {
  const std::unique_ptr<xercesc::SAX2XMLReader> reader(
      xercesc::XMLReaderFactory::createXMLReader());
  LocalFilesOnly handler;
  reader->setEntityResolver(&handler);
  reader->setErrorHandler(&handler);
  reader->setFeature(XMLUni::fgSAX2CoreValidation, true);
  reader->setFeature(XMLUni::fgXercesSchema, xsd != nullptr);
  if (xsd != nullptr) {
    reader->setFeature(XMLUni::fgXercesLoadSchema, false);
    reader->setFeature(XMLUni::fgXercesUseCachedGrammarInParse, true);
    if (reader->loadGrammar(xsd, xercesc::Grammar::SchemaGrammarType, true) == nullptr)
      return false;
  }
  reader->parse(document);
  return reader->getErrorCount() == 0;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2 && argc != 3) {
    std::fputs("usage: bench-xerces DOCUMENT [XSD]\n", stderr);
    return 2;
  }
  try {
    xercesc::XMLPlatformUtils::Initialize();
    return is_valid(argv[1], argc == 3 ? argv[2] : nullptr) ? 0 : 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "bench-xerces: %s\n", error.what());
  } catch (...) {
    std::fputs("bench-xerces: the document is not well-formed or cannot be read\n", stderr);
  }
  return 2;
}
