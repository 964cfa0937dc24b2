#include "omega_tree/simulation.h"

namespace hedge::omega_tree {
namespace {

constexpr std::size_t kMostRules = 6000;

}  // namespace

bool is_as_good(Priority priority, Priority other) {
  if (priority % 2 != other % 2) return priority % 2 == 0;
  return priority % 2 == 0 ? priority <= other : priority >= other;
}

Simulation::Simulation(const Automaton& automaton, Budget& budget)
    : size_(automaton.state_count()) {
  if (size_ + automaton.rule_count() > kMostRules) return;
  holds_.assign(size_ * size_, 1);
  for (bool has_changed = true; has_changed;) {
    has_changed = false;
    // States are numbered breadth first, and a refutation spreads from targets to sources.
    for (std::size_t pair = holds_.size(); pair-- > 0;) {
      if (holds_[pair] == 0) continue;
      budget.tick();
      if (has_answers(automaton, StateId(pair / size_), StateId(pair % size_))) continue;
      holds_[pair] = 0;
      has_changed = true;
    }
  }
}

bool Simulation::answers(const Rule& weaker, const Rule& stronger) const {
  const auto is_answered = [&](const Branch& branch, const Branch& answer) {
    return is_as_good(answer.priority, branch.priority) && holds(branch.target, answer.target);
  };
  return is_answered(weaker.branches[0], stronger.branches[0]) &&
         is_answered(weaker.branches[1], stronger.branches[1]);
}

bool Simulation::has_answers(const Automaton& automaton, StateId weaker, StateId stronger) const {
  if (weaker == stronger) return true;
  diagram::Bdds& bdds = automaton.alphabet().bdds();
  for (const Rule& rule : automaton.rules(weaker)) {
    Label unanswered = rule.label;
    for (const Rule& answer : automaton.rules(stronger)) {
      if (answers(rule, answer)) unanswered = bdds.subtract(unanswered, answer.label);
      if (unanswered == diagram::kFalse) break;
    }
    if (unanswered != diagram::kFalse) return false;
  }
  return true;
}

}  // namespace hedge::omega_tree
