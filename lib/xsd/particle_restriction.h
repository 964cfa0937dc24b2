// Particle Valid (Restriction), Part 1, section 3.9.6.
//
// The rules compare the shapes of two content models, not their languages, so they refuse some
// models that do allow less. Bounds are compared as numbers, and each pair of particles at most
// once.
#pragma once

#include <optional>
#include <string>

#include "xsd/constraints.h"

namespace hedge::xsd {

struct RestrictionFault {
  SourcePosition position;
  std::string reason;
  SourcePosition in_base;
};

// Nothing if `derived` is a valid restriction of `base`.
std::optional<RestrictionFault> find_restriction_fault(const CheckContext& context,
                                                       const Particle& derived,
                                                       const Particle& base);

// Why `derived` does not restrict `base`; empty if it does.
std::string_view wildcard_restriction_fault(const Components& components, WildcardId derived,
                                            WildcardId base);

}  // namespace hedge::xsd
