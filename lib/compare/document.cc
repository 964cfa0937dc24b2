#include "compare/document.h"

#include <algorithm>

namespace hedge::compare {

Attribute* Node::find(NameId attribute) {
  const auto found = std::find_if(attributes.begin(), attributes.end(),
                                  [&](const Attribute& own) { return own.name == attribute; });
  return found == attributes.end() ? nullptr : &*found;
}

std::vector<NodeId> Document::in_order(NodeId top) const {
  std::vector<NodeId> order;
  std::vector<NodeId> pending{top};
  while (!pending.empty()) {
    order.push_back(pending.back());
    pending.pop_back();
    const std::vector<NodeId>& children = nodes[order.back()].children;
    pending.insert(pending.end(), children.rbegin(), children.rend());
  }
  return order;
}

std::vector<Value*> Document::values() {
  std::vector<Value*> all;
  for (const NodeId id : in_order()) {
    if (nodes[id].is_text()) all.push_back(&nodes[id].text);
    for (Attribute& attribute : nodes[id].attributes) all.push_back(&attribute.value);
  }
  return all;
}

NodeId Document::copy_in(const Forest& forest, NodeId top, Budget& budget) {
  const NodeId copy = nodes.add(forest[top]);
  for (std::size_t next = copy.index(); next < nodes.size(); ++next) {
    budget.require(Limit::kWitnessSize, nodes.size());
    budget.tick();
    std::vector<NodeId> children = std::move(nodes[NodeId(next)].children);
    for (NodeId& child : children) child = nodes.add(forest[child]);
    nodes[NodeId(next)].children = std::move(children);
  }
  return copy;
}

std::vector<NodeId> Document::path_to(NodeId node) const {
  IdVector<NodeId, NodeId> parents(nodes.size());
  for (const NodeId parent : in_order()) {
    for (const NodeId child : nodes[parent].children) parents[child] = parent;
  }
  std::vector<NodeId> path;
  for (; node.valid(); node = parents[node]) path.push_back(node);
  std::reverse(path.begin(), path.end());
  return path;
}

}  // namespace hedge::compare
