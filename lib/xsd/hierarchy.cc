#include "xsd/hierarchy.h"

#include <algorithm>

#include "base/interner.h"

namespace hedge::xsd {
namespace {

using VisitId = Id<struct VisitTag>;
using TypeSet = Interner<VisitId, TypeId>;

// Lists and unions are restrictions of anySimpleType.
Method step_of(const TypeDefinition& type) {
  return type.is_complex ? type.method : Method::kRestriction;
}

// `base`, with its members and theirs if it is a union.
TypeSet with_members(const Components& components, TypeId base, Methods blocked) {
  TypeSet types;
  types.insert(base);
  if (blocked.contains(Method::kRestriction)) return types;
  for (std::size_t at = 0; at < types.size(); ++at) {
    for (const TypeId member : components.types[types[VisitId(at)]].members) types.insert(member);
  }
  return types;
}

}  // namespace

bool is_derived(const Components& components, TypeId derived, TypeId base, Methods blocked) {
  if (derived == base || components.types[derived].is_faulty || components.types[base].is_faulty) {
    return true;
  }
  const TypeSet goals = with_members(components, base, blocked);
  for (TypeId at = derived; at.valid(); at = components.types[at].base) {
    if (goals.find(at).valid()) return true;
    if (blocked.contains(step_of(components.types[at]))) break;
  }
  return false;
}

Hierarchy::Hierarchy(const Components& components, Budget& budget)
    : components_(components),
      budget_(budget),
      subtypes_(components.types.size()),
      direct_members_(components.elements.size()),
      groups_(components.elements.size()) {
  for (const TypeId id : components.types.ids()) {
    const TypeId base = components.types[id].base;
    if (base.valid()) subtypes_[base].push_back(id);
  }
  for (const ElementId id : components.elements.ids()) {
    const ElementId head = components.elements[id].head;
    if (head.valid()) direct_members_[head].push_back(id);
  }
}

std::vector<TypeId> Hierarchy::derived_types(TypeId base, Methods blocked) const {
  TypeSet types = with_members(components_, base, blocked);
  for (std::size_t at = 0; at < types.size(); ++at) {
    budget_.add_states();
    for (const TypeId subtype : subtypes_[types[VisitId(at)]]) {
      if (!blocked.contains(step_of(components_.types[subtype]))) types.insert(subtype);
    }
  }
  return {types.begin(), types.end()};
}

// The head blocks methods, and so does each type on the way from its type to the member's.
bool Hierarchy::may_replace(ElementId member, ElementId head) const {
  const TypeId type = components_.elements[member].type;
  const TypeId head_type = components_.elements[head].type;
  Methods blocked = components_.elements[head].block;
  for (TypeId at = type; at != head_type && at != kAnyType;) {
    budget_.add_states();
    at = components_.types[at].base;
    blocked = blocked | components_.types[at].block;
  }
  return is_derived(components_, type, head_type, blocked);
}

const std::vector<ElementId>& Hierarchy::substitution_group(ElementId head) {
  std::vector<ElementId>& group = groups_[head];
  if (!group.empty()) return group;
  group.push_back(head);
  if (components_.elements[head].block.contains(Method::kSubstitution)) return group;
  std::vector<ElementId> pending = direct_members_[head];
  while (!pending.empty()) {
    budget_.add_states();
    const ElementId member = pending.back();
    pending.pop_back();
    pending.insert(pending.end(), direct_members_[member].begin(), direct_members_[member].end());
    if (!components_.elements[member].abstract && may_replace(member, head)) {
      group.push_back(member);
    }
  }
  std::sort(group.begin() + 1, group.end());
  return group;
}

}  // namespace hedge::xsd
