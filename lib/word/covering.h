// A quick proof of inclusion from the shapes of two expressions, with arithmetic on counters.
#pragma once

#include <optional>
#include <span>
#include <unordered_map>

#include "base/budget.h"
#include "word/expression.h"

namespace hedge::word {

class Covering {
 public:
  Covering(Expressions& store, Budget& budget) : store_(store), budget_(budget) {}

  // True only if `larger` has every word of `smaller`. False proves nothing.
  bool covers(ExprId larger, ExprId smaller);

 private:
  bool compare_shapes(ExprId larger, ExprId smaller);
  bool covers_with_repetition(ExprId larger, ExprId smaller);
  bool covers_with_sequence(ExprId larger, ExprId smaller);
  bool covers_with_interleave(ExprId larger, ExprId smaller);
  // Bounds within which repeating `body` gives every word of `expr`.
  std::optional<Bounds> rounds_needed(ExprId body, ExprId expr);
  [[nodiscard]] std::vector<ExprId> flat_items(ExprId expr) const;

  using Pair = std::pair<ExprId, ExprId>;

  Expressions& store_;
  Budget& budget_;
  std::unordered_map<Pair, bool, Hash> verdicts_;
  std::unordered_map<Pair, std::optional<Bounds>, Hash> rounds_;
};

}  // namespace hedge::word
