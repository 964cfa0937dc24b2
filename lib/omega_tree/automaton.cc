#include "omega_tree/automaton.h"

#include <algorithm>

#include "omega_tree/construction.h"

namespace hedge::omega_tree {

std::vector<Rule> merged(std::vector<Rule> rules, diagram::Bdds& bdds) {
  std::sort(rules.begin(), rules.end(),
            [](const Rule& left, const Rule& right) { return left.branches < right.branches; });
  std::vector<Rule> result;
  for (const Rule& rule : rules) {
    if (!result.empty() && result.back().branches == rule.branches) {
      result.back().label = bdds.disjoin(result.back().label, rule.label);
    } else if (rule.label != diagram::kFalse) {
      result.push_back(rule);
    }
  }
  return result;
}

void Automaton::set_rules(StateId state, std::vector<Rule> rules) {
  rules_[state] = merged(std::move(rules), alphabet_->bdds());
}

std::size_t Automaton::rule_count() const {
  std::size_t count = 0;
  for (const std::vector<Rule>& rules : rules_) count += rules.size();
  return count;
}

Priority Automaton::greatest_priority() const {
  Priority greatest = 0;
  for (const std::vector<Rule>& rules : rules_) {
    for (const Rule& rule : rules) {
      greatest = std::max({greatest, rule.branches[0].priority, rule.branches[1].priority});
    }
  }
  return greatest;
}

}  // namespace hedge::omega_tree
