// The migration report, and the wording that its formats share.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "hedge/hedge.h"

namespace hedge::cli {

struct DiffReport {
  std::string old_name;
  std::string new_name;
  Migration migration;
  Result outcome;  // With any baseline applied: the exit status, and notes on the baseline.
  std::optional<Impact> impact;
  std::vector<std::string> witness_files;  // One for each breaking change, or none.

  [[nodiscard]] const std::vector<Change>& changes() const { return migration.backward.changes; }
  [[nodiscard]] std::size_t accepted_count() const;
  // The doubts in both directions, and the notes on the baseline.
  [[nodiscard]] std::vector<Diagnostic> remarks() const;

  // "both", "backward", "forward", "neither", or "undecided" if either direction is.
  [[nodiscard]] std::string_view compatibility() const;
  [[nodiscard]] std::string headline() const;
  [[nodiscard]] std::string backward_sentence() const;
  [[nodiscard]] std::string forward_sentence() const;
  // These two are empty if there is nothing to say.
  [[nodiscard]] std::string namespace_advice() const;
  [[nodiscard]] std::string impact_sentence() const;

  // A change as a message about the new schema.
  [[nodiscard]] Diagnostic as_diagnostic(const Change& change) const;
};

// "direct", "wildcard" or "xsi-type".
std::string_view name_of(Route route);
std::string_view heading_of(Route route);

void print_text(const DiffReport& report);
void print_github(const DiffReport& report);
std::string diff_html(const DiffReport& report);

}  // namespace hedge::cli
