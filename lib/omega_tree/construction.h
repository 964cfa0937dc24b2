// Automata whose states stand for distinct values of a key, built as far as they can be reached.
#pragma once

#include <utility>
#include <vector>

#include "base/interner.h"
#include "omega_tree/automaton.h"

namespace hedge::omega_tree {

inline constexpr std::array<std::size_t, 2> kSides{0, 1};

template <class Key>
struct BranchTo {
  Key target;
  Priority priority;
};

template <class Key>
class Construction {
 public:
  Construction(Alphabet& alphabet, Budget& budget) : result_(alphabet), budget_(budget) {}

  // Adds a rule to the state that is being expanded, unless `label` is empty. `branch_on(side)`
  // gives a BranchTo<Key>.
  template <class BranchOn>
  void add_rule(Label label, BranchOn branch_on) {
    budget_.tick();
    if (label == diagram::kFalse) return;
    Rule rule{label, {}};
    for (const std::size_t side : kSides) {
      BranchTo<Key> branch = branch_on(side);
      const auto [state, is_new] = keys_.insert(std::move(branch.target));
      if (is_new) {
        budget_.add_states();
        result_.add_state();
      }
      rule.branches[side] = {state, branch.priority};
    }
    rules_.push_back(rule);
  }

  // Calls `expand(key)` once for each state, breadth first.
  template <class Expand>
  Automaton build(Key initial, Expand expand) {
    keys_.insert(std::move(initial));
    for (std::size_t next = 0; next < keys_.size(); ++next) {
      expand(Key(keys_[StateId(next)]));
      result_.set_rules(StateId(next), std::exchange(rules_, {}));
    }
    return std::move(result_);
  }

 private:
  Automaton result_;
  Budget& budget_;
  Interner<StateId, Key> keys_;
  std::vector<Rule> rules_;
};

// The part that can be reached from `initial` if each state has the rules `rules_of(state)`.
template <class RulesOf>
Automaton reachable_part(Alphabet& alphabet, StateId initial, RulesOf rules_of, Budget& budget) {
  Construction<StateId> construction(alphabet, budget);
  return construction.build(initial, [&](StateId state) {
    for (const Rule& rule : rules_of(state)) {
      construction.add_rule(rule.label, [&](std::size_t side) {
        return BranchTo<StateId>{rule.branches[side].target, rule.branches[side].priority};
      });
    }
  });
}

// Rules in the form that Automaton::set_rules gives them.
std::vector<Rule> merged(std::vector<Rule> rules, diagram::Bdds& bdds);

}  // namespace hedge::omega_tree
