// Automata whose states are built when they are first reached, and charged to a budget then. They
// refer to their operands and budget, which must outlive them, and belong to one thread.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "word/automaton.h"
#include "word/derivative.h"

namespace hedge::word {

// The base of a lazy automaton whose states stand for distinct values of `Key`.
template <class Key>
class LazyAutomaton : public Automaton {
 public:
  [[nodiscard]] std::span<const Edge> edges(StateId state) const final {
    if (!edges_.grow_to(state).is_known) {
      SortedSet<Edge> found(expand(state));
      edges_[state] = {std::move(found), true};
    }
    return edges_[state].edges.values();
  }

  // The reference lasts until another state is built.
  [[nodiscard]] const Key& key_of(StateId state) const { return keys_[state]; }
  [[nodiscard]] StateId state_of(Key key) const {
    const auto [state, is_new] = keys_.insert(std::move(key));
    if (is_new) budget_.add_states();
    return state;
  }

 protected:
  explicit LazyAutomaton(Budget& budget) : budget_(budget) {}

  [[nodiscard]] Budget& budget() const { return budget_; }
  // The edges of `state`, in any order. It is called at most once for each.
  [[nodiscard]] virtual std::vector<Edge> expand(StateId state) const = 0;

 private:
  struct Expansion {
    SortedSet<Edge> edges;
    bool is_known = false;
  };

  Budget& budget_;
  mutable Interner<StateId, Key> keys_;
  mutable IdVector<StateId, Expansion> edges_;
};

// The partial derivatives of an expression (Antimirov, 1996). They are added to `store`.
class ExpressionAutomaton final : public LazyAutomaton<ExprId> {
 public:
  ExpressionAutomaton(Expressions& store, ExprId expr, Budget& budget)
      : LazyAutomaton(budget), store_(store), expr_(expr), derivatives_(store, budget) {}

  [[nodiscard]] StateSet initial_states() const override { return {state_of(expr_)}; }
  [[nodiscard]] bool is_final(StateId state) const override {
    return store_.nullable(key_of(state));
  }

 private:
  [[nodiscard]] std::vector<Edge> expand(StateId state) const override;

  Expressions& store_;
  ExprId expr_;
  mutable Derivatives derivatives_;
};

// The subset construction. No edge leads to the empty set.
class SubsetAutomaton final : public LazyAutomaton<StateSet> {
 public:
  SubsetAutomaton(const Automaton& source, Budget& budget)
      : LazyAutomaton(budget), source_(source) {}

  [[nodiscard]] StateId start() const { return state_of(source_.initial_states()); }
  // The state of the empty set where there is no edge.
  [[nodiscard]] StateId next(StateId state, LetterId letter) const;

  [[nodiscard]] StateSet initial_states() const override { return {start()}; }
  [[nodiscard]] bool is_final(StateId state) const override {
    return source_.any_final(key_of(state));
  }

 private:
  [[nodiscard]] std::vector<Edge> expand(StateId state) const override;

  const Automaton& source_;
  mutable IdVector<LetterId, std::vector<StateId>> targets_;
  mutable StateSet::Builder builder_;
};

// The words of both.
class ProductAutomaton final : public LazyAutomaton<std::pair<StateId, StateId>> {
 public:
  ProductAutomaton(const Automaton& left, const Automaton& right, Budget& budget)
      : LazyAutomaton(budget), left_(left), right_(right) {}

  [[nodiscard]] StateSet initial_states() const override;
  [[nodiscard]] bool is_final(StateId state) const override {
    return left_.is_final(key_of(state).first) && right_.is_final(key_of(state).second);
  }

 private:
  [[nodiscard]] std::vector<Edge> expand(StateId state) const override;

  const Automaton& left_;
  const Automaton& right_;
};

// The other words over `alphabet`. It is deterministic and complete.
class ComplementAutomaton final : public LazyAutomaton<StateId> {
 public:
  ComplementAutomaton(const Automaton& source, Alphabet alphabet, Budget& budget)
      : LazyAutomaton(budget), subsets_(source, budget), alphabet_(std::move(alphabet)) {}

  [[nodiscard]] StateSet initial_states() const override { return {state_of(subsets_.start())}; }
  [[nodiscard]] bool is_final(StateId state) const override {
    return !subsets_.is_final(key_of(state));
  }

 private:
  [[nodiscard]] std::vector<Edge> expand(StateId state) const override;

  SubsetAutomaton subsets_;
  Alphabet alphabet_;
};

}  // namespace hedge::word
