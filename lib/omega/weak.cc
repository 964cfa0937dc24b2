#include "omega/weak.h"

#include <algorithm>

#include "omega/determinize.h"
#include "omega/graph.h"
#include "omega/lazy.h"
#include "omega/operations.h"
#include "omega/reduction.h"

namespace hedge::omega {
namespace {

// Breadth first, in the order of the labels. `automaton` is deterministic.
Automaton canonically_numbered(const Automaton& automaton, Budget& budget) {
  Construction<StateId> result(automaton.alphabet(), automaton.acceptance(), budget);
  for (const StateId state : automaton.initial_states()) result.start_at(state);
  return result.build([&](StateId state) {
    std::vector<Edge> edges(automaton.edges(state).begin(), automaton.edges(state).end());
    std::sort(edges.begin(), edges.end(),
              [](const Edge& left, const Edge& right) { return left.label < right.label; });
    for (Edge& edge : edges) result.add_edge(edge.label, edge.target, std::move(edge.marks));
  });
}

std::optional<Automaton> minimize_deterministic(const Automaton& automaton, Budget& budget) {
  const Automaton live = trim(automaton, budget);
  if (!is_weak(live, budget)) return std::nullopt;
  const Automaton least = merge_bisimilar(weak_normal_form(live, budget), budget);
  return canonically_numbered(trim(least, budget), budget);
}

}  // namespace

bool is_weak(const Automaton& automaton, Budget& budget) {
  const Components components(automaton, budget);
  for (const auto id : components.ids()) {
    if (components.can_accept(id) && components.can_reject(id)) return false;
  }
  return true;
}

// Each component gets the least colour that is no less than those it leads to, and is even exactly
// if its cycles accept. The colour of a state then depends on its language alone.
Automaton weak_normal_form(const Automaton& automaton, Budget& budget) {
  const Automaton total = complete(automaton, budget);
  const Components components(total, budget);
  IdVector<Components::ComponentId, std::size_t> colours(components.size());
  for (const auto id : components.ids()) {
    for (const Arc& arc : arcs_from(total, components.states(id))) {
      colours[id] = std::max(colours[id], colours[components.of(arc.edge->target)]);
    }
    const bool is_even = colours[id] % 2 == 0;
    if (!components.inner_arcs(id).empty() && components.can_accept(id) != is_even) ++colours[id];
  }
  return map_edges(total, Acceptance::buchi(), [&](StateId source, const Edge& edge) {
    return Edge{edge.label, edge.target, mark_if(colours[components.of(source)] % 2 == 0)};
  });
}

// If one deterministic automaton for a language is weak, all are.
std::optional<Automaton> minimize_weak(const Automaton& automaton, Budget& budget) {
  if (automaton.is_deterministic()) return minimize_deterministic(automaton, budget);
  return minimize_deterministic(determinize(automaton, budget), budget);
}

}  // namespace hedge::omega
