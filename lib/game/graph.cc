#include "game/graph.h"

#include <numeric>

namespace hedge::game {

Adjacency::Adjacency(const Arena& arena, VertexId Edge::*near, VertexId Edge::*far)
    : starts_(arena.size() + 1), ends_(arena.edges().size()) {
  const std::vector<Edge>& edges = arena.edges();
  for (const Edge& edge : edges) ++starts_[(edge.*near).index()];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge) {
    ends_[--starts_[((*edge).*near).index()]] = (*edge).*far;
  }
}

Attractor::Attractor(const Graph& graph) : graph_(&graph), places_(graph.arena.size(), kNowhere) {
  solution_.winner.resize(graph.arena.size());
  solution_.move.resize(graph.arena.size());
  for (const VertexId vertex : graph.arena.vertices()) {
    open_moves_.add(static_cast<std::uint32_t>(graph.successors[vertex].size()));
  }
}

void Attractor::give(VertexId vertex, Player player, VertexId move) {
  if (is_given(vertex)) return;
  places_[vertex] = static_cast<std::uint32_t>(given_.size());
  given_.push_back(vertex);
  solution_.winner[vertex] = player;
  if (graph_->arena.owner(vertex) == player) solution_.move[vertex] = move;
}

void Attractor::give_dead_ends() {
  for (const VertexId vertex : graph_->arena.vertices()) {
    if (graph_->successors[vertex].empty()) give(vertex, opponent(graph_->arena.owner(vertex)));
  }
}

void Attractor::attract_predecessors(VertexId vertex) {
  const Player player = solution_.winner[vertex];
  for (const VertexId source : graph_->predecessors[vertex]) {
    if (is_given(source)) continue;
    if (graph_->arena.owner(source) == player || --open_moves_[source] == 0) {
      give(source, player, vertex);
    }
  }
}

std::vector<VertexId> all_vertices(const Arena& arena) {
  std::vector<VertexId> vertices;
  vertices.reserve(arena.size());
  for (const VertexId vertex : arena.vertices()) vertices.push_back(vertex);
  return vertices;
}

}  // namespace hedge::game
