#include "tree/ranked.h"

#include <algorithm>

#include "base/horn.h"
#include "tree/subsets.h"

namespace hedge::tree {
namespace {

AtomId atom_of(StateId state) { return AtomId(state.index()); }

// An atom for each state and a clause for each rule, with the same numbers.
HornSystem as_horn_system(const RankedAutomaton& automaton) {
  HornSystem system;
  for (std::size_t count = 0; count < automaton.state_count(); ++count) system.add_atom();
  std::vector<HornSystem::Premise> premises;
  for (const RuleId id : automaton.rules()) {
    const Rule rule = automaton.rule(id);
    premises.clear();
    for (const StateId child : rule.children) premises.push_back({atom_of(child)});
    system.add_clause(atom_of(rule.target), premises, 1);
  }
  return system;
}

}  // namespace

RuleId RankedAutomaton::add_rule(LabelId label, std::span<const StateId> children, StateId target) {
  declare({label, children.size()});
  const RuleId id = rules_.add({label, target, children_.size(), children.size()});
  children_.insert(children_.end(), children.begin(), children.end());
  return id;
}

bool RankedAutomaton::is_deterministic() const {
  Interner<RuleId, std::pair<LabelId, std::vector<StateId>>> left_sides;
  IdVector<RuleId, StateId> targets;
  for (const RuleId id : rules()) {
    const Rule own = rule(id);
    const auto [first, is_new] =
        left_sides.insert({own.label, {own.children.begin(), own.children.end()}});
    if (is_new) targets.add(own.target);
    if (targets[first] != own.target) return false;
  }
  return true;
}

IdVector<StateId, std::vector<Use>> uses_of_states(const RankedAutomaton& automaton) {
  IdVector<StateId, std::vector<Use>> uses(automaton.state_count());
  for (const RuleId id : automaton.rules()) {
    std::size_t position = 0;
    for (const StateId child : automaton.rule(id).children) uses[child].push_back({id, position++});
  }
  return uses;
}

IdVector<StateId, std::vector<RuleId>> rules_by_target(const RankedAutomaton& automaton) {
  IdVector<StateId, std::vector<RuleId>> rules(automaton.state_count());
  for (const RuleId id : automaton.rules()) rules[automaton.rule(id).target].push_back(id);
  return rules;
}

bool accepts(const RankedAutomaton& automaton, const Tree& tree, Budget& budget) {
  Subsets subsets(automaton, budget);
  return subsets.is_final(fold<SubsetId>(tree, [&](Symbol node, std::span<const SubsetId> below) {
    return subsets.next(node.label, below);
  }));
}

bool is_empty(const RankedAutomaton& automaton) {
  const HornSystem::Solution solution = as_horn_system(automaton).derive_any();
  for (const StateId state : automaton.states()) {
    if (automaton.is_final(state) && solution[atom_of(state)].exists()) return false;
  }
  return true;
}

IdVector<StateId, TreeId> smallest_trees(const RankedAutomaton& automaton, Forest& forest) {
  const HornSystem::Solution solution = as_horn_system(automaton).derive_cheapest();
  IdVector<StateId, TreeId> trees(automaton.state_count());
  std::vector<StateId> pending;
  for (const StateId state : automaton.states()) {
    if (solution[atom_of(state)].exists()) pending.push_back(state);
  }
  while (!pending.empty()) {
    const StateId state = pending.back();
    const Rule rule = automaton.rule(RuleId(solution[atom_of(state)].clause.index()));
    std::vector<TreeId> children;
    for (const StateId child : rule.children) {
      children.push_back(trees[child]);
      if (!trees[child].valid()) pending.push_back(child);
    }
    if (pending.back() != state) continue;
    trees[state] = forest.add(rule.label, std::move(children));
    pending.pop_back();
  }
  return trees;
}

std::optional<SharedTree> smallest_tree(const RankedAutomaton& automaton) {
  SharedTree best;
  const IdVector<StateId, TreeId> trees = smallest_trees(automaton, best.forest);
  for (const StateId state : automaton.states()) {
    if (!automaton.is_final(state) || !trees[state].valid()) continue;
    if (!best.root.valid() || best.forest.size(trees[state]) < best.size())
      best.root = trees[state];
  }
  if (!best.root.valid()) return std::nullopt;
  return best;
}

IdVector<StateId, bool> useful_states(const RankedAutomaton& automaton) {
  const HornSystem::Solution solution = as_horn_system(automaton).derive_any();
  const auto has_tree = [&](StateId state) { return solution[atom_of(state)].exists(); };
  const IdVector<StateId, std::vector<RuleId>> rules = rules_by_target(automaton);
  IdVector<StateId, bool> useful(automaton.state_count());
  std::vector<StateId> pending;
  const auto reach = [&](StateId state) {
    if (!useful[state]) pending.push_back(state);
    useful[state] = true;
  };
  for (const StateId state : automaton.states()) {
    if (automaton.is_final(state) && has_tree(state)) reach(state);
  }
  while (!pending.empty()) {
    const StateId state = pending.back();
    pending.pop_back();
    for (const RuleId id : rules[state]) {
      const std::span<const StateId> children = automaton.rule(id).children;
      if (!std::all_of(children.begin(), children.end(), has_tree)) continue;
      for (const StateId child : children) reach(child);
    }
  }
  return useful;
}

}  // namespace hedge::tree
