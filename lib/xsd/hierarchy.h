// Which types may stand in for which, and which elements.
#pragma once

#include <vector>

#include "base/budget.h"
#include "xsd/components.h"

namespace hedge::xsd {

// Whether `derived` is validly derived from `base` without the `blocked` methods. A member of a
// union counts as a restriction of it. Faulty types are given the benefit of the doubt.
bool is_derived(const Components& components, TypeId derived, TypeId base, Methods blocked);

// The same relations from the top down, for components that are complete.
class Hierarchy {
 public:
  Hierarchy(const Components& components, Budget& budget);

  // All the types for which `is_derived` holds, `base` included.
  [[nodiscard]] std::vector<TypeId> derived_types(TypeId base, Methods blocked) const;

  // `head` and then the elements that may replace it, of which none is abstract. The result stays
  // valid.
  const std::vector<ElementId>& substitution_group(ElementId head);

 private:
  [[nodiscard]] bool may_replace(ElementId member, ElementId head) const;

  const Components& components_;
  Budget& budget_;
  IdVector<TypeId, std::vector<TypeId>> subtypes_;
  IdVector<ElementId, std::vector<ElementId>> direct_members_;
  IdVector<ElementId, std::vector<ElementId>> groups_;  // Empty until asked for.
};

}  // namespace hedge::xsd
