#include "game/game.h"

#include <gtest/gtest.h>

#include "game/parity_solver.h"
#include "game/pgsolver.h"
#include "support/property.h"

namespace hedge::game {
namespace {

using testing::check_property;
using testing::Choices;
using Winners = IdVector<VertexId, Player>;

struct Game {
  VertexId add(Player owner, std::size_t priority) {
    priorities.add(static_cast<Priority>(priority));
    return arena.add_vertex(owner);
  }
  void link(VertexId from, const std::vector<VertexId>& successors) {
    for (const VertexId to : successors) arena.add_edge(from, to);
  }

  Arena arena;
  Priorities priorities;
};

Game random_game(Choices& choices, std::size_t most_vertices, std::size_t least_moves) {
  Game game;
  const std::size_t size = choices.between(1, most_vertices);
  while (game.arena.size() < size) {
    const Player owner = choices.one_in(2) ? Player::kOdd : Player::kEven;
    const VertexId vertex = game.add(owner, choices.below(size + 1));
    for (std::size_t moves = choices.between(least_moves, 3); moves > 0; --moves) {
      game.arena.add_edge(vertex, VertexId(choices.below(size)));
    }
  }
  return game;
}

// The winners by the nested fixed points of the μ-calculus formula for the parity condition.
Winners by_fixed_points(const Game& game) {
  const Graph graph(game.arena);
  Winners winners;
  for (const Priority priority : game.priorities) winners.add(favoured_by(priority));
  for (Priority level = 0; level <= game.arena.size() + 2;) {
    const Winners before = winners;
    for (const VertexId vertex : game.arena.vertices()) {
      if (game.priorities[vertex] != level) continue;
      const Player owner = game.arena.owner(vertex);
      const auto is_owners = [&](VertexId to) { return before[to] == owner; };
      winners[vertex] = graph.find_successor(vertex, is_owners).valid() ? owner : opponent(owner);
    }
    if (winners == before) {
      ++level;
      continue;
    }
    for (const VertexId vertex : game.arena.vertices()) {
      if (game.priorities[vertex] < level) winners[vertex] = favoured_by(game.priorities[vertex]);
    }
    level = 0;
  }
  return winners;
}

std::string reason(const std::optional<Flaw>& flaw) { return flaw ? flaw->reason : ""; }

TEST(Games, ParityWinnersAreThoseOfTheFixedPoints) {
  check_property(400, [](Choices& choices) {
    Budget budget;
    const Game game = random_game(choices, 9, 0);
    const Solution solution = solve_parity(game.arena, game.priorities, budget);
    EXPECT_TRUE(solution.winner == by_fixed_points(game));
    EXPECT_EQ(reason(verify_parity(game.arena, game.priorities, solution, budget)), "");
  });
}

TEST(Games, EachParityAlgorithmIsRightOnItsOwn) {
  check_property(200, [](Choices& choices) {
    Budget budget;
    const Game game = random_game(choices, 40, 1);
    const Graph graph(game.arena);
    for (const auto& solver : {tangle_learning(graph, game.priorities),
                               strategy_improvement(graph, game.priorities, Player::kEven),
                               strategy_improvement(graph, game.priorities, Player::kOdd)}) {
      while (solver->solution() == nullptr) solver->step();
      EXPECT_EQ(reason(verify_parity(game.arena, game.priorities, *solver->solution(), budget)),
                "");
    }
  });
}

TEST(Games, BuchiAndReachabilityAreCasesOfParity) {
  check_property(300, [](Choices& choices) {
    Budget budget;
    Game game = random_game(choices, 12, 0);
    VertexSet targets;
    for (Priority& priority : game.priorities) {
      priority = choices.one_in(3) ? 2 : 1;
      targets.add(priority == 2);
    }
    const Solution recurring = solve_buchi(game.arena, targets, budget);
    EXPECT_TRUE(recurring.winner == by_fixed_points(game));
    EXPECT_EQ(reason(verify_buchi(game.arena, targets, recurring, budget)), "");

    Game absorbing;
    for (const VertexId vertex : game.arena.vertices()) {
      absorbing.add(game.arena.owner(vertex), game.priorities[vertex]);
      if (targets[vertex]) absorbing.link(vertex, {vertex});
    }
    for (const Edge& edge : game.arena.edges()) {
      if (!targets[edge.from]) absorbing.link(edge.from, {edge.to});
    }
    const Solution reaching = solve_reachability(game.arena, targets, budget);
    EXPECT_TRUE(reaching.winner == by_fixed_points(absorbing));
    EXPECT_EQ(reason(verify_reachability(game.arena, targets, reaching, budget)), "");
  });
}

TEST(Games, TheVerifierRefusesAnyOtherWinners) {
  check_property(400, [](Choices& choices) {
    Budget budget;
    const Game game = random_game(choices, 5, 1);
    const Graph graph(game.arena);
    Solution claim;
    const Player usual = choices.one_in(2) ? Player::kOdd : Player::kEven;
    for (const VertexId vertex : game.arena.vertices()) {
      claim.winner.add(choices.one_in(5) ? opponent(usual) : usual);
      claim.move.add(choices.pick(graph.successors[vertex]));
    }
    if (claim.winner == by_fixed_points(game)) return;
    EXPECT_NE(reason(verify_parity(game.arena, game.priorities, claim, budget)), "");
  });
}

TEST(Games, TheVerifierNamesTheFlaw) {
  const ParityGame game = read_game("0 2 0 1,2; 1 1 1 0; 2 3 1 2,0;", {});
  const auto flaw_of = [&](std::string_view text) {
    Budget budget;
    return reason(
        verify_parity(game.arena, game.priorities, read_solution(text, {}, game), budget));
  };
  EXPECT_EQ(flaw_of("0 0 1; 1 0; 2 1 2;"), "");
  EXPECT_EQ(flaw_of("0 0; 1 0; 2 1 2;"), "its winner has no move");
  EXPECT_EQ(flaw_of("0 0 0; 1 0; 2 1 2;"), "its move follows no edge");
  EXPECT_EQ(flaw_of("0 0 2; 1 0; 2 1 2;"), "its move leads to a vertex of the other player");
  EXPECT_EQ(flaw_of("0 1; 1 0; 2 1 2;"), "its loser can move to a vertex that he wins");
  EXPECT_EQ(flaw_of("0 0 1; 1 0; 2 0;"), "its loser can win by a cycle through it");
}

// The core family of Benerecetti, Dell'Erba and Mogavero, on which Zielonka's algorithm meets
// exponentially many different subgames.
Game core_game(std::size_t size) {
  Game game;
  const std::size_t last = 2 * size;
  for (std::size_t level = 0; level <= last; ++level) {
    const Player player = favoured_by(static_cast<Priority>(level));
    const VertexId high = game.add(player, last + 1 + level);
    const VertexId middle = game.add(player, level);
    const VertexId low = game.add(opponent(player), level);
    game.link(high, {middle});
    game.link(middle, {low});
    game.link(low, {middle, low});
    if (level > 0) game.link(middle, {VertexId(high.index() - 3)});
    if (level < last) game.link(low, {VertexId(high.index() + 3)});
  }
  return game;
}

// Van Dijk's "two counters", on which tangle learning takes exponentially many passes. Each player
// has a counter, whose bits distract those of the other.
Game two_counters(std::size_t bits) {
  Game game;
  const auto entry = [&](std::size_t side, std::size_t bit) { return VertexId(2 * bit + side); };
  for (std::size_t index = 0; index < 2 * bits; ++index) {
    game.add(favoured_by(static_cast<Priority>(index + 1)), 2 * (bits - index / 2) + 1 + index % 2);
  }
  for (std::size_t index = 0; index < 2 * bits; ++index) {
    const std::size_t side = index % 2;
    const std::size_t bit = index / 2;
    const Player player = favoured_by(static_cast<Priority>(side));
    const VertexId high = game.add(player, 4 * bits + 2 - 2 * bit + side);
    const VertexId hub = game.add(opponent(player), 2 - side);
    game.link(entry(side, bit), {hub});
    game.link(high, {entry(side, (bit + bits - 1) % bits)});
    game.link(hub, {high, VertexId(game.arena.size())});
    for (std::size_t higher = 0; higher < bit; ++higher) {
      const VertexId choice = game.add(player, 1 - side);
      for (std::size_t way = 0; way < 2; ++way) {
        const VertexId exit = game.add(opponent(player), 1 - side);
        game.link(choice, {exit});
        game.link(exit, {VertexId(choice.index() + 3), entry(way, higher)});
      }
    }
    const VertexId end = game.add(player, 1 - side);
    game.link(end, {hub});
    for (std::size_t lower = bit + 1 - side; lower < bits; ++lower) {
      game.link(end, {entry(1 - side, lower)});
    }
  }
  return game;
}

TEST(Games, WorstCasesOfOtherAlgorithmsAreSolved) {
  for (const Game& game : {core_game(30), two_counters(13)}) {
    Budget budget;
    const Solution solution = solve_parity(game.arena, game.priorities, budget);
    EXPECT_EQ(reason(verify_parity(game.arena, game.priorities, solution, budget)), "");
  }
}

TEST(Games, TwoCountersIsAWorstCaseOfTangleLearning) {
  const Game game = two_counters(8);
  const Graph graph(game.arena);
  const auto solver = tangle_learning(graph, game.priorities);
  std::size_t passes = 0;
  for (; solver->solution() == nullptr; ++passes) solver->step();
  EXPECT_GE(passes, 1U << 8U);
}

TEST(PgSolver, VerticesMayComeInAnyOrderAndWithGaps) {
  const std::string tidy = "parity 70;\n0 1 1;\n5 2 0 70,0 \"a; b\";\n70 3 1 5;\n";
  EXPECT_EQ(to_pgsolver(read_game("start 5;\n70 3 1 5;5 2 0 70, 0 \"a; b\";\r\n0 1 1;", {})), tidy);
  EXPECT_EQ(to_pgsolver(read_game(tidy, {})), tidy);
}

TEST(PgSolver, ErrorsHaveTheirPlace) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"parity 1;\n2 0 0 2;", "g:2:1: error: expected a vertex of at most 1, found 2"},
      {"0 0 2 0;", "g:1:5: error: expected a player of at most 1, found 2"},
      {"0 0 0 0,1;", "g:1:9: error: the game has no vertex 1"},
      {"0 0 0 0;\n0 1 1 0;", "g:2:1: error: vertex 0 already has a line"},
      {"start 3; 0 0 0 0;", "g:1:7: error: the game has no vertex 3"},
  };
  for (const auto& [text, message] : cases) {
    try {
      ADD_FAILURE() << "read " << to_pgsolver(read_game(text, SourceName("g")));
    } catch (const SyntaxError& error) {
      EXPECT_EQ(to_string(error.diagnostic()), message);
    }
  }
}

}  // namespace
}  // namespace hedge::game
