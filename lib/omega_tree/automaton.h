// Nondeterministic parity automata on infinite binary trees, and the trees that can be written
// down.
//
// A run starts at the root in state 0. At each node it picks a rule of its state whose label holds
// the node's letter, and sends the rule's two branches to the children. It is accepting if, on
// every path, the least priority that recurs is even. With the priorities 0 and 1 that is Büchi's
// condition; omega_tree/marked.h brings Rabin's and all others to this form.
#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <span>
#include <vector>

#include "omega/acceptance.h"
#include "omega/alphabet.h"

namespace hedge::omega_tree {

using omega::Alphabet;
using omega::Label;
using omega::Letter;
using omega::Priority;
using StateId = Id<struct InfiniteTreeStateTag>;
using NodeId = Id<struct RegularNodeTag>;

struct Branch {
  StateId target;
  Priority priority = 0;

  bool operator==(const Branch&) const = default;
  friend std::strong_ordering operator<=>(Branch left, Branch right) {
    return left.target != right.target ? left.target <=> right.target
                                       : left.priority <=> right.priority;
  }
  [[nodiscard]] std::size_t hash() const { return Hash::of(target, priority); }
};

struct Rule {
  Label label;
  std::array<Branch, 2> branches;  // To the left child and to the right.

  bool operator==(const Rule&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(branches, label); }
};

// Automata that are to be combined share one alphabet, which outlives them.
class Automaton {
 public:
  // It has the initial state and no rules, so it accepts nothing.
  explicit Automaton(Alphabet& alphabet) : alphabet_(&alphabet), rules_(1) {}

  [[nodiscard]] static constexpr StateId initial() { return StateId(0); }
  StateId add_state() { return rules_.add({}); }
  // Replaces the state's rules. They are sorted by their branches, merged if only their labels
  // differ, and left out if their labels are empty.
  void set_rules(StateId state, std::vector<Rule> rules);

  [[nodiscard]] Alphabet& alphabet() const { return *alphabet_; }
  [[nodiscard]] const std::vector<Rule>& rules(StateId state) const { return rules_[state]; }
  [[nodiscard]] std::size_t state_count() const { return rules_.size(); }
  [[nodiscard]] IdRange<StateId> states() const { return rules_.ids(); }
  [[nodiscard]] std::size_t rule_count() const;
  [[nodiscard]] Priority greatest_priority() const;

 private:
  Alphabet* alphabet_;
  IdVector<StateId, std::vector<Rule>> rules_;
};

struct Node {
  Letter letter;
  std::array<NodeId, 2> children;
};
// A tree with finitely many different subtrees: the unfolding of a graph from its node 0.
using RegularTree = IdVector<NodeId, Node>;

}  // namespace hedge::omega_tree
