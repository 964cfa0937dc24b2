#include "word/classify.h"

#include "base/components.h"
#include "word/operations.h"

namespace hedge::word {
namespace {

// A shortest word that leads from one of `sources` to one of `targets`.
std::optional<Word> shortest_path(const Nfa& nfa, const StateSet& sources, const StateSet& targets,
                                  Budget& budget) {
  Nfa graph;
  for (const StateId state : nfa.states()) {
    graph.set_edges(graph.add_state(), {nfa.edges(state).begin(), nfa.edges(state).end()});
  }
  for (const StateId state : sources) graph.make_initial(state);
  for (const StateId state : targets) graph.make_final(state);
  return shortest_word(graph, budget);
}

}  // namespace

std::optional<Pump> why_not_finite(const Nfa& nfa, Budget& budget) {
  const Nfa useful = trim(nfa, budget);
  IdVector<StateId, std::vector<StateId>> successors(useful.state_count());
  StateSet final_states;
  for (const StateId state : useful.states()) {
    if (useful.is_final(state)) final_states.insert(state);
    for (const Edge& edge : useful.edges(state)) successors[state].push_back(edge.target);
  }
  const IdVector<StateId, std::size_t> component = component_numbers(successors);
  const auto path = [&](const StateSet& sources, const StateSet& targets) {
    return shortest_path(useful, sources, targets, budget).value_or(Word());
  };
  for (const StateId state : useful.states()) {
    for (const Edge& edge : useful.edges(state)) {
      if (component[edge.target] != component[state]) continue;
      Word loop = path({edge.target}, {state});
      loop.insert(loop.begin(), edge.letter);
      return Pump{path(useful.initial_states(), {state}), loop, path({state}, final_states)};
    }
  }
  return std::nullopt;
}

std::optional<LongRangeEffect> why_not_generalized_definite(const Monoid& syntactic,
                                                            Budget& budget) {
  const std::vector<MonoidElement> semigroup = syntactic.proper_elements();
  for (const MonoidElement element : semigroup) {
    if (!syntactic.is_idempotent(element)) continue;
    const Word edge = syntactic.proper_word_of(element);
    for (const MonoidElement middle : semigroup) {
      budget.tick();
      if (syntactic.image(edge, syntactic.multiply(element, middle)) != element) {
        return LongRangeEffect{edge, syntactic.word_of(middle)};
      }
    }
  }
  return std::nullopt;
}

// In a finite monoid an element has an inverse exactly if one of its powers is the identity.
std::optional<LetterId> why_not_group_language(const Monoid& syntactic, Budget& budget) {
  for (const MonoidElement element : syntactic.elements()) {
    const Word word = syntactic.word_of(element);
    if (word.size() > 1) break;
    if (syntactic.cycle_of(element, budget).idempotent != kIdentity) return word.front();
  }
  return std::nullopt;
}

std::optional<Counter> why_not_star_free(const Monoid& syntactic, Budget& budget) {
  for (const MonoidElement element : syntactic.elements()) {
    const std::size_t period = syntactic.cycle_of(element, budget).period;
    if (period > 1) return Counter{syntactic.word_of(element), period};
  }
  return std::nullopt;
}

}  // namespace hedge::word
