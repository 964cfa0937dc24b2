#include "omega_tree/marked.h"

#include "omega/parity.h"
#include "omega_tree/construction.h"
#include "omega_tree/layers.h"

namespace hedge::omega_tree {

Automaton to_parity(const MarkedAutomaton& automaton, Alphabet& alphabet, Budget& budget) {
  using Pair = std::pair<StateId, omega::ZielonkaTree::NodeId>;
  omega::ZielonkaTree memory(automaton.acceptance, budget);
  Construction<Pair> pairs(alphabet, budget);
  const Automaton result = pairs.build({Automaton::initial(), memory.first_leaf()}, [&](Pair pair) {
    for (const MarkedRule& rule : automaton.rules[pair.first]) {
      pairs.add_rule(rule.label, [&](std::size_t side) {
        const auto [leaf, priority] = memory.step(pair.second, rule.branches[side].marks);
        return BranchTo<Pair>{{rule.branches[side].target, leaf}, priority};
      });
    }
  });
  return Layers(result, budget).automaton();
}

}  // namespace hedge::omega_tree
