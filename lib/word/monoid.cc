#include "word/monoid.h"

#include "word/inclusion.h"
#include "word/lazy.h"
#include "word/operations.h"

namespace hedge::word {
namespace {

// A state is a relation: for each state of an automaton, the subset that a word leads to from it.
class RelationAutomaton final : public LazyAutomaton<std::vector<StateId>> {
 public:
  RelationAutomaton(const Nfa& nfa, const Alphabet& alphabet, Budget& budget)
      : LazyAutomaton(budget), subsets_(nfa, budget), alphabet_(alphabet) {
    for (const StateId state : nfa.states()) identity_.push_back(subsets_.state_of({state}));
  }

  [[nodiscard]] StateSet initial_states() const override { return {state_of(identity_)}; }
  [[nodiscard]] bool is_final(StateId /*state*/) const override { return false; }

 private:
  [[nodiscard]] std::vector<Edge> expand(StateId state) const override {
    std::vector<Edge> found;
    for (const LetterId letter : alphabet_) {
      std::vector<StateId> relation = key_of(state);
      for (StateId& subset : relation) {
        budget().tick();
        subset = subsets_.next(subset, letter);
      }
      found.push_back({letter, state_of(std::move(relation))});
    }
    return found;
  }

  SubsetAutomaton subsets_;
  const Alphabet& alphabet_;
  std::vector<StateId> identity_;
};

}  // namespace

// The graph is numbered breadth first, so the first edge into an element ends its shortest word.
Monoid::Monoid(Nfa cayley_graph) : cayley_graph_(std::move(cayley_graph)) {
  origins_.add({});
  for (const StateId state : cayley_graph_.states()) {
    for (const Edge& edge : cayley_graph_.edges(state)) {
      if (edge.target.index() == size()) origins_.add({MonoidElement(state.index()), edge.letter});
    }
  }
}

Monoid Monoid::of_transitions(const Nfa& nfa, const Alphabet& alphabet, Budget& budget) {
  return Monoid(explore(RelationAutomaton(nfa, alphabet, budget), budget));
}

Monoid Monoid::syntactic(const Automaton& automaton, const Alphabet& alphabet, Budget& budget) {
  return of_transitions(minimize(automaton, budget), alphabet, budget);
}

std::vector<MonoidElement> Monoid::proper_elements() const {
  std::vector<MonoidElement> products;
  for (const StateId state : cayley_graph_.states()) {
    for (const Edge& edge : cayley_graph_.edges(state)) products.emplace_back(edge.target.index());
  }
  return SortedSet<MonoidElement>(std::move(products)).values();
}

MonoidElement Monoid::image(std::span<const LetterId> word, MonoidElement start) const {
  StateId state(start.index());
  for (const LetterId letter : word) state = cayley_graph_.edges_on(state, letter).front().target;
  return MonoidElement(state.index());
}

Word Monoid::word_of(MonoidElement element) const {
  Word word;
  for (; element != kIdentity; element = origins_[element].first) {
    word.push_back(origins_[element].second);
  }
  return {word.rbegin(), word.rend()};
}

Word Monoid::proper_word_of(MonoidElement element) const {
  if (element != kIdentity) return word_of(element);
  for (const StateId state : cayley_graph_.states()) {
    for (const Edge& edge : cayley_graph_.edges(state)) {
      if (edge.target.index() != kIdentity.index()) continue;
      Word word = word_of(MonoidElement(state.index()));
      word.push_back(edge.letter);
      return word;
    }
  }
  return {};
}

Monoid::Cycle Monoid::cycle_of(MonoidElement element, Budget& budget) const {
  const Word word = word_of(element);
  // The power numbered n has the exponent n.
  Interner<Id<struct PowerTag>, MonoidElement> powers;
  MonoidElement power = kIdentity;
  for (; powers.insert(power).is_new; power = image(word, power)) budget.tick();
  const std::size_t period = powers.size() - powers.find(power).index();
  return {*(powers.begin() + static_cast<std::ptrdiff_t>((powers.size() - 1) / period * period)),
          period};
}

Nfa Monoid::inverse_image(std::span<const MonoidElement> accepted) const {
  Nfa nfa = cayley_graph_;
  for (const MonoidElement element : accepted) nfa.make_final(StateId(element.index()));
  return nfa;
}

Recognition recognize(const Monoid& monoid, const Nfa& nfa, Budget& budget) {
  const Nfa graph = monoid.inverse_image({});
  const ProductAutomaton product(graph, nfa, budget);
  // Exploring the product numbers all its states.
  const std::size_t pair_count = explore(product, budget).state_count();
  SortedSet<MonoidElement> accepted;
  for (const StateId pair : IdRange<StateId>(pair_count)) {
    const auto [element, state] = product.key_of(pair);
    if (nfa.is_final(state)) accepted.insert(MonoidElement(element.index()));
  }
  Recognition result{accepted.values(), std::nullopt};
  if (auto outside = find_difference(monoid.inverse_image(result.accepted), nfa, budget)) {
    const Nfa alike = monoid.inverse_image(std::vector{monoid.image(*outside)});
    result.conflict = {shortest_word(ProductAutomaton(alike, nfa, budget), budget).value_or(Word()),
                       std::move(*outside)};
  }
  return result;
}

}  // namespace hedge::word
