// What the solvers and the verifier work on: an arena with its edges indexed, and a solution in
// the making.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/scc.h"
#include "game/game.h"

namespace hedge::game {

using Vertices = std::span<const VertexId>;

// For each vertex, the far ends of the edges whose near end it is.
class Adjacency {
 public:
  Adjacency(const Arena& arena, VertexId Edge::*near, VertexId Edge::*far);

  Vertices operator[](VertexId vertex) const {
    return {ends_.data() + starts_[vertex.index()], ends_.data() + starts_[vertex.index() + 1]};
  }

 private:
  std::vector<std::size_t> starts_;
  std::vector<VertexId> ends_;
};

struct Graph {
  explicit Graph(const Arena& indexed)
      : arena(indexed),
        successors(indexed, &Edge::from, &Edge::to),
        predecessors(indexed, &Edge::to, &Edge::from) {}

  // An invalid id if no successor is wanted.
  template <class Predicate>
  [[nodiscard]] VertexId find_successor(VertexId vertex, Predicate wanted) const {
    const Vertices all = successors[vertex];
    const auto found = std::find_if(all.begin(), all.end(), wanted);
    return found == all.end() ? VertexId() : *found;
  }

  const Arena& arena;
  Adjacency successors;
  Adjacency predecessors;
};

// Hands vertices to the players, and with them the vertices from which a player can force the
// token to his own. All the attractors of one object together take linear time.
class Attractor {
 public:
  explicit Attractor(const Graph& graph);

  // Does nothing if the vertex has been given already. `move` counts only if `player` owns it.
  void give(VertexId vertex, Player player, VertexId move = {});
  void give_dead_ends();
  void set_move(VertexId vertex, VertexId move) { solution_.move[vertex] = move; }

  // Calls `on_given` once for each vertex, which may give more.
  template <class OnGiven>
  void attract(OnGiven on_given) {
    while (attracted_ < given_.size()) {
      const VertexId vertex = given_[attracted_++];
      attract_predecessors(vertex);
      on_given(vertex);
    }
  }
  void attract() {
    attract([](VertexId) {});
  }

  [[nodiscard]] bool is_given(VertexId vertex) const { return places_[vertex] != kNowhere; }
  [[nodiscard]] bool belongs_to(VertexId vertex, Player player) const {
    return is_given(vertex) && solution_.winner[vertex] == player;
  }
  // Whether the vertex was given, but not among the first `count`.
  [[nodiscard]] bool is_given_after(VertexId vertex, std::size_t count) const {
    return is_given(vertex) && places_[vertex] >= count;
  }
  [[nodiscard]] Vertices given() const { return given_; }
  [[nodiscard]] bool is_complete() const { return given_.size() == places_.size(); }
  [[nodiscard]] const Solution& solution() const { return solution_; }

 private:
  static constexpr std::uint32_t kNowhere = UINT32_MAX;

  void attract_predecessors(VertexId vertex);

  const Graph* graph_;
  Solution solution_;
  std::vector<VertexId> given_;
  std::size_t attracted_ = 0;
  IdVector<VertexId, std::uint32_t> places_;      // In given_.
  IdVector<VertexId, std::uint32_t> open_moves_;  // Those that do not lead to the other player.
};

// Finds the cycles in parts of one graph, each time at a cost that depends on the part alone.
class CycleFinder {
 public:
  explicit CycleFinder(std::size_t vertex_count) : places_(vertex_count) {}

  // The strongly connected components of `part` that have a cycle, each after those that it can
  // reach. `moves(vertex)` gives Vertices, of which those outside the part are ignored.
  template <class Moves>
  std::vector<std::vector<VertexId>> components(Vertices part, Moves moves) {
    IdVector<VertexId, std::vector<VertexId>> inner(part.size());
    for (const VertexId place : inner.ids()) places_[part[place.index()]] = place;
    for (const VertexId place : inner.ids()) {
      for (const VertexId next : moves(part[place.index()])) {
        if (places_[next].valid()) inner[place].push_back(places_[next]);
      }
    }
    for (const VertexId vertex : part) places_[vertex] = {};
    std::vector<std::vector<VertexId>> found = strongly_connected_components(inner);
    std::erase_if(found, [&](const std::vector<VertexId>& members) {
      const std::vector<VertexId>& next = inner[members.front()];
      return members.size() == 1 && std::count(next.begin(), next.end(), members.front()) == 0;
    });
    for (std::vector<VertexId>& members : found) {
      for (VertexId& member : members) member = part[member.index()];
    }
    return found;
  }

 private:
  IdVector<VertexId, VertexId> places_;
};

// The moves that are left at `vertex` once its winner keeps to his strategy.
inline Vertices moves_left(const Graph& graph, const Solution& solution, VertexId vertex) {
  const VertexId& move = solution.move[vertex];
  if (graph.arena.owner(vertex) != solution.winner[vertex]) return graph.successors[vertex];
  return {&move, move.valid() ? std::size_t{1} : 0};
}

std::vector<VertexId> all_vertices(const Arena& arena);

}  // namespace hedge::game
