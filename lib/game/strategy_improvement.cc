// Strategy improvement with the right to stop (Björklund and Vorobyov, 2007; Fearnley, 2017).
//
// One player may end the play at any vertex, and at first does so everywhere. A finite play is
// worth more to him than another if, at the greatest priority that they have in different numbers,
// it has more of his or fewer of the opponent's. The opponent switches to cheaper moves until there
// is none, then the player switches to dearer ones, and so on. No switch of his closes a cycle that
// he would lose, so in the end he wins exactly where the play does not stop.
#include <utility>

#include "game/parity_solver.h"

namespace hedge::game {
namespace {

class StrategyImprovement : public ParitySolver {
 public:
  StrategyImprovement(const Graph& graph, const Priorities& priorities, Player player)
      : graph_(graph),
        priorities_(priorities),
        player_(player),
        turn_(opponent(player)),
        next_(graph.arena.size()),
        lengths_(graph.arena.size(), 1),
        surplus_(graph.arena.size() + 1) {}

  std::size_t step() override {
    work_ = 1;
    if (cursor_ < graph_.arena.size()) {
      consider(VertexId(cursor_++));
    } else {
      end_turn();
    }
    return work_;
  }

  [[nodiscard]] const Solution* solution() const override {
    return solution_ ? &*solution_ : nullptr;
  }

 private:
  static constexpr std::uint32_t kEndless = UINT32_MAX;

  // An invalid id stands for the empty play.
  [[nodiscard]] std::uint32_t length(VertexId start) const {
    return start.valid() ? lengths_[start] : 0;
  }

  // Whether the play from `dearer` is worth more to the player than that from `cheaper`.
  bool is_worth_more(VertexId dearer, VertexId cheaper) {
    ++work_;
    if (length(cheaper) == kEndless) return false;
    if (length(dearer) == kEndless) return true;
    // The plays are paths in a tree, and agree from where they meet.
    while (dearer != cheaper) {
      const bool is_dearer_longer = length(dearer) >= length(cheaper);
      VertexId& vertex = is_dearer_longer ? dearer : cheaper;
      surplus_[priorities_[vertex]] += is_dearer_longer ? 1 : -1;
      counted_.push_back(priorities_[vertex]);
      vertex = next_[vertex];
    }
    std::optional<Priority> decisive;
    for (const Priority priority : counted_) {
      if (surplus_[priority] != 0 && (!decisive || priority > *decisive)) decisive = priority;
    }
    const bool is_more =
        decisive && (surplus_[*decisive] > 0) == (favoured_by(*decisive) == player_);
    for (const Priority priority : counted_) surplus_[priority] = 0;
    work_ += counted_.size();
    counted_.clear();
    return is_more;
  }

  // The best successor for the vertex's owner; the present one if none is better.
  VertexId best_move(VertexId vertex) {
    const bool is_players = graph_.arena.owner(vertex) == player_;
    VertexId best = next_[vertex].valid() ? next_[vertex] : graph_.successors[vertex].front();
    for (const VertexId other : graph_.successors[vertex]) {
      if (is_players ? is_worth_more(other, best) : is_worth_more(best, other)) best = other;
    }
    return best;
  }

  void consider(VertexId vertex) {
    const bool stops = !next_[vertex].valid();
    if (turn_ != (stops ? player_ : graph_.arena.owner(vertex))) return;
    const VertexId best = best_move(vertex);
    if (stops ? is_worth_more(best, {}) : best != next_[vertex])
      switches_.push_back({vertex, best});
  }

  void end_turn() {
    cursor_ = 0;
    if (!switches_.empty()) {
      for (const Edge& edge : std::exchange(switches_, {})) next_[edge.from] = edge.to;
      measure_plays();
      turn_ = opponent(player_);
    } else if (turn_ != player_) {
      turn_ = player_;
    } else {
      conclude();
    }
  }

  void measure_plays() {
    work_ += graph_.arena.size();
    std::fill(lengths_.begin(), lengths_.end(), 0);
    std::vector<VertexId> path;
    for (VertexId vertex : graph_.arena.vertices()) {
      for (; vertex.valid() && lengths_[vertex] == 0; vertex = next_[vertex]) {
        lengths_[vertex] = kEndless;
        path.push_back(vertex);
      }
      for (std::uint32_t rest = length(vertex); rest != kEndless && !path.empty();) {
        lengths_[path.back()] = ++rest;
        path.pop_back();
      }
      path.clear();
    }
  }

  void conclude() {
    Solution solution;
    for (const VertexId vertex : graph_.arena.vertices()) {
      const Player winner = lengths_[vertex] == kEndless ? player_ : opponent(player_);
      solution.winner.add(winner);
      solution.move.add(graph_.arena.owner(vertex) == winner ? best_move(vertex) : VertexId());
    }
    solution_ = std::move(solution);
  }

  const Graph& graph_;
  const Priorities& priorities_;
  Player player_;
  Player turn_;
  std::size_t cursor_ = 0;
  std::vector<Edge> switches_;         // Made all at once, at the end of the turn.
  IdVector<VertexId, VertexId> next_;  // Invalid where the play stops.
  IdVector<VertexId, std::uint32_t> lengths_;
  std::vector<std::int32_t> surplus_;  // By priority; zero between comparisons.
  std::vector<Priority> counted_;
  std::optional<Solution> solution_;
  std::size_t work_ = 0;
};

}  // namespace

std::unique_ptr<ParitySolver> strategy_improvement(const Graph& graph, const Priorities& priorities,
                                                   Player player) {
  return std::make_unique<StrategyImprovement>(graph, priorities, player);
}

}  // namespace hedge::game
