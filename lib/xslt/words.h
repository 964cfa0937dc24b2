// Regular sets of sequences of nodes, and the ways in which a stylesheet cuts and rewrites them.
// Where an operation is not exact, its result has every word that it should have, and more.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "base/budget.h"
#include "word/expression.h"

namespace hedge::xslt {

using word::Bounds;
using word::ExprId;
using word::kEmptyWord;
using word::kNothing;
using word::LetterId;

using LetterTest = std::function<bool(LetterId)>;
using LetterMap = std::function<ExprId(LetterId)>;

inline bool any_letter(LetterId /*letter*/) { return true; }

enum class End : std::uint8_t { kFront, kBack };

// What becomes of the letters of a word, by their place relative to a chosen one. An empty map
// leaves them as they are.
struct Around {
  LetterMap before;
  LetterMap at;
  LetterMap after;
};

// Words that are split in two by the kind of their letters.
struct Halves {
  ExprId picked;
  ExprId rest;
};

class Words : public word::Expressions {
 public:
  Words(const word::Expressions& store, Budget& budget) : Expressions(store), budget_(budget) {}

  Budget& budget() { return budget_; }

  ExprId map(ExprId expr, const LetterMap& image);
  // With the other letters left out.
  ExprId only(ExprId expr, const LetterTest& kept);
  // The words that have such a letter, and those that have none.
  ExprId with(ExprId expr, const LetterTest& wanted);
  ExprId without(ExprId expr, const LetterTest& banned);
  // The words that have such a letter, rewritten around the one that is nearest to `end`. "Before"
  // is on the side of that end.
  ExprId around(ExprId expr, const LetterTest& wanted, End end, const Around& images);
  // What lies between any such letter and `end`, read towards that end.
  ExprId beyond(ExprId expr, const LetterTest& wanted, End end);
  // The same words, with a plain star for whatever comes to one. That spares derivatives much work.
  ExprId simplified(ExprId expr);
  // One of the letters.
  ExprId any_of(ExprId expr);
  // As many of the same letters, in any order.
  ExprId shuffled(ExprId expr);
  // Alternatives whose halves are independent of each other.
  std::vector<Halves> separate(ExprId expr, const LetterTest& picked);

  // The number of distinct subexpressions.
  [[nodiscard]] std::size_t size_of(ExprId expr) const;
  // {0, 0} for kNothing.
  Bounds count(ExprId expr, const LetterTest& counted);
  [[nodiscard]] bool mentions(ExprId expr, const LetterTest& wanted) const;
  // Those that can stand at that end of a word.
  std::vector<LetterId> outermost_letters(ExprId expr, End end);
  // Whether some word has an `earlier` letter before a `later` one.
  bool can_precede(ExprId expr, const LetterTest& earlier, const LetterTest& later);

 private:
  Budget& budget_;
};

}  // namespace hedge::xslt
