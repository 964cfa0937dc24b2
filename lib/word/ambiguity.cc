#include "word/ambiguity.h"

#include <algorithm>
#include <limits>
#include <unordered_map>

namespace hedge::word {
namespace {

using Letters = std::vector<LetterId>;

constexpr long double kEndless = std::numeric_limits<long double>::infinity();

void append(Letters& to, const Letters& more) { to.insert(to.end(), more.begin(), more.end()); }

struct Summary {
  Letters first;
  Letters after_end;  // Those that can prolong a complete word.
  // The largest ratio between the numbers of rounds that one word can be cut into.
  long double flexibility = 1;
};

// Letters that can all come next.
class Rivals {
 public:
  explicit Rivals(const LetterOverlap& letters) : overlap_(letters) {}

  void add(const Letters& letters) {
    append(all_, letters);
    for (const LetterId letter : letters) {
      const SymbolId symbol = overlap_.symbol_of(letter);
      (symbol.valid() ? by_symbol_[symbol] : wide_).push_back(letter);
    }
  }

  void clear() {
    all_.clear();
    wide_.clear();
    by_symbol_ = {};
  }

  [[nodiscard]] std::optional<LetterId> rival_of(LetterId letter) const {
    const SymbolId symbol = overlap_.symbol_of(letter);
    if (const auto same = by_symbol_.find(symbol); same != by_symbol_.end()) {
      for (const LetterId other : same->second) {
        if (other != letter) return other;
      }
    }
    for (const LetterId other : symbol.valid() ? wide_ : all_) {
      if (other != letter && overlap_.overlap(other, letter)) return other;
    }
    return std::nullopt;
  }

 private:
  const LetterOverlap& overlap_;
  Letters all_;
  Letters wide_;
  std::unordered_map<SymbolId, Letters> by_symbol_;
};

class AmbiguitySearch {
 public:
  AmbiguitySearch(const Expressions& store, const LetterOverlap& letters, Budget& budget)
      : store_(store), letters_(letters), budget_(budget) {}

  std::optional<Ambiguity> run(ExprId expr) {
    summarise(expr, 1);
    return found_;
  }

 private:
  // `rounds` is how often words of `expr` can follow each other with nothing between them.
  Summary summarise(ExprId expr, long double rounds) {
    budget_.tick();
    if (found_) return {};
    Summary summary;
    switch (store_.op(expr)) {
      case Op::kLetter: summary.first = {store_.letter_of(expr)}; break;
      case Op::kSequence: summary = of_sequence(store_.items(expr), rounds); break;
      case Op::kRepeat: summary = of_repetition(expr, rounds); break;
      default: summary = of_unordered(expr, rounds);
    }
    if (store_.nullable(expr)) summary.flexibility = kEndless;
    return summary;
  }

  Summary of_sequence(const std::vector<ExprId>& items, long double rounds) {
    const auto required = std::count_if(items.begin(), items.end(),
                                        [&](ExprId item) { return !store_.nullable(item); });
    Summary whole;
    Rivals next(letters_);
    bool at_start = true;
    for (const ExprId item : items) {
      const bool nullable = store_.nullable(item);
      const bool can_stand_alone = required == (nullable ? 0 : 1);
      const Summary part = summarise(item, can_stand_alone ? rounds : 1);
      check(next, part.first);
      if (at_start) append(whole.first, part.first);
      if (can_stand_alone) whole.flexibility = part.flexibility;
      if (nullable) {
        next.add(part.first);
        append(whole.after_end, part.first);
      } else {
        at_start = false;
        next.clear();
        whole.after_end.clear();
      }
      next.add(part.after_end);
      append(whole.after_end, part.after_end);
    }
    return whole;
  }

  Summary of_unordered(ExprId expr, long double rounds) {
    const bool is_choice = store_.op(expr) == Op::kChoice;
    Summary whole;
    Rivals rivals(letters_);
    for (const ExprId operand : store_.operands(expr)) {
      const Summary part = summarise(operand, is_choice ? rounds : 1);
      const Letters exposed = is_choice ? part.first : store_.letters(operand);
      check(rivals, exposed);
      rivals.add(exposed);
      append(whole.first, part.first);
      append(whole.after_end, part.after_end);
      if (is_choice) whole.flexibility = std::max(whole.flexibility, part.flexibility);
      if (!is_choice && store_.nullable(operand)) append(whole.after_end, part.first);
    }
    return whole;
  }

  Summary of_repetition(ExprId expr, long double rounds) {
    const Bounds bounds = store_.bounds(expr);
    const long double most = bounds.max == kUnbounded ? kEndless : bounds.max;
    rounds *= most;
    Summary summary = summarise(store_.body(expr), rounds);
    if (bounds.max > 1) {
      Rivals prolonging(letters_);
      prolonging.add(summary.after_end);
      check(prolonging, summary.first);
      // Even a fixed count leaves a choice if `rounds` words can also be read as one fewer.
      constexpr long double kRounding = 1e-15L;
      const bool miscountable =
          summary.flexibility > 1 && (summary.flexibility - 1) * (rounds - 1) >= 1 - kRounding;
      if (bounds.min < bounds.max || miscountable) append(summary.after_end, summary.first);
    }
    if (bounds.min > 0) summary.flexibility *= most / static_cast<long double>(bounds.min);
    return summary;
  }

  void check(const Rivals& rivals, const Letters& newcomers) {
    for (const LetterId letter : newcomers) {
      if (found_) return;
      budget_.tick();
      if (const auto rival = rivals.rival_of(letter)) found_ = Ambiguity{*rival, letter};
    }
  }

  const Expressions& store_;
  const LetterOverlap& letters_;
  Budget& budget_;
  std::optional<Ambiguity> found_;
};

}  // namespace

std::optional<Ambiguity> find_ambiguity(const Expressions& store, ExprId expr,
                                        const LetterOverlap& letters, Budget& budget) {
  return AmbiguitySearch(store, letters, budget).run(expr);
}

}  // namespace hedge::word
