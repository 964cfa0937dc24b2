#include "compare/inclusion.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "compare/confirmation.h"
#include "compare/plain_automata.h"
#include "compare/search.h"
#include "compare/suspects.h"

namespace hedge::compare {
namespace {

using Evidence = Confirmation::Evidence;
using word::Thoroughness;

// A witness that other tools can check without the schema's help.
bool stands_alone(const Change& change) { return !change.witness.starts_with("<!DOCTYPE"); }

class Inquiry {
 public:
  Inquiry(const Alignment& alignment, const Options& options, Thoroughness thoroughness,
          Budget& budget, Comparison& result)
      : options_(options),

        result_(result),
        vocabulary_(budget),
        old_side_(alignment.old_schema(), options.xsi_type, vocabulary_, budget),
        new_side_(alignment.new_schema(), options.xsi_type, vocabulary_, budget),
        builder_(old_side_, options.identity),
        sides_{builder_, old_side_, new_side_, vocabulary_, budget, options.xsi_type, thoroughness},
        confirmation_(sides_, alignment, options.identity) {}

  void run() {
    compare_structure();
    if (is_answered() || options_.identity == Regard::kIgnored ||
        !new_side_.has_identity_constraints()) {
      return;
    }
    const bool is_structure_proved = result_.changes.empty() && result_.doubts.empty();
    const Meetings meetings = find_meetings(sides_);
    Findings suspects;
    find_id_suspects(sides_, meetings, suspects);
    find_key_suspects(sides_, meetings, suspects);
    confirm(suspects, Evidence::kIdentityError);
    if (is_structure_proved && result_.changes.empty() && !result_.doubts.empty()) {
      doubts_.note({}, "proved-without-identity",
                   "apart from identity constraints, every old document is valid under the new "
                   "schema; --ignore-identity asks just that");
    }
  }

 private:
  [[nodiscard]] bool is_answered() const {
    return sides_.thoroughness == Thoroughness::kOneFault &&
           std::any_of(result_.changes.begin(), result_.changes.end(), stands_alone);
  }

  void compare_structure() {
    if (are_crowded_automata(sides_)) return confirm(compare_automata(sides_), Evidence::kAnyError);
    Search search(sides_, doubts_);
    // After a fault the search goes on for a while, since a smaller one may be near. Each look at
    // the faults walks all goals, so the whiles grow.
    std::size_t patience = 64;
    std::size_t faults_seen = 0;
    std::size_t steps_since_fault = 0;
    while (!search.is_done()) {
      search.advance();
      if (sides_.thoroughness == Thoroughness::kManyFaults || search.fault_count() == faults_seen ||
          ++steps_since_fault < patience) {
        continue;
      }
      confirm(collect_findings(sides_, search.goals()), Evidence::kAnyError);
      if (is_answered()) return;
      faults_seen = search.fault_count();
      patience *= 4;
    }
    if (search.fault_count() > faults_seen) {
      confirm(collect_findings(sides_, search.goals()), Evidence::kAnyError);
    }
  }

  void confirm(const Findings& findings, Evidence evidence) {
    for (const Finding* finding : findings.ranked()) {
      if (is_answered()) return;
      if (std::optional<Change> change = confirmation_.confirm(*finding, evidence)) {
        result_.changes.push_back(std::move(*change));
        continue;
      }
      const Cause& cause = finding->leads.front().cause;
      doubts_.warning(
          cause.new_position,
          evidence == Evidence::kIdentityError ? "undecided-identity" : "unconfirmed-change",
          fmt::format("{}, which is neither shown to be harmless nor to break a document: {}",
                      describe(*finding), confirmation_.obstacle()));
    }
  }

  const Options& options_;

  Comparison& result_;
  std::set<std::string> known_doubts_;
  Diagnostics doubts_{[this](const Diagnostic& doubt) {
    if (known_doubts_.insert(to_string(doubt)).second) result_.doubts.push_back(doubt);
  }};
  Vocabulary vocabulary_;
  Grammar old_side_;
  Grammar new_side_;
  Builder builder_;
  Sides sides_;
  Confirmation confirmation_;
};

Comparison compare(const schema::Schema& old_schema, const schema::Schema& new_schema,
                   const Options& options, Thoroughness thoroughness, Budget& budget) {
  Comparison result;
  try {
    const Alignment alignment(old_schema, new_schema, options);
    Inquiry(alignment, options, thoroughness, budget, result).run();
  } catch (const LimitReached& limit) {
    result.doubts.push_back(limit.diagnostic());
  }
  result.verdict = !result.changes.empty()  ? Verdict::kNotIncluded
                   : !result.doubts.empty() ? Verdict::kUndecided
                                            : Verdict::kIncluded;
  return result;
}

}  // namespace

Options Options::reversed() const {
  Options opposite = *this;
  for (schema::NamespaceMapping& mapping : opposite.namespaces) {
    if (root && root->starts_with('{' + mapping.from + '}')) {
      opposite.root = '{' + mapping.to + root->substr(mapping.from.size() + 1);
    }
    std::swap(mapping.from, mapping.to);
  }
  return opposite;
}

Comparison check_inclusion(const schema::Schema& old_schema, const schema::Schema& new_schema,
                           const Options& options, Budget& budget) {
  Comparison result = compare(old_schema, new_schema, options, Thoroughness::kOneFault, budget);
  if (result.verdict != Verdict::kNotIncluded) return result;
  std::stable_partition(result.changes.begin(), result.changes.end(), stands_alone);
  result.changes.resize(1);
  result.doubts.clear();
  return result;
}

Comparison find_changes(const schema::Schema& old_schema, const schema::Schema& new_schema,
                        const Options& options, Budget& budget) {
  Comparison result = compare(old_schema, new_schema, options, Thoroughness::kManyFaults, budget);
  std::stable_sort(result.changes.begin(), result.changes.end(),
                   [](const Change& left, const Change& right) {
                     return std::tie(left.route, left.path, left.rule) <
                            std::tie(right.route, right.path, right.rule);
                   });
  return result;
}

}  // namespace hedge::compare
