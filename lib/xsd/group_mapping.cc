// Maps particles, model groups, wildcards, attribute uses and attribute groups.
#include <fmt/core.h>

#include "base/unicode.h"
#include "base/wording.h"
#include "xsd/mapper.h"
#include "xsd/versions.h"

namespace hedge::xsd {
namespace {

using schema::NameClass;

NameClass wildcard_names(const Node& node, const std::string& target_namespace) {
  const std::string_view constraint = node.token(Attr::kWildcardNamespace);
  if (!node.has(Attr::kWildcardNamespace) || constraint == "##any") return NameClass::any();
  if (constraint == "##other") {
    return NameClass::any() - NameClass::in_namespace(target_namespace) -
           NameClass::in_namespace("");
  }
  NameClass names;
  for (std::string_view uri : split_at_space(constraint)) {
    if (uri == "##targetNamespace") uri = target_namespace;
    if (uri == "##local") uri = "";
    names = names | NameClass::in_namespace(std::string(uri));
  }
  return names;
}

}  // namespace

DefinitionId Mapper::resolve_group(SymbolSpace space, const Node& node) {
  if (!names_redefined(node, Attr::kRef) || definition_->node->tag() != node.tag()) {
    return resolve<DefinitionId>(space, node, Attr::kRef);
  }
  if (++self_references_ > 1 || map_bounds(node) != word::Bounds{}) {
    diagnostics_.error(node.position(), "illegal-redefinition",
                       fmt::format("a redefinition of {} that refers to the original must use it "
                                   "exactly once",
                                   quote(definition_->name.local)));
  }
  return definition_->redefines;
}

ModelGroup Mapper::map_named_group(const Node& node) {
  ModelGroup group = node.children.empty() ? ModelGroup() : map_model_group(node.children.front());
  group.name = definition_->name.local;
  group.position = node.position();
  if (self_references_ == 0) group.restricted = GroupId(definition_->redefines.index());
  return group;
}

ModelGroup Mapper::map_model_group(const Node& node) {
  ModelGroup group{.position = node.position()};
  if (node.tag() == "choice") group.compositor = Compositor::kChoice;
  if (node.tag() == "all") group.compositor = Compositor::kAll;
  for (const Node& child : node.children) {
    std::optional<Particle> particle = map_particle(child);
    if (!particle) continue;
    if (group.compositor == Compositor::kAll && particle->bounds.max > 1) {
      report_later_version(diagnostics_, child.position(Attr::kMaxOccurs),
                           "a maxOccurs above 1 inside " + show_tag(*node.element));
    }
    group.particles.push_back(std::move(*particle));
  }
  return group;
}

word::Bounds Mapper::map_bounds(const Node& node) {
  word::Bounds bounds{node.count(Attr::kMinOccurs).value_or(1),
                      node.count(Attr::kMaxOccurs).value_or(1)};
  if (bounds.min > bounds.max) {
    const bool is_reported = node.mentions(Attr::kMaxOccurs) && !node.has(Attr::kMaxOccurs);
    if (!is_reported) {
      report(node.position(),
             fmt::format("minOccurs ({}) is greater than maxOccurs ({})", bounds.min, bounds.max));
    }
    bounds.max = bounds.min;
  }
  return bounds;
}

std::optional<Particle> Mapper::map_particle(const Node& node) {
  budget_.tick();
  Particle particle{.bounds = map_bounds(node), .position = node.position()};
  switch (node.construct) {
    case Construct::kLocalElement:
      particle.term = components_.elements.add(map_element(node));
      break;
    case Construct::kElementRef:
      particle.term = resolve<ElementId>(SymbolSpace::kElement, node, Attr::kRef);
      break;
    case Construct::kGroupRef:
      particle.term = GroupId(resolve_group(SymbolSpace::kGroup, node).index());
      break;
    case Construct::kAny: particle.term = map_wildcard(node); break;
    default: particle.term = components_.groups.add(map_model_group(node));
  }
  if (node.construct == Construct::kAll && particle.bounds.max != 1) {
    report(node.position(), show_tag(*node.element) + " must have a maxOccurs of 1");
    particle.bounds = {};
  }
  const bool is_resolved = std::visit([](auto id) { return id.valid(); }, particle.term);
  if (!is_resolved || particle.bounds.max == 0) return std::nullopt;
  return particle;
}

WildcardId Mapper::map_wildcard(const Node& node) {
  Wildcard wildcard{wildcard_names(node, document().target_namespace), Processing::kStrict,
                    node.position()};
  if (node.token(Attr::kProcessContents) == "lax") wildcard.processing = Processing::kLax;
  if (node.token(Attr::kProcessContents) == "skip") wildcard.processing = Processing::kSkip;
  return components_.wildcards.add(std::move(wildcard));
}

AttributeGroup Mapper::map_attribute_group(const Node& node) {
  AttributeGroup group{definition_->name.local, map_attributes(node), {}, node.position()};
  if (self_references_ == 0) group.restricted = AttributeGroupId(definition_->redefines.index());
  return group;
}

AttributeSet Mapper::map_attributes(const Node& parent) {
  AttributeSet set;
  for (const Node& node : parent.children) {
    if (node.construct == Construct::kAnyAttribute) {
      set.wildcard = map_wildcard(node);
    } else if (node.construct == Construct::kAttributeGroupRef) {
      const DefinitionId group = resolve_group(SymbolSpace::kAttributeGroup, node);
      if (group.valid()) set.groups.emplace_back(group.index());
    } else if (node.tag() == "attribute") {
      if (const UseId use = map_use(node); use.valid()) set.uses.push_back(use);
    }
  }
  return set;
}

UseId Mapper::map_use(const Node& node) {
  AttributeUse use{.position = node.position()};
  if (node.token(Attr::kUse) == "required") use.use = Use::kRequired;
  if (node.token(Attr::kUse) == "prohibited") use.use = Use::kProhibited;
  if (use.use != Use::kOptional && node.has(Attr::kDefault)) {
    report(node.position(), fmt::format("an attribute with a default must be optional, not {}",
                                        node.token(Attr::kUse)));
  }
  if (node.construct == Construct::kAttributeRef) {
    use.declaration = resolve<AttributeId>(SymbolSpace::kAttribute, node, Attr::kRef);
    use.value = map_value(node);
  } else if (node.has(Attr::kName)) {
    use.declaration = components_.attributes.add(map_attribute(node));
  }
  return use.declaration.valid() ? components_.uses.add(std::move(use)) : UseId();
}

}  // namespace hedge::xsd
