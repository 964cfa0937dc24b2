// The cheapest words of expressions, optionally through one or two marked letters.
//
// A letter may have a definition, an expression that says what it holds in turn. A word is then one
// level of a tree, and the same search finds smallest trees. Counters are multiplied, not unrolled.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "base/budget.h"
#include "base/horn.h"
#include "word/expression.h"

namespace hedge::word {

// A set of the two marks. A word has both if two different occurrences in it have one each.
enum class Marks : std::uint8_t { kNone, kFirst, kSecond, kBoth };

constexpr Marks operator|(Marks left, Marks right) {
  return static_cast<Marks>(static_cast<unsigned>(left) | static_cast<unsigned>(right));
}

enum class MarkOrder : std::uint8_t { kEither, kFirstThenSecond };

struct LetterTerms {
  Count cost = 1;  // kUnbounded bans the letter.
  Marks marks = Marks::kNone;
  ExprId definition = kEmptyWord;
};

struct WordQuery {
  std::function<LetterTerms(LetterId)> terms;  // Asked once a letter; it may add to the store.
  Marks marks = Marks::kNone;                  // The most that will be asked for.
  MarkOrder order = MarkOrder::kEither;
};

class CheapestWords {
 public:
  struct Item {
    LetterId letter;
    Marks own;     // The mark that this occurrence supplies itself.
    Marks inside;  // Those that the word of its definition must supply.
  };

  // Solves for `roots` and all that they use.
  CheapestWords(const Expressions& store, std::span<const ExprId> roots, const WordQuery& query,
                Budget& budget);

  // kUnbounded if there is no such word.
  [[nodiscard]] Count cost(ExprId expr, Marks marks = Marks::kNone) const;
  // The word must exist. Throws LimitReached if it is longer than a witness may be.
  [[nodiscard]] std::vector<Item> word(ExprId expr, Marks marks = Marks::kNone) const;

 private:
  // One atom for each set of marks, standing for an expression or for some operands of one.
  using GroupId = Id<struct GroupTag>;
  class Encoder;

  [[nodiscard]] AtomId atom(GroupId group, Marks marks) const {
    return AtomId(group.index() * width_ + static_cast<std::size_t>(marks));
  }
  [[nodiscard]] Marks marks_of(AtomId atom) const {
    return static_cast<Marks>(atom.index() % width_);
  }

  const Expressions& store_;
  Budget& budget_;
  std::size_t width_;
  Interner<GroupId, std::pair<ExprId, std::size_t>> groups_;
  HornSystem system_;
  HornSystem::Solution solution_;
};

struct LetterCost {
  LetterId letter;
  Count cost;
};

// For each letter of `expr`, the cost of the other letters of the cheapest word that has it.
std::vector<LetterCost> costs_around(const Expressions& store, ExprId expr,
                                     const std::function<Count(LetterId)>& cost, Budget& budget);

}  // namespace hedge::word
