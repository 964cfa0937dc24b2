// Decides whether every document of one schema is also valid under another.
//
// A "no" comes with a document that our validator accepts under the old schema and rejects under
// the new one. Running out of budget is reported as a doubt, never as a verdict.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "schema/namespaces.h"
#include "schema/schema.h"

namespace hedge::compare {

enum class Regard : std::uint8_t { kCounted, kIgnored };

struct Options {
  // The document element, as `--root` gives it. Pass it here and leave the schemas unrestricted.
  std::optional<std::string> root;
  std::vector<schema::NamespaceMapping> namespaces;  // From the old schema's to the new one's.
  Regard xsi_type = Regard::kCounted;
  Regard identity = Regard::kCounted;  // ID, IDREF, ENTITY and keys.

  // For asking the opposite question.
  [[nodiscard]] Options reversed() const;
};

enum class Verdict : std::uint8_t { kIncluded, kNotIncluded, kUndecided };

// What a document must use to run into a change.
enum class Route : std::uint8_t { kDirect, kWildcard, kXsiType };

struct Change {
  std::string rule;       // A stable id, such as "max-occurs-lowered".
  std::string sentence;   // Such as: `line` now allows at most 99 `note`, was 999
  std::string allowance;  // The change read backwards, such as: `line` allows up to 999 `note`
  std::string subject;    // The local name of the attribute or child concerned; may be empty.
  std::vector<std::string> elements;  // All that share this cause, sorted.
  // One for each of `elements`, free of positions and wording: what a baseline stores. A change is
  // known if all its keys are.
  std::vector<std::string> keys;
  std::string path;  // From the root to the place in the witness, such as /order/line/@sku.
  SourcePosition old_position;
  SourcePosition new_position;
  Route route = Route::kDirect;
  std::string witness;  // A whole document, in the old schema's namespaces.
  Diagnostic failure;   // What validating it under the new schema says; positions are in it.
};

struct Comparison {
  Verdict verdict = Verdict::kIncluded;
  std::vector<Change> changes;  // Not empty exactly if kNotIncluded. Sorted by route, then path.
  // What could not be settled, and why: not empty if kUndecided. With kNotIncluded, the list of
  // changes may be incomplete. Notes among them say what was proved.
  std::vector<Diagnostic> doubts;
};

// Stops at one change. Throws AccessError if `options.root` is not a root of `old_schema`.
[[nodiscard]] Comparison check_inclusion(const schema::Schema& old_schema,
                                         const schema::Schema& new_schema, const Options& options,
                                         Budget& budget);

// The same verdict, with every change that breaks a document, each cause once.
[[nodiscard]] Comparison find_changes(const schema::Schema& old_schema,
                                      const schema::Schema& new_schema, const Options& options,
                                      Budget& budget);

}  // namespace hedge::compare
