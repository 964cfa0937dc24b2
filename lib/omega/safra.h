// Safra's determinisation of a Büchi automaton, one step at a time and with no alphabet: a letter
// is given as the moves that the automaton can make on it.
//
// A tree groups the states that the runs have reached by their history. A run that takes an
// accepting move enters a new child of its node, and of two runs that meet, the one that made
// progress earlier survives. A node whose runs have all entered children flashes and takes them
// back. Some run is accepting exactly if some node lives for ever and flashes infinitely often.
// Numbering the nodes by age makes that a parity condition (Piterman, 2007).
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "base/budget.h"
#include "base/interner.h"
#include "omega/acceptance.h"
#include "omega/automaton.h"

namespace hedge::omega {

struct Move {
  StateId target;
  bool is_accepting;
};

class SafraTrees {
 public:
  using TreeId = Id<struct SafraTreeTag>;
  struct Step {
    TreeId tree;
    Priority priority;
  };
  // The moves of a state on one letter. They need only last until the next call.
  using MovesOf = std::function<std::span<const Move>(StateId)>;

  // The priority of a step in which no node dies or flashes. It is odd; all the others are less
  // than twice the number of Büchi states plus one.
  static constexpr Priority kQuiet = UINT32_MAX;

  // Each new tree is charged to `budget`.
  explicit SafraTrees(Budget& budget) : budget_(budget) {}

  TreeId initial(std::span<const StateId> states);
  // The Büchi automaton has an accepting run exactly if the least priority that recurs is even.
  Step step(TreeId tree, const MovesOf& moves_of);

  // The Büchi states that the runs are in, sorted. The reference lasts until the next step.
  [[nodiscard]] const std::vector<StateId>& states(TreeId tree) const {
    return trees_[tree].states;
  }
  // Trees are numbered densely from 0.
  [[nodiscard]] std::size_t size() const { return trees_.size(); }

 private:
  using NodeId = Id<struct SafraNodeTag>;
  struct Tree {
    std::vector<StateId> states;
    std::vector<NodeId> homes;         // The deepest node of each state.
    IdVector<NodeId, NodeId> parents;  // Older nodes first, so the root is node 0.

    bool operator==(const Tree&) const = default;
    [[nodiscard]] std::size_t hash() const { return Hash::of(states, homes, parents); }
  };

  static std::vector<NodeId> by_seniority(const Tree& tree);
  static Priority tidy(Tree& tree, std::size_t old_node_count);
  Tree advance(const Tree& tree, const MovesOf& moves_of);
  TreeId intern(Tree tree);

  Budget& budget_;
  Interner<TreeId, Tree> trees_;
  IdVector<StateId, NodeId> new_homes_;  // All invalid between steps.
};

}  // namespace hedge::omega
