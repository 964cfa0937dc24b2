// Tangle learning (van Dijk, 2018).
//
// A tangle is a strongly connected set in which one player has a strategy that wins every cycle, so
// that the other must escape from it or lose. A pass splits the game from the greatest priority
// down into regions, each the attractor of its top vertices, where a known tangle is attracted as a
// whole once all its escapes are. What cannot leak from a region into lower ones holds new tangles,
// as the lowest region always does. A tangle with no escape is won.
#include <utility>

#include "base/sorted_set.h"
#include "game/parity_solver.h"

namespace hedge::game {
namespace {

using TangleId = Id<struct TangleTag>;

struct Tangle {
  Player player;
  std::vector<Edge> members;  // Each with the player's move, if it is his.
  SortedSet<VertexId> escapes;
};

struct Assignment {
  Attractor vertices;
  IdVector<TangleId, std::size_t> open_escapes;  // Those that the tangle's player does not have.
};

class TangleLearning : public ParitySolver {
 public:
  TangleLearning(const Graph& graph, const Priorities& priorities)
      : graph_(graph),
        priorities_(priorities),
        descending_(all_vertices(graph.arena)),
        escaped_by_(graph.arena.size()),
        won_{Attractor(graph), {}},
        pass_(won_),
        is_marked_(graph.arena.size()),
        cycles_(graph.arena.size()) {
    std::stable_sort(descending_.begin(), descending_.end(), [&](VertexId left, VertexId right) {
      return priorities[left] > priorities[right];
    });
  }

  std::size_t step() override {
    work_ = graph_.arena.size() + graph_.arena.edges().size() + tangles_.size();
    pass_ = won_;
    for (std::size_t next = 0; !pass_.vertices.is_complete();) {
      const std::size_t start = pass_.vertices.given().size();
      const std::vector<VertexId> tops = grow_region(next);
      find_tangles(closed_part(start, tops));
    }
    learn_found_tangles();
    return work_;
  }

  [[nodiscard]] const Solution* solution() const override {
    return won_.vertices.is_complete() ? &won_.vertices.solution() : nullptr;
  }

 private:
  void give_tangle(Assignment& assignment, const Tangle& tangle) {
    work_ += tangle.members.size();
    for (const Edge& member : tangle.members) {
      if (assignment.vertices.belongs_to(member.from, opponent(tangle.player))) return;
    }
    for (const Edge& member : tangle.members) {
      assignment.vertices.give(member.from, tangle.player, member.to);
    }
  }

  void attract(Assignment& assignment) {
    assignment.vertices.attract([&](VertexId vertex) {
      work_ += escaped_by_[vertex].size();
      for (const TangleId id : escaped_by_[vertex]) {
        const Tangle& tangle = tangles_[id];
        if (assignment.vertices.belongs_to(vertex, tangle.player) &&
            --assignment.open_escapes[id] == 0) {
          give_tangle(assignment, tangle);
        }
      }
    });
  }

  // Attracts to the greatest free vertices, from descending_[next] on, for as long as they favour
  // one player. Returns them.
  std::vector<VertexId> grow_region(std::size_t& next) {
    std::vector<VertexId> tops;
    for (; next < descending_.size(); ++next) {
      const VertexId top = descending_[next];
      if (pass_.vertices.is_given(top)) continue;
      const Player player = favoured_by(priorities_[top]);
      if (!tops.empty() && !pass_.vertices.belongs_to(tops.front(), player)) break;
      tops.push_back(top);
      pass_.vertices.give(top, player);
      attract(pass_);
    }
    return tops;
  }

  // Chooses a move that stays in the region, if the top is its player's. False if the token can
  // drop from it to a lower region.
  bool close_top(VertexId top, std::size_t start) {
    Attractor& regions = pass_.vertices;
    if (!regions.belongs_to(top, graph_.arena.owner(top))) {
      return !graph_.find_successor(top, [&](VertexId to) { return !regions.is_given(to); })
                  .valid();
    }
    const VertexId move =
        graph_.find_successor(top, [&](VertexId to) { return regions.is_given_after(to, start); });
    regions.set_move(top, move);
    return move.valid();
  }

  // The vertices of the newest region from which the token cannot get to a lower one.
  std::vector<VertexId> closed_part(std::size_t start, Vertices tops) {
    const Attractor& regions = pass_.vertices;
    std::vector<VertexId> leaking;
    const auto leak = [&](VertexId vertex) {
      is_marked_[vertex] = true;
      leaking.push_back(vertex);
    };
    for (const VertexId top : tops) {
      if (!close_top(top, start)) leak(top);
    }
    while (!leaking.empty()) {
      const VertexId vertex = leaking.back();
      leaking.pop_back();
      for (const VertexId source : graph_.predecessors[vertex]) {
        if (is_marked_[source] || !regions.is_given_after(source, start)) continue;
        const VertexId move = regions.solution().move[source];
        if (!move.valid() || move == vertex) leak(source);
      }
    }
    std::vector<VertexId> closed;
    for (const VertexId vertex : regions.given().subspan(start)) {
      if (!is_marked_[vertex]) closed.push_back(vertex);
      is_marked_[vertex] = false;
    }
    return closed;
  }

  // The tangles are the components from which all ways lead to higher regions.
  void find_tangles(const std::vector<VertexId>& closed) {
    if (closed.empty()) return;
    const Solution& regions = pass_.vertices.solution();
    const auto moves = [&](VertexId vertex) { return moves_left(graph_, regions, vertex); };
    const SortedSet<VertexId> all_closed(closed);
    for (const std::vector<VertexId>& members : cycles_.components(closed, moves)) {
      Tangle tangle{regions.winner[members.front()], {}, {}};
      std::vector<VertexId> escapes;
      for (const VertexId member : members) is_marked_[member] = true;
      for (const VertexId member : members) {
        tangle.members.push_back({member, regions.move[member]});
        for (const VertexId to : moves(member)) {
          if (!is_marked_[to] && !won_.vertices.is_given(to)) escapes.push_back(to);
        }
      }
      for (const VertexId member : members) is_marked_[member] = false;
      tangle.escapes = SortedSet<VertexId>(std::move(escapes));
      if (!tangle.escapes.intersects(all_closed)) found_.push_back(std::move(tangle));
    }
  }

  void learn_found_tangles() {
    for (Tangle& tangle : std::exchange(found_, {})) {
      if (tangle.escapes.empty()) {
        give_tangle(won_, tangle);
        continue;
      }
      const TangleId id = won_.open_escapes.add(tangle.escapes.size());
      for (const VertexId escape : tangle.escapes) escaped_by_[escape].push_back(id);
      tangles_.add(std::move(tangle));
    }
    attract(won_);
  }

  const Graph& graph_;
  const Priorities& priorities_;
  std::vector<VertexId> descending_;
  IdVector<TangleId, Tangle> tangles_;
  IdVector<VertexId, std::vector<TangleId>> escaped_by_;
  Assignment won_;
  Assignment pass_;  // What is won, and then the regions.
  std::vector<Tangle> found_;
  VertexSet is_marked_;  // Clear between uses.
  CycleFinder cycles_;
  std::size_t work_ = 0;
};

}  // namespace

std::unique_ptr<ParitySolver> tangle_learning(const Graph& graph, const Priorities& priorities) {
  return std::make_unique<TangleLearning>(graph, priorities);
}

}  // namespace hedge::game
