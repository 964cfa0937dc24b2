// What stands in the way of a proof, each with recipes for inputs that may show it to be real.
#pragma once

#include <optional>
#include <vector>

#include "xslt/outputs.h"
#include "xslt/recipe.h"

namespace hedge::xslt {

struct Suspect {
  Diagnostic doubt;             // Placed in the stylesheet.
  std::vector<Recipe> recipes;  // The likeliest first. There may be none.
};

// Holds `outputs`, which are complete, against the output schema. None means that they conform.
[[nodiscard]] std::vector<Suspect> find_suspects(Outputs& outputs, const schema::Schema& target,
                                                 Regard identity);

// For each instruction that makes an element for a node that a wildcard lets in, a way to reach it.
// Such a node can have any name and content, which a template seldom expects.
[[nodiscard]] std::vector<Recipe> recipes_through_wildcards(Outputs& outputs);

}  // namespace hedge::xslt
