// The stages of reading: documents, components, their completion, their constraints, compilation.
// Each goes on after an error, so that one run finds them all.
#include "xsd/reader.h"

#include "base/source_order.h"
#include "xsd/compiler.h"
#include "xsd/completion.h"
#include "xsd/constraints.h"
#include "xsd/documents.h"
#include "xsd/mapping.h"

namespace hedge::xsd {
namespace {

// Each prefix and each namespace at most once, as the first document to bind it does.
std::vector<schema::PrefixBinding> prefixes_of(const Documents& documents) {
  std::vector<schema::PrefixBinding> prefixes;
  SortedSet<std::string_view> taken_prefixes{""};
  SortedSet<std::string_view> taken_uris;
  for (const Document& document : documents.all) {
    for (const xml::Binding& binding : document.root->element->declared_bindings()) {
      if (taken_uris.contains(binding.uri) || !taken_prefixes.insert(binding.prefix)) continue;
      taken_uris.insert(binding.uri);
      prefixes.push_back({std::string(binding.prefix), std::string(binding.uri)});
    }
  }
  return prefixes;
}

std::optional<schema::Schema> run_stages(const SchemaSet& set, const xml::Resolver& resolver,
                                         Diagnostics& diagnostics, Budget& budget) {
  const Documents documents = load_documents(set, resolver, diagnostics, budget);
  if (!documents.all_parsed) return std::nullopt;
  Components components = map_components(documents, diagnostics, budget);
  complete_components(components, diagnostics, budget);
  Hierarchy hierarchy(components, budget);
  const CheckContext context{components, hierarchy, diagnostics, budget};
  check_declarations(context);
  check_content_models(context);
  check_restrictions(context);
  if (diagnostics.has_errors()) return std::nullopt;

  schema::Schema schema = compile(components, hierarchy, budget);
  schema.prefixes = prefixes_of(documents);
  if (!documents.all.empty()) schema.source = documents.all.begin()->root->position().file;
  return schema;
}

}  // namespace

std::optional<schema::Schema> read_schema(const SchemaSet& set, const xml::Resolver& resolver,
                                          Diagnostics& diagnostics, Budget& budget) {
  Diagnostics found;
  std::optional<schema::Schema> schema;
  try {
    schema = run_stages(set, resolver, found, budget);
  } catch (const Failure&) {
    report_in_source_order(found.kept(), diagnostics);
    throw;
  }
  report_in_source_order(found.kept(), diagnostics);
  return schema;
}

}  // namespace hedge::xsd
