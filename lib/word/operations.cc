#include "word/operations.h"

#include "word/lazy.h"

namespace hedge::word {
namespace {

StateId shifted(StateId state, std::size_t offset) { return StateId(state.index() + offset); }

// Copies the states and edges, but not which states are initial or final. Returns their offset.
std::size_t append_graph(Nfa& whole, const Nfa& part) {
  const std::size_t offset = whole.state_count();
  for (const StateId state : part.states()) {
    const StateId copy = whole.add_state();
    for (const Edge& edge : part.edges(state)) {
      whole.add_edge(copy, edge.letter, shifted(edge.target, offset));
    }
  }
  return offset;
}

// Lets `state` go on as the initial states of `part` do, which lies in `whole` at `offset`.
void continue_with(Nfa& whole, StateId state, const Nfa& part, std::size_t offset, Budget& budget) {
  std::vector<Edge> edges(whole.edges(state).begin(), whole.edges(state).end());
  for (const StateId initial : part.initial_states()) {
    for (const Edge& edge : part.edges(initial)) {
      budget.tick();
      edges.push_back({edge.letter, shifted(edge.target, offset)});
    }
  }
  whole.set_edges(state, std::move(edges));
}

// Merges the states that have one image, and drops those whose image is invalid.
Nfa map_states(const Nfa& nfa, const IdVector<StateId, StateId>& image, Budget& budget) {
  Nfa result;
  while (result.state_count() < nfa.state_count()) result.add_state();
  for (const StateId state : nfa.initial_states()) {
    if (image[state].valid()) result.make_initial(image[state]);
  }
  for (const StateId state : nfa.states()) {
    if (!image[state].valid()) continue;
    if (nfa.is_final(state)) result.make_final(image[state]);
    for (const Edge& edge : nfa.edges(state)) {
      if (image[edge.target].valid())
        result.add_edge(image[state], edge.letter, image[edge.target]);
    }
  }
  return explore(result, budget);
}

}  // namespace

Nfa to_automaton(Expressions& store, ExprId expr, Budget& budget) {
  return explore(ExpressionAutomaton(store, expr, budget), budget);
}

Nfa all_words(const Alphabet& alphabet) {
  Nfa nfa;
  const StateId only = nfa.add_state();
  nfa.make_initial(only);
  nfa.make_final(only);
  for (const LetterId letter : alphabet) nfa.add_edge(only, letter, only);
  return nfa;
}

Nfa trim(const Nfa& nfa, Budget& budget) {
  const IdVector<StateId, Count> distances = distances_to_acceptance(nfa);
  IdVector<StateId, StateId> kept(nfa.state_count());
  for (const StateId state : nfa.states()) {
    if (distances[state] != kUnbounded) kept[state] = state;
  }
  return map_states(nfa, kept, budget);
}

Nfa determinize(const Automaton& automaton, Budget& budget) {
  return explore(SubsetAutomaton(automaton, budget), budget);
}

Nfa minimize(const Automaton& automaton, Budget& budget) {
  const Nfa dfa = trim(determinize(automaton, budget), budget);
  return map_states(dfa, language_classes(dfa, budget), budget);
}

Nfa complement(const Automaton& automaton, const Alphabet& alphabet, Budget& budget) {
  return explore(ComplementAutomaton(automaton, alphabet, budget), budget);
}

Nfa intersect(const Automaton& left, const Automaton& right, Budget& budget) {
  return explore(ProductAutomaton(left, right, budget), budget);
}

Nfa unite(const Nfa& left, const Nfa& right) {
  Nfa result = left;
  const std::size_t offset = append_graph(result, right);
  for (const StateId state : right.initial_states()) result.make_initial(shifted(state, offset));
  for (const StateId state : right.states()) {
    if (right.is_final(state)) result.make_final(shifted(state, offset));
  }
  return result;
}

Nfa concatenate(const Nfa& left, const Nfa& right, Budget& budget) {
  Nfa result;
  append_graph(result, left);
  const std::size_t offset = append_graph(result, right);
  const bool right_may_be_empty = right.any_final(right.initial_states());
  for (const StateId state : left.initial_states()) result.make_initial(state);
  for (const StateId state : left.states()) {
    if (!left.is_final(state)) continue;
    continue_with(result, state, right, offset, budget);
    if (right_may_be_empty) result.make_final(state);
  }
  for (const StateId state : right.states()) {
    if (right.is_final(state)) result.make_final(shifted(state, offset));
  }
  return explore(result, budget);
}

Nfa star(const Nfa& nfa, Budget& budget) {
  Nfa result;
  append_graph(result, nfa);
  const StateId start = result.add_state();
  result.make_initial(start);
  for (const StateId state : result.states()) {
    if (state != start && !nfa.is_final(state)) continue;
    continue_with(result, state, nfa, 0, budget);
    result.make_final(state);
  }
  return explore(result, budget);
}

Nfa reverse(const Nfa& nfa) {
  Nfa result;
  IdVector<StateId, std::vector<Edge>> incoming(nfa.state_count());
  for (const StateId state : nfa.states()) {
    result.add_state();
    if (nfa.is_final(state)) result.make_initial(state);
    for (const Edge& edge : nfa.edges(state)) incoming[edge.target].push_back({edge.letter, state});
  }
  for (const StateId state : nfa.initial_states()) result.make_final(state);
  for (const StateId state : nfa.states()) result.set_edges(state, std::move(incoming[state]));
  return result;
}

}  // namespace hedge::word
