// A state simulates another if it can answer each of its rules, on each letter, with a rule whose
// branches have priorities at least as good and targets that again simulate. It then accepts all
// the trees that the other does.
#pragma once

#include <cstdint>
#include <vector>

#include "omega_tree/automaton.h"

namespace hedge::omega_tree {

// From best to worst, the priorities are 0, 2, 4, ..., 5, 3, 1.
bool is_as_good(Priority priority, Priority other);

class Simulation {
 public:
  // The greatest such relation. It takes quadratic time or more, so for a large automaton this is
  // only the identity.
  Simulation(const Automaton& automaton, Budget& budget);

  [[nodiscard]] bool is_trivial() const { return holds_.empty(); }
  // Whether `stronger` simulates `weaker`.
  [[nodiscard]] bool holds(StateId weaker, StateId stronger) const {
    return is_trivial() ? weaker == stronger
                        : holds_[weaker.index() * size_ + stronger.index()] != 0;
  }
  // Whether the branches of `stronger` answer those of `weaker`.
  [[nodiscard]] bool answers(const Rule& weaker, const Rule& stronger) const;

 private:
  [[nodiscard]] bool has_answers(const Automaton& automaton, StateId weaker,
                                 StateId stronger) const;

  std::size_t size_;
  std::vector<std::uint8_t> holds_;
};

}  // namespace hedge::omega_tree
