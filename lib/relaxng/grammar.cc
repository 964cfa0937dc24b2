#include "relaxng/grammar.h"

#include <fmt/core.h>

namespace hedge::relaxng {

std::vector<PatternId> Occurrences::of(Kind kind, PatternId within) {
  return search(within, kOperators, {kind});
}

std::vector<PatternId> Occurrences::alternatives(PatternId choice) {
  return search(choice, {Kind::kChoice},
                {Kind::kEmpty, Kind::kText, Kind::kValue, Kind::kData, Kind::kList,
                 Kind::kAttribute, Kind::kElement});
}

std::vector<PatternId> Occurrences::search(PatternId root, Kinds through, Kinds wanted) {
  ++searches_;
  std::vector<PatternId> found;
  std::vector<PatternId> pending{root};
  while (!pending.empty()) {
    budget_.tick();
    const PatternId id = pending.back();
    pending.pop_back();
    const Pattern& pattern = grammar_.patterns[id];
    if (!pattern.occurring.meets(wanted) || last_search_[id] == searches_) continue;
    last_search_[id] = searches_;
    if (through.has(pattern.kind)) {
      pending.insert(pending.end(), pattern.operands.rbegin(), pattern.operands.rend());
    } else {
      found.push_back(id);
    }
  }
  return found;
}

void report_conflict(Diagnostics& diagnostics, const SourcePosition& position, std::string rule,
                     const std::string& message, std::string_view other_is,
                     const SourcePosition& other) {
  Diagnostic error{
      .position = position, .rule = std::move(rule), .message = message, .related = other};
  if (other.file != position.file) {
    error.message += fmt::format("; {} is at {}", other_is, to_string(other));
  } else if (other.line != position.line) {
    error.message += fmt::format("; {} is at line {}", other_is, other.line);
  }
  diagnostics.report(std::move(error));
}

}  // namespace hedge::relaxng
