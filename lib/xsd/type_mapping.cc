// Maps simple and complex type definitions.
#include <fmt/core.h>

#include "base/unicode.h"
#include "base/wording.h"
#include "xsd/mapper.h"

namespace hedge::xsd {
namespace {

std::vector<datatype::FacetSource> map_facets(const Node& restriction) {
  std::vector<datatype::FacetSource> facets;
  for (const Node& node : restriction.children) {
    const std::optional<datatype::FacetKind> kind = datatype::facet_kind(node.tag());
    if (!kind || !node.has(Attr::kValue)) continue;
    facets.push_back({*kind, std::string(node.text(Attr::kValue)), node.flag(Attr::kFacetFixed),
                      node.element, node.position()});
  }
  return facets;
}

// Whether a complex type with this particle has empty content, and so not even white space.
bool is_written_empty(const Node& particle) {
  return particle.construct != Construct::kGroupRef && particle.children.empty() &&
         (particle.tag() != "choice" || particle.count(Attr::kMinOccurs) == 0U);
}

}  // namespace

TypeDefinition Mapper::map_type(const Node& node) {
  TypeDefinition type{.position = node.position()};
  type.is_complex = node.tag() == "complexType";
  type.base = type.is_complex ? kAnyType : kAnySimpleType;
  const bool is_top_level = definition_ != nullptr && definition_->node == &node;
  if (is_top_level) {
    type.name = definition_->name;
    type.is_global = !definition_->is_replaced;
    type.final =
        map_methods(node, type.is_complex ? Attr::kFinal : Attr::kSimpleFinal, Attr::kFinalDefault);
  }
  if (type.is_complex) {
    map_complex_type(node, type);
  } else {
    map_simple_type(node, type);
  }
  if (is_top_level && definition_->redefines.valid() && self_references_ == 0) {
    diagnostics_.error(node.position(), "illegal-redefinition",
                       fmt::format("the redefinition of {} must have that type itself as its base",
                                   describe(type)));
  }
  return type;
}

TypeId Mapper::resolve_type(const Node& node, Attr attr, std::string_view qname) {
  const DefinitionId id = symbols_.resolve(SymbolSpace::kType, {document_, node, attr, qname});
  return id.valid() ? TypeId(id.index()) : unknown_type_;
}

TypeId Mapper::map_type_use(const Node& node, Attr attr) {
  const Node* anonymous = node.child({Construct::kLocalSimpleType, Construct::kLocalComplexType});
  if (anonymous == nullptr) {
    return node.mentions(attr) ? resolve_type(node, attr, node.token(attr)) : TypeId();
  }
  if (node.mentions(attr)) {
    report(node.position(), fmt::format("{} cannot have both the attribute {} and a child {}",
                                        show_tag(*node.element), quote(syntax_of(attr).name),
                                        show_tag(*anonymous->element)));
  }
  return components_.types.add(map_type(*anonymous));
}

TypeId Mapper::map_base(const Node& derivation, const Node& definition) {
  if (names_redefined(derivation, Attr::kBase) && definition_->node == &definition) {
    ++self_references_;
    return TypeId(definition_->redefines.index());
  }
  return derivation.construct == Construct::kRestriction
             ? map_type_use(derivation, Attr::kBase)
             : resolve_type(derivation, Attr::kBase, derivation.token(Attr::kBase));
}

void Mapper::map_simple_type(const Node& node, TypeDefinition& type) {
  if (node.children.empty()) {
    type.is_faulty = true;
    return;
  }
  const Node& derivation = node.children.front();
  const auto require = [&](bool is_given, Attr attr) {
    if (is_given) return;
    report(derivation.position(),
           fmt::format("{} needs the attribute {} or a simpleType child",
                       show_tag(*derivation.element), quote(syntax_of(attr).name)));
    type.is_faulty = true;
  };
  if (derivation.construct == Construct::kRestriction) {
    const TypeId base = map_base(derivation, node);
    require(base.valid(), Attr::kBase);
    if (base.valid()) type.base = base;
    type.facets = map_facets(derivation);
  } else if (derivation.construct == Construct::kList) {
    type.method = Method::kList;
    type.item = map_type_use(derivation, Attr::kItemType);
    require(type.item.valid(), Attr::kItemType);
  } else {
    type.method = Method::kUnion;
    for (const std::string_view qname : split_at_space(derivation.text(Attr::kMemberTypes))) {
      type.members.push_back(resolve_type(derivation, Attr::kMemberTypes, qname));
    }
    for (const Node& member : derivation.children) {
      type.members.push_back(components_.types.add(map_type(member)));
    }
    require(!type.members.empty(), Attr::kMemberTypes);
  }
}

void Mapper::map_complex_type(const Node& node, TypeDefinition& type) {
  type.abstract = node.flag(Attr::kAbstract);
  type.block = map_methods(node, Attr::kComplexBlock, Attr::kBlockDefault);
  const Node* content = node.child({Construct::kSimpleContent, Construct::kComplexContent});
  if (content != nullptr && content->children.empty()) {
    type.is_faulty = true;
    return;
  }
  const Node& body = content == nullptr ? node : content->children.front();
  if (content != nullptr) type.base = map_base(body, node);
  if (body.tag() == "extension") type.method = Method::kExtension;
  type.attributes = map_attributes(body);

  if (content != nullptr && content->construct == Construct::kSimpleContent) {
    type.facets = map_facets(body);
    if (const Node* anonymous = body.child({Construct::kLocalSimpleType})) {
      type.text_type = components_.types.add(map_type(*anonymous));
    }
    return;
  }
  if (const Node* particle = body.child(kTopParticles)) {
    type.particle = map_particle(*particle);
    if (is_written_empty(*particle)) type.particle.reset();
  }
  const Node& mixer = content != nullptr && content->has(Attr::kMixed) ? *content : node;
  type.content = type.particle ? ContentKind::kElementOnly : ContentKind::kEmpty;
  if (mixer.flag(Attr::kMixed)) type.content = ContentKind::kMixed;
}

}  // namespace hedge::xsd
