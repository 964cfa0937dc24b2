// Solves equations whose unknowns stand for sets of words, and whose right sides are expressions.
//
// Such a system is a context-free grammar: a recursive template, or a walk down to all descendants.
// Without recursion the solution is exact. A group of unknowns that use each other is bounded by
// any sequence of the stretches that lie between them, and that bound is put into their
// definitions once, so that the outermost level keeps its order and its counts.
#pragma once

#include <functional>
#include <vector>

#include "xslt/words.h"

namespace hedge::xslt {

using UnknownId = Id<struct UnknownTag>;

// The lowest bit of a letter tells an unknown from a terminal, which is the user's own id.
template <class IdType>
constexpr LetterId terminal(IdType id) {
  return LetterId(2 * std::size_t{id.index()});
}
template <class IdType>
constexpr LetterId unknown(IdType id) {
  return LetterId(2 * std::size_t{id.index()} + 1);
}
constexpr bool is_unknown(LetterId letter) { return letter.index() % 2 == 1; }
template <class IdType>
constexpr IdType id_of(LetterId letter) {
  return IdType(letter.index() / 2);
}

class Equations {
 public:
  // `define` is asked once for each unknown. The bound on a recursion knows whether there must be
  // a `weighty` terminal, and these alone count as what an interleave may not come between.
  Equations(Words& words, LetterMap define, LetterTest weighty)
      : words_(words), define_(std::move(define)), weighty_(std::move(weighty)) {}

  // `expr` without unknowns.
  ExprId solve(ExprId expr);

 private:
  class Substitution;
  class Recursion;

  ExprId& solution(LetterId letter) { return solutions_.grow_to(id_of<UnknownId>(letter)); }

  Words& words_;
  LetterMap define_;
  LetterTest weighty_;
  IdVector<UnknownId, ExprId> solutions_;
};

}  // namespace hedge::xslt
