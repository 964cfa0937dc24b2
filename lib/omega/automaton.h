// Nondeterministic automata on infinite words. The marks are on the edges, and a run is accepting
// if the marks that it sees infinitely often satisfy the automaton's condition. An automaton with
// marks on states is the special case in which all the edges of a state have the same marks.
#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "omega/acceptance.h"
#include "omega/alphabet.h"

namespace hedge::omega {

using StateId = Id<struct StateTag>;

struct Edge {
  Label label;  // Not empty.
  StateId target;
  Marks marks = {};
};

// What the search for an accepting run asks of an automaton, so that states, and even the edges of
// one state, can be built when they are reached. States are numbered densely from 0.
class AbstractAutomaton {
 public:
  virtual ~AbstractAutomaton() = default;

  [[nodiscard]] Alphabet& alphabet() const { return *alphabet_; }
  [[nodiscard]] const Acceptance& acceptance() const { return acceptance_; }

  [[nodiscard]] virtual std::vector<StateId> initial_states() const = 0;
  // The edge at `position` among those of `state`, or null if there are no more. No position is
  // asked for before the one below it. The edge must not move until the automaton is edited.
  [[nodiscard]] virtual const Edge* edge(StateId state, std::size_t position) const = 0;

  void set_acceptance(Acceptance acceptance) { acceptance_ = std::move(acceptance); }

 protected:
  AbstractAutomaton(Alphabet& alphabet, Acceptance acceptance)
      : alphabet_(&alphabet), acceptance_(std::move(acceptance)) {}
  AbstractAutomaton(const AbstractAutomaton&) = default;
  AbstractAutomaton(AbstractAutomaton&&) noexcept = default;
  AbstractAutomaton& operator=(const AbstractAutomaton&) = default;
  AbstractAutomaton& operator=(AbstractAutomaton&&) noexcept = default;

 private:
  Alphabet* alphabet_;
  Acceptance acceptance_;
};

// A mark that the condition does not mention has no effect.
class Automaton final : public AbstractAutomaton {
 public:
  explicit Automaton(Alphabet& alphabet, Acceptance acceptance = Acceptance::buchi())
      : AbstractAutomaton(alphabet, std::move(acceptance)) {}

  StateId add_state() { return edges_.add({}); }
  void make_initial(StateId state);
  // An edge with an empty label is left out.
  void add_edge(StateId source, Edge edge) {
    if (edge.label != diagram::kFalse) edges_[source].push_back(std::move(edge));
  }
  // Replaces the state's edges. They are sorted by target, and merged if only their labels differ.
  void set_edges(StateId source, std::vector<Edge> edges);

  [[nodiscard]] std::vector<StateId> initial_states() const override { return initial_; }
  [[nodiscard]] const Edge* edge(StateId state, std::size_t position) const override {
    return position < edges_[state].size() ? &edges_[state][position] : nullptr;
  }
  [[nodiscard]] std::span<const Edge> edges(StateId state) const { return edges_[state]; }
  [[nodiscard]] std::size_t state_count() const { return edges_.size(); }
  [[nodiscard]] IdRange<StateId> states() const { return edges_.ids(); }
  [[nodiscard]] std::size_t edge_count() const;

  // The letters that `state` has an edge for.
  [[nodiscard]] Label readable(StateId state) const;
  // Whether each word has at most one run, and at least one.
  [[nodiscard]] bool is_deterministic() const;
  [[nodiscard]] bool is_complete() const;
  [[nodiscard]] bool has_marks_on_states() const;

 private:
  IdVector<StateId, std::vector<Edge>> edges_;
  std::vector<StateId> initial_;  // Sorted.
};

// The reachable part, numbered breadth first.
[[nodiscard]] Automaton explore(const AbstractAutomaton& automaton, Budget& budget);

}  // namespace hedge::omega
