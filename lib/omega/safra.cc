#include "omega/safra.h"

#include "base/sorted_set.h"

namespace hedge::omega {

SafraTrees::TreeId SafraTrees::intern(Tree tree) {
  const auto [id, is_new] = trees_.insert(std::move(tree));
  if (is_new) budget_.add_states();
  return id;
}

SafraTrees::TreeId SafraTrees::initial(std::span<const StateId> states) {
  Tree tree;
  tree.states = SortedSet<StateId>(std::vector(states.begin(), states.end())).values();
  if (!states.empty()) tree.homes.assign(tree.states.size(), tree.parents.add({}));
  return intern(std::move(tree));
}

// The nodes in the order of their claims to a state: children before their parent, older first.
std::vector<SafraTrees::NodeId> SafraTrees::by_seniority(const Tree& tree) {
  const std::size_t count = tree.parents.size();
  IdVector<NodeId, std::size_t> sizes(count, 1);
  for (std::size_t node = count; node-- > 1;) {
    sizes[tree.parents[NodeId(node)]] += sizes[NodeId(node)];
  }
  std::vector<NodeId> order(count);
  IdVector<NodeId, std::size_t> next_free(count);
  for (const NodeId node : tree.parents.ids()) {
    if (const NodeId parent = tree.parents[node]; parent.valid()) {
      next_free[node] = next_free[parent];
      next_free[parent] += sizes[node];
    }
    order[next_free[node] + sizes[node] - 1] = node;
  }
  return order;
}

// Gives each node a new child, and moves the states. Nodes may be left empty.
SafraTrees::Tree SafraTrees::advance(const Tree& tree, const MovesOf& moves_of) {
  Tree next{{}, {}, tree.parents};
  for (const NodeId node : tree.parents.ids()) next.parents.add(node);
  const std::vector<NodeId> order = by_seniority(next);
  IdVector<NodeId, std::size_t> rank(order.size());
  for (std::size_t place = 0; place < order.size(); ++place) rank[order[place]] = place;

  for (std::size_t at = 0; at < tree.states.size(); ++at) {
    const NodeId home = tree.homes[at];
    const NodeId child(home.index() + tree.parents.size());
    for (const Move move : moves_of(tree.states[at])) {
      const NodeId claimant = move.is_accepting ? child : home;
      NodeId& holder = new_homes_.grow_to(move.target);
      if (!holder.valid()) next.states.push_back(move.target);
      if (!holder.valid() || rank[claimant] < rank[holder]) holder = claimant;
    }
  }
  std::sort(next.states.begin(), next.states.end());
  for (const StateId state : next.states)
    next.homes.push_back(std::exchange(new_homes_[state], {}));
  return next;
}

// Removes the empty nodes and the descendants of those that flash, and closes the gaps.
Priority SafraTrees::tidy(Tree& tree, std::size_t old_node_count) {
  enum class Load : std::uint8_t { kEmpty, kOnlyInChildren, kOwnStates };
  IdVector<NodeId, Load> loads(tree.parents.size(), Load::kEmpty);
  for (const NodeId home : tree.homes) loads[home] = Load::kOwnStates;
  for (std::size_t node = loads.size(); node-- > 1;) {
    Load& above = loads[tree.parents[NodeId(node)]];
    if (loads[NodeId(node)] != Load::kEmpty) above = std::max(above, Load::kOnlyInChildren);
  }

  Priority priority = kQuiet;
  IdVector<NodeId, NodeId> parents;
  IdVector<NodeId, NodeId> renamed(loads.size());
  for (const NodeId node : loads.ids()) {
    const NodeId parent = tree.parents[node];
    if (loads[node] == Load::kEmpty) {
      if (node.index() < old_node_count) priority = std::min(priority, 2 * node.index() + 1);
    } else if (parent.valid() && loads[parent] == Load::kOnlyInChildren) {
      renamed[node] = renamed[parent];
      loads[node] = Load::kOnlyInChildren;  // So that its own children follow it.
    } else {
      renamed[node] = parents.add(parent.valid() ? renamed[parent] : parent);
      if (loads[node] == Load::kOnlyInChildren) priority = std::min(priority, 2 * node.index() + 2);
    }
  }
  tree.parents = std::move(parents);
  for (NodeId& home : tree.homes) home = renamed[home];
  return priority;
}

SafraTrees::Step SafraTrees::step(TreeId tree, const MovesOf& moves_of) {
  budget_.tick();
  Tree next = advance(trees_[tree], moves_of);
  const Priority priority = tidy(next, trees_[tree].parents.size());
  return {intern(std::move(next)), priority};
}

}  // namespace hedge::omega
