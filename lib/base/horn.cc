#include "base/horn.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <queue>

namespace hedge {
namespace {

// A clause whose premises are all derived, with the cost of using it.
using Ready = std::pair<Count, ClauseId>;
using CheapestFirst = std::priority_queue<Ready, std::vector<Ready>, std::greater<>>;

struct OldestFirst : std::queue<Ready> {
  [[nodiscard]] const Ready& top() const { return front(); }
};

}  // namespace

ClauseId HornSystem::add_clause(AtomId head, std::span<const Premise> premises, Count weight) {
  const ClauseId clause = clauses_.add({head, weight, premises_.size(), premises.size()});
  premises_.insert(premises_.end(), premises.begin(), premises.end());
  return clause;
}

std::span<const HornSystem::Premise> HornSystem::premises(ClauseId clause) const {
  return std::span(premises_).subspan(clauses_[clause].first_premise,
                                      clauses_[clause].premise_count);
}

template <class Agenda>
HornSystem::Solution HornSystem::propagate() const {
  // The clauses that wait for atom i are waiting[first_waiting[i]] up to first_waiting[i + 1].
  std::vector<std::size_t> first_waiting(atom_count_ + 1);
  for (const Premise& premise : premises_) ++first_waiting[premise.atom.index()];
  std::partial_sum(first_waiting.begin(), first_waiting.end(), first_waiting.begin());
  std::vector<ClauseId> waiting(premises_.size());
  IdVector<ClauseId, std::size_t> missing(clauses_.size());
  Agenda agenda;
  for (const ClauseId clause : clauses_.ids()) {
    missing[clause] = clauses_[clause].premise_count;
    if (missing[clause] == 0) agenda.push({clauses_[clause].weight, clause});
    for (const Premise& premise : premises(clause)) {
      waiting[--first_waiting[premise.atom.index()]] = clause;
    }
  }

  Solution solution(atom_count_);
  while (!agenda.empty()) {
    const auto [cost, fired] = agenda.top();
    agenda.pop();
    const AtomId head = clauses_[fired].head;
    if (solution[head].exists()) continue;
    solution[head] = {fired, cost};
    for (std::size_t at = first_waiting[head.index()]; at < first_waiting[head.index() + 1]; ++at) {
      const ClauseId clause = waiting[at];
      if (--missing[clause] != 0 || solution[clauses_[clause].head].exists()) continue;
      Count total = clauses_[clause].weight;
      for (const Premise& premise : premises(clause)) {
        total = add_counts(total, multiply_counts(premise.times, solution[premise.atom].cost));
      }
      agenda.push({total, clause});
    }
  }
  return solution;
}

HornSystem::Solution HornSystem::derive_any() const { return propagate<OldestFirst>(); }

HornSystem::Solution HornSystem::derive_cheapest() const { return propagate<CheapestFirst>(); }

}  // namespace hedge
