#include "xerces_oracle/oracle.h"

#include <xercesc/framework/MemBufInputSource.hpp>
#include <xercesc/parsers/SAX2XMLReaderImpl.hpp>
#include <xercesc/sax/SAXParseException.hpp>
#include <xercesc/sax2/DefaultHandler.hpp>
#include <xercesc/util/PlatformUtils.hpp>
#include <xercesc/util/TransService.hpp>
#include <xercesc/util/XMLEntityResolver.hpp>
#include <xercesc/validators/common/Grammar.hpp>

namespace hedge::testing {
namespace {

using xercesc::XMLUni;

std::string to_utf8(const XMLCh* text) {
  if (text == nullptr || *text == 0) return {};
  return reinterpret_cast<const char*>(xercesc::TranscodeToStr(text, "UTF-8").str());
}

std::unique_ptr<xercesc::InputSource> input_of(std::string_view text, const std::string& name) {
  return std::make_unique<xercesc::MemBufInputSource>(reinterpret_cast<const XMLByte*>(text.data()),
                                                      text.size(), name.c_str());
}

struct Platform {
  Platform() { xercesc::XMLPlatformUtils::Initialize(); }
  ~Platform() { xercesc::XMLPlatformUtils::Terminate(); }
};

class Reader final : public xercesc::DefaultHandler, public xercesc::XMLEntityResolver {
 public:
  explicit Reader(MemoryFiles files) : files_(std::move(files)) {
    static const Platform platform;
    parser_ = std::make_unique<xercesc::SAX2XMLReaderImpl>();
    parser_->setErrorHandler(this);
    parser_->setXMLEntityResolver(this);
    parser_->setFeature(XMLUni::fgXercesDisableDefaultEntityResolution, true);
    parser_->setFeature(XMLUni::fgSAX2CoreValidation, true);
    parser_->setFeature(XMLUni::fgXercesDynamic, false);
  }

  xercesc::SAX2XMLReaderImpl& parser() { return *parser_; }

  template <class Work>
  XercesVerdict judge(Work work) {
    verdict_ = {};
    try {
      work();
    } catch (const xercesc::XMLException& exception) {
      verdict_ = {false, false, to_utf8(exception.getMessage())};
    }
    return verdict_;
  }

  XercesVerdict parse(std::string_view document) {
    return judge([&] { parser_->parse(*input_of(document, "document.xml")); });
  }

  using DefaultHandler::resolveEntity;
  xercesc::InputSource* resolveEntity(xercesc::XMLResourceIdentifier* resource) override {
    const auto found = files_.find(to_utf8(resource->getSystemId()));
    return found == files_.end() ? nullptr : input_of(found->second, found->first).release();
  }

  void error(const xercesc::SAXParseException& exception) override {
    verdict_.valid = false;
    verdict_.errors +=
        std::to_string(exception.getLineNumber()) + ": " + to_utf8(exception.getMessage()) + "\n";
  }
  void fatalError(const xercesc::SAXParseException& exception) override {
    verdict_.well_formed = false;
    error(exception);
  }

 private:
  MemoryFiles files_;
  XercesVerdict verdict_;
  std::unique_ptr<xercesc::SAX2XMLReaderImpl> parser_;
};

}  // namespace

XercesVerdict xerces_validate_with_dtd(std::string_view document, const MemoryFiles& files) {
  Reader reader(files);
  reader.parser().setFeature(XMLUni::fgXercesSchema, false);
  return reader.parse(document);
}

struct XercesSchema::State {
  explicit State(MemoryFiles files) : reader(std::move(files)) {}
  Reader reader;
};

XercesSchema::XercesSchema(std::string_view schema, MemoryFiles files)
    : state_(std::make_unique<State>(std::move(files))) {
  xercesc::SAX2XMLReaderImpl& parser = state_->reader.parser();
  for (const XMLCh* feature :
       {XMLUni::fgXercesSchema, XMLUni::fgXercesSchemaFullChecking,
        XMLUni::fgXercesHandleMultipleImports, XMLUni::fgXercesIdentityConstraintChecking,
        XMLUni::fgXercesUseCachedGrammarInParse}) {
    parser.setFeature(feature, true);
  }
  verdict_ = state_->reader.judge([&] {
    parser.loadGrammar(*input_of(schema, "schema.xsd"), xercesc::Grammar::SchemaGrammarType, true);
  });
  parser.setFeature(XMLUni::fgXercesLoadSchema, false);
}

XercesSchema::~XercesSchema() = default;

XercesVerdict XercesSchema::validate(std::string_view document) {
  return state_->reader.parse(document);
}

}  // namespace hedge::testing

// Xerces-C++ leaks memory for each external subset, and on some malformed declarations.
// NOLINTNEXTLINE(readability-identifier-naming): the leak checker looks for this name.
extern "C" const char* __lsan_default_suppressions() { return "leak:libxerces-c"; }
