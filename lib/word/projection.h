// Projections of expressions to some of their letters, in a form that does not forget the others.
//
// What is projected away is muted: it becomes one letter that stands for a whole subexpression.
// So a word of the projection can always be turned back into a word of the original.
#pragma once

#include <optional>

#include "base/sorted_set.h"
#include "word/expression.h"

namespace hedge::word {

using LetterSet = SortedSet<LetterId>;

inline constexpr std::size_t kFirstMutedLetter = std::size_t{1} << 30U;

constexpr bool is_muted(LetterId letter) { return letter.index() >= kFirstMutedLetter; }
// The expression that a muted letter stands for.
constexpr ExprId muted_expression(LetterId letter) {
  return ExprId(letter.index() - kFirstMutedLetter);
}

// A part of `expr`'s language that has the same projection to `kept`, with all else muted.
ExprId mute_all_but(Expressions& store, ExprId expr, const LetterSet& kept);

// A choice of interleaves with the parts that all of them have moved out: (x & a) | (x & b) becomes
// x & (a | b). Any other expression is returned as it is.
ExprId factor_interleaves(Expressions& store, ExprId expr);

struct DisjointHalves {
  ExprId first;
  ExprId second;
};

// Cuts a sequence, choice or interleave, near its middle, into two that share no letter.
std::optional<DisjointHalves> split_by_letters(Expressions& store, ExprId expr);

}  // namespace hedge::word
