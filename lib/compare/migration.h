// Comparisons in both directions: equivalence, and the report on a new version of a schema.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "compare/inclusion.h"

namespace hedge::compare {

struct Migration {
  Comparison backward;  // Is every old document valid under the new schema?
  // Is every new document valid under the old one? The `allowance` of each of its changes is
  // something that is newly allowed.
  Comparison forward;
  // Set if the document elements have moved to another namespace that the options do not map.
  std::optional<schema::NamespaceMapping> moved_namespace;
  // Whether the schemas are equivalent under that mapping.
  bool only_namespace_moved = false;
};

// One change at most each way; `forward` is left undecided if `backward` already fails.
// `options.root` must be a root of one of the schemas.
[[nodiscard]] Migration check_equivalence(const schema::Schema& first, const schema::Schema& second,
                                          const Options& options, Budget& budget);

[[nodiscard]] Migration report_migration(const schema::Schema& old_schema,
                                         const schema::Schema& new_schema, const Options& options,
                                         Budget& budget);

// The indices of the `changes` that explain `errors`, a document's errors under the new schema.
[[nodiscard]] std::vector<std::size_t> changes_behind(std::span<const Diagnostic> errors,
                                                      std::span<const Change> changes);

}  // namespace hedge::compare
