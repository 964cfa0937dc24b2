// How often some letters occur in the words of an expression, found by arithmetic on its counters.
#pragma once

#include <functional>
#include <unordered_map>

#include "word/derivative.h"
#include "word/expression.h"

namespace hedge::word {

// The range of a count over the words of `expr`, given its ranges over the parts of `expr`.
Bounds combine_counts(const Expressions& store, ExprId expr, std::span<const Bounds> of_parts);

class Occurrences {
 public:
  // Counts the letters that pass `counted`.
  Occurrences(Expressions& store, LetterFilter counted)
      : store_(store), counted_(std::move(counted)) {}

  // The fewest and the most in any word of `expr`, which is not kNothing.
  Bounds range(ExprId expr);

  // A part of `expr`'s language in which every word has `count` of the letters or a few more.
  // `count` must be at most range(expr).max.
  ExprId with_at_least(ExprId expr, Count count);
  // The part of `expr`'s language whose words have the fewest of the letters.
  ExprId with_fewest(ExprId expr);

 private:
  Expressions& store_;
  LetterFilter counted_;
  std::unordered_map<ExprId, Bounds> ranges_;
  std::unordered_map<ExprId, ExprId> fewest_;
};

}  // namespace hedge::word
