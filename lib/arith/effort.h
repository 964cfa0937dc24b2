// Ways to spend a Budget, whose states serve arithmetic as a measure of work.
#pragma once

#include "base/budget.h"

namespace hedge::arith {

// Unlike one call of Budget::add_states, this looks at the clock as often as the work warrants.
inline void charge(Budget& budget, std::size_t steps) {
  for (; steps > 0; --steps) budget.add_states();
}

// A budget with the clock and the cancellation of `whole`, that has at most `allowance` states
// left.
[[nodiscard]] inline Budget trial_budget(const Budget& whole, Count allowance) {
  Limits limits = whole.limits();
  if (limits.states == kUnbounded) {
    limits.states = allowance;
    return Budget(limits);
  }
  Budget trial = whole;
  if (allowance < limits.states) trial.add_states(limits.states - allowance);
  return trial;
}

// Whether the failure ends all work on the question, and not just one way to answer it.
[[nodiscard]] inline bool is_final(const LimitReached& failure) {
  const std::string& rule = failure.diagnostic().rule;
  return rule == option_name(Limit::kSeconds) || rule == "cancelled";
}

}  // namespace hedge::arith
