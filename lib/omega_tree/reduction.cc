#include "omega_tree/reduction.h"

#include "omega_tree/construction.h"
#include "omega_tree/emptiness.h"
#include "omega_tree/layers.h"
#include "omega_tree/rule_game.h"
#include "omega_tree/simulation.h"

namespace hedge::omega_tree {
namespace {

using Representatives = IdVector<StateId, StateId>;

std::vector<Rule> redirected_rules(const Automaton& automaton, StateId state,
                                   const Representatives& representatives) {
  std::vector<Rule> rules = automaton.rules(state);
  for (Rule& rule : rules) {
    for (Branch& branch : rule.branches) branch.target = representatives[branch.target];
  }
  return merged(std::move(rules), automaton.alphabet().bdds());
}

// A state accepts all trees if it wins the game in which the opponent also picks the letters. Such
// a state needs only a loop.
Automaton with_universal_sinks(const Automaton& automaton, Budget& budget) {
  Alphabet& alphabet = automaton.alphabet();
  const auto rules_by_letter = [&](StateId state) {
    std::vector<Label> labels;
    Label unread = alphabet.all();
    for (const Rule& rule : automaton.rules(state)) {
      labels.push_back(rule.label);
      unread = alphabet.bdds().subtract(unread, rule.label);
    }
    if (labels.empty() || unread != diagram::kFalse) return Offers(1);
    Offers offers;
    for (diagram::Minterm& letters : alphabet.bdds().minterms(labels, alphabet.all())) {
      offers.push_back(std::move(letters.guards));
    }
    return offers;
  };
  const IdVector<StateId, const Rule*> answers = play(automaton, rules_by_letter, budget);
  const auto rules_of = [&](StateId state) {
    if (answers[state] == nullptr) return automaton.rules(state);
    return std::vector<Rule>{{alphabet.all(), {{{state, 0}, {state, 0}}}}};
  };
  return reachable_part(alphabet, Automaton::initial(), rules_of, budget);
}

Automaton reduce_by_simulation(const Automaton& automaton, Budget& budget) {
  const Simulation simulation(automaton, budget);
  if (simulation.is_trivial()) return automaton;
  Representatives representatives;
  for (const StateId state : automaton.states()) {
    StateId first(0);
    while (!simulation.holds(state, first) || !simulation.holds(first, state)) {
      first = StateId(first.index() + 1);
    }
    representatives.add(first);
  }
  const auto best_rules = [&](StateId state) {
    std::vector<Rule> rules = redirected_rules(automaton, state, representatives);
    for (Rule& rule : rules) {
      for (const Rule& other : rules) {
        if (&other == &rule || !simulation.answers(rule, other)) continue;
        rule.label = automaton.alphabet().bdds().subtract(rule.label, other.label);
      }
    }
    return rules;
  };
  return reachable_part(automaton.alphabet(), Automaton::initial(), best_rules, budget);
}

}  // namespace

Automaton merge_bisimilar(const Automaton& automaton, Budget& budget) {
  Representatives representatives(automaton.state_count(), Automaton::initial());
  const auto rules_of = [&](StateId state) {
    budget.tick();
    return redirected_rules(automaton, state, representatives);
  };
  while (true) {
    Interner<Id<struct ClassTag>, std::vector<Rule>> classes;
    std::vector<StateId> firsts;
    Representatives refined;
    for (const StateId state : automaton.states()) {
      const auto [id, is_new] = classes.insert(rules_of(state));
      if (is_new) firsts.push_back(state);
      refined.add(firsts[id.index()]);
    }
    if (refined == representatives) break;
    representatives = std::move(refined);
  }
  return reachable_part(automaton.alphabet(), Automaton::initial(), rules_of, budget);
}

Automaton reduce(const Automaton& automaton, Budget& budget) {
  const auto size = [](const Automaton& one) { return one.state_count() + one.rule_count(); };
  Automaton result =
      Layers(with_universal_sinks(trim(automaton, budget), budget), budget).automaton();
  while (true) {
    const std::size_t before = size(result);
    result = reduce_by_simulation(merge_bisimilar(result, budget), budget);
    if (size(result) == before) return result;
    result = Layers(result, budget).automaton();
  }
}

}  // namespace hedge::omega_tree
