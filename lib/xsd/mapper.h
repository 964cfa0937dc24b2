// The work of mapping.h, shared between its source files. Recursion follows the nesting of one
// document, which the syntax check has bounded.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "xsd/components.h"
#include "xsd/symbols.h"

namespace hedge::xsd {

// Named components have the numbers of their definitions; anonymous and local ones follow.
class Mapper {
 public:
  Mapper(const Documents& documents, Diagnostics& diagnostics, Budget& budget);

  Components map() &&;

 private:
  // mapping.cc: what is common, and declarations.
  template <class ComponentId, class Component, class MapOne>
  void map_definitions(SymbolSpace space, IdVector<ComponentId, Component>& all, MapOne map_one);
  template <class ComponentId>
  ComponentId resolve(SymbolSpace space, const Node& node, Attr attr) {
    return ComponentId(symbols_.resolve(space, {document_, node, attr, node.token(attr)}).index());
  }
  [[nodiscard]] const Document& document() const { return documents_.all[document_]; }
  // Whether `attr` of `node` names the component that is being redefined.
  [[nodiscard]] bool names_redefined(const Node& node, Attr attr) const;
  [[nodiscard]] Methods map_methods(const Node& node, Attr own, Attr schema_default) const;
  void report(const SourcePosition& position, std::string message);

  void map_declaration(const Node& node, Attr form_default, Declaration& declaration);
  std::optional<schema::ValueConstraint> map_value(const Node& node);
  ElementDeclaration map_element(const Node& node);
  AttributeDeclaration map_attribute(const Node& node);
  schema::ConstraintId map_constraint(const Node& node);
  void resolve_key_references();
  void map_notations();

  // type_mapping.cc
  TypeDefinition map_type(const Node& node);
  // The type that `attr` names or that a child defines. Invalid if there is neither.
  TypeId map_type_use(const Node& node, Attr attr);
  TypeId resolve_type(const Node& node, Attr attr, std::string_view qname);
  TypeId map_base(const Node& derivation, const Node& definition);
  void map_simple_type(const Node& node, TypeDefinition& type);
  void map_complex_type(const Node& node, TypeDefinition& type);

  // group_mapping.cc
  ModelGroup map_named_group(const Node& node);
  ModelGroup map_model_group(const Node& node);
  std::optional<Particle> map_particle(const Node& node);
  word::Bounds map_bounds(const Node& node);
  WildcardId map_wildcard(const Node& node);
  AttributeGroup map_attribute_group(const Node& node);
  AttributeSet map_attributes(const Node& parent);
  UseId map_use(const Node& node);
  // The group of either kind that `node` refers to: in a redefinition, perhaps the original.
  DefinitionId resolve_group(SymbolSpace space, const Node& node);

  const Documents& documents_;
  Diagnostics& diagnostics_;
  Budget& budget_;
  Symbols symbols_;
  Components components_;
  TypeId unknown_type_;  // Stands in for a type that is missing.

  DocumentId document_;
  // The top-level definition at hand, while outside its element declarations; otherwise null.
  const Definition* definition_ = nullptr;
  std::size_t self_references_ = 0;
};

}  // namespace hedge::xsd
