// The worst that can happen when several rivals judge the members of one set.
//
// The rivals are the types of the new schema that compete for a name. Acceptance is monotone, so
// only the smallest sets of rivals that accept some member matter: an antichain.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "base/antichain.h"
#include "base/budget.h"
#include "base/ids.h"
#include "base/sorted_set.h"

namespace hedge::compare {

using RivalId = Id<struct RivalTag>;
using Rivals = SortedSet<RivalId>;

inline Rivals all_rivals(std::size_t count) {
  std::vector<RivalId> all;
  for (const RivalId rival : IdRange<RivalId>(count)) all.push_back(rival);
  return Rivals(std::move(all));
}

// Each key is a set of rivals, and no other rival accepts its witness.
template <class Witness>
using Outcomes = Antichain<Rivals, Witness>;

// `find(rejecting)` gives the outcome of a member that all of `rejecting` reject, if there is one.
// The result is empty if every rival accepts every member.
template <class Witness, class Find>
Outcomes<Witness> minimal_outcomes(std::size_t rival_count, Find find, Budget& budget) {
  Outcomes<Witness> outcomes;
  Outcomes<bool> impossible;
  const auto known_without = [&](const Rivals& rejecting) -> const Rivals* {
    for (const auto& outcome : outcomes) {
      if (!outcome.key.intersects(rejecting)) return &outcome.key;
    }
    return nullptr;
  };
  const auto can_all_reject = [&](const Rivals& rejecting) {
    if (known_without(rejecting) != nullptr) return true;
    if (impossible.covers(rejecting)) return false;
    budget.add_states();
    std::optional<typename Outcomes<Witness>::Entry> found = find(rejecting);
    if (!found) return !impossible.insert(rejecting, true);
    outcomes.insert(found->key - rejecting, std::move(found->payload));
    return true;
  };

  Rivals fallible;
  for (const RivalId rival : IdRange<RivalId>(rival_count)) {
    if (can_all_reject({rival})) fallible.insert(rival);
  }
  if (fallible.empty() || can_all_reject(fallible)) return outcomes;

  // An outcome that is not yet covered lacks some member of each one that is known.
  std::set<Rivals> seen;
  std::vector<Rivals> pending(1);
  while (!pending.empty()) {
    budget.tick();
    const Rivals rejecting = std::move(pending.back());
    pending.pop_back();
    if (!can_all_reject(rejecting)) continue;
    for (const RivalId rival : *known_without(rejecting) & fallible) {
      Rivals more = rejecting | Rivals{rival};
      if (seen.insert(more).second) pending.push_back(std::move(more));
    }
  }
  return outcomes;
}

}  // namespace hedge::compare
