// Star-free languages, each with the shortest expression that it has been met with.
//
// A language is known by its minimal automaton, so equal languages have equal ids. Computing with
// these in place of expressions leaves out whatever has no effect, which keeps the results
// readable.
#pragma once

#include <tuple>
#include <unordered_map>

#include "first_order/expression.h"

namespace hedge::first_order {

using LanguageId = Id<struct LanguageTag>;

class Catalogue {
 public:
  static constexpr LanguageId kNoWord{0};
  static constexpr LanguageId kAllWords{1};
  static constexpr LanguageId kOnlyEmptyWord{2};

  Catalogue(const word::Alphabet& alphabet, Budget& budget);

  LanguageId letters(const word::Alphabet& letters);
  LanguageId complement(LanguageId operand) { return apply(Op::kComplement, operand, operand); }
  LanguageId unite(LanguageId left, LanguageId right) { return apply(Op::kUnion, left, right); }
  LanguageId intersect(LanguageId left, LanguageId right) {
    return apply(Op::kIntersection, left, right);
  }
  LanguageId concatenate(LanguageId first, LanguageId second, LanguageId third = kOnlyEmptyWord) {
    return apply(Op::kConcatenation, apply(Op::kConcatenation, first, second), third);
  }
  bool includes(LanguageId larger, LanguageId smaller) {
    return intersect(larger, smaller) == smaller;
  }

  [[nodiscard]] StarFree expression_of(LanguageId language) const {
    return {store_, entries_[language].expression};
  }

 private:
  struct Entry {
    word::Nfa automaton;
    ExprId expression;
  };

  LanguageId apply(Op op, LanguageId left, LanguageId right);
  word::Nfa automaton_of(Op op, const word::Nfa& left, const word::Nfa& right);
  LanguageId enter(const word::Nfa& nfa, ExprId expression);
  void offer(LanguageId language, ExprId expression);

  Expressions store_;
  Budget& budget_;
  Interner<LanguageId, std::vector<std::size_t>> fingerprints_;
  IdVector<LanguageId, Entry> entries_;
  std::unordered_map<std::tuple<Op, LanguageId, LanguageId>, LanguageId, Hash> results_;
};

}  // namespace hedge::first_order
