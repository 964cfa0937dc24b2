// Work that is worth only so much effort.
#pragma once

#include "base/budget.h"

namespace hedge::arith {

// A budget with the clock and the cancellation of `whole`, that has at most `allowance` states left.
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
