// Algorithms for parity games that work a step at a time, so that they can take turns.
//
// Their games have no dead ends, and no priority above the number of vertices. The graph and the
// priorities must outlive the solver.
#pragma once

#include <memory>

#include "game/graph.h"

namespace hedge::game {

class ParitySolver {
 public:
  virtual ~ParitySolver() = default;

  // Returns about how many vertices and edges the step looked at.
  virtual std::size_t step() = 0;
  // Null until the game is solved.
  [[nodiscard]] virtual const Solution* solution() const = 0;
};

// Fast on games from practice, on the families that are exponential for Zielonka's algorithm and
// for priority promotion, and exponential on "two counters".
std::unique_ptr<ParitySolver> tangle_learning(const Graph& graph, const Priorities& priorities);

// Improves the strategy of `player`. It is not misled by what misleads algorithms that attract.
std::unique_ptr<ParitySolver> strategy_improvement(const Graph& graph, const Priorities& priorities,
                                                   Player player);

}  // namespace hedge::game
