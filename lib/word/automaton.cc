#include "word/automaton.h"

#include <algorithm>

namespace hedge::word {

std::span<const Edge> Automaton::edges_on(StateId state, LetterId letter) const {
  const std::span<const Edge> all = edges(state);
  const auto first = std::partition_point(
      all.begin(), all.end(), [letter](const Edge& edge) { return edge.letter < letter; });
  return {first, std::find_if(first, all.end(),
                              [letter](const Edge& edge) { return edge.letter != letter; })};
}

bool Automaton::any_final(const StateSet& states) const {
  for (const StateId state : states) {
    if (is_final(state)) return true;
  }
  return false;
}

Alphabet Nfa::letters() const {
  BitSet<LetterId>::Builder seen;
  for (const State& state : states_) {
    for (const Edge& edge : state.edges) seen.insert(edge.letter);
  }
  Alphabet alphabet;
  for (const LetterId letter : seen.take()) alphabet.insert(letter);
  return alphabet;
}

bool Nfa::is_deterministic() const {
  const auto same_letter = [](Edge left, Edge right) { return left.letter == right.letter; };
  return initial_.size() <= 1 && std::all_of(states_.begin(), states_.end(), [&](const State& at) {
           return std::adjacent_find(at.edges.begin(), at.edges.end(), same_letter) ==
                  at.edges.end();
         });
}

Nfa explore(const Automaton& automaton, Budget& budget) {
  Nfa copy;
  IdVector<StateId, StateId> copy_of;
  IdVector<StateId, StateId> original_of;
  const auto reach = [&](StateId original) {
    if (!copy_of.grow_to(original).valid()) {
      copy_of[original] = copy.add_state();
      original_of.add(original);
    }
    return copy_of[original];
  };
  for (const StateId initial : automaton.initial_states()) copy.make_initial(reach(initial));
  for (std::size_t next = 0; next < copy.state_count(); ++next) {
    const StateId state(next);
    if (automaton.is_final(original_of[state])) copy.make_final(state);
    std::vector<Edge> edges;
    for (const Edge& edge : automaton.edges(original_of[state])) {
      budget.tick();
      edges.push_back({edge.letter, reach(edge.target)});
    }
    copy.set_edges(state, std::move(edges));
  }
  return copy;
}

bool accepts(const Automaton& automaton, std::span<const LetterId> word) {
  StateSet current = automaton.initial_states();
  StateSet::Builder next;
  for (const LetterId letter : word) {
    for (const StateId state : current) {
      for (const Edge& edge : automaton.edges_on(state, letter)) next.insert(edge.target);
    }
    current = next.take();
  }
  return automaton.any_final(current);
}

std::optional<Word> shortest_word(const Automaton& automaton, Budget& budget) {
  struct Arrival {
    bool reached = false;
    LetterId letter;
    StateId from;
  };
  IdVector<StateId, Arrival> arrivals;
  std::vector<StateId> queue;
  const auto reach = [&](StateId state, Arrival arrival) {
    if (arrivals.grow_to(state).reached) return;
    arrivals[state] = arrival;
    queue.push_back(state);
  };
  for (const StateId initial : automaton.initial_states()) reach(initial, {true});
  for (std::size_t next = 0; next < queue.size();) {
    budget.tick();
    StateId state = queue[next++];
    if (automaton.is_final(state)) {
      Word word;
      for (; arrivals[state].from.valid(); state = arrivals[state].from) {
        word.push_back(arrivals[state].letter);
      }
      return Word(word.rbegin(), word.rend());
    }
    for (const Edge& edge : automaton.edges(state)) reach(edge.target, {true, edge.letter, state});
  }
  return std::nullopt;
}

IdVector<StateId, Count> distances_to_acceptance(const Nfa& nfa) {
  IdVector<StateId, std::vector<StateId>> sources(nfa.state_count());
  IdVector<StateId, Count> distances(nfa.state_count(), kUnbounded);
  std::vector<StateId> queue;
  for (const StateId state : nfa.states()) {
    for (const Edge& edge : nfa.edges(state)) {
      std::vector<StateId>& known = sources[edge.target];
      if (known.empty() || known.back() != state) known.push_back(state);
    }
    if (!nfa.is_final(state)) continue;
    distances[state] = 0;
    queue.push_back(state);
  }
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const StateId source : sources[queue[next]]) {
      if (distances[source] != kUnbounded) continue;
      distances[source] = distances[queue[next]] + 1;
      queue.push_back(source);
    }
  }
  return distances;
}

}  // namespace hedge::word
