#include "omega/parity.h"

#include "base/antichain.h"
#include "omega/conversion.h"
#include "omega/graph.h"

namespace hedge::omega {

ZielonkaTree::ZielonkaTree(Acceptance condition, Budget& budget)
    : condition_(std::move(condition)), budget_(budget) {
  const Marks all = condition_.marks();
  nodes_.add({all, condition_.accepts(all) ? 0U : 1U, {}, {}});
}

void ZielonkaTree::expand(NodeId node) {
  nodes_[node].is_expanded = true;
  const Marks marks = nodes_[node].marks;
  const Priority priority = nodes_[node].priority;
  const Acceptance own = condition_.restricted_to(marks);
  // A largest subset lacks just the Fin marks of some clause.
  Antichain<Marks, bool> removals;
  for (Acceptance::Clause& clause : (priority % 2 == 0 ? own.negated() : own).clauses(budget_)) {
    removals.insert(std::move(clause.fin), true);
  }
  const NodeId first(nodes_.size());
  for (const auto& removal : removals) {
    budget_.add_states();
    Marks kept;
    for (const Mark mark : marks) {
      if (!removal.key.contains(mark)) kept.insert(mark);
    }
    const bool is_last = nodes_.size() + 1 == first.index() + removals.size();
    nodes_.add({std::move(kept), priority + 1, node, is_last ? first : NodeId(nodes_.size() + 1)});
    nodes_[node].first_child = first;
  }
}

ZielonkaTree::NodeId ZielonkaTree::leaf_below(NodeId node) {
  for (;; node = nodes_[node].first_child) {
    if (!nodes_[node].is_expanded) expand(node);
    if (!nodes_[node].first_child.valid()) return node;
  }
}

ZielonkaTree::Step ZielonkaTree::step(NodeId leaf, const Marks& marks) {
  const Marks seen = marks & nodes_[NodeId(0)].marks;
  NodeId node = leaf;
  NodeId child;
  while (!seen.is_subset_of(nodes_[node].marks)) child = std::exchange(node, nodes_[node].parent);
  return {child.valid() ? leaf_below(nodes_[child].next_sibling) : leaf, nodes_[node].priority};
}

Automaton with_least_priorities(const Automaton& automaton, Budget& budget) {
  IdVector<StateId, std::vector<Priority>> priorities;
  for (const StateId state : automaton.states()) {
    priorities.add(std::vector<Priority>(automaton.edges(state).size()));
  }
  const auto new_priority = [&](StateId source, const Edge& edge) -> Priority& {
    return priorities[source][static_cast<std::size_t>(&edge - automaton.edges(source).data())];
  };
  Priority greatest = 0;
  std::vector<std::pair<Arcs, Priority>> layers{{arcs_of(automaton), 0}};
  while (!layers.empty()) {
    const auto [arcs, outer] = std::move(layers.back());
    layers.pop_back();
    for (Arcs& component : Subgraph(arcs).cyclic_components()) {
      const Priority least = (*marks_of(component).begin()).index();
      const Priority renamed = outer + (outer + least) % 2;
      greatest = std::max(greatest, renamed);
      for (const Arc& arc : component) {
        budget.tick();
        new_priority(arc.source, *arc.edge) = renamed;
      }
      std::erase_if(component, [&](const Arc& arc) { return priority_of(*arc.edge) == least; });
      layers.emplace_back(std::move(component), renamed);
    }
  }
  return map_edges(automaton, Acceptance::parity(greatest + 1),
                   [&](StateId source, const Edge& edge) {
                     return Edge{edge.label, edge.target, {Mark(new_priority(source, edge))}};
                   });
}

}  // namespace hedge::omega
