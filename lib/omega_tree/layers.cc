#include "omega_tree/layers.h"

#include <algorithm>

#include "base/components.h"

namespace hedge::omega_tree {
namespace {

constexpr Priority kNoPriority = UINT32_MAX;

struct Arc {
  StateId source;
  Branch* branch;
  Priority original;
};

IdVector<StateId, std::size_t> components_of(const std::vector<Arc>& arcs, std::size_t states) {
  IdVector<StateId, std::vector<StateId>> successors(states);
  for (const Arc& arc : arcs) successors[arc.source].push_back(arc.branch->target);
  return component_numbers(successors);
}

// Each round gives the arcs of a component the least number that fits its least priority, and takes
// the arcs of that priority away.
void lower_priorities(std::vector<Arc> arcs, std::size_t states, Budget& budget) {
  IdVector<StateId, Priority> floors(states, 0);
  while (!arcs.empty()) {
    const IdVector<StateId, std::size_t> components = components_of(arcs, states);
    std::erase_if(arcs, [&](const Arc& arc) {
      return components[arc.source] != components[arc.branch->target];
    });
    std::vector<Priority> least(states, kNoPriority);
    for (const Arc& arc : arcs) {
      budget.tick();
      least[components[arc.source]] = std::min(least[components[arc.source]], arc.original);
    }
    for (const Arc& arc : arcs) {
      Priority& floor = floors[arc.source];
      if (floor % 2 != least[components[arc.source]] % 2) ++floor;
      arc.branch->priority = floor;
    }
    std::erase_if(arcs,
                  [&](const Arc& arc) { return arc.original == least[components[arc.source]]; });
  }
}

// A state on a cycle is entered with the least priority that its component enters it with. Any
// other is entered with 1 if one of its branches is odd, and else with 0.
void fill_in_between(std::vector<Arc> arcs, const IdVector<StateId, std::size_t>& components) {
  IdVector<StateId, Priority> on_cycle(components.size(), kNoPriority);
  for (const Arc& arc : arcs) {
    const StateId target = arc.branch->target;
    if (components[arc.source] != components[target]) continue;
    on_cycle[target] = std::min(on_cycle[target], arc.branch->priority);
  }
  std::sort(arcs.begin(), arcs.end(), [&](const Arc& left, const Arc& right) {
    return components[left.source] < components[right.source];
  });
  IdVector<StateId, Priority> off_cycle(components.size(), 0);
  for (const Arc& arc : arcs) {
    const StateId target = arc.branch->target;
    if (components[arc.source] == components[target]) continue;
    arc.branch->priority = on_cycle[target] == kNoPriority ? off_cycle[target] : on_cycle[target];
    off_cycle[arc.source] |= arc.branch->priority % 2;
  }
}

}  // namespace

Layers::Layers(const Automaton& original, Budget& budget)
    : automaton_(original), ranges_(original.state_count(), {1, 0}) {
  IdVector<StateId, std::vector<Rule>> rules(original.state_count());
  std::vector<Arc> arcs;
  for (const StateId state : original.states()) {
    rules[state] = original.rules(state);
    for (Rule& rule : rules[state]) {
      for (Branch& branch : rule.branches) arcs.push_back({state, &branch, branch.priority});
    }
  }
  components_ = components_of(arcs, original.state_count());
  lower_priorities(arcs, original.state_count(), budget);
  for (const Arc& arc : arcs) {
    if (!is_on_cycle(arc.source, *arc.branch)) continue;
    PriorityRange& range = ranges_[components_[arc.source]];
    range.least = std::min(range.least, arc.branch->priority);
    range.greatest = std::max(range.greatest, arc.branch->priority);
  }
  for (PriorityRange& range : ranges_) range.greatest = std::max(range.least, range.greatest);
  fill_in_between(std::move(arcs), components_);
  for (const StateId state : original.states())
    automaton_.set_rules(state, std::move(rules[state]));
}

}  // namespace hedge::omega_tree
