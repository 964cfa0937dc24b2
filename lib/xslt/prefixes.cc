#include "xslt/prefixes.h"

#include <set>

namespace hedge::xslt {

Prefixes::Prefixes(Outputs& outputs, const std::vector<PartId>& elements,
                   const schema::Schema& target)
    : outputs_(outputs), target_(target) {
  elements_[outputs.document];
  for (const PartId id : elements) elements_[id];
  for (auto& [id, element] : elements_) {
    for (const LetterId letter : outputs.words.letters(outputs.content_of(id))) {
      if (outputs.part(letter).kind == Kind::kElement)
        element.children.push_back(id_of<PartId>(letter));
    }
    if (id == outputs.document || outputs.parts[id].is_copy) element.strangers = find_strangers(id);
  }
  trace_copies();
  for (const PartId id : elements) elements_[id].own = needs_of(id);
  spread_scopes();
}

SortedSet<PartId> Prefixes::find_strangers(PartId element) {
  const Terms& terms = outputs_.sheet.terms;
  std::vector<PartId> found;
  // With the number of levels that lie between the element's node and the context node.
  std::set<std::pair<ExprId, int>> seen;
  std::vector<std::pair<ExprId, int>> pending{{outputs_.parts[element].content, 0}};
  while (!pending.empty()) {
    const auto [expr, levels] = pending.back();
    pending.pop_back();
    if (!seen.emplace(expr, levels).second) continue;
    for (const LetterId letter : outputs_.words.letters(levels > 1 ? outputs_.solve(expr) : expr)) {
      if (!is_unknown(letter)) {
        if (levels != 1) found.push_back(id_of<PartId>(letter));
        continue;
      }
      const Link& link = outputs_.links[id_of<LinkId>(letter)];
      const bool stays = link.role != Link::Role::kVisit || terms.stays(link.select);
      pending.emplace_back(link.definition, stays                               ? levels
                                            : terms.takes_one_step(link.select) ? levels + 1
                                                                                : 2);
    }
  }
  return SortedSet(std::move(found));
}

void Prefixes::trace_copies() {
  std::vector<PartId> unfaithful;
  for (const auto& [id, parent] : elements_) {
    const bool is_copy = id == outputs_.document || outputs_.parts[id].is_copy;
    for (const PartId child : parent.children) {
      Element& own = elements_[child];
      own.is_nested |= id != outputs_.document;
      if (is_copy && outputs_.parts[child].is_copy && !parent.strangers.contains(child)) continue;
      own.follows_parent = false;
      if (!is_deep_copy(child)) unfaithful.push_back(child);
    }
  }
  while (!unfaithful.empty()) {
    Element& own = elements_[unfaithful.back()];
    unfaithful.pop_back();
    if (!std::exchange(own.is_faithful, false)) continue;
    for (const PartId child : own.children) {
      if (!is_deep_copy(child)) unfaithful.push_back(child);
    }
  }
}

// libxslt gives the top of xsl:copy-of all the declarations in scope, but xsl:copy only its own.
bool Prefixes::is_deep_copy(PartId id) const {
  const Part& part = outputs_.parts[id];
  return part.is_copy && part.origin.instruction.valid() &&
         outputs_.sheet.instructions[part.origin.instruction].verb != Verb::kCopy;
}

bool Prefixes::keeps_scope(PartId element, PartId child) const {
  const Element& own = elements_.at(element);
  const Part& part = outputs_.parts[child];
  return own.is_faithful && !own.strangers.contains(child) &&
         (part.is_copy || part.reading == Reading::kVerbatim);
}

// A name from an input that may use any prefix is taken to have the one that the DTD uses.
std::string Prefixes::prefix_of(PartId id, const ExpandedName& name) const {
  const Part& part = outputs_.parts[id];
  if (name.uri == kXmlNamespace) return "xml";
  const bool needs_prefix = part.kind == Kind::kAttribute && !name.uri.empty();
  if (name.uri.empty() || (part.prefix && (!needs_prefix || !part.prefix->empty()))) {
    return name.uri.empty() ? "" : *part.prefix;
  }
  for (const schema::PrefixBinding& known : target_.prefixes) {
    if (!part.prefix && known.uri == name.uri && (!needs_prefix || !known.prefix.empty())) {
      return known.prefix;
    }
  }
  return needs_prefix ? "ns_1" : "";
}

std::string Prefixes::written_name(PartId id, const ExpandedName& name) const {
  const std::string prefix = prefix_of(id, name);
  return prefix.empty() ? name.local : prefix + ':' + name.local;
}

void Prefixes::add_input_declarations(FormId form, std::vector<Declaration>& found) {
  const InputSchema& input = outputs_.input.schema();
  const schema::ElementId type = outputs_.input.source(form).element;
  if (!type.valid()) return;
  const schema::ContentId content =
      input.original.elements[input.expansion->literal_element[type]].content;
  for (const schema::AttributeUse& use : input.original.contents[content].attributes) {
    const schema::AttributeRule& rule = input.original.attributes[use.rule];
    if (!schema::is_namespace_declaration(rule.names.single()->local)) continue;
    const PrefixedName name = split_qname(rule.names.single()->local).value_or(PrefixedName());
    const bool is_fixed = rule.value && rule.value->kind == schema::ValueConstraint::Kind::kFixed;
    found.push_back(
        {std::string(name.prefix.empty() ? "" : name.local),
         is_fixed ? outputs_.strings.just(rule.value->text) : outputs_.strings.of(rule.type),
         use.presence == schema::Presence::kRequired});
  }
}

std::vector<Prefixes::Declaration> Prefixes::needs_of(PartId element) {
  const Part& part = outputs_.parts[element];
  const Element& own = elements_[element];
  const FormId form = outputs_.evaluator[part.origin.node].form;
  const bool copies_dtd = part.is_copy && outputs_.input.schema().expansion;
  std::vector<Declaration> found;
  const auto bind_name = [&](PartId id, const Part& named) {
    const ExpandedName* name = named.names.single();
    if (name == nullptr || name->uri == kXmlNamespace || (id != element && name->uri.empty()))
      return;
    found.push_back({prefix_of(id, *name), outputs_.strings.just(name->uri), id == element});
  };
  if (!part.is_copy) {
    for (const auto& [prefix, uri] :
         outputs_.sheet.instructions[part.origin.instruction].namespaces) {
      found.push_back({prefix, outputs_.strings.just(uri), true});
    }
  }
  if (copies_dtd && !own.follows_parent) {
    for (const auto& above : outputs_.input.distances_to(form))
      add_input_declarations(above.first, found);
    for (Declaration& inherited : found) inherited.is_sure = false;
  }
  if (copies_dtd) add_input_declarations(form, found);
  if (!copies_dtd || !own.follows_parent) bind_name(element, part);
  for (const LetterId letter : outputs_.words.letters(outputs_.content_of(element))) {
    const PartId id = id_of<PartId>(letter);
    if (outputs_.parts[id].kind == Kind::kAttribute && !(copies_dtd && keeps_scope(element, id))) {
      bind_name(id, outputs_.parts[id]);
    }
  }
  return found;
}

Prefixes::Scope Prefixes::scope_in(PartId element) const {
  const Element& own = elements_.at(element);
  const Part& part = outputs_.parts[element];
  Scope scope = own.outer.value_or(Scope());
  for (const Declaration& declaration : own.own) {
    const Strings::List* uris = outputs_.strings.members(declaration.uri);
    const bool is_single = uris != nullptr && uris->size() == 1;
    if (is_single && declaration.is_sure) {
      scope[declaration.prefix] = uris->front();
    } else if (!is_single || !scope.contains(declaration.prefix) ||
               scope[declaration.prefix] != uris->front()) {
      scope.erase(declaration.prefix);
    }
  }
  if (const ExpandedName* name = part.names.single()) scope[prefix_of(element, *name)] = name->uri;
  return scope;
}

// A binding is in scope if it is so on every way from the root.
void Prefixes::spread_scopes() {
  elements_[outputs_.document].outer = Scope{{"", ""}};
  for (std::vector<PartId> pending{outputs_.document}; !pending.empty();) {
    outputs_.words.budget().tick();
    const PartId id = pending.back();
    pending.pop_back();
    const Scope inner = scope_in(id);
    for (const PartId child : elements_[id].children) {
      std::optional<Scope>& outer = elements_[child].outer;
      const auto is_unsure = [&](const auto& binding) {
        return !inner.contains(binding.first) || inner.at(binding.first) != binding.second;
      };
      if (outer && std::erase_if(*outer, is_unsure) == 0) continue;
      if (!outer) outer = inner;
      pending.push_back(child);
    }
  }
}

std::vector<Prefixes::Declaration> Prefixes::declarations(PartId element) {
  const Element& own = elements_[element];
  std::map<std::string, Declaration> by_prefix;
  for (const Declaration& one : own.own) {
    const auto outer = own.outer->find(one.prefix);
    if (outer != own.outer->end() && outputs_.strings.just(outer->second) == one.uri) continue;
    Declaration& all =
        by_prefix.try_emplace(one.prefix, Declaration{one.prefix, one.uri}).first->second;
    all.uri = outputs_.strings.unite({all.uri, one.uri});
    all.is_sure |= one.is_sure && !own.is_nested;
  }
  std::vector<Declaration> found;
  found.reserve(by_prefix.size());
  for (const auto& entry : by_prefix) found.push_back(entry.second);
  return found;
}

}  // namespace hedge::xslt
