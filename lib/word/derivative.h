// Derivatives: what remains of an expression after one letter (Brzozowski, 1964; Antimirov, 1996).
// They turn a store of expressions into an automaton whose states are built when first reached.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "base/budget.h"
#include "word/expression.h"

namespace hedge::word {

// The letters that one symbol of the input may be read as.
struct LetterFilter {
  std::function<bool(LetterId)> accepts;  // Empty accepts every letter that meets `signature`.
  Signature signature = kAnySignature;    // Must meet every accepted letter's signature.

  // `letters` must be sorted and outlive the filter.
  static LetterFilter among(std::span<const LetterId> letters);
  static LetterFilter only(LetterId letter);
};

struct Step {
  LetterId letter;
  ExprId rest;

  bool operator==(const Step&) const = default;
  bool operator<(const Step& other) const {
    return letter != other.letter ? letter < other.letter : rest < other.rest;
  }
};

// Nothing is cached from call to call: that is for the caller, who knows its alphabet.
class Derivatives {
 public:
  Derivatives(Expressions& store, Budget& budget) : store_(store), budget_(budget) {}

  // Every way to read a first letter that passes `filter`, in one sweep, sorted and distinct.
  std::vector<Step> steps(ExprId expr, const LetterFilter& filter = {});
  // The letters that a word can start with, sorted.
  std::vector<LetterId> first_letters(ExprId expr, const LetterFilter& filter = {});

  // What remains after any letter that passes `filter`; kNothing if none can come first.
  ExprId derive(ExprId expr, const LetterFilter& filter);
  // What remains when such a letter is taken from anywhere in the word: for letters whose order
  // does not count. Under a repetition they must not share a round with letters whose order does.
  ExprId derive_anywhere(ExprId expr, const LetterFilter& filter);

  // A choice of `options`. Those that differ only in counters are merged, or dropped if another
  // includes them, which keeps the states of nested counters small.
  ExprId unite(std::vector<ExprId> options);

 private:
  enum class Place : std::uint8_t { kFirst, kAnywhere };
  class Sweep;

  std::vector<Step> sweep(ExprId expr, const LetterFilter& filter, Place place);
  ExprId unite_rests(const std::vector<Step>& steps);

  Expressions& store_;
  Budget& budget_;
  IdVector<ExprId, std::uint64_t> barren_in_sweep_;
  std::uint64_t sweep_count_ = 0;
};

// Copies expressions with their letters replaced, within one store or into another. Results are
// remembered, so one object can rewrite many expressions that share parts.
class Substitution {
 public:
  using Replace = std::function<ExprId(LetterId)>;

  // `replace` gives an expression of `target`.
  Substitution(const Expressions& source, Expressions& target, Replace replace)
      : source_(source), target_(target), replace_(std::move(replace)) {}
  // Within one store; letters that do not meet `affected` stay as they are.
  Substitution(Expressions& store, Signature affected, Replace replace)
      : source_(store), target_(store), replace_(std::move(replace)), affected_(affected) {}

  ExprId operator()(ExprId expr);

 private:
  using DoneId = Id<struct DoneTag>;

  ExprId rebuild(ExprId expr);

  const Expressions& source_;
  Expressions& target_;
  Replace replace_;
  Signature affected_ = kAnySignature;
  Interner<DoneId, ExprId> done_;
  IdVector<DoneId, ExprId> results_;
};

}  // namespace hedge::word
