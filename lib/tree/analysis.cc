#include "tree/analysis.h"

#include "base/components.h"
#include "tree/operations.h"
#include "tree/syntax.h"

namespace hedge::tree {
namespace {

// Builds contexts of a trimmed automaton, with a smallest tree wherever the hole is not.
class Contexts {
 public:
  explicit Contexts(const RankedAutomaton& automaton)
      : automaton_(automaton),
        uses_(uses_of_states(automaton)),
        smallest_(smallest_trees(automaton, forest_)) {}

  // `first` lies on a cycle.
  Pump pump_through(StateId state, Use first) {
    const TreeId hole = forest_.add(kHole);
    const TreeId outer = climb(state, hole, [&](StateId at) { return automaton_.is_final(at); });
    const TreeId loop = climb(automaton_.rule(first.rule).target, wrap(hole, first),
                              [state](StateId at) { return at == state; });
    return {{forest_, outer}, {forest_, loop}, {forest_, smallest_[state]}};
  }

 private:
  TreeId wrap(TreeId tree, Use use) {
    const Rule rule = automaton_.rule(use.rule);
    std::vector<TreeId> children;
    for (const StateId child : rule.children) children.push_back(smallest_[child]);
    children[use.position] = tree;
    return forest_.add(rule.label, std::move(children));
  }

  // Wraps `tree`, which is in the state `start`, as few times as it takes to reach a goal.
  template <class IsGoal>
  TreeId climb(StateId start, TreeId tree, IsGoal is_goal) {
    IdVector<StateId, TreeId> reached(automaton_.state_count());
    reached[start] = tree;
    std::vector<StateId> queue{start};
    std::size_t next = 0;
    for (; !is_goal(queue[next]); ++next) {
      for (const Use& use : uses_[queue[next]]) {
        const StateId target = automaton_.rule(use.rule).target;
        if (reached[target].valid()) continue;
        reached[target] = wrap(reached[queue[next]], use);
        queue.push_back(target);
      }
    }
    return reached[queue[next]];
  }

  const RankedAutomaton& automaton_;
  IdVector<StateId, std::vector<Use>> uses_;
  Forest forest_;
  IdVector<StateId, TreeId> smallest_;
};

}  // namespace

std::optional<Pump> why_not_finite(const RankedAutomaton& automaton) {
  const RankedAutomaton useful = trim(automaton);
  const IdVector<StateId, std::vector<Use>> uses = uses_of_states(useful);
  IdVector<StateId, std::vector<StateId>> parents(useful.state_count());
  for (const StateId state : useful.states()) {
    for (const Use& use : uses[state]) parents[state].push_back(useful.rule(use.rule).target);
  }
  const IdVector<StateId, std::size_t> component = component_numbers(parents);
  for (const StateId state : useful.states()) {
    for (const Use& use : uses[state]) {
      if (component[useful.rule(use.rule).target] != component[state]) continue;
      return Contexts(useful).pump_through(state, use);
    }
  }
  return std::nullopt;
}

WordGrammar yield(const RankedAutomaton& automaton) {
  const RankedAutomaton useful = trim(automaton);
  WordGrammar grammar;
  for (const StateId state : useful.states()) {
    grammar.productions.add({});
    if (useful.is_final(state)) grammar.starts.push_back(state);
  }
  for (const RuleId id : useful.rules()) {
    const Rule rule = useful.rule(id);
    std::vector<WordGrammar::Item> items(rule.children.begin(), rule.children.end());
    if (items.empty()) items.emplace_back(rule.label);
    grammar.productions[rule.target].insert(items);
  }
  return grammar;
}

std::string to_string(const WordGrammar& grammar, const LabelNames& names) {
  const auto spell_item = [&](const WordGrammar::Item& item) {
    const LabelId* label = std::get_if<LabelId>(&item);
    return label != nullptr ? string_literal(names[*label]) : state_name(std::get<StateId>(item));
  };
  const auto spell_items = [&](const auto& items) { return joined(items, " ", spell_item); };
  std::string text = "start ";
  text += grammar.starts.empty() ? "none" : joined(grammar.starts, " | ", state_name);
  for (const StateId state : grammar.productions.ids()) {
    text +=
        '\n' + state_name(state) + " -> " + joined(grammar.productions[state], " | ", spell_items);
  }
  return text + '\n';
}

}  // namespace hedge::tree
