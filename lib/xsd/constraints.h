// The constraints on schema components that need all of them complete.
#pragma once

#include "base/budget.h"
#include "xsd/components.h"
#include "xsd/hierarchy.h"

namespace hedge::xsd {

struct CheckContext {
  const Components& components;
  Hierarchy& hierarchy;
  Diagnostics& diagnostics;
  Budget& budget;
};

// Types and values of element and attribute declarations, and substitution groups.
void check_declarations(const CheckContext& context);

// Unique particle attribution and consistent declarations.
void check_content_models(const CheckContext& context);

// That each restriction of a complex type, and each redefinition that stands for one, allows no
// more than its base.
void check_restrictions(const CheckContext& context);

// Charges the budget for writing `particle` out with its groups, which can double at each level.
inline void charge_expansion(const CheckContext& context, const Particle& particle) {
  constexpr Count kStatesPerParticle = 32;  // One takes about as much memory as that many states.
  const Count size = context.components.expanded_size(particle);
  context.budget.require(Limit::kStates, multiply_counts(size, kStatesPerParticle),
                         particle.position);
  context.budget.add_states(size);
}

}  // namespace hedge::xsd
