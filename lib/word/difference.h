// Inclusion of expressions with counters and interleave, with counterexamples.
//
// The search walks pairs of derivatives. Where counters or interleave would make that walk long,
// it takes the larger expression apart instead. If two parts share no letter, a word belongs
// exactly when the parts' letters occur together and in order as they must, and each part has the
// word's projection to its letters (after Colazzo, Ghelli and Sartiani, 2009). A counted repetition
// becomes a star and a bound on letters that every round has equally often. Neither depends on the
// size of a bound or on the number of orders.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "base/budget.h"
#include "word/expression.h"

namespace hedge::word {

enum class Thoroughness : std::uint8_t {
  kOneFault,
  kManyFaults,  // Goes on for a while, for words that fail in other ways.
};

// Remembers its proofs from one question to the next. Letters must be below 2^30.
class DifferenceFinder {
 public:
  using Letters = std::vector<LetterId>;

  DifferenceFinder(Expressions& store, std::function<Count(LetterId)> cost, Budget& budget);
  ~DifferenceFinder();

  // Words of `smaller` that `larger` lacks, cheapest first; none exactly if it is included.
  std::vector<Letters> find(ExprId smaller, ExprId larger,
                            Thoroughness thoroughness = Thoroughness::kOneFault);

  // Of `expr`, which is not kNothing.
  Letters cheapest_word(ExprId expr);

 private:
  class Workbench;
  class Search;
  std::unique_ptr<Workbench> workbench_;
};

}  // namespace hedge::word
