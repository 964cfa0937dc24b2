// Finite automata on words. `Automaton` is all that the algorithms ask of one, so they run alike
// on an explicit `Nfa` and on the automata of word/lazy.h, which build a state when it is reached.
//
// A letter is only an id, and two letters match if their ids are equal. Users whose letters stand
// for sets that overlap, such as ranges of characters, first split those into disjoint classes.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/bit_set.h"
#include "base/budget.h"
#include "base/ids.h"
#include "base/interner.h"
#include "base/sorted_set.h"
#include "word/expression.h"

namespace hedge::word {

using StateId = Id<struct StateTag>;
using StateSet = BitSet<StateId>;
using Word = std::vector<LetterId>;
using Alphabet = SortedSet<LetterId>;
// How files spell letters. Automata that are to be compared are read with the same names.
using LetterNames = Interner<LetterId, std::string>;

struct Edge {
  LetterId letter;
  StateId target;

  bool operator==(const Edge&) const = default;
  bool operator<(const Edge& other) const {
    return letter != other.letter ? letter < other.letter : target < other.target;
  }
};

// Nondeterministic, without edges for the empty word. States are numbered densely from 0.
class Automaton {
 public:
  virtual ~Automaton() = default;

  [[nodiscard]] virtual StateSet initial_states() const = 0;
  [[nodiscard]] virtual bool is_final(StateId state) const = 0;
  // Sorted and distinct. They stay valid while the automaton lives and is not edited.
  [[nodiscard]] virtual std::span<const Edge> edges(StateId state) const = 0;

  [[nodiscard]] std::span<const Edge> edges_on(StateId state, LetterId letter) const;
  [[nodiscard]] bool any_final(const StateSet& states) const;
};

class Nfa final : public Automaton {
 public:
  StateId add_state() { return states_.add({}); }
  void make_initial(StateId state) { initial_.insert(state); }
  void make_final(StateId state) { states_[state].is_final = true; }
  void add_edge(StateId source, LetterId letter, StateId target) {
    states_[source].edges.insert({letter, target});
  }
  // Replaces the state's edges. For many that are not in order, it is faster than add_edge.
  void set_edges(StateId source, std::vector<Edge> edges) {
    states_[source].edges = SortedSet<Edge>(std::move(edges));
  }

  [[nodiscard]] StateSet initial_states() const override { return initial_; }
  [[nodiscard]] bool is_final(StateId state) const override { return states_[state].is_final; }
  [[nodiscard]] std::span<const Edge> edges(StateId state) const override {
    return states_[state].edges.values();
  }

  [[nodiscard]] std::size_t state_count() const { return states_.size(); }
  [[nodiscard]] IdRange<StateId> states() const { return states_.ids(); }
  // The letters on its edges.
  [[nodiscard]] Alphabet letters() const;
  [[nodiscard]] bool is_deterministic() const;

 private:
  struct State {
    SortedSet<Edge> edges;
    bool is_final = false;
  };

  IdVector<StateId, State> states_;
  StateSet initial_;
};

// The reachable part, numbered breadth first.
[[nodiscard]] Nfa explore(const Automaton& automaton, Budget& budget);

[[nodiscard]] bool accepts(const Automaton& automaton, std::span<const LetterId> word);

// Nothing if the language is empty.
[[nodiscard]] std::optional<Word> shortest_word(const Automaton& automaton, Budget& budget);

// The length of a shortest word that each state accepts, or kUnbounded.
[[nodiscard]] IdVector<StateId, Count> distances_to_acceptance(const Nfa& nfa);

}  // namespace hedge::word
