#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "base/budget.h"

namespace hedge::tree {

// Calls `visit(tuple)` for every way to take one value from each list of `options`.
template <class Value, class Visit>
void for_each_tuple(const std::vector<std::span<const Value>>& options, Budget& budget,
                    Visit visit) {
  std::vector<Value> tuple;
  for (const std::span<const Value> values : options) {
    if (values.empty()) return;
    tuple.push_back(values.front());
  }
  std::vector<std::size_t> chosen(options.size());
  while (true) {
    budget.tick();
    visit(std::span<const Value>(tuple));
    std::size_t place = 0;
    for (; place < options.size() && ++chosen[place] == options[place].size(); ++place) {
      chosen[place] = 0;
      tuple[place] = options[place].front();
    }
    if (place == options.size()) return;
    tuple[place] = options[place][chosen[place]];
  }
}

}  // namespace hedge::tree
