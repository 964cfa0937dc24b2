// Conversions between hedge automata and ranked ones.
#include <array>
#include <map>

#include "tree/hedge.h"
#include "tree/operations.h"
#include "word/operations.h"

namespace hedge::tree {
namespace {

// A state of the encoding for each state of the rule's horizontal automaton. A step into a final
// one may also end the node, and so leads to the rule's target as well.
void encode_rule(const HedgeRule& rule, LabelId apply, RankedAutomaton& encoding) {
  IdVector<word::StateId, StateId> copy;
  while (copy.size() < rule.children.state_count()) copy.add(encoding.add_state());
  const auto add_step = [&](LabelId label, std::span<const StateId> children, word::StateId next) {
    if (!rule.children.edges(next).empty()) encoding.add_rule(label, children, copy[next]);
    if (rule.children.is_final(next)) encoding.add_rule(label, children, rule.target);
  };
  for (const word::StateId initial : rule.children.initial_states()) {
    for (const LabelId label : rule.labels) add_step(label, {}, initial);
  }
  for (const word::StateId state : rule.children.states()) {
    for (const word::Edge& edge : rule.children.edges(state)) {
      add_step(apply, std::array{copy[state], state_of(edge.letter)}, edge.target);
    }
  }
}

// The rules of an encoding as one horizontal automaton: @(p, q) -> r is an edge from p to r on q.
class Spines {
 public:
  explicit Spines(const RankedAutomaton& encoding) : steps_(encoding.state_count()) {
    for (const RuleId id : encoding.rules()) {
      const Rule rule = encoding.rule(id);
      if (rule.children.empty()) continue;
      steps_[rule.children[0]].emplace_back(rule.children[1], rule.target);
    }
  }

  // Adds a rule for each state with a `vertical` image that a spine from `starts` can reach.
  void add_rules(const LabelSet& labels, const SortedSet<StateId>& starts,
                 const IdVector<StateId, StateId>& vertical, HedgeAutomaton& result,
                 Budget& budget) const {
    word::Nfa graph;
    Interner<word::StateId, StateId> reached;
    for (const StateId start : starts) graph.make_initial(reached.intern(start));
    while (graph.state_count() < reached.size()) {
      const word::StateId source = graph.add_state();
      std::vector<word::Edge> edges;
      for (const auto& [child, next] : steps_[reached[source]]) {
        edges.push_back({letter_of(vertical[child]), reached.intern(next)});
      }
      graph.set_edges(source, std::move(edges));
    }
    for (const word::StateId end : reached.ids()) {
      if (!vertical[reached[end]].valid()) continue;
      budget.add_states(graph.state_count());
      word::Nfa children = graph;
      children.make_final(end);
      result.add_rule({labels, word::trim(children, budget), vertical[reached[end]]});
    }
  }

 private:
  IdVector<StateId, std::vector<std::pair<StateId, StateId>>> steps_;
};

// The words of exactly `length` letters that `nfa` accepts, as tuples of states.
std::vector<std::vector<StateId>> words_of_length(const word::Nfa& nfa, std::size_t length,
                                                  Budget& budget) {
  const word::Nfa dfa = word::minimize(nfa, budget);
  std::vector<std::pair<std::vector<StateId>, word::StateId>> paths;
  for (const word::StateId initial : dfa.initial_states()) paths.push_back({{}, initial});
  for (std::size_t done = 0; done < length; ++done) {
    for (const auto& [prefix, state] : std::exchange(paths, {})) {
      for (const word::Edge& edge : dfa.edges(state)) {
        budget.add_states();
        paths.emplace_back(prefix, edge.target).first.push_back(state_of(edge.letter));
      }
    }
  }
  std::vector<std::vector<StateId>> words;
  for (auto& [tuple, state] : paths) {
    if (dfa.is_final(state)) words.push_back(std::move(tuple));
  }
  return words;
}

template <class Target, class Source>
void copy_states(const Source& source, Target& target) {
  for (const StateId state : source.states()) {
    target.add_state();
    if (source.is_final(state)) target.make_final(state);
  }
}

}  // namespace

Tree encode(const Tree& tree, LabelId apply) {
  Tree encoding;
  for (const Symbol& node : tree) {
    encoding.insert(encoding.end(), node.arity, {apply, 2});
    encoding.push_back({node.label, 0});
  }
  return encoding;
}

RankedAutomaton encode(const HedgeAutomaton& automaton, LabelId apply) {
  RankedAutomaton encoding;
  for (const LabelId label : automaton.alphabet()) encoding.declare({label, 0});
  encoding.declare({apply, 2});
  copy_states(automaton, encoding);
  for (const HedgeRule& rule : automaton.rules()) encode_rule(rule, apply, encoding);
  return encoding;
}

SharedTree decode(const SharedTree& tree) {
  const Forest& encoded = tree.forest;
  const std::vector<TreeId> parts = encoded.subtrees(tree.root);
  IdVector<TreeId, bool> is_node(std::size_t{tree.root.index()} + 1);
  is_node[tree.root] = true;
  for (const TreeId part : parts) {
    if (!encoded.children(part).empty()) is_node[encoded.children(part)[1]] = true;
  }
  SharedTree result;
  IdVector<TreeId, TreeId> decoded(is_node.size());
  for (const TreeId part : parts) {
    if (!is_node[part]) continue;
    std::vector<TreeId> children;
    TreeId spine = part;
    for (; !encoded.children(spine).empty(); spine = encoded.children(spine)[0]) {
      children.push_back(decoded[encoded.children(spine)[1]]);
    }
    decoded[part] = result.forest.add(encoded.label(spine), {children.rbegin(), children.rend()});
  }
  result.root = decoded[tree.root];
  return result;
}

HedgeAutomaton decode(const RankedAutomaton& automaton, Budget& budget) {
  const RankedAutomaton encoding = trim(automaton);
  HedgeAutomaton result;
  for (const Symbol& symbol : encoding.alphabet()) {
    if (symbol.arity == 0) result.declare(symbol.label);
  }
  IdVector<StateId, StateId> vertical(encoding.state_count());
  const auto make_vertical = [&](StateId state) {
    if (!vertical[state].valid()) vertical[state] = result.add_state();
    return vertical[state];
  };
  for (const StateId state : encoding.states()) {
    if (encoding.is_final(state)) result.make_final(make_vertical(state));
  }
  std::map<LabelId, SortedSet<StateId>> starts_of_label;
  for (const RuleId id : encoding.rules()) {
    const Rule rule = encoding.rule(id);
    if (rule.children.empty()) {
      starts_of_label[rule.label].insert(rule.target);
    } else {
      make_vertical(rule.children[1]);
    }
  }
  std::map<SortedSet<StateId>, LabelSet> alike;
  for (const auto& [label, starts] : starts_of_label) alike[starts].insert(label);
  const Spines spines(encoding);
  for (const auto& [starts, labels] : alike) {
    spines.add_rules(labels, starts, vertical, result, budget);
  }
  return result;
}

HedgeAutomaton to_hedge_automaton(const RankedAutomaton& automaton) {
  HedgeAutomaton result;
  for (const Symbol& symbol : automaton.alphabet()) result.declare(symbol.label);
  copy_states(automaton, result);
  for (const RuleId id : automaton.rules()) {
    const Rule rule = automaton.rule(id);
    word::Nfa chain;
    word::StateId last = chain.add_state();
    chain.make_initial(last);
    for (const StateId child : rule.children) {
      const word::StateId next = chain.add_state();
      chain.add_edge(std::exchange(last, next), letter_of(child), next);
    }
    chain.make_final(last);
    result.add_rule({{rule.label}, std::move(chain), rule.target});
  }
  return result;
}

RankedAutomaton to_ranked_automaton(const HedgeAutomaton& automaton, const RankedAlphabet& alphabet,
                                    Budget& budget) {
  RankedAutomaton result(alphabet);
  copy_states(automaton, result);
  for (const HedgeRule& rule : automaton.rules()) {
    for (const Symbol& symbol : alphabet) {
      if (!rule.labels.contains(symbol.label)) continue;
      for (const auto& children : words_of_length(rule.children, symbol.arity, budget)) {
        result.add_rule(symbol.label, children, rule.target);
      }
    }
  }
  return result;
}

}  // namespace hedge::tree
