// Rewrites the names of a schema, so that schemas which spell them differently can be compared.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "schema/schema.h"

namespace hedge::schema {

struct NamespaceMapping {
  std::string from;
  std::string to;

  bool operator==(const NamespaceMapping&) const = default;
};

// The image of `uri`: that of the first mapping from it, or itself.
std::string_view map_namespace(const std::vector<NamespaceMapping>& mappings, std::string_view uri);

// `schema` with every name and QName value moved to the image of its namespace. Ids are kept.
Schema with_mapped_namespaces(Schema schema, const std::vector<NamespaceMapping>& mappings);

struct ExpandedSchema {
  Schema schema;
  // The rule of the literal schema that each rule was made from.
  IdVector<ElementId, ElementId> literal_element;
  IdVector<AttributeId, AttributeId> literal_attribute;
};

// Gives the literal names of a DTD the namespaces of its fixed or defaulted `xmlns` attributes,
// which are then no longer attributes. An element that can inherit several default namespaces
// becomes several types; a name whose prefix is bound nowhere can never occur.
ExpandedSchema with_expanded_names(const Schema& literal);

// Whether a literal attribute name is `xmlns` or `xmlns:prefix`.
bool is_namespace_declaration(std::string_view literal_name);
// The attribute that declares `prefix`, which is empty for the default namespace.
std::string declaration_of(std::string_view prefix);
// The rule by which `type`, of a schema with literal names, may declare `prefix`; or null.
const AttributeRule* find_declaration(const Schema& literal, const ElementType& type,
                                      std::string_view prefix);

}  // namespace hedge::schema
