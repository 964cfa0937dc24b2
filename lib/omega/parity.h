// The making of parity conditions.
#pragma once

#include <vector>

#include "omega/automaton.h"

namespace hedge::omega {

// The Zielonka tree of a condition. The root holds all the marks, and the children of a node are
// the largest subsets of its marks that get the other verdict. Its leaves are the states of the
// least deterministic parity automaton that reads marks and decides the condition. Nodes are built
// when they are reached.
class ZielonkaTree {
 public:
  using NodeId = Id<struct ZielonkaNodeTag>;
  struct Step {
    NodeId leaf;
    Priority priority;
  };

  ZielonkaTree(Acceptance condition, Budget& budget);

  [[nodiscard]] Priority least_priority() const { return nodes_[NodeId(0)].priority; }
  NodeId first_leaf() { return leaf_below(NodeId(0)); }
  Step step(NodeId leaf, const Marks& marks);

 private:
  struct Node {
    Marks marks;
    Priority priority;
    NodeId parent;
    NodeId next_sibling;  // In a ring.
    NodeId first_child = {};
    bool is_expanded = false;
  };

  void expand(NodeId node);
  NodeId leaf_below(NodeId node);

  Acceptance condition_;
  Budget& budget_;
  IdVector<NodeId, Node> nodes_;
};

// Each edge of `automaton` has one mark, its priority; its own condition is ignored. This gives the
// cycles the same verdicts with the least priorities (Carton and Maceiras, 1999).
Automaton with_least_priorities(const Automaton& automaton, Budget& budget);

}  // namespace hedge::omega
