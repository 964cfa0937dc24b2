// The truth of a claim in one document, by its definition.
#pragma once

#include "claims/syntax.h"
#include "xpath/tree.h"

namespace hedge::claims {

// Roughly how many steps `is_true` takes at worst. Each set doubles that with every element.
Count evaluation_cost(const Claim& claim, const xpath::Tree& tree);

bool is_true(const Claim& claim, const xpath::Tree& tree, Budget& budget);

}  // namespace hedge::claims
