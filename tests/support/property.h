// Seeded RapidCheck properties. RapidCheck's headers are slow to compile, so only property.cc
// includes them; a property draws its input from `Choices`, and RapidCheck shrinks the choices.
#pragma once

#include <cstddef>
#include <functional>
#include <iterator>

namespace hedge::testing {

class Choices {
 public:
  virtual ~Choices() = default;

  // A number in [0, bound). It shrinks towards 0, so let 0 mean the simplest case.
  virtual std::size_t below(std::size_t bound) = 0;

  std::size_t between(std::size_t least, std::size_t most) {
    return least + below(most - least + 1);
  }
  bool one_in(std::size_t odds) { return below(odds) == odds - 1; }

  template <class Range>
  auto pick(const Range& options) {
    return *std::next(std::begin(options), static_cast<std::ptrdiff_t>(below(std::size(options))));
  }
};

// Runs `property`, which states its claims with GoogleTest's macros, on `runs` inputs, and reports
// the smallest failing one. The seed is fixed; HEDGE_TEST_SEED picks another and HEDGE_TEST_SCALE
// multiplies the number of runs.
void check_property(std::size_t runs, const std::function<void(Choices&)>& property);

}  // namespace hedge::testing
