#include <fmt/core.h>

#include "base/files.h"
#include "game/pgsolver.h"
#include "hedge-automata/area.h"
#include "word/dot.h"

namespace hedge::automata {
namespace {

constexpr cli::Option kGoalOption{
    "goal",
    "GOAL",
    "what even plays for, by default parity; the targets of the other "
    "goals are the vertices whose priority is not 0",
    '\0',
    cli::Repeat::kOnce,
    "parity buchi reach"};

// The game in a job's first file, with the goal that the job names.
class Match {
 public:
  explicit Match(Job& job)
      : game_(game::read_game(job.files()[0].text, job.files()[0].name)),
        goal_(job.arguments().value("goal").value_or("parity")),
        budget_(job.budget()) {
    for (const game::Priority priority : game_.priorities) targets_.add(priority != 0);
  }

  [[nodiscard]] const game::ParityGame& game() const { return game_; }

  [[nodiscard]] game::Solution solve() const {
    if (goal_ == "reach") return game::solve_reachability(game_.arena, targets_, budget_);
    if (goal_ == "buchi") return game::solve_buchi(game_.arena, targets_, budget_);
    return game::solve_parity(game_.arena, game_.priorities, budget_);
  }

  [[nodiscard]] std::optional<std::string> flaw_of(const game::Solution& solution) const {
    const std::optional<game::Flaw> flaw = verify(solution);
    if (!flaw) return std::nullopt;
    return fmt::format("wrong at vertex {}: {}", game_.numbers[flaw->vertex], flaw->reason);
  }

 private:
  [[nodiscard]] std::optional<game::Flaw> verify(const game::Solution& solution) const {
    if (goal_ == "reach")
      return game::verify_reachability(game_.arena, targets_, solution, budget_);
    if (goal_ == "buchi") return game::verify_buchi(game_.arena, targets_, solution, budget_);
    return game::verify_parity(game_.arena, game_.priorities, solution, budget_);
  }

  game::ParityGame game_;
  std::string goal_;
  game::VertexSet targets_;
  Budget& budget_;
};

cli::Status solve_game(Job& job) {
  const Match match(job);
  const Count number = job.arguments().number("vertex").value_or(0);
  const game::VertexId start = match.game().find(number);
  if (!start.valid()) {
    throw AccessError({job.files()[0].name}, "undefined-name",
                      fmt::format("the game has no vertex {}; name another with --vertex", number));
  }
  const game::Solution solution = match.solve();
  if (const std::optional<std::string> flaw = match.flaw_of(solution)) {
    throw LimitReached({job.files()[0].name}, "unconfirmed-witness",
                       "the solution that was found is " + *flaw);
  }
  if (const std::optional<std::string> path = job.arguments().value("witness")) {
    write_file_atomically(*path, game::to_pgsolver(solution, match.game()));
  }
  print(fmt::format("even wins {} of {} vertices\n",
                    std::count(solution.winner.begin(), solution.winner.end(), game::Player::kEven),
                    solution.winner.size()));
  return solution.winner[start] == game::Player::kEven ? cli::Status::kYes : cli::Status::kNo;
}

cli::Status check_solution(Job& job) {
  const Match match(job);
  const InputFile& file = job.files()[1];
  const auto flaw = match.flaw_of(game::read_solution(file.text, file.name, match.game()));
  return flaw ? no(fmt::format("{} is {}", job.file_name(1), *flaw))
              : yes("both players win their vertices with these moves");
}

std::string draw_game(const game::ParityGame& game) {
  using Shape = word::Picture::Shape;
  word::Picture picture;
  const auto node = [&](game::VertexId vertex) { return fmt::format("v{}", game.numbers[vertex]); };
  for (const game::VertexId vertex : game.arena.vertices()) {
    const std::string& label = game.labels[vertex];
    picture.add_node(
        node(vertex),
        fmt::format("{}: {}", label.empty() ? node(vertex) : label, game.priorities[vertex]),
        game.arena.owner(vertex) == game::Player::kEven ? Shape::kState : Shape::kBox);
  }
  for (const game::Edge& edge : game.arena.edges()) {
    picture.add_arrow(node(edge.from), node(edge.to));
  }
  return picture.text();
}

cli::Status translate_game(Job& job) {
  const Match match(job);
  return print(job.result_format("pg dot") == "dot" ? draw_game(match.game())
                                                    : game::to_pgsolver(match.game()));
}

}  // namespace

Area games() {
  Area area;
  area.formats = {{"pg", "parity "}, {"sol", "paritysol "}};
  area.commands = {
      {"solve",
       "G",
       "tell whether player even wins game G from vertex 0",
       "G is in PGSolver's format (.pg). Even wins a play if the greatest priority that recurs is "
       "even. The strategies of both players are verified before the answer is given.",
       "hedge-automata solve arbiter.pg --witness arbiter.sol",
       {kGoalOption,
        {"vertex", "N", "the vertex that the exit status is about, in place of 0"},
        {"witness", "FILE", "write each vertex's winner and his move there"}}},
      {"check-solution",
       "G SOLUTION",
       "tell whether SOLUTION has the winners of game G, with winning moves",
       "SOLUTION is in PGSolver's format (.sol), as solve --witness writes it.",
       "hedge-automata check-solution arbiter.pg arbiter.sol",
       {kGoalOption}},
  };
  area.operations = {{"solve", {"pg"}, solve_game},
                     {"check-solution", {"pg", "sol"}, check_solution},
                     {"translate", {"pg"}, translate_game, "pg dot"}};
  return area;
}

}  // namespace hedge::automata
