// A Xerces-C++ SAX2 handler that validates with Hedge. Link the component Hedge::xerces.
//
//   hedge::Validator validator(schema);
//   hedge::XercesHandler handler(validator);
//   reader->setContentHandler(&handler);
//   reader->setDTDHandler(&handler);  // Only for attributes of type ENTITY.
//   reader->parse("order.xml");
//   if (!handler.result()) ...
//
// It is all in this header, so that the library itself does not depend on Xerces.
#pragma once

#include <xercesc/sax/Locator.hpp>
#include <xercesc/sax2/Attributes.hpp>
#include <xercesc/sax2/DefaultHandler.hpp>
#include <xercesc/util/XMLString.hpp>

#include <optional>
#include <string>
#include <string_view>

#include "hedge/events.h"
#include "hedge/hedge.h"

namespace hedge::v1 {

// To get the events yourself too, derive from it and call the functions that you override. The
// reader must process namespaces, as it does by default.
class XercesHandler : public xercesc::DefaultHandler {
 public:
  // `validator` must outlive the handler, which serves one document after another.
  explicit XercesHandler(Validator& validator) : validator_(validator) {}

  // Of the last document. The verdict is kError until one has been parsed to its end.
  [[nodiscard]] const Result& result() const { return result_; }

  void setDocumentLocator(const xercesc::Locator* const locator) override { locator_ = locator; }

  void startDocument() override {
    result_ = {};
    high_surrogate_ = 0;
    events_.reset();
  }

  void endDocument() override {
    result_ = events().finish();
    events_.reset();
  }

  void unparsedEntityDecl(const XMLCh* const name, const XMLCh* const /*public_id*/,
                          const XMLCh* const /*system_id*/,
                          const XMLCh* const /*notation*/) override {
    events().unparsed_entity(utf8(name, text_));
  }

  void startPrefixMapping(const XMLCh* const prefix, const XMLCh* const uri) override {
    events().declare_namespace(utf8(prefix, qualified_), utf8(uri, uri_));
  }

  void startElement(const XMLCh* const uri, const XMLCh* const /*local*/,
                    const XMLCh* const qualified, const xercesc::Attributes& attributes) override {
    EventValidator& sink = events();
    for (XMLSize_t index = 0; index < attributes.getLength(); ++index) {
      const QualifiedName name = split(attributes.getURI(index), attributes.getQName(index));
      if ((name.prefix.empty() ? name.local : name.prefix) == "xmlns") continue;
      sink.attribute(name, utf8(attributes.getValue(index), text_));
    }
    sink.start_element(split(uri, qualified));
  }

  void endElement(const XMLCh* const /*uri*/, const XMLCh* const /*local*/,
                  const XMLCh* const /*qualified*/) override {
    events().end_element();
  }

  void characters(const XMLCh* const units, const XMLSize_t length) override {
    events().text(utf8(units, length, text_));
  }

  void ignorableWhitespace(const XMLCh* const units, const XMLSize_t length) override {
    XercesHandler::characters(units, length);
  }

 private:
  EventValidator& events() {
    if (!events_) {
      std::string name;
      if (locator_ != nullptr) utf8(locator_->getSystemId(), name);
      events_.emplace(validator_, name);
    }
    if (locator_ != nullptr)
      events_->locate(locator_->getLineNumber(), locator_->getColumnNumber());
    return *events_;
  }

  QualifiedName split(const XMLCh* uri, const XMLCh* qualified) {
    const std::string_view name = utf8(qualified, qualified_);
    const std::size_t colon = name.find(':');
    if (colon == std::string_view::npos) return {utf8(uri, uri_), name, {}};
    return {utf8(uri, uri_), name.substr(colon + 1), name.substr(0, colon)};
  }

  std::string_view utf8(const XMLCh* units, std::string& buffer) {
    return utf8(units, xercesc::XMLString::stringLen(units), buffer);
  }

  // Xerces's own transcoder allocates for each string, and fails if a piece of text ends in the
  // middle of a surrogate pair.
  std::string_view utf8(const XMLCh* units, XMLSize_t length, std::string& buffer) {
    buffer.clear();
    for (XMLSize_t index = 0; index < length; ++index) {
      char32_t code = units[index];
      if (code >= 0xD800 && code < 0xDC00) {
        high_surrogate_ = code & 0x3FFU;
        continue;
      }
      if (code >= 0xDC00 && code < 0xE000)
        code = 0x10000 + (high_surrogate_ << 10U) + (code & 0x3FFU);
      unsigned trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
      const char32_t lead = trailing == 0 ? 0 : (0xFF80U >> trailing) & 0xFFU;
      buffer += static_cast<char>(lead | (code >> (6 * trailing)));
      while (trailing-- > 0)
        buffer += static_cast<char>(0x80U | ((code >> (6 * trailing)) & 0x3FU));
    }
    return buffer;
  }

  Validator& validator_;
  const xercesc::Locator* locator_ = nullptr;
  std::optional<EventValidator> events_;
  Result result_;
  char32_t high_surrogate_ = 0;
  std::string uri_;
  std::string qualified_;
  std::string text_;
};

}  // namespace hedge::v1
