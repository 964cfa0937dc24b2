#include "pushdown/system.h"

#include <algorithm>

namespace hedge::pushdown {

bool Proposition::holds_at(Head head) const {
  return std::any_of(heads.begin(), heads.end(), [head](Head pattern) {
    return (!pattern.control.valid() || pattern.control == head.control) &&
           (!pattern.top.valid() || pattern.top == head.top);
  });
}

void apply(const Rule& rule, Configuration& configuration) {
  word::Word& stack = configuration.stack;
  configuration.control = rule.to.control;
  stack.insert(stack.erase(stack.begin()), rule.to.stack.begin(), rule.to.stack.end());
}

}  // namespace hedge::pushdown
