#include <array>

#include "game/game.h"
#include "game/parity_solver.h"

namespace hedge::game {
namespace {

// Passes over a whole game are long steps, of which a budget would otherwise notice too few.
void spend(std::size_t work, Budget& budget) {
  constexpr std::size_t kWorkPerTick = 256;
  for (std::size_t ticks = 0; ticks <= work / kWorkPerTick; ++ticks) budget.tick();
}

// Gives Odd the vertices that are not in `reach`, where Even cannot force the token into it.
void give_rest_to_odd(const Graph& graph, const Attractor& reach, Attractor& won) {
  const auto is_safe = [&](VertexId vertex) { return !reach.belongs_to(vertex, Player::kEven); };
  for (const VertexId vertex : graph.arena.vertices()) {
    if (!reach.is_given(vertex)) {
      won.give(vertex, Player::kOdd, graph.find_successor(vertex, is_safe));
    }
  }
}

void give_targets_to_even(const VertexSet& targets, Attractor& reach) {
  for (const VertexId vertex : targets.ids()) {
    if (targets[vertex]) reach.give(vertex, Player::kEven);
  }
}

// The least priorities that keep the order between the even and the odd ones.
Priorities compressed(const Priorities& priorities) {
  std::vector<Priority> distinct(priorities.begin(), priorities.end());
  std::sort(distinct.begin(), distinct.end());
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  std::vector<Priority> images;
  Priority image = 0;
  for (const Priority priority : distinct) {
    if (favoured_by(priority) != favoured_by(image)) ++image;
    images.push_back(image);
  }
  Priorities result;
  for (const Priority priority : priorities) {
    const auto place = std::lower_bound(distinct.begin(), distinct.end(), priority);
    result.add(images[static_cast<std::size_t>(place - distinct.begin())]);
  }
  return result;
}

// The algorithm that has worked least goes on, so this costs a few times what the best one does.
Solution race(const Arena& arena, const Priorities& priorities, Budget& budget) {
  // Tangle learning solves nearly all games within this many passes.
  constexpr std::size_t kHeadStart = 16;
  struct Runner {
    std::unique_ptr<ParitySolver> solver;
    std::size_t work;
  };
  const Graph graph(arena);
  const std::size_t delay = kHeadStart * (arena.size() + arena.edges().size());
  std::array<Runner, 3> runners{{{tangle_learning(graph, priorities), 0},
                                 {strategy_improvement(graph, priorities, Player::kEven), delay},
                                 {strategy_improvement(graph, priorities, Player::kOdd), delay}}};
  while (true) {
    Runner& runner =
        *std::min_element(runners.begin(), runners.end(),
                          [](const Runner& one, const Runner& two) { return one.work < two.work; });
    const std::size_t work = runner.solver->step();
    if (const Solution* solution = runner.solver->solution()) return *solution;
    runner.work += work;
    spend(work, budget);
  }
}

// Solves the part of a component that is still open, all that it can reach being solved.
void solve_component(const Graph& graph, const Priorities& priorities, std::vector<VertexId> part,
                     Attractor& won, Budget& budget) {
  std::erase_if(part, [&](VertexId vertex) { return won.is_given(vertex); });
  if (part.empty()) return;
  std::sort(part.begin(), part.end());
  Arena arena;
  Priorities inner_priorities;
  for (const VertexId vertex : part) {
    const VertexId from = arena.add_vertex(graph.arena.owner(vertex));
    inner_priorities.add(priorities[vertex]);
    for (const VertexId to : graph.successors[vertex]) {
      if (won.is_given(to)) continue;
      const auto place = std::lower_bound(part.begin(), part.end(), to) - part.begin();
      arena.add_edge(from, VertexId(static_cast<std::size_t>(place)));
    }
  }
  const Solution inner = race(arena, compressed(inner_priorities), budget);
  for (const VertexId vertex : arena.vertices()) {
    const VertexId move = inner.move[vertex];
    won.give(part[vertex.index()], inner.winner[vertex], move.valid() ? part[move.index()] : move);
  }
  won.attract();
}

// Nobody gains by a loop whose priority favours the other player.
Arena without_losing_loops(const Arena& arena, const Priorities& priorities) {
  Arena result;
  for (const VertexId vertex : arena.vertices()) result.add_vertex(arena.owner(vertex));
  for (const auto [from, to] : arena.edges()) {
    if (from != to || favoured_by(priorities[from]) == arena.owner(from)) result.add_edge(from, to);
  }
  return result;
}

}  // namespace

Solution solve_reachability(const Arena& arena, const VertexSet& targets, Budget& budget) {
  spend(arena.size() + arena.edges().size(), budget);
  const Graph graph(arena);
  Attractor won(graph);
  give_targets_to_even(targets, won);
  won.give_dead_ends();
  won.attract();
  give_rest_to_odd(graph, won, won);
  return won.solution();
}

// Odd wins where he can keep the token from the targets, and where he can force it there. Even wins
// what remains when that yields no more.
Solution solve_buchi(const Arena& arena, const VertexSet& targets, Budget& budget) {
  const Graph graph(arena);
  Attractor won(graph);
  won.give_dead_ends();
  while (true) {
    spend(arena.size() + arena.edges().size(), budget);
    won.attract();
    Attractor reach = won;
    give_targets_to_even(targets, reach);
    reach.attract();
    if (!reach.is_complete()) {
      give_rest_to_odd(graph, reach, won);
      continue;
    }
    const auto is_evens = [&](VertexId vertex) { return reach.belongs_to(vertex, Player::kEven); };
    for (const VertexId vertex : arena.vertices()) {
      if (targets[vertex] && !won.is_given(vertex) && arena.owner(vertex) == Player::kEven) {
        reach.set_move(vertex, graph.find_successor(vertex, is_evens));
      }
    }
    return reach.solution();
  }
}

Solution solve_parity(const Arena& arena, const Priorities& priorities, Budget& budget) {
  const Arena pruned = without_losing_loops(arena, priorities);
  const Graph graph(pruned);
  Attractor won(graph);
  won.give_dead_ends();
  for (const auto [from, to] : pruned.edges()) {
    if (from == to) won.give(from, pruned.owner(from), to);
  }
  won.attract();
  std::vector<VertexId> open = all_vertices(pruned);
  std::erase_if(open, [&](VertexId vertex) { return won.is_given(vertex); });
  const auto moves = [&](VertexId vertex) { return graph.successors[vertex]; };
  for (std::vector<VertexId>& component : CycleFinder(pruned.size()).components(open, moves)) {
    spend(component.size(), budget);
    solve_component(graph, priorities, std::move(component), won, budget);
  }
  return won.solution();
}

}  // namespace hedge::game
