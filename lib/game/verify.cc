// A solution is right if neither player can leave the other's region against his strategy, and
// every cycle that is left in a region is won by its player.
#include "game/game.h"
#include "game/graph.h"

namespace hedge::game {
namespace {

std::optional<Flaw> find_way_out(const Graph& graph, const Solution& solution, VertexId vertex) {
  const Player winner = solution.winner[vertex];
  const bool winner_moves = graph.arena.owner(vertex) == winner;
  if (winner_moves) {
    const VertexId move = solution.move[vertex];
    if (!move.valid()) return Flaw{vertex, "its winner has no move"};
    if (!graph.find_successor(vertex, [move](VertexId to) { return to == move; }).valid()) {
      return Flaw{vertex, "its move follows no edge"};
    }
  }
  for (const VertexId to : moves_left(graph, solution, vertex)) {
    if (solution.winner[to] == winner) continue;
    return Flaw{vertex, winner_moves ? "its move leads to a vertex of the other player"
                                     : "its loser can move to a vertex that he wins"};
  }
  return std::nullopt;
}

// The play goes on at the vertices of `playing`.
std::optional<Flaw> verify(const Arena& arena, const Priorities& priorities,
                           std::vector<VertexId> playing, const Solution& solution,
                           Budget& budget) {
  const Graph graph(arena);
  for (const VertexId vertex : playing) {
    if (std::optional<Flaw> flaw = find_way_out(graph, solution, vertex)) return flaw;
  }
  const auto moves = [&](VertexId vertex) {
    budget.tick();
    return moves_left(graph, solution, vertex);
  };
  CycleFinder cycles(arena.size());
  std::vector<std::vector<VertexId>> parts{std::move(playing)};
  while (!parts.empty()) {
    const std::vector<VertexId> part = std::move(parts.back());
    parts.pop_back();
    for (std::vector<VertexId>& members : cycles.components(part, moves)) {
      VertexId worst;  // Of the greatest priority that favours the loser.
      for (const VertexId member : members) {
        if (favoured_by(priorities[member]) == solution.winner[member]) continue;
        if (!worst.valid() || priorities[member] > priorities[worst]) worst = member;
      }
      if (!worst.valid()) continue;
      const auto is_above = [&](VertexId member) { return priorities[member] > priorities[worst]; };
      if (std::erase_if(members, is_above) == 0) {
        return Flaw{worst, "its loser can win by a cycle through it"};
      }
      parts.push_back(std::move(members));
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Flaw> verify_reachability(const Arena& arena, const VertexSet& targets,
                                        const Solution& solution, Budget& budget) {
  std::vector<VertexId> playing;
  for (const VertexId vertex : arena.vertices()) {
    if (!targets[vertex]) {
      playing.push_back(vertex);
    } else if (solution.winner[vertex] != Player::kEven) {
      return Flaw{vertex, "it is a target, which even wins"};
    }
  }
  return verify(arena, Priorities(arena.size(), 1), std::move(playing), solution, budget);
}

std::optional<Flaw> verify_buchi(const Arena& arena, const VertexSet& targets,
                                 const Solution& solution, Budget& budget) {
  Priorities priorities;
  for (const bool is_target : targets) priorities.add(is_target ? 2 : 1);
  return verify_parity(arena, priorities, solution, budget);
}

std::optional<Flaw> verify_parity(const Arena& arena, const Priorities& priorities,
                                  const Solution& solution, Budget& budget) {
  return verify(arena, priorities, all_vertices(arena), solution, budget);
}

}  // namespace hedge::game
