// Hands a schema to the reader of its language.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "hedge/hedge.h"
#include "schema/schema.h"
#include "xml/declarations.h"
#include "xml/resolver.h"
#include "xml/source.h"
#include "xsd/reader.h"

namespace hedge::api {

struct LoadedSchema {
  v1::Language language = v1::Language::kDetect;
  // Nothing if the schema is illegal. The DTD of a DOCTYPE is usable in spite of its errors.
  std::optional<schema::Schema> schema;
  std::vector<Diagnostic> diagnostics;
  std::optional<xml::Source> dtd_source;  // Of a DTD that is a file of its own.
  std::shared_ptr<const xml::Dtd> dtd;    // Of a DTD that is a DOCTYPE.

  // Throws std::bad_optional_access if there is none.
  [[nodiscard]] const schema::Schema& compiled() const;
};

// Whether someone who only uses the schema should hear of `diagnostic`.
bool concerns_users(const Diagnostic& diagnostic);

// Each function throws AccessError and LimitReached.
class Loader {
 public:
  Loader(xml::Resolver resolver, std::string root, schema::IdRules relaxng_ids)
      : resolver_(std::move(resolver)), root_(std::move(root)), relaxng_ids_(relaxng_ids) {}

  [[nodiscard]] const xml::Resolver& resolver() const { return resolver_; }

  // One for each source, except that the XML Schema documents together give one, the last.
  std::vector<LoadedSchema> load(std::vector<xml::Source> sources, v1::Language language,
                                 Budget& budget) const;
  LoadedSchema load(const xsd::SchemaSet& set, Budget& budget) const;
  LoadedSchema load(const xml::Doctype& doctype, Budget& budget) const;

 private:
  std::optional<schema::Schema> read(const xml::Source& source, v1::Language language,
                                     Diagnostics& diagnostics, Budget& budget) const;
  LoadedSchema finish(v1::Language language, std::optional<schema::Schema> schema,
                      const Diagnostics& diagnostics) const;

  xml::Resolver resolver_;
  std::string root_;
  schema::IdRules relaxng_ids_;
};

// For LoadOptions and ValidationOptions.
template <class Options>
Loader loader_of(const Options& options, xml::Resolver resolver) {
  return {std::move(resolver), options.root,
          options.relaxng_ids ? schema::IdRules::kChecked : schema::IdRules::kUnchecked};
}

}  // namespace hedge::api
