#include "xsd/completion.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/scc.h"
#include "base/wording.h"
#include "xsd/attribute_sets.h"
#include "xsd/type_completion.h"

namespace hedge::xsd {
namespace {

std::vector<GroupId> dependencies(const ModelGroup& group) {
  std::vector<GroupId> nested;
  for (const Particle& particle : group.particles) {
    if (const GroupId* inner = std::get_if<GroupId>(&particle.term)) nested.push_back(*inner);
  }
  return nested;
}

std::vector<AttributeGroupId> dependencies(const AttributeGroup& group) {
  return group.attributes.groups;
}

std::vector<TypeId> dependencies(const TypeDefinition& type) {
  std::vector<TypeId> needed = type.members;
  for (const TypeId other : {type.base, type.item, type.text_type}) {
    if (other.valid()) needed.push_back(other);
  }
  return needed;
}

std::vector<ElementId> dependencies(const ElementDeclaration& element) {
  return element.head.valid() ? std::vector{element.head} : std::vector<ElementId>();
}

// Each of these takes a component out of its cycle, and returns its name.

std::string cut(ModelGroup& group) {
  group.particles.clear();
  return group.name;
}

std::string cut(AttributeGroup& group) {
  group.attributes.groups.clear();
  return group.name;
}

std::string cut(TypeDefinition& type) {
  type.is_faulty = true;
  type.base = kAnyType;
  type.item = type.text_type = TypeId();
  type.members.clear();
  return type.name.local;
}

std::string cut(ElementDeclaration& element) {
  element.head = ElementId();
  return element.name.local;
}

// The ids of `all`, each after those that it depends on. `fault` says what a cycle means.
template <class ComponentId, class Component>
std::vector<ComponentId> dependency_order(IdVector<ComponentId, Component>& all,
                                          std::string_view noun, std::string_view fault,
                                          Diagnostics& diagnostics) {
  IdVector<ComponentId, std::vector<ComponentId>> graph;
  for (const Component& component : all) graph.add(dependencies(component));
  std::vector<ComponentId> order;
  for (std::vector<ComponentId>& cycle : strongly_connected_components(graph)) {
    order.insert(order.end(), cycle.begin(), cycle.end());
    if (cycle.size() == 1 && std::ranges::count(graph[cycle[0]], cycle[0]) == 0) continue;
    std::sort(cycle.begin(), cycle.end());
    const ComponentId first = cycle.front();
    std::string message = fmt::format("the {} {} {}", noun, quote(cut(all[first])), fault);
    std::vector<std::string> others;
    for (const ComponentId id : std::span(cycle).subspan(1)) {
      if (const std::string name = cut(all[id]); !name.empty()) others.push_back(quote(name));
    }
    if (!others.empty()) message += ", by way of " + list_of(others, "and");
    diagnostics.error(all[first].position, "circular-definition", std::move(message));
  }
  return order;
}

void check_no_nested_all(const Components& components, const ModelGroup& group,
                         Diagnostics& diagnostics) {
  for (const Particle& particle : group.particles) {
    const GroupId* inner = std::get_if<GroupId>(&particle.term);
    if (inner == nullptr || components.groups[*inner].compositor != Compositor::kAll) continue;
    diagnostics.error(particle.position, "misplaced-all",
                      fmt::format("{} is an all group, which must be the whole content of a type",
                                  quote(components.groups[*inner].name)));
  }
}

}  // namespace

void complete_components(Components& components, Diagnostics& diagnostics, Budget& budget) {
  for (const GroupId id :
       dependency_order(components.groups, "group", "contains itself", diagnostics)) {
    check_no_nested_all(components, components.groups[id], diagnostics);
    components.measure(components.groups[id]);
  }
  for (const AttributeGroupId id : dependency_order(components.attribute_groups, "attribute group",
                                                    "contains itself", diagnostics)) {
    AttributeGroup& group = components.attribute_groups[id];
    complete_attributes(components, group.attributes, {.position = group.position}, diagnostics);
    budget.add_states(group.attributes.uses.size());
  }
  for (const TypeId id :
       dependency_order(components.types, "type", "is defined in terms of itself", diagnostics)) {
    try {
      complete_type(components, id, diagnostics);
      budget.add_states(components.types[id].attributes.uses.size());
    } catch (LimitReached& limit) {
      limit.locate(components.types[id].position);
      throw;
    }
  }
  for (const ElementId id : dependency_order(components.elements, "element",
                                             "is in its own substitution group", diagnostics)) {
    ElementDeclaration& element = components.elements[id];
    if (element.type.valid()) continue;
    element.type = element.head.valid() ? components.elements[element.head].type : kAnyType;
  }
}

}  // namespace hedge::xsd
