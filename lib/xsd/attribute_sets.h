// Works out the attributes of a complex type or attribute group, and their wildcard.
#pragma once

#include "xsd/components.h"

namespace hedge::xsd {

struct AttributeOwner {
  const AttributeSet* base = nullptr;  // Null for an attribute group.
  Method method = Method::kRestriction;
  SourcePosition position;
};

// The groups of `set`, and the owner's base, must be complete.
void complete_attributes(Components& components, AttributeSet& set, const AttributeOwner& owner,
                         Diagnostics& diagnostics);

}  // namespace hedge::xsd
