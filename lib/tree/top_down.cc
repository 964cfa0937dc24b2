#include "tree/top_down.h"

#include <fmt/core.h>

#include <map>

#include "tree/inclusion.h"
#include "tree/operations.h"
#include "tree/syntax.h"

namespace hedge::tree {

TopDownAutomaton to_top_down(const RankedAutomaton& automaton) {
  TopDownAutomaton result{automaton.alphabet(), {}, {}};
  for (const StateId state : automaton.states()) {
    result.transitions.add({});
    if (automaton.is_final(state)) result.initial.push_back(state);
  }
  for (const RuleId id : automaton.rules()) {
    const auto [label, children, target] = automaton.rule(id);
    result.transitions[target].push_back({label, {children.begin(), children.end()}});
  }
  return result;
}

RankedAutomaton to_bottom_up(const TopDownAutomaton& automaton) {
  RankedAutomaton result(automaton.alphabet, automaton.transitions.size());
  for (const StateId state : automaton.initial) result.make_final(state);
  for (const StateId state : result.states()) {
    for (const auto& [label, children] : automaton.transitions[state]) {
      result.add_rule(label, children, state);
    }
  }
  return result;
}

TopDownAutomaton path_closure(const RankedAutomaton& automaton, Budget& budget) {
  const TopDownAutomaton source = to_top_down(trim(automaton));
  Interner<StateId, SortedSet<StateId>> subsets;
  TopDownAutomaton result{
      source.alphabet, {subsets.intern(SortedSet<StateId>(source.initial))}, {}};
  while (result.transitions.size() < subsets.size()) {
    budget.add_states();
    const StateId subset = result.transitions.add({});
    std::map<Symbol, std::vector<SortedSet<StateId>>> sent;
    for (const StateId member : subsets[subset]) {
      for (const auto& [label, children] : source.transitions[member]) {
        budget.tick();
        auto& sets = sent.try_emplace({label, children.size()}, children.size()).first->second;
        for (std::size_t at = 0; at < children.size(); ++at) sets[at].insert(children[at]);
      }
    }
    for (auto& [symbol, sets] : sent) {
      std::vector<StateId> children;
      for (SortedSet<StateId>& states : sets) children.push_back(subsets.intern(std::move(states)));
      result.transitions[subset].push_back({symbol.label, std::move(children)});
    }
  }
  return result;
}

std::optional<SharedTree> why_not_deterministic_top_down(const RankedAutomaton& automaton,
                                                         Budget& budget) {
  return find_difference(to_bottom_up(path_closure(automaton, budget)), automaton, budget);
}

TopDownAutomaton read_grammar(std::string_view text, const SourceName& file, LabelNames& names,
                              Budget& budget) {
  Lexer lexer(text, file);
  lexer.expect_header("rtg", 1);
  TopDownAutomaton result{read_alphabet(lexer, names, budget), {}, {}};
  Interner<StateId, std::string_view> states;
  const auto state = [&] {
    const StateId id = states.intern(lexer.name("a state"));
    result.transitions.grow_to(id);
    return id;
  };
  if (!lexer.accept_keyword("start")) lexer.fail_expecting("\"start\"");
  do {
    result.initial.push_back(state());
  } while (lexer.accept_mark("|"));
  while (!lexer.at_end()) {
    const StateId source = state();
    lexer.expect_mark("->");
    do {
      budget.tick();
      TopDownAutomaton::Transition transition{names.intern(lexer.name_or_string("a label")), {}};
      read_arguments(lexer, [&] { transition.children.push_back(state()); });
      result.alphabet.insert({transition.label, transition.children.size()});
      result.transitions[source].push_back(std::move(transition));
    } while (lexer.accept_mark("|"));
  }
  return result;
}

std::string to_grammar(const TopDownAutomaton& automaton, const LabelNames& names) {
  std::string text = "rtg 1\n" + alphabet_statement(automaton.alphabet, names) + "start ";
  text += automaton.initial.empty() ? "none" : joined(automaton.initial, " | ", state_name);
  text += '\n';
  for (const StateId state : automaton.transitions.ids()) {
    for (const auto& [label, children] : automaton.transitions[state]) {
      text += fmt::format("{} -> {}{}\n", state_name(state), name_literal(names[label]),
                          arguments(children, state_name));
    }
  }
  return text;
}

}  // namespace hedge::tree
