// The expansion of entity references, and the guard that keeps it finite and small.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "base/budget.h"
#include "xml/declarations.h"

namespace hedge::xml {

// What opening a file once more counts for, besides its text.
inline constexpr Count kRereadingBytes = 1024;

// Failures here have no position; the caller knows where the outermost reference is.
class Entities {
 public:
  // Gives the general entity that a reference names, or null if the reference is to be skipped.
  using Lookup = std::function<const EntityDeclaration*(std::string_view name)>;

  Entities(Budget& budget, Lookup lookup) : budget_(budget), lookup_(std::move(lookup)) {}

  // These bracket the reading of an entity's text.
  void enter(const EntityDeclaration& entity);
  void leave() { open_.pop_back(); }
  // Counts text against Limit::kEntityExpansion.
  void spend(Count bytes);
  // Fails at once if expanding `entity`, a general one of `dtd`, would pass that limit.
  void foresee(const EntityDeclaration& entity, const Dtd& dtd);

  // Both append to `value` as section 3.3.3 of XML 1.0 says for CDATA.
  void append_attribute_text(std::string_view text, std::string& value);
  void append_attribute_reference(std::string_view name, std::string& value);

 private:
  Count full_size(const EntityDeclaration& entity, const Dtd& dtd, Count depth);

  Budget& budget_;
  Lookup lookup_;
  std::vector<const EntityDeclaration*> open_;
  std::unordered_map<const EntityDeclaration*, Count> full_sizes_;
  Count spent_ = 0;
};

}  // namespace hedge::xml
