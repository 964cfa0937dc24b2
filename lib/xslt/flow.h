// Follows values from the input to some places of the result, to count how often each arrives.
// That is what identity constraints turn on: an ID stays unique if it is written once at most, and
// a reference stays good if every ID is written at least once.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "xslt/outputs.h"

namespace hedge::xslt {

// Where the value of a site, an attribute or an element without child elements, comes from.
struct Supply {
  SortedSet<FormId> holders;  // Base forms; none if the value is not read from a node.
  bool is_generated = false;  // It is generate-id() of the holder, and not its string value.
  bool is_normalized = false;
  bool copies_own_text = false;  // The holder is the context node, and its text is copied.
  std::string prefix;            // What is written around it.
  std::string suffix;
};

// Nothing if it is more involved than that.
std::optional<Supply> supply_of(Outputs& outputs, PartId site);

using Sites = std::map<PartId, Supply>;

enum class Spread : std::uint8_t {
  kOnce,   // No node is read twice, and all lie in the context node of the scope.
  kOften,  // They all lie there.
  kAstray,
};

// Both are about the sites within one instance of `scope`, and err on the safe side.
Spread spread_of(Outputs& outputs, PartId scope, const Sites& sites);
// Whether each node of the `holders` in the scope's context node supplies some site.
bool covers(Outputs& outputs, PartId scope, const Sites& sites, const SortedSet<FormId>& holders);

}  // namespace hedge::xslt
