#include "omega_tree/emptiness.h"

#include <numeric>

#include "omega_tree/construction.h"
#include "omega_tree/reduction.h"
#include "omega_tree/rule_game.h"

namespace hedge::omega_tree {
namespace {

// For each state, a rule by which it accepts some tree; null if it accepts none.
IdVector<StateId, const Rule*> winning_rules(const Automaton& automaton, Budget& budget) {
  const auto all_rules = [&](StateId state) {
    Offers offers{std::vector<std::size_t>(automaton.rules(state).size())};
    std::iota(offers[0].begin(), offers[0].end(), 0);
    return offers;
  };
  return play(automaton, all_rules, budget);
}

}  // namespace

std::optional<RegularTree> find_tree(const Automaton& automaton, Budget& budget) {
  const IdVector<StateId, const Rule*> winning = winning_rules(automaton, budget);
  if (winning[Automaton::initial()] == nullptr) return std::nullopt;
  Alphabet& alphabet = automaton.alphabet();
  const auto node_of = [&](StateId state) {
    const Rule& rule = *winning[state];
    return std::array{Rule{alphabet.only(alphabet.pick(rule.label)),
                           {{{rule.branches[0].target}, {rule.branches[1].target}}}}};
  };
  const Automaton graph =
      merge_bisimilar(reachable_part(alphabet, Automaton::initial(), node_of, budget), budget);
  RegularTree tree;
  for (const StateId state : graph.states()) {
    const Rule& rule = graph.rules(state).front();
    tree.add({alphabet.pick(rule.label),
              {NodeId(rule.branches[0].target.index()), NodeId(rule.branches[1].target.index())}});
  }
  return tree;
}

bool accepts(const Automaton& automaton, const RegularTree& tree, Budget& budget) {
  using Place = std::pair<StateId, NodeId>;
  Construction<Place> runs(automaton.alphabet(), budget);
  const Automaton on_tree = runs.build({Automaton::initial(), NodeId(0)}, [&](Place place) {
    const Node& node = tree[place.second];
    for (const Rule& rule : automaton.rules(place.first)) {
      if (!automaton.alphabet().bdds().evaluate(rule.label, node.letter)) continue;
      runs.add_rule(rule.label, [&](std::size_t side) {
        const Branch& branch = rule.branches[side];
        return BranchTo<Place>{{branch.target, node.children[side]}, branch.priority};
      });
    }
  });
  return winning_rules(on_tree, budget)[Automaton::initial()] != nullptr;
}

Automaton trim(const Automaton& automaton, Budget& budget) {
  const IdVector<StateId, const Rule*> winning = winning_rules(automaton, budget);
  const auto useful_rules = [&](StateId state) {
    std::vector<Rule> rules = automaton.rules(state);
    std::erase_if(rules, [&](const Rule& rule) {
      return winning[rule.branches[0].target] == nullptr ||
             winning[rule.branches[1].target] == nullptr;
    });
    return rules;
  };
  return reachable_part(automaton.alphabet(), Automaton::initial(), useful_rules, budget);
}

}  // namespace hedge::omega_tree
