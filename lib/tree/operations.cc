#include "tree/operations.h"

#include <algorithm>
#include <tuple>

#include "word/operations.h"

namespace hedge::tree {
namespace {

// Adds the rules and final states of `part` under a map of states. Rules that have a state without
// an image are left out.
void append_image(RankedAutomaton& whole, const RankedAutomaton& part,
                  const IdVector<StateId, StateId>& image) {
  for (const StateId state : part.states()) {
    if (!image[state].valid()) continue;
    whole.ensure_state(image[state]);
    if (part.is_final(state)) whole.make_final(image[state]);
  }
  std::vector<StateId> children;
  for (const RuleId id : part.rules()) {
    const Rule rule = part.rule(id);
    children.clear();
    for (const StateId child : rule.children) {
      if (image[child].valid()) children.push_back(image[child]);
    }
    if (children.size() == rule.children.size() && image[rule.target].valid()) {
      whole.add_rule(rule.label, children, image[rule.target]);
    }
  }
}

RankedAutomaton without_repeated_rules(const RankedAutomaton& automaton) {
  RankedAutomaton result = states_of(automaton, automaton.alphabet());
  Interner<RuleId, std::tuple<LabelId, std::vector<StateId>, StateId>> seen;
  for (const RuleId id : automaton.rules()) {
    const auto [label, children, target] = automaton.rule(id);
    if (seen.insert({label, {children.begin(), children.end()}, target}).is_new) {
      result.add_rule(label, children, target);
    }
  }
  return result;
}

// Builds the pairs of states that some tree has. A pair of rules is applied when the last of its
// pairs of children has been found.
class Product {
 public:
  Product(const RankedAutomaton& left, const RankedAutomaton& right, Budget& budget)
      : left_(left), right_(right), budget_(budget), result_(left.alphabet() | right.alphabet()) {}

  RankedAutomaton build() && {
    IdVector<LabelId, std::vector<RuleId>> right_leaves;
    for (const RuleId id : right_.rules()) {
      if (right_.rule(id).children.empty())
        right_leaves.grow_to(right_.rule(id).label).push_back(id);
    }
    for (const RuleId id : left_.rules()) {
      const Rule one = left_.rule(id);
      if (!one.children.empty()) continue;
      for (const RuleId other : right_leaves.grow_to(one.label)) apply(one, right_.rule(other), {});
    }
    const IdVector<StateId, std::vector<Use>> left_uses = uses_of_states(left_);
    const IdVector<StateId, std::vector<Use>> right_uses = uses_of_states(right_);
    for (std::size_t next = 0; next < pairs_.size(); ++next) {
      const auto [left, right] = pairs_[StateId(next)];
      for (const Use& one : left_uses[left]) {
        for (const Use& other : right_uses[right]) try_rules(one, other, StateId(next));
      }
    }
    return std::move(result_);
  }

 private:
  void try_rules(Use left_use, Use right_use, StateId newest) {
    budget_.tick();
    const Rule one = left_.rule(left_use.rule);
    const Rule other = right_.rule(right_use.rule);
    if (left_use.position != right_use.position || one.symbol() != other.symbol()) return;
    std::vector<StateId> children;
    for (std::size_t position = 0; position < one.children.size(); ++position) {
      const StateId child = pairs_.find({one.children[position], other.children[position]});
      const bool comes_later = !child.valid() || newest < child;
      if (comes_later || (child == newest && position < left_use.position)) return;
      children.push_back(child);
    }
    apply(one, other, children);
  }

  void apply(const Rule& one, const Rule& other, std::span<const StateId> children) {
    budget_.add_states();
    const StateId target = result_.ensure_state(pairs_.intern({one.target, other.target}));
    if (left_.is_final(one.target) && right_.is_final(other.target)) result_.make_final(target);
    result_.add_rule(one.label, children, target);
  }

  const RankedAutomaton& left_;
  const RankedAutomaton& right_;
  Budget& budget_;
  RankedAutomaton result_;
  Interner<StateId, std::pair<StateId, StateId>> pairs_;
};

// A word automaton on the same states, whose letters are the contexts of depth one: a rule's left
// side with one child left open. Its equivalent states are those of the tree automaton.
word::Nfa context_automaton(const RankedAutomaton& dfa, Budget& budget) {
  word::Nfa contexts;
  Interner<word::LetterId, std::pair<LabelId, std::vector<StateId>>> letters;
  const IdVector<StateId, std::vector<Use>> uses = uses_of_states(dfa);
  for (const StateId state : dfa.states()) {
    const word::StateId copy = contexts.add_state();
    if (dfa.is_final(state)) contexts.make_final(copy);
    std::vector<word::Edge> edges;
    for (const Use& use : uses[state]) {
      budget.tick();
      const Rule rule = dfa.rule(use.rule);
      std::vector<StateId> siblings(rule.children.begin(), rule.children.end());
      siblings[use.position] = StateId();
      edges.push_back(
          {letters.intern({rule.label, std::move(siblings)}), word::StateId(rule.target.index())});
    }
    contexts.set_edges(copy, std::move(edges));
  }
  return contexts;
}

}  // namespace

RankedAutomaton states_of(const RankedAutomaton& automaton, RankedAlphabet alphabet) {
  RankedAutomaton copy(std::move(alphabet), automaton.state_count());
  for (const StateId state : automaton.states()) {
    if (automaton.is_final(state)) copy.make_final(state);
  }
  return copy;
}

RankedAutomaton all_trees(const RankedAlphabet& alphabet) {
  RankedAutomaton automaton;
  const StateId only = automaton.add_state();
  automaton.make_final(only);
  for (const Symbol& symbol : alphabet) {
    automaton.add_rule(symbol.label, std::vector(symbol.arity, only), only);
  }
  return automaton;
}

RankedAutomaton trim(const RankedAutomaton& automaton) {
  const IdVector<StateId, bool> useful = useful_states(automaton);
  RankedAutomaton result(automaton.alphabet());
  IdVector<StateId, StateId> image;
  for (const StateId state : automaton.states()) {
    image.add(useful[state] ? result.add_state() : StateId());
  }
  append_image(result, automaton, image);
  return result;
}

RankedAutomaton rename(const RankedAutomaton& automaton,
                       const std::function<LabelId(LabelId)>& image) {
  RankedAutomaton result = states_of(automaton, {});
  for (const Symbol& symbol : automaton.alphabet()) {
    result.declare({image(symbol.label), symbol.arity});
  }
  for (const RuleId id : automaton.rules()) {
    const Rule rule = automaton.rule(id);
    result.add_rule(image(rule.label), rule.children, rule.target);
  }
  return without_repeated_rules(result);
}

RankedAutomaton unite(const RankedAutomaton& left, const RankedAutomaton& right) {
  RankedAutomaton result = left;
  for (const Symbol& symbol : right.alphabet()) result.declare(symbol);
  IdVector<StateId, StateId> image;
  while (image.size() < right.state_count()) image.add(result.add_state());
  append_image(result, right, image);
  return result;
}

RankedAutomaton intersect(const RankedAutomaton& left, const RankedAutomaton& right,
                          Budget& budget) {
  return trim(Product(left, right, budget).build());
}

RankedAutomaton minimize(const RankedAutomaton& automaton, Budget& budget) {
  const RankedAutomaton dfa = determinize(trim(automaton), budget);
  IdVector<StateId, StateId> image;
  for (const word::StateId number :
       word::language_classes(context_automaton(dfa, budget), budget)) {
    image.add(StateId(number.index()));
  }
  RankedAutomaton result(automaton.alphabet());
  append_image(result, dfa, image);
  return without_repeated_rules(result);
}

RankedAutomaton with_inclusions(const RankedAutomaton& automaton,
                                std::span<const StateInclusion> inclusions, Budget& budget) {
  IdVector<StateId, std::vector<StateId>> wider(automaton.state_count());
  for (const StateInclusion& inclusion : inclusions) wider[inclusion.from].push_back(inclusion.to);
  const IdVector<StateId, std::vector<RuleId>> rules = rules_by_target(automaton);
  RankedAutomaton result = states_of(automaton, automaton.alphabet());
  for (const StateId state : automaton.states()) {
    if (rules[state].empty()) continue;
    Interner<StateId, StateId> reached;
    reached.intern(state);
    for (std::size_t next = 0; next < reached.size(); ++next) {
      const StateId target = reached[StateId(next)];
      for (const StateId further : wider[target]) reached.intern(further);
      budget.add_states(rules[state].size());
      for (const RuleId id : rules[state]) {
        result.add_rule(automaton.rule(id).label, automaton.rule(id).children, target);
      }
    }
  }
  return without_repeated_rules(trim(result));
}

}  // namespace hedge::tree
