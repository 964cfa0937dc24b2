#include "xsd/symbols.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "base/interner.h"
#include "base/scc.h"
#include "base/wording.h"
#include "xsd/versions.h"

namespace hedge::xsd {
namespace {

// Advice searches all names, so giving it on every error would take quadratic time.
constexpr std::size_t kMostAdvice = 100;

std::optional<SymbolSpace> space_of(Construct top_level) {
  switch (top_level) {
    case Construct::kGlobalSimpleType:
    case Construct::kGlobalComplexType: return SymbolSpace::kType;
    case Construct::kGlobalElement: return SymbolSpace::kElement;
    case Construct::kGlobalAttribute: return SymbolSpace::kAttribute;
    case Construct::kGroup: return SymbolSpace::kGroup;
    case Construct::kAttributeGroup: return SymbolSpace::kAttributeGroup;
    case Construct::kNotation: return SymbolSpace::kNotation;
    default: return std::nullopt;
  }
}

std::string_view noun(SymbolSpace space) {
  constexpr auto kNouns =
      std::to_array<std::string_view>({"type", "element", "attribute", "group", "attribute group",
                                       "notation", "identity constraint"});
  return kNouns[static_cast<std::size_t>(space)];
}

using InclusionGraph = IdVector<DocumentId, std::vector<DocumentId>>;

SortedSet<DocumentId> reachable_from(DocumentId start, const InclusionGraph& graph,
                                     Budget& budget) {
  using VisitId = Id<struct VisitTag>;
  Interner<VisitId, DocumentId> seen;
  seen.insert(start);
  for (std::size_t at = 0; at < seen.size(); ++at) {
    budget.tick();
    for (const DocumentId next : graph[seen[VisitId(at)]]) seen.insert(next);
  }
  return SortedSet(std::vector(seen.begin(), seen.end()));
}

}  // namespace

Symbols::Symbols(const Documents& documents, const std::vector<std::string>& builtin_types,
                 Diagnostics& diagnostics, Budget& budget)
    : documents_(documents), diagnostics_(diagnostics), budget_(budget) {
  Table& types = table(SymbolSpace::kType);
  for (const std::string& local : builtin_types) {
    const ExpandedName name{std::string(kXsdNamespace), local};
    types.by_name.emplace(name, types.definitions.add({.name = name}));
  }
  for (const DocumentId id : documents.all.ids()) {
    for (const Node& node : documents.all[id].root->children) {
      budget.tick();
      if (const auto space = space_of(node.construct)) declare_top_level(*space, id, node);
    }
  }
  apply_redefinitions();
}

ExpandedName Symbols::name_of(DocumentId document, const Node& node) const {
  return {documents_.all[document].target_namespace, std::string(node.token(Attr::kName))};
}

DefinitionId Symbols::find(SymbolSpace space, const ExpandedName& name) const {
  const auto found = table(space).by_name.find(name);
  return found == table(space).by_name.end() ? DefinitionId() : found->second;
}

DefinitionId Symbols::declare(SymbolSpace space, DocumentId document, const Node& node) {
  Table& symbols = table(space);
  const DefinitionId id = symbols.definitions.add({name_of(document, node), &node, document, {}});
  if (node.has(Attr::kName)) {
    const auto [first, is_new] = symbols.by_name.emplace(symbols.definitions[id].name, id);
    if (!is_new) report_duplicate(space, symbols.definitions[first->second], node);
  }
  return id;
}

void Symbols::declare_top_level(SymbolSpace space, DocumentId document, const Node& node) {
  if (const DefinitionId known = find(space, name_of(document, node)); known.valid()) {
    const Definition& first = definitions(space)[known];
    // The schema for schemas spells out the built-in types.
    if (first.node == nullptr) return;
    // A processor may skip a second import of a namespace, so real schemas have clashing ones.
    if (documents_.all[document].import != documents_.all[first.document].import) {
      const SourcePosition whole_file{node.position().file};
      diagnostics_.warning(whole_file, "imported-twice",
                           fmt::format("this file repeats definitions of {}, which take precedence",
                                       first.node->position().file.text()));
      return;
    }
  }
  declare(space, document, node);
}

void Symbols::report_duplicate(SymbolSpace space, const Definition& first, const Node& second) {
  diagnostics_.report(
      {.position = second.position(),
       .rule = "duplicate-definition",
       .message = fmt::format("the {} {} is already defined at {}", noun(space),
                              quote(first.name.local), to_string(first.node->position())),
       .related = first.node->position()});
}

// A document's redefinitions build on those of the documents that it includes.
void Symbols::apply_redefinitions() {
  InclusionGraph graph(documents_.all.size());
  for (const DocumentId id : graph.ids()) {
    for (const Inclusion& inclusion : documents_.all[id].inclusions) {
      graph[id].push_back(inclusion.target);
    }
  }
  for (std::vector<DocumentId>& cycle : strongly_connected_components(graph)) {
    std::sort(cycle.begin(), cycle.end(), std::greater());
    for (const DocumentId id : cycle) {
      for (const Inclusion& inclusion : documents_.all[id].inclusions) {
        if (inclusion.node->children.empty()) continue;
        const SortedSet<DocumentId> redefined = reachable_from(inclusion.target, graph, budget_);
        for (const Node& node : inclusion.node->children) redefine(id, node, redefined);
      }
    }
  }
}

void Symbols::redefine(DocumentId document, const Node& node,
                       const SortedSet<DocumentId>& redefined) {
  const std::optional<SymbolSpace> space = space_of(node.construct);
  if (!space || !node.has(Attr::kName)) return;
  Table& symbols = table(*space);
  const ExpandedName name = name_of(document, node);
  const DefinitionId original = find(*space, name);
  if (!original.valid() || symbols.definitions[original].node == nullptr) {
    diagnostics_.error(node.position(), "illegal-redefinition",
                       fmt::format("the redefined schema has no {} {}{}", noun(*space),
                                   quote(name.local), advice(*space, name)));
    return;
  }
  // The definition must come from the redefined schema, and not by a cycle from this document.
  for (DefinitionId id = original; id.valid(); id = symbols.definitions[id].redefines) {
    budget_.tick();
    const Definition& earlier = symbols.definitions[id];
    if (earlier.document == document || !redefined.contains(earlier.document)) {
      report_duplicate(*space, earlier, node);
      return;
    }
  }
  symbols.definitions[original].is_replaced = true;
  symbols.by_name[name] = symbols.definitions.add({name, &node, document, original});
}

std::optional<ExpandedName> Symbols::expand(const Mention& mention) const {
  std::optional<ExpandedName> name = mention.node.element->expand(mention.qname);
  const Document& document = documents_.all[mention.document];
  if (name && name->uri.empty() && document.is_chameleon()) name->uri = document.target_namespace;
  return name;
}

DefinitionId Symbols::resolve(SymbolSpace space, const Mention& mention) {
  if (!mention.node.has(mention.attr)) return {};
  const auto fail = [&](const char* rule, std::string message) {
    diagnostics_.error(mention.node.position(mention.attr), rule, std::move(message));
    return DefinitionId();
  };
  const std::optional<ExpandedName> name = expand(mention);
  if (!name) {
    return fail("undeclared-prefix",
                fmt::format("the prefix of {} is not declared", quote(mention.qname)));
  }
  const Document& document = documents_.all[mention.document];
  const bool is_visible = name->uri == document.target_namespace || name->uri == kXsdNamespace ||
                          document.imported_namespaces.contains(name->uri);
  const DefinitionId id = find(space, *name);
  if (id.valid() && is_visible) return id;
  if (!is_visible) {
    return fail("namespace-not-imported",
                fmt::format("the {} {} is in {}, which this file does not import{}", noun(space),
                            quote(mention.qname), show_namespace(name->uri),
                            id.valid() ? "" : advice(space, *name)));
  }
  if (name->uri == kXsdNamespace && is_later_builtin_type(name->local)) {
    report_later_version(diagnostics_, mention.node.position(mention.attr),
                         "the type " + quote(mention.qname));
    return {};
  }
  const std::string where = name->uri.empty() ? "" : " in " + show_namespace(name->uri);
  return fail("undefined-reference", fmt::format("there is no {} {}{}{}", noun(space),
                                                 quote(name->local), where, advice(space, *name)));
}

std::string Symbols::advice(SymbolSpace space, const ExpandedName& missing) {
  if (++advice_given_ > kMostAdvice) return {};
  std::vector<std::string> neighbours;
  for (const Definition& definition : definitions(space)) {
    if (definition.name.local == missing.local) {
      return "; did you mean the one in " + show_namespace(definition.name.uri) + "?";
    }
    if (definition.name.uri == missing.uri) neighbours.push_back(definition.name.local);
  }
  return did_you_mean(missing.local, neighbours);
}

}  // namespace hedge::xsd
