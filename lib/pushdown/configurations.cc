#include "pushdown/configurations.h"

#include <utility>

#include "word/operations.h"

namespace hedge::pushdown {

using word::LetterId;
using word::StateId;

bool Configurations::contains(const Configuration& configuration) const {
  word::StateSet states = entries[configuration.control];
  word::StateSet::Builder next;
  for (const Symbol symbol : configuration.stack) {
    for (const StateId state : states) {
      for (const word::Edge& edge : stacks.edges_on(state, symbol)) next.insert(edge.target);
    }
    states = next.take();
  }
  return stacks.any_final(states);
}

Configurations from_words(const word::Nfa& words, const word::LetterNames& names,
                          const System& system) {
  Configurations set{words, IdVector<ControlId, word::StateSet>(system.controls.size())};
  for (const StateId initial : words.initial_states()) {
    for (const auto [letter, target] : words.edges(initial)) {
      const ControlId control = system.controls.find(names[letter]);
      if (control.valid()) set.entries[control].insert(target);
    }
  }
  for (const StateId state : words.states()) {
    std::vector<word::Edge> edges;
    for (const auto [letter, target] : words.edges(state)) {
      const Symbol symbol = system.symbols.find(names[letter]);
      if (symbol.valid()) edges.push_back({symbol, target});
    }
    set.stacks.set_edges(state, std::move(edges));
  }
  return set;
}

word::Language to_words(const Configurations& set, const System& system, word::LetterNames& names,
                        Budget& budget) {
  word::Nfa words;
  word::Alphabet alphabet;
  for (const std::string& name : system.controls) alphabet.insert(names.intern(name));
  for (const std::string& name : system.symbols) alphabet.insert(names.intern(name));
  for (const StateId state : set.stacks.states()) {
    std::vector<word::Edge> edges;
    for (const auto [symbol, target] : set.stacks.edges(state)) {
      edges.push_back({names.find(system.symbols[symbol]), target});
    }
    words.set_edges(words.add_state(), std::move(edges));
    if (set.stacks.is_final(state)) words.make_final(state);
  }
  const StateId initial = words.add_state();
  words.make_initial(initial);
  for (const ControlId control : system.controls.ids()) {
    const LetterId letter = names.find(system.controls[control]);
    for (const StateId entry : set.entries[control]) words.add_edge(initial, letter, entry);
  }
  return {word::trim(words, budget), std::move(alphabet)};
}

}  // namespace hedge::pushdown
