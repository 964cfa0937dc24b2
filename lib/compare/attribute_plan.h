// The order in which the attribute search takes names. Like the order of variables in a decision
// diagram it decides the cost, so names that constrain each other in either schema stay together.
#pragma once

#include <span>
#include <vector>

#include "compare/pairing.h"

namespace hedge::compare {

struct AttributePlan {
  std::vector<NameSample> names;
  // Each attribute that is an alternative to a child doubles the models that can follow. If there
  // are many, they stay where they stand and are compared like children. That can prove inclusion;
  // a difference that it finds may be none, which the validator then tells.
  SortedSet<NameId> left_in_place;
};

AttributePlan plan_attributes(const Sides& sides, const AttributeRules& old_rules,
                              std::span<const AttributeRules> new_rules);

}  // namespace hedge::compare
