// Counts that saturate instead of overflowing: bounds of repetitions, sizes of trees.
#pragma once

#include <cstdint>

namespace hedge {

using Count = std::uint64_t;

inline constexpr Count kUnbounded = UINT64_MAX;
// Finite results stop here, so that they are never taken for kUnbounded.
inline constexpr Count kLargestCount = kUnbounded - 1;

constexpr Count add_counts(Count left, Count right) {
  if (left == kUnbounded || right == kUnbounded) return kUnbounded;
  return left > kLargestCount - right ? kLargestCount : left + right;
}

constexpr Count multiply_counts(Count left, Count right) {
  if (left == 0 || right == 0) return 0;
  if (left == kUnbounded || right == kUnbounded) return kUnbounded;
  return left > kLargestCount / right ? kLargestCount : left * right;
}

}  // namespace hedge
