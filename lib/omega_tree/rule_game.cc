#include "omega_tree/rule_game.h"

#include "game/game.h"

namespace hedge::omega_tree {
namespace {

using game::Player;
using game::VertexId;

class RuleGame {
 public:
  RuleGame(const Automaton& automaton, const std::function<Offers(StateId)>& offers) {
    while (arena_.size() < automaton.state_count()) add_vertex(Player::kOdd);
    for (const StateId state : automaton.states()) {
      std::vector<VertexId> forks;
      for (const Rule& rule : automaton.rules(state)) forks.push_back(add_fork(rule));
      first_offers_.add(VertexId(arena_.size()));
      for (const std::vector<std::size_t>& places : offers(state)) {
        const VertexId offer = add_vertex(Player::kEven);
        arena_.add_edge(VertexId(state.index()), offer);
        for (const std::size_t place : places) arena_.add_edge(offer, forks[place]);
      }
    }
  }

  IdVector<StateId, const Rule*> solve(Budget& budget) const {
    const game::Solution solution = game::solve_parity(arena_, priorities_, budget);
    IdVector<StateId, const Rule*> answers;
    for (const StateId state : first_offers_.ids()) {
      const bool is_won = solution.winner[VertexId(state.index())] == Player::kEven;
      answers.add(is_won ? rules_[solution.move[first_offers_[state]]] : nullptr);
    }
    return answers;
  }

 private:
  // In games the greatest priority counts, so ours are taken from this even number.
  static constexpr game::Priority kTop = UINT32_MAX - 1;

  VertexId add_vertex(Player owner, game::Priority priority = 0) {
    priorities_.add(priority);
    return arena_.add_vertex(owner);
  }

  VertexId add_fork(const Rule& rule) {
    const VertexId fork = add_vertex(Player::kOdd);
    rules_.grow_to(fork) = &rule;
    for (const Branch& branch : rule.branches) {
      const auto [id, is_new] = branches_.insert(branch);
      if (is_new) {
        branch_vertices_.push_back(add_vertex(Player::kOdd, kTop - branch.priority));
        arena_.add_edge(branch_vertices_.back(), VertexId(branch.target.index()));
      }
      arena_.add_edge(fork, branch_vertices_[id.index()]);
    }
    return fork;
  }

  game::Arena arena_;  // The states come first.
  game::Priorities priorities_;
  IdVector<StateId, VertexId> first_offers_;
  IdVector<VertexId, const Rule*> rules_;
  Interner<Id<struct BranchTag>, Branch> branches_;
  std::vector<VertexId> branch_vertices_;
};

}  // namespace

IdVector<StateId, const Rule*> play(const Automaton& automaton,
                                    const std::function<Offers(StateId)>& offers, Budget& budget) {
  return RuleGame(automaton, offers).solve(budget);
}

}  // namespace hedge::omega_tree
