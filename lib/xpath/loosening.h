// Content models with small automata, in place of those whose counters or interleaves would unroll
// into large ones. Wider models can prove that there is no document, and narrower ones can find
// one.
#pragma once

#include <unordered_map>

#include "xpath/alphabet.h"

namespace hedge::xpath {

enum class Side : std::uint8_t { kWider, kNarrower };

class Loosening {
 public:
  // A construct that unrolls into at most `precision` states stays as it is.
  Loosening(Alphabet& alphabet, Count precision, Side side)
      : alphabet_(alphabet), store_(alphabet.store()), precision_(precision), side_(side) {}

  ExprId operator()(ExprId model);

  // The least precision that would have kept more; kUnbounded if nothing was changed.
  [[nodiscard]] Count next_precision() const { return next_precision_; }

 private:
  bool keeps(Count size);
  ExprId repeat(ExprId body, word::Bounds bounds);
  ExprId interleave(const std::vector<ExprId>& parts);

  Alphabet& alphabet_;
  word::Expressions& store_;
  Count precision_;
  Side side_;
  Count next_precision_ = kUnbounded;
  std::unordered_map<ExprId, ExprId> done_;
};

}  // namespace hedge::xpath
