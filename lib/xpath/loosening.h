// Content models with small automata, in place of those whose counters or interleaves would unroll
// into large ones. Wider models can prove that there is no document, and narrower ones can find
// one. A model is made more exact only when a document has exploited its looseness.
#pragma once

#include <map>
#include <span>

#include "xpath/alphabet.h"

namespace hedge::xpath {

enum class Side : std::uint8_t { kWider, kNarrower };

class Loosening {
 public:
  explicit Loosening(Alphabet& alphabet) : alphabet_(alphabet) {}

  ExprId apply(ExprId model, Side side);

  // Whether `children`, a word of the wider form of `model`, is none of the model itself.
  bool is_exploited(ExprId model, std::span<const SymbolId> children);
  // Makes both forms more exact, after a word of `length` has exploited the wider. Throws
  // LimitReached if that means unrolling more than a witness may hold.
  void sharpen(ExprId model, std::size_t length);

 private:
  class Rewriter;

  // The numbers of states that constructs may unroll into.
  struct Sizes {
    Count maximum;  // An upper bound.
    Count other;    // A lower bound, or an interleave.
  };
  struct Forms {
    Sizes kept{2, 16};
    Sizes least_changed{kUnbounded, kUnbounded};
    ExprId wider;
    ExprId narrower;
  };

  Alphabet& alphabet_;
  std::map<ExprId, Forms> forms_;
};

}  // namespace hedge::xpath
