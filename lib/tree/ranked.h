// Nondeterministic bottom-up automata on ranked trees. A rule f(q1, ..., qn) -> q gives the state q
// to a node f whose children have the states q1 to qn, and a tree is accepted if its root can have
// a final state. One label may be used with several arities, as several symbols.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/bit_set.h"
#include "base/budget.h"
#include "base/sorted_set.h"
#include "tree/tree.h"

namespace hedge::tree {

using StateId = Id<struct TreeStateTag>;
using RuleId = Id<struct TreeRuleTag>;
using StateSet = BitSet<StateId>;
using RankedAlphabet = SortedSet<Symbol>;

struct Rule {
  LabelId label;
  std::span<const StateId> children;  // Valid until a rule is added.
  StateId target;

  [[nodiscard]] Symbol symbol() const { return {label, children.size()}; }
};

class RankedAutomaton {
 public:
  RankedAutomaton() = default;
  explicit RankedAutomaton(RankedAlphabet alphabet, std::size_t state_count = 0)
      : alphabet_(std::move(alphabet)), is_final_(state_count) {}

  StateId add_state() { return is_final_.add(false); }
  // Adds states until `state` is one.
  StateId ensure_state(StateId state) {
    is_final_.grow_to(state);
    return state;
  }
  void make_final(StateId state) { is_final_[state] = true; }
  // Also adds the rule's symbol to the alphabet.
  RuleId add_rule(LabelId label, std::span<const StateId> children, StateId target);
  void declare(Symbol symbol) { alphabet_.insert(symbol); }

  [[nodiscard]] const RankedAlphabet& alphabet() const { return alphabet_; }
  [[nodiscard]] std::size_t state_count() const { return is_final_.size(); }
  [[nodiscard]] IdRange<StateId> states() const { return is_final_.ids(); }
  [[nodiscard]] bool is_final(StateId state) const { return is_final_[state]; }
  [[nodiscard]] std::size_t rule_count() const { return rules_.size(); }
  [[nodiscard]] IdRange<RuleId> rules() const { return rules_.ids(); }
  [[nodiscard]] Rule rule(RuleId id) const {
    const StoredRule& stored = rules_[id];
    return {stored.label, std::span(children_).subspan(stored.first_child, stored.arity),
            stored.target};
  }

  // Whether no two rules differ only in their targets.
  [[nodiscard]] bool is_deterministic() const;

 private:
  struct StoredRule {
    LabelId label;
    StateId target;
    std::size_t first_child;
    std::size_t arity;
  };

  RankedAlphabet alphabet_;
  IdVector<StateId, bool> is_final_;
  IdVector<RuleId, StoredRule> rules_;
  std::vector<StateId> children_;
};

// A place where a state is a rule's child.
struct Use {
  RuleId rule;
  std::size_t position;
};
[[nodiscard]] IdVector<StateId, std::vector<Use>> uses_of_states(const RankedAutomaton& automaton);
[[nodiscard]] IdVector<StateId, std::vector<RuleId>> rules_by_target(
    const RankedAutomaton& automaton);

[[nodiscard]] bool accepts(const RankedAutomaton& automaton, const Tree& tree, Budget& budget);

// By Horn propagation, in linear time.
[[nodiscard]] bool is_empty(const RankedAutomaton& automaton);
// A tree with the fewest nodes; nothing if the language is empty.
[[nodiscard]] std::optional<SharedTree> smallest_tree(const RankedAutomaton& automaton);
// A smallest tree for each state, in `forest`; an invalid id for a state that has none.
[[nodiscard]] IdVector<StateId, TreeId> smallest_trees(const RankedAutomaton& automaton,
                                                       Forest& forest);

// Whether each state occurs in some accepting run.
[[nodiscard]] IdVector<StateId, bool> useful_states(const RankedAutomaton& automaton);

}  // namespace hedge::tree
