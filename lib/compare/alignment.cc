#include "compare/alignment.h"

#include <algorithm>

#include "schema/editing.h"

namespace hedge::compare {
namespace {

using Mappings = std::vector<schema::NamespaceMapping>;

bool is_literal(const schema::Schema& schema) {
  return schema.name_matching == schema::NameMatching::kLiteral;
}

bool declares_in(const schema::Schema& schema, const std::string& uri) {
  const auto is_there = [&](const auto& rule) {
    return rule.names.single() != nullptr && rule.names.single()->uri == uri;
  };
  return std::any_of(schema.elements.begin(), schema.elements.end(), is_there) ||
         (!uri.empty() &&
          std::any_of(schema.attributes.begin(), schema.attributes.end(), is_there));
}

// A wildcard for "other namespaces" must not come to include the schema's own. So a namespace that
// the old schema does not use changes places with the one that is mapped to it.
Mappings with_swaps(const Mappings& given, const schema::Schema& old_schema) {
  Mappings all = given;
  const auto has = [&](std::string schema::NamespaceMapping::*end, const std::string& uri) {
    return std::any_of(all.begin(), all.end(), [&](const auto& own) { return own.*end == uri; });
  };
  for (const schema::NamespaceMapping& mapping : given) {
    if (!mapping.from.empty() && !mapping.to.empty() &&
        !has(&schema::NamespaceMapping::from, mapping.to) &&
        !has(&schema::NamespaceMapping::to, mapping.from) && !declares_in(old_schema, mapping.to)) {
      all.push_back({mapping.to, mapping.from});
    }
  }
  return all;
}

}  // namespace

Alignment::Alignment(const schema::Schema& old_schema, const schema::Schema& new_schema,
                     const Options& options)
    : old_(&old_schema), new_(&new_schema) {
  if (options.root) {
    old_ = &rooted_.emplace(old_schema);
    schema::restrict_roots(*rooted_, *options.root);
  }
  spelling_.original = old_;
  if (is_literal(old_schema) && is_literal(new_schema) && options.namespaces.empty()) return;
  if (is_literal(old_schema)) {
    spelling_.expansion = &expanded_old_.emplace(schema::with_expanded_names(*old_));
    old_ = &expanded_old_->schema;
  }
  if (is_literal(new_schema))
    new_ = &expanded_new_.emplace(schema::with_expanded_names(*new_)).schema;
  if (options.namespaces.empty()) return;
  spelling_.mappings = with_swaps(options.namespaces, *old_);
  old_ = &mapped_.emplace(schema::with_mapped_namespaces(*old_, spelling_.mappings));
}

}  // namespace hedge::compare
