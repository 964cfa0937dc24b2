#include "inclusion_properties/libxml2_schema.h"

#include <libxml/parser.h>
#include <libxml/xmlschemas.h>

namespace hedge::testing {
namespace {

template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

// The constness of the error differs between versions.
constexpr auto kIgnore = [](void* /*context*/, auto /*error*/) {};

Owned<xmlDoc> parse(std::string_view text) {
  return {xmlReadMemory(text.data(), static_cast<int>(text.size()), nullptr, nullptr,
                        XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING),
          xmlFreeDoc};
}

}  // namespace

struct Libxml2Schema::Compiled {
  Owned<xmlDoc> source;
  Owned<xmlSchema> schema{nullptr, xmlSchemaFree};
};

Libxml2Schema::Libxml2Schema(std::string_view text)
    : compiled_(std::make_unique<Compiled>(Compiled{parse(text)})) {
  const Owned<xmlSchemaParserCtxt> parser(xmlSchemaNewDocParserCtxt(compiled_->source.get()),
                                          xmlSchemaFreeParserCtxt);
  xmlSchemaSetParserStructuredErrors(parser.get(), kIgnore, nullptr);
  compiled_->schema.reset(xmlSchemaParse(parser.get()));
}

Libxml2Schema::~Libxml2Schema() = default;

bool Libxml2Schema::is_legal() const { return compiled_->schema != nullptr; }

bool Libxml2Schema::accepts(std::string_view document) const {
  const Owned<xmlDoc> tree = parse(document);
  const Owned<xmlSchemaValidCtxt> validator(xmlSchemaNewValidCtxt(compiled_->schema.get()),
                                            xmlSchemaFreeValidCtxt);
  xmlSchemaSetValidStructuredErrors(validator.get(), kIgnore, nullptr);
  return tree != nullptr && xmlSchemaValidateDoc(validator.get(), tree.get()) == 0;
}

}  // namespace hedge::testing
