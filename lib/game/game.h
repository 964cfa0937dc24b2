// Games of two players on a finite graph. The owner of a vertex moves a token along one of its
// edges, for ever; a player who cannot move loses. In all three kinds of game here, one of the
// players wins from each vertex, by a strategy that depends on nothing but the current vertex.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/budget.h"
#include "base/ids.h"

namespace hedge::game {

using VertexId = Id<struct GameVertexTag>;
using Priority = std::uint32_t;
using Priorities = IdVector<VertexId, Priority>;
using VertexSet = IdVector<VertexId, bool>;

enum class Player : std::uint8_t { kEven, kOdd };

constexpr Player opponent(Player player) {
  return player == Player::kEven ? Player::kOdd : Player::kEven;
}
constexpr Player favoured_by(Priority priority) {
  return priority % 2 == 0 ? Player::kEven : Player::kOdd;
}

struct Edge {
  VertexId from;
  VertexId to;
};

class Arena {
 public:
  VertexId add_vertex(Player owner) { return owners_.add(owner); }
  // Edges may come in any order, and before their ends.
  void add_edge(VertexId from, VertexId to) { edges_.push_back({from, to}); }

  [[nodiscard]] std::size_t size() const { return owners_.size(); }
  [[nodiscard]] IdRange<VertexId> vertices() const { return owners_.ids(); }
  [[nodiscard]] Player owner(VertexId vertex) const { return owners_[vertex]; }
  [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }

 private:
  IdVector<VertexId, Player> owners_;
  std::vector<Edge> edges_;
};

struct Solution {
  IdVector<VertexId, Player> winner;
  // The winning move at each vertex whose owner wins it. It is invalid at the others, and at the
  // targets of a reachability game, where the play is over.
  IdVector<VertexId, VertexId> move;
};

// The sets and priorities below have an entry for each vertex.

// Even wins the plays that come to a target. Linear time.
[[nodiscard]] Solution solve_reachability(const Arena& arena, const VertexSet& targets,
                                          Budget& budget);

// Even wins the plays that come to targets infinitely often. Quadratic time at worst.
[[nodiscard]] Solution solve_buchi(const Arena& arena, const VertexSet& targets, Budget& budget);

// Even wins the plays in which the greatest priority that occurs infinitely often is even. Several
// algorithms take turns, so a game is hard only if it is hard for all of them.
[[nodiscard]] Solution solve_parity(const Arena& arena, const Priorities& priorities,
                                    Budget& budget);

// Why a solution is wrong.
struct Flaw {
  VertexId vertex;
  std::string reason;  // What is the matter there, such as "its winner has no move".
};

// Each checks the strategies of both players, by a search for cycles that shares no reasoning with
// the solvers. Nothing means that the solution is right.
[[nodiscard]] std::optional<Flaw> verify_reachability(const Arena& arena, const VertexSet& targets,
                                                      const Solution& solution, Budget& budget);
[[nodiscard]] std::optional<Flaw> verify_buchi(const Arena& arena, const VertexSet& targets,
                                               const Solution& solution, Budget& budget);
[[nodiscard]] std::optional<Flaw> verify_parity(const Arena& arena, const Priorities& priorities,
                                                const Solution& solution, Budget& budget);

}  // namespace hedge::game
