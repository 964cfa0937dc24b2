// Star-free expressions: made from letters by concatenation and the Boolean operations.
//
// They live in a store that keeps one copy of each, so an expression may be far smaller than its
// text. That text is in the syntax of `.re` files, where `~[]` is every word.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/diagnostic.h"
#include "word/automaton.h"

namespace hedge::first_order {

using ExprId = Id<struct ExprTag>;

// These have the same ids in every store.
inline constexpr ExprId kNothing{0};
inline constexpr ExprId kEverything{1};
inline constexpr ExprId kEmptyWord{2};

enum class Op : std::uint8_t {
  kLetters,  // Any one of them.
  kComplement,
  kUnion,  // These two have two or more operands. From here on, a later one binds tighter.
  kIntersection,
  kConcatenation,  // Of two or more operands, or of none for the empty word.
};

struct Expression {
  Op op = Op::kLetters;
  std::vector<ExprId> operands;
  word::Alphabet letters;

  bool operator==(const Expression&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(operands, letters, op); }
};

// The makers drop neutral operands and double complements, and flatten chains of one operator.
// Making an expression invalidates references into the store.
class Expressions {
 public:
  // Complements are taken within the words over `alphabet`.
  explicit Expressions(word::Alphabet alphabet);

  ExprId letters(word::Alphabet letters) { return add({Op::kLetters, {}, std::move(letters)}); }
  ExprId complement(ExprId operand);
  // A union, intersection or concatenation of any number of operands.
  ExprId join(Op op, const std::vector<ExprId>& operands);

  [[nodiscard]] const word::Alphabet& alphabet() const { return alphabet_; }
  [[nodiscard]] const Expression& operator[](ExprId expr) const { return expressions_[expr]; }
  [[nodiscard]] bool nullable(ExprId expr) const { return measures_[expr].nullable; }
  // The operators and operands in its text.
  [[nodiscard]] Count length(ExprId expr) const { return measures_[expr].length; }

 private:
  struct Measures {
    bool nullable;
    Count length;
  };

  ExprId add(Expression expression);

  word::Alphabet alphabet_;
  Interner<ExprId, Expression> expressions_;
  IdVector<ExprId, Measures> measures_;
};

// An expression with the store that it lives in.
struct StarFree {
  Expressions store;
  ExprId root;
};

// Reads a `.re` file. Bounded repetitions, and stars on letters as in `[ab]*`, are abbreviations.
// Nothing if there is any other star. Throws SyntaxError.
[[nodiscard]] std::optional<StarFree> read_expression(std::string_view text, const SourceName& file,
                                                      word::LetterNames& names, Budget& budget);

// A `.re` file. Shared parts are written out, so the text counts against the limit on witnesses.
[[nodiscard]] std::string to_string(const StarFree& expression, const word::LetterNames& names,
                                    Budget& budget);

}  // namespace hedge::first_order
