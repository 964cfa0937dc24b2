#include "arith/grammar.h"

namespace hedge::arith {
namespace {

// A new nonterminal for each state of an automaton.
class StateNonterminals {
 public:
  StateNonterminals(Grammar& grammar, std::size_t count) : first_(grammar.nonterminal_count) {
    grammar.nonterminal_count += count;
  }

  template <class State>
  NonterminalId operator[](State state) const {
    return NonterminalId(first_ + state.index());
  }

 private:
  std::size_t first_;
};

// Lets `head` derive the words of the automaton. `rule_for(letter)` is a rule without a head that
// yields what the letter stands for.
template <class RuleFor>
void add_words(Grammar& grammar, NonterminalId head, const word::Nfa& automaton, RuleFor rule_for) {
  const StateNonterminals rest(grammar, automaton.state_count());
  for (const word::StateId state : automaton.initial_states()) {
    grammar.rules.add({head, {}, {{rest[state]}}});
  }
  for (const word::StateId state : automaton.states()) {
    if (automaton.is_final(state)) grammar.rules.add({rest[state], {}, {}});
    for (const word::Edge& edge : automaton.edges(state)) {
      Rule rule = rule_for(edge.letter);
      rule.head = rest[state];
      rule.items.push_back({rest[edge.target]});
      grammar.rules.add(std::move(rule));
    }
  }
}

word::LetterId letter_for(tree::LabelId label) { return word::LetterId(label.index()); }

}  // namespace

Grammar to_grammar(const word::Nfa& automaton) {
  Grammar grammar;
  add_words(grammar, Grammar::kStart, automaton, [](word::LetterId letter) {
    return Rule{{}, letter, {}};
  });
  return grammar;
}

Grammar to_grammar(const tree::WordGrammar& grammar) {
  Grammar result;
  const StateNonterminals nonterminals(result, grammar.productions.size());
  IdVector<tree::LabelId, NonterminalId> terminals;
  const auto to_item = [&](const tree::WordGrammar::Item& item) -> Item {
    const auto* label = std::get_if<tree::LabelId>(&item);
    if (label == nullptr) return {nonterminals[std::get<tree::StateId>(item)]};
    NonterminalId& terminal = terminals.grow_to(*label);
    if (!terminal.valid()) {
      terminal = result.add_nonterminal();
      result.rules.add({terminal, letter_for(*label), {}});
    }
    return {terminal};
  };
  for (const tree::StateId start : grammar.starts) {
    result.rules.add({Grammar::kStart, {}, {{nonterminals[start]}}});
  }
  for (const tree::StateId head : grammar.productions.ids()) {
    for (const std::vector<tree::WordGrammar::Item>& production : grammar.productions[head]) {
      Rule rule{nonterminals[head], {}, {}};
      for (const tree::WordGrammar::Item& item : production) rule.items.push_back(to_item(item));
      result.rules.add(std::move(rule));
    }
  }
  return result;
}

Grammar to_grammar(const tree::HedgeAutomaton& automaton) {
  Grammar grammar;
  const StateNonterminals trees(grammar, automaton.state_count());
  for (const tree::StateId state : automaton.states()) {
    if (automaton.is_final(state)) grammar.rules.add({Grammar::kStart, {}, {{trees[state]}}});
  }
  for (const tree::HedgeRule& rule : automaton.rules()) {
    const NonterminalId children = grammar.add_nonterminal();
    add_words(grammar, children, rule.children, [&](word::LetterId letter) {
      return Rule{{}, {}, {{trees[tree::state_of(letter)]}}};
    });
    for (const tree::LabelId label : rule.labels) {
      grammar.rules.add({trees[rule.target], letter_for(label), {{children}}});
    }
  }
  return grammar;
}

}  // namespace hedge::arith
