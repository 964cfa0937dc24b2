#include "omega/reduction.h"

#include <algorithm>

#include "omega/conversion.h"
#include "omega/graph.h"
#include "omega/lazy.h"
#include "omega/operations.h"
#include "omega/simulation.h"
#include "omega/weak.h"

namespace hedge::omega {
namespace {

// Up to these numbers of edges, each simulation takes a fraction of a second.
constexpr std::size_t kMostEdgesForDirect = 4000;
constexpr std::size_t kMostEdgesForDelayed = 300;

// For each state, the one that stands for its class.
using Representatives = IdVector<StateId, StateId>;

// Splits blocks of states by their signatures: which letters lead with which marks to which block.
// A round looks only at the states with a successor that has changed its block.
class Bisimulation {
 public:
  Bisimulation(const Automaton& automaton, Budget& budget)
      : automaton_(automaton),
        budget_(budget),
        blocks_(automaton.state_count(), BlockId(0)),
        sizes_(1, automaton.state_count()) {}

  Representatives representatives() {
    IdVector<StateId, std::vector<StateId>> predecessors(automaton_.state_count());
    for (const Arc& arc : arcs_of(automaton_)) predecessors[arc.edge->target].push_back(arc.source);
    BitSet<StateId>::Builder unsettled;
    for (const StateId state : automaton_.states()) unsettled.insert(state);
    for (BitSet<StateId> round = unsettled.take(); !round.empty(); round = unsettled.take()) {
      for (const StateId moved : split(round)) {
        for (const StateId predecessor : predecessors[moved]) unsettled.insert(predecessor);
      }
    }
    IdVector<BlockId, StateId> firsts(sizes_.size());
    Representatives found;
    for (const BlockId block : blocks_) {
      if (!firsts[block].valid()) firsts[block] = StateId(found.size());
      found.add(firsts[block]);
    }
    return found;
  }

 private:
  using BlockId = Id<struct BlockTag>;
  using MarksId = Id<struct MarksTag>;
  using Entry = std::pair<std::pair<BlockId, MarksId>, Label>;
  using Signature = std::pair<std::vector<Entry>, BlockId>;

  Signature signature_of(StateId state) {
    budget_.tick();
    std::vector<Entry> entries;
    for (const Edge& edge : automaton_.edges(state)) {
      entries.push_back({{blocks_[edge.target], marks_.intern(edge.marks)}, edge.label});
    }
    std::sort(entries.begin(), entries.end());
    std::vector<Entry> merged;
    for (const Entry& entry : entries) {
      if (merged.empty() || merged.back().first != entry.first) merged.push_back(entry);
      merged.back().second =
          automaton_.alphabet().bdds().disjoin(merged.back().second, entry.second);
    }
    return {std::move(merged), blocks_[state]};
  }

  // Gives the states that get a new block.
  std::vector<StateId> split(const BitSet<StateId>& states) {
    Interner<Id<struct SignatureTag>, Signature> signatures;
    std::vector<std::vector<StateId>> groups;
    for (const StateId state : states) {
      const auto [signature, is_new] = signatures.insert(signature_of(state));
      if (is_new) groups.emplace_back();
      groups[signature.index()].push_back(state);
    }
    // If all of a block is in this round, its largest group is what remains of it.
    std::stable_sort(groups.begin(), groups.end(), [](const auto& left, const auto& right) {
      return left.size() < right.size();
    });
    std::vector<StateId> moved;
    for (const std::vector<StateId>& group : groups) {
      const BlockId old = blocks_[group.front()];
      if (group.size() == sizes_[old]) continue;
      sizes_[old] -= group.size();
      const BlockId block = sizes_.add(group.size());
      for (const StateId state : group) blocks_[state] = block;
      moved.insert(moved.end(), group.begin(), group.end());
    }
    return moved;
  }

  const Automaton& automaton_;
  Budget& budget_;
  IdVector<StateId, BlockId> blocks_;
  IdVector<BlockId, std::size_t> sizes_;
  Interner<MarksId, Marks> marks_;
};

Representatives mutual_simulators(const Simulators& simulators) {
  Representatives representatives;
  for (const StateId state : simulators.ids()) {
    auto other = simulators[state].begin();
    while (!simulators[*other].contains(state)) ++other;
    representatives.add(*other);
  }
  return representatives;
}

// Leads all edges to representatives. The other states keep their numbers, but become unreachable.
Automaton redirected(const Automaton& automaton, const Representatives& representatives) {
  const Marks mentioned = automaton.acceptance().marks();
  IdVector<StateId, std::vector<Edge>> edges(automaton.state_count());
  for (const auto& [source, edge] : arcs_of(automaton)) {
    edges[representatives[source]].push_back(
        {edge->label, representatives[edge->target], edge->marks & mentioned});
  }
  Automaton result(automaton.alphabet(), automaton.acceptance());
  for (std::vector<Edge>& own : edges) result.set_edges(result.add_state(), std::move(own));
  for (const StateId state : automaton.initial_states())
    result.make_initial(representatives[state]);
  return result;
}

// Keeps the marks that lie on cycles and matter, numbered densely.
Automaton with_fewer_marks(const Automaton& automaton) {
  Marks recurring;
  for (const Arcs& component : Subgraph(arcs_of(automaton)).cyclic_components()) {
    recurring = joined(std::move(recurring), marks_of(component));
  }
  const Acceptance condition = automaton.acceptance().restricted_to(recurring);
  const Marks kept = condition.marks();
  Interner<Mark, Mark> names;
  for (const Mark mark : kept) names.insert(mark);
  const auto new_name = [&](Mark mark) { return names.find(mark); };
  return map_edges(automaton, condition.renamed(new_name), [&](StateId, const Edge& edge) {
    Marks marks;
    for (const Mark mark : edge.marks& kept) marks.insert(new_name(mark));
    return Edge{edge.label, edge.target, std::move(marks)};
  });
}

}  // namespace

Automaton merge_bisimilar(const Automaton& automaton, Budget& budget) {
  return explore(redirected(automaton, Bisimulation(automaton, budget).representatives()), budget);
}

Automaton reduce_by_direct_simulation(const Automaton& automaton, Budget& budget) {
  const Simulators simulators = direct_simulation(automaton, budget);
  const Automaton merged = redirected(automaton, mutual_simulators(simulators));
  // Among representatives the simulation is a partial order, so some best edge remains.
  const MarkOrder order(automaton.acceptance());
  Construction<StateId> result(automaton.alphabet(), automaton.acceptance(), budget);
  const std::vector<StateId> initial = merged.initial_states();
  for (const StateId state : initial) {
    const auto is_better = [&](StateId other) {
      return other != state && simulators[state].contains(other);
    };
    if (std::none_of(initial.begin(), initial.end(), is_better)) result.start_at(state);
  }
  return result.build([&](StateId state) {
    for (const Edge& edge : merged.edges(state)) {
      Label needed = edge.label;
      for (const Edge& other : merged.edges(state)) {
        if (&other != &edge && simulators[edge.target].contains(other.target) &&
            order.is_at_most(edge.marks, other.marks)) {
          needed = automaton.alphabet().bdds().subtract(needed, other.label);
        }
      }
      result.add_edge(needed, edge.target, edge.marks);
    }
  });
}

Automaton reduce_by_delayed_simulation(const Automaton& buchi, Budget& budget) {
  const Automaton merged = redirected(buchi, mutual_simulators(delayed_simulation(buchi, budget)));
  // Merging leaves edges that differ only in their marks.
  return reduce_by_direct_simulation(explore(merged, budget), budget);
}

Automaton reduce(const Automaton& automaton, Budget& budget, Effort effort) {
  Automaton best = trim(automaton, budget);
  const bool was_weak = is_weak(best, budget);
  best = merge_bisimilar(was_weak ? to_buchi(best, budget) : with_fewer_marks(best), budget);
  const auto apply = [&](auto reduction, std::size_t most_edges) {
    if (effort == Effort::kQuick && best.edge_count() > most_edges) return;
    Automaton smaller = trim(reduction(best, budget), budget);
    if (!was_weak || is_weak(smaller, budget)) best = std::move(smaller);
  };
  if (!best.is_deterministic()) apply(reduce_by_direct_simulation, kMostEdgesForDirect);
  if (best.is_deterministic()) {
    if (std::optional<Automaton> least = minimize_weak(best, budget)) return *std::move(least);
  }
  if (best.acceptance() == Acceptance::buchi())
    apply(reduce_by_delayed_simulation, kMostEdgesForDelayed);
  return best;
}

}  // namespace hedge::omega
