// Reads XML Schema 1.0, checks every constraint on schemas, and compiles to a schema::Schema.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "schema/schema.h"
#include "xml/resolver.h"
#include "xml/source.h"

namespace hedge::xsd {

// One pair of an `xsi:schemaLocation`, or an `xsi:noNamespaceSchemaLocation` if `uri` is empty.
struct LocationHint {
  std::string uri;
  xml::Reference reference;
};

// The documents that together make one schema. With none, the schema has just the built-in types,
// which a document can still name with `xsi:type`.
struct SchemaSet {
  std::vector<xml::Source> sources;
  // Followed under the resolver's own trust, as is all that the hinted files refer to. A hint for a
  // namespace that `sources` already give is ignored.
  std::vector<LocationHint> hints;
};

// Nothing if the schema is illegal or not well-formed; `diagnostics` then has all the errors.
// Throws AccessError if a source or hint cannot be read, and LimitReached.
std::optional<schema::Schema> read_schema(const SchemaSet& set, const xml::Resolver& resolver,
                                          Diagnostics& diagnostics, Budget& budget);

}  // namespace hedge::xsd
