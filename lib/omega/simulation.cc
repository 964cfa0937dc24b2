#include "omega/simulation.h"

#include <algorithm>
#include <deque>

#include "game/game.h"
#include "omega/graph.h"

namespace hedge::omega {
namespace {

// Spoiler (Odd) moves one state along an edge and names a letter; Duplicator (Even) moves the other
// on that letter. Duplicator is in debt from an accepting edge of Spoiler's to one of its own, and
// wins if it is free of debt infinitely often.
class DelayedSimulationGame {
 public:
  DelayedSimulationGame(const Automaton& buchi, Budget& budget) : buchi_(buchi), budget_(budget) {
    budget.add_states(2 * buchi.state_count() * buchi.state_count());
    for (const StateId state : buchi.states()) {
      classes_.add(split_letters(arcs_from(buchi, {&state, 1}), buchi.alphabet()));
    }
    for_each_position([&](Position position) {
      arena_.add_vertex(game::Player::kOdd);
      is_free_.add(!position.is_in_debt);
    });
    first_reply_ = arena_.size();
    for_each_position([&](Position position) { add_challenges(position); });
  }

  Simulators solve() {
    const game::Solution solution = game::solve_buchi(arena_, is_free_, budget_);
    Simulators simulators(buchi_.state_count());
    for_each_position([&](Position position) {
      if (!position.is_in_debt && solution.winner[vertex_of(position)] == game::Player::kEven) {
        simulators[position.spoiler].insert(position.duplicator);
      }
    });
    return simulators;
  }

 private:
  struct Position {
    StateId spoiler;
    StateId duplicator;
    bool is_in_debt;
  };

  // In the order of their vertices.
  template <class Visit>
  void for_each_position(Visit visit) {
    for (const StateId spoiler : buchi_.states()) {
      for (const StateId duplicator : buchi_.states()) {
        budget_.tick();
        for (const bool is_in_debt : {false, true})
          visit(Position{spoiler, duplicator, is_in_debt});
      }
    }
  }

  [[nodiscard]] game::VertexId vertex_of(Position position) const {
    const std::size_t pair =
        position.spoiler.index() * buchi_.state_count() + position.duplicator.index();
    return game::VertexId(2 * pair + (position.is_in_debt ? 1 : 0));
  }

  void add_challenges(Position from) {
    const std::vector<LetterClass>& classes = classes_[from.duplicator];
    for (const Edge& edge : buchi_.edges(from.spoiler)) {
      const Position moved{edge.target, from.duplicator, from.is_in_debt || is_accepting(edge)};
      for (std::size_t letter = 0; letter < classes.size(); ++letter) {
        budget_.tick();
        if (!buchi_.alphabet().bdds().intersects(edge.label, classes[letter].letters)) continue;
        arena_.add_edge(vertex_of(from), reply_vertex(moved, letter));
      }
    }
  }

  game::VertexId reply_vertex(Position moved, std::size_t letter) {
    const auto [reply, is_new] = replies_.insert(letter << 32U | vertex_of(moved).index());
    const game::VertexId vertex(first_reply_ + reply.index());
    if (!is_new) return vertex;
    arena_.add_vertex(game::Player::kEven);
    is_free_.add(false);
    for (const Arc& arc : classes_[moved.duplicator][letter].arcs) {
      const bool is_in_debt = moved.is_in_debt && !is_accepting(*arc.edge);
      arena_.add_edge(vertex, vertex_of({moved.spoiler, arc.edge->target, is_in_debt}));
    }
    return vertex;
  }

  const Automaton& buchi_;
  Budget& budget_;
  IdVector<StateId, std::vector<LetterClass>> classes_;
  game::Arena arena_;
  game::VertexSet is_free_;
  Interner<Id<struct ReplyTag>, std::uint64_t> replies_;  // By letter and position.
  std::size_t first_reply_ = 0;
};

}  // namespace

Simulators direct_simulation(const Automaton& simulated, const Automaton& simulating,
                             Simulators candidates, Budget& budget) {
  diagram::Bdds& bdds = simulated.alphabet().bdds();
  const MarkOrder order(simulated.acceptance());
  const auto can_answer = [&](StateId state, const Edge& edge) {
    Label unanswered = edge.label;
    for (const Edge& answer : simulating.edges(state)) {
      if (!candidates[edge.target].contains(answer.target)) continue;
      if (!order.is_at_most(edge.marks, answer.marks)) continue;
      if (bdds.implies(unanswered, answer.label)) return true;
      if (bdds.intersects(unanswered, answer.label))
        unanswered = bdds.subtract(unanswered, answer.label);
    }
    return false;
  };

  IdVector<StateId, std::vector<StateId>> predecessors(simulated.state_count());
  for (const Arc& arc : arcs_of(simulated)) predecessors[arc.edge->target].push_back(arc.source);
  // Failures spread backwards, and later states tend to be successors.
  std::deque<StateId> agenda;
  for (const StateId state : simulated.states()) agenda.push_front(state);
  IdVector<StateId, bool> is_waiting(simulated.state_count(), true);
  for (; !agenda.empty(); agenda.pop_front()) {
    const StateId state = agenda.front();
    is_waiting[state] = false;
    const std::span<const Edge> edges = simulated.edges(state);
    BitSet<StateId> kept;
    for (const StateId other : candidates[state]) {
      budget.tick();
      const auto is_answered = [&](const Edge& edge) { return can_answer(other, edge); };
      if (std::all_of(edges.begin(), edges.end(), is_answered)) kept.insert(other);
    }
    if (kept == candidates[state]) continue;
    candidates[state] = std::move(kept);
    for (const StateId predecessor : predecessors[state]) {
      if (!is_waiting[predecessor]) agenda.push_back(predecessor);
      is_waiting[predecessor] = true;
    }
  }
  return candidates;
}

Simulators direct_simulation(const Automaton& automaton, Budget& budget) {
  BitSet<StateId> all;
  for (const StateId state : automaton.states()) all.insert(state);
  Simulators candidates;
  while (candidates.size() < automaton.state_count()) {
    budget.tick();
    candidates.add(all);
  }
  return direct_simulation(automaton, automaton, std::move(candidates), budget);
}

Simulators delayed_simulation(const Automaton& buchi, Budget& budget) {
  return DelayedSimulationGame(buchi, budget).solve();
}

}  // namespace hedge::omega
