#include "xsd/mapping.h"

#include <fmt/core.h>

#include <utility>

#include "base/unicode.h"
#include "base/wording.h"
#include "xsd/key_path.h"
#include "xsd/mapper.h"

namespace hedge::xsd {
namespace {

using schema::IdentityConstraint;
using schema::ValueConstraint;

// The declarations that the tokens of `text` need if they are read as QNames.
std::shared_ptr<const NamespaceScope> capture_scope(std::string_view text,
                                                    const NamespaceScope& scope) {
  auto bindings = std::make_shared<datatype::Bindings>();
  for (const std::string_view token : split_at_space(text)) {
    const std::optional<PrefixedName> name = split_qname(token);
    if (!name) continue;
    if (const auto uri = scope.uri_of(name->prefix)) bindings->bind(name->prefix, *uri);
  }
  return bindings;
}

}  // namespace

Mapper::Mapper(const Documents& documents, Diagnostics& diagnostics, Budget& budget)
    : documents_(documents),
      diagnostics_(diagnostics),
      budget_(budget),
      symbols_(documents, builtin_type_names(), diagnostics, budget) {}

Components Mapper::map() && {
  const auto count = [&](SymbolSpace space) { return symbols_.definitions(space).size(); };
  components_.types.resize(count(SymbolSpace::kType));
  components_.elements.resize(count(SymbolSpace::kElement));
  components_.attributes.resize(count(SymbolSpace::kAttribute));
  components_.groups.resize(count(SymbolSpace::kGroup));
  components_.attribute_groups.resize(count(SymbolSpace::kAttributeGroup));
  unknown_type_ = components_.types.add({.is_faulty = true, .base = kAnySimpleType});

  map_definitions(SymbolSpace::kType, components_.types, &Mapper::map_type);
  map_definitions(SymbolSpace::kElement, components_.elements, &Mapper::map_element);
  map_definitions(SymbolSpace::kAttribute, components_.attributes, &Mapper::map_attribute);
  map_definitions(SymbolSpace::kGroup, components_.groups, &Mapper::map_named_group);
  map_definitions(SymbolSpace::kAttributeGroup, components_.attribute_groups,
                  &Mapper::map_attribute_group);
  map_notations();
  resolve_key_references();
  return std::move(components_);
}

template <class ComponentId, class Component, class MapOne>
void Mapper::map_definitions(SymbolSpace space, IdVector<ComponentId, Component>& all,
                             MapOne map_one) {
  for (const DefinitionId id : symbols_.definitions(space).ids()) {
    budget_.tick();
    definition_ = &symbols_.definitions(space)[id];
    if (definition_->node == nullptr) continue;
    document_ = definition_->document;
    self_references_ = 0;
    Component component = (this->*map_one)(*definition_->node);
    all[ComponentId(id.index())] = std::move(component);
  }
}

bool Mapper::names_redefined(const Node& node, Attr attr) const {
  return definition_ != nullptr && definition_->redefines.valid() &&
         symbols_.expand({document_, node, attr, node.token(attr)}) == definition_->name;
}

Methods Mapper::map_methods(const Node& node, Attr own, Attr schema_default) const {
  const std::string_view text =
      node.has(own) ? node.token(own) : document().root->token(schema_default);
  Methods methods;
  if (text.empty()) return methods;
  const std::string words = collapse_space(text);
  // The `final` of a simple type cannot name extension, but "#all" and the default can forbid it.
  const std::string_view relevant =
      syntax_of(own == Attr::kSimpleFinal ? schema_default : own).keywords;
  for (const Method method : {Method::kExtension, Method::kRestriction, Method::kSubstitution,
                              Method::kList, Method::kUnion}) {
    const std::string_view name = to_string(method);
    if (has_word(relevant, name) && (words == "#all" || has_word(words, name))) {
      methods.insert(method);
    }
  }
  return methods;
}

void Mapper::report(const SourcePosition& position, std::string message) {
  diagnostics_.error(position, "schema-representation", std::move(message));
}

void Mapper::map_declaration(const Node& node, Attr form_default, Declaration& declaration) {
  declaration.is_global =
      Constructs{Construct::kGlobalElement, Construct::kGlobalAttribute}.contains(node.construct);
  const std::string_view form =
      node.has(Attr::kForm) ? node.token(Attr::kForm) : document().root->token(form_default);
  if (declaration.is_global || form == "qualified") {
    declaration.name.uri = document().target_namespace;
  }
  declaration.name.local = node.token(Attr::kName);
  declaration.name_id = components_.names.intern(declaration.name);
  declaration.type = map_type_use(node, Attr::kType);
  declaration.value = map_value(node);
  declaration.position = node.position();
}

std::optional<ValueConstraint> Mapper::map_value(const Node& node) {
  const bool is_fixed = node.has(Attr::kFixed);
  if (!is_fixed && !node.has(Attr::kDefault)) return std::nullopt;
  if (is_fixed && node.has(Attr::kDefault)) {
    report(node.position(),
           fmt::format("{} cannot have both a default and a fixed value", show_tag(*node.element)));
  }
  const std::string_view text = node.text(is_fixed ? Attr::kFixed : Attr::kDefault);
  return ValueConstraint{is_fixed ? ValueConstraint::Kind::kFixed : ValueConstraint::Kind::kDefault,
                         std::string(text), capture_scope(text, *node.element)};
}

ElementDeclaration Mapper::map_element(const Node& node) {
  const Definition* outer = std::exchange(definition_, nullptr);
  ElementDeclaration element;
  map_declaration(node, Attr::kElementFormDefault, element);
  element.nillable = node.flag(Attr::kNillable);
  element.abstract = node.flag(Attr::kAbstract);
  element.block = map_methods(node, Attr::kElementBlock, Attr::kBlockDefault);
  element.final = map_methods(node, Attr::kFinal, Attr::kFinalDefault);
  element.head = resolve<ElementId>(SymbolSpace::kElement, node, Attr::kSubstitutionGroup);
  for (const Node& child : node.children) {
    if (child.construct == Construct::kUniqueOrKey || child.construct == Construct::kKeyRef) {
      element.constraints.push_back(map_constraint(child));
    }
  }
  definition_ = outer;
  return element;
}

AttributeDeclaration Mapper::map_attribute(const Node& node) {
  AttributeDeclaration attribute;
  map_declaration(node, Attr::kAttributeFormDefault, attribute);
  if (!attribute.type.valid()) attribute.type = kAnySimpleType;
  if (attribute.name.local == "xmlns") {
    report(node.position(), "an attribute cannot be called \"xmlns\", which declares a namespace");
  }
  if (attribute.name.uri == kXsiNamespace && !document().is_builtin) {
    report(node.position(),
           fmt::format("a schema cannot declare attributes in the namespace {}", kXsiNamespace));
  }
  return attribute;
}

schema::ConstraintId Mapper::map_constraint(const Node& node) {
  const DefinitionId id = symbols_.declare(SymbolSpace::kConstraint, document_, node);
  IdentityConstraint constraint{.name = symbols_.definitions(SymbolSpace::kConstraint)[id].name,
                                .position = node.position()};
  if (node.tag() == "key") constraint.kind = IdentityConstraint::Kind::kKey;
  if (node.tag() == "keyref") constraint.kind = IdentityConstraint::Kind::kKeyRef;
  for (const Node& child : node.children) {
    schema::KeyExpression expression = parse_key_expression(child, diagnostics_);
    if (child.construct == Construct::kSelector) {
      constraint.selector = std::move(expression);
    } else {
      constraint.fields.push_back(std::move(expression));
    }
  }
  return components_.constraints.add(std::move(constraint));
}

void Mapper::resolve_key_references() {
  for (const schema::ConstraintId id : components_.constraints.ids()) {
    const Definition& definition =
        symbols_.definitions(SymbolSpace::kConstraint)[DefinitionId(id.index())];
    document_ = definition.document;
    IdentityConstraint& keyref = components_.constraints[id];
    keyref.referenced =
        resolve<schema::ConstraintId>(SymbolSpace::kConstraint, *definition.node, Attr::kRefer);
    if (!keyref.referenced.valid()) continue;
    const IdentityConstraint& key = components_.constraints[keyref.referenced];
    if (key.kind == IdentityConstraint::Kind::kKeyRef) {
      diagnostics_.error(keyref.position, "illegal-keyref",
                         fmt::format("a keyref must refer to a key or unique, but {} is a keyref",
                                     quote(key.name.local)));
    } else if (key.fields.size() != keyref.fields.size()) {
      diagnostics_.error(
          keyref.position, "illegal-keyref",
          fmt::format("the keyref {} must have as many fields as {}, which has {}, but has {}",
                      quote(keyref.name.local), quote(key.name.local), key.fields.size(),
                      keyref.fields.size()));
    }
  }
}

void Mapper::map_notations() {
  std::vector<ExpandedName> names;
  for (const Definition& definition : symbols_.definitions(SymbolSpace::kNotation)) {
    names.push_back(definition.name);
    if (!definition.node->mentions(Attr::kPublic) && !definition.node->mentions(Attr::kSystem)) {
      report(definition.node->position(), "a notation needs a public or a system identifier");
    }
  }
  components_.notations = SortedSet(std::move(names));
}

Components map_components(const Documents& documents, Diagnostics& diagnostics, Budget& budget) {
  return Mapper(documents, diagnostics, budget).map();
}

}  // namespace hedge::xsd
