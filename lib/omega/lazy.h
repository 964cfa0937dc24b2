// Automata whose states stand for distinct values of a key. They are built when they are first
// reached, and charged to a budget then. Operands and budget must outlive the automaton.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "base/interner.h"
#include "omega/automaton.h"

namespace hedge::omega {

// The base of an automaton that finds all the edges of a state at once.
template <class Key>
class LazyAutomaton : public AbstractAutomaton {
 public:
  [[nodiscard]] const Edge* edge(StateId state, std::size_t position) const final {
    if (!edges_.grow_to(state).is_known) {
      std::vector<Edge> found = expand(state);
      edges_[state] = {std::move(found), true};
    }
    const std::vector<Edge>& edges = edges_[state].edges;
    return position < edges.size() ? &edges[position] : nullptr;
  }

  // The reference lasts until another state is built.
  [[nodiscard]] const Key& key_of(StateId state) const { return keys_[state]; }
  [[nodiscard]] StateId state_of(Key key) const {
    const auto [state, is_new] = keys_.insert(std::move(key));
    if (is_new) budget_.add_states();
    return state;
  }

 protected:
  LazyAutomaton(Alphabet& alphabet, Acceptance acceptance, Budget& budget)
      : AbstractAutomaton(alphabet, std::move(acceptance)), budget_(budget) {}

  [[nodiscard]] Budget& budget() const { return budget_; }
  // Called at most once for each state.
  [[nodiscard]] virtual std::vector<Edge> expand(StateId state) const = 0;

 private:
  struct Expansion {
    std::vector<Edge> edges;
    bool is_known = false;
  };

  Budget& budget_;
  mutable Interner<StateId, Key> keys_;
  mutable IdVector<StateId, Expansion> edges_;
};

// The words of both. The marks of `right` are numbered after those of `left`.
class ProductAutomaton final : public LazyAutomaton<std::pair<StateId, StateId>> {
 public:
  ProductAutomaton(const AbstractAutomaton& left, const AbstractAutomaton& right, Budget& budget);

  [[nodiscard]] std::vector<StateId> initial_states() const override;

 private:
  [[nodiscard]] std::vector<Edge> expand(StateId state) const override;

  const AbstractAutomaton& left_;
  const AbstractAutomaton& right_;
  Marks left_marks_;
  std::size_t offset_;  // Of the marks of `right_`.
};

// Builds, breadth first, all of an automaton whose states stand for keys.
template <class Key>
class Construction {
 public:
  Construction(Alphabet& alphabet, Acceptance acceptance, Budget& budget)
      : result_(alphabet, std::move(acceptance)), budget_(budget) {}

  void start_at(Key key) { result_.make_initial(state_of(std::move(key))); }
  // Adds an edge to the state that is being expanded, unless `label` is empty.
  void add_edge(Label label, Key target, Marks marks = {}) {
    budget_.tick();
    if (label == diagram::kFalse) return;
    edges_.push_back({label, state_of(std::move(target)), std::move(marks)});
  }

  // Calls `expand(key)` once for each state.
  template <class Expand>
  Automaton build(Expand expand) {
    for (std::size_t next = 0; next < keys_.size(); ++next) {
      expand(Key(keys_[StateId(next)]));
      result_.set_edges(StateId(next), std::exchange(edges_, {}));
    }
    return std::move(result_);
  }

 private:
  StateId state_of(Key key) {
    const auto [state, is_new] = keys_.insert(std::move(key));
    if (!is_new) return state;
    budget_.add_states();
    return result_.add_state();
  }

  Automaton result_;
  Budget& budget_;
  Interner<StateId, Key> keys_;
  std::vector<Edge> edges_;
};

}  // namespace hedge::omega
