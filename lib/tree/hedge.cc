#include "tree/hedge.h"

#include "tree/inclusion.h"
#include "tree/operations.h"
#include "word/operations.h"

namespace hedge::tree {
namespace {

// The encodings in this file are never shown, so their binary nodes need no name.
RankedAutomaton encoded(const HedgeAutomaton& automaton) { return encode(automaton, LabelId(0)); }

std::optional<SharedTree> decoded(const std::optional<SharedTree>& tree) {
  if (!tree) return std::nullopt;
  return decode(*tree);
}

// Whether `nfa` accepts a word that takes each letter from the set at its place.
bool accepts_some_word(const word::Nfa& nfa, std::span<const StateSet> places) {
  word::StateSet current = nfa.initial_states();
  word::StateSet::Builder next;
  for (const StateSet& letters : places) {
    for (const word::StateId state : current) {
      for (const word::Edge& edge : nfa.edges(state)) {
        if (letters.contains(state_of(edge.letter))) next.insert(edge.target);
      }
    }
    current = next.take();
  }
  return nfa.any_final(current);
}

}  // namespace

void HedgeAutomaton::add_rule(HedgeRule rule) {
  for (const LabelId label : rule.labels) declare(label);
  rules_.push_back(std::move(rule));
}

bool accepts(const HedgeAutomaton& automaton, const Tree& tree, Budget& budget) {
  const auto root = fold<StateSet>(tree, [&](Symbol node, std::span<const StateSet> children) {
    StateSet states;
    for (const HedgeRule& rule : automaton.rules()) {
      budget.tick();
      if (rule.labels.contains(node.label) && accepts_some_word(rule.children, children)) {
        states.insert(rule.target);
      }
    }
    return states;
  });
  for (const StateId state : root) {
    if (automaton.is_final(state)) return true;
  }
  return false;
}

bool is_empty(const HedgeAutomaton& automaton) { return is_empty(encoded(automaton)); }

// A tree of n nodes has an encoding of 2n - 1, so the smallest ones correspond.
std::optional<SharedTree> smallest_tree(const HedgeAutomaton& automaton) {
  return decoded(smallest_tree(encoded(automaton)));
}

std::optional<SharedTree> find_difference(const HedgeAutomaton& smaller,
                                          const HedgeAutomaton& larger, Budget& budget) {
  return decoded(find_difference(encoded(smaller), encoded(larger), budget));
}

HedgeAutomaton all_trees(const LabelSet& alphabet) {
  HedgeAutomaton automaton;
  const StateId only = automaton.add_state();
  automaton.make_final(only);
  automaton.add_rule({alphabet, word::all_words({letter_of(only)}), only});
  return automaton;
}

HedgeAutomaton unite(const HedgeAutomaton& left, const HedgeAutomaton& right) {
  HedgeAutomaton result = left;
  for (const LabelId label : right.alphabet()) result.declare(label);
  IdVector<StateId, StateId> copy;
  for (const StateId state : right.states()) {
    copy.add(result.add_state());
    if (right.is_final(state)) result.make_final(copy[state]);
  }
  for (HedgeRule rule : right.rules()) {
    rule.target = copy[rule.target];
    for (const word::StateId state : rule.children.states()) {
      std::vector<word::Edge> edges;
      for (const word::Edge& edge : rule.children.edges(state)) {
        edges.push_back({letter_of(copy[state_of(edge.letter)]), edge.target});
      }
      rule.children.set_edges(state, std::move(edges));
    }
    result.add_rule(std::move(rule));
  }
  return result;
}

HedgeAutomaton intersect(const HedgeAutomaton& left, const HedgeAutomaton& right, Budget& budget) {
  return decode(intersect(encoded(left), encoded(right), budget), budget);
}

HedgeAutomaton determinize(const HedgeAutomaton& automaton, Budget& budget) {
  return decode(determinize(encoded(automaton), budget), budget);
}

HedgeAutomaton complement(const HedgeAutomaton& automaton, Budget& budget) {
  return decode(complement(encoded(automaton), budget), budget);
}

HedgeAutomaton minimize(const HedgeAutomaton& automaton, Budget& budget) {
  return decode(minimize(encoded(automaton), budget), budget);
}

}  // namespace hedge::tree
