#include "word/derivative.h"

#include <algorithm>
#include <optional>

namespace hedge::word {
namespace {

Bounds after_one_round(Bounds bounds) {
  return {bounds.min == 0 ? 0 : bounds.min - 1,
          bounds.max == kUnbounded ? kUnbounded : bounds.max - 1};
}

// Compares and merges expressions of one shape that differ in the bounds of their repetitions.
class CounterAlgebra {
 public:
  explicit CounterAlgebra(Expressions& store) : store_(store) {}

  // The union as a single expression of the same shape, if there is one.
  std::optional<ExprId> merge(ExprId left, ExprId right) {
    if (includes(left, right)) return left;
    if (includes(right, left)) return right;
    if (store_.op(left) == Op::kSequence && store_.op(right) == Op::kSequence) {
      return merge_sequences(store_.items(left), store_.items(right));
    }
    const auto [left_body, low] = as_repetition(left);
    const auto [right_body, high] = as_repetition(right);
    if (left_body != right_body || low.min > add_counts(high.max, 1) ||
        high.min > add_counts(low.max, 1)) {
      return std::nullopt;
    }
    return store_.repeat(left_body, {std::min(low.min, high.min), std::max(low.max, high.max)});
  }

 private:
  [[nodiscard]] std::pair<ExprId, Bounds> as_repetition(ExprId expr) const {
    if (store_.op(expr) != Op::kRepeat) return {expr, {1, 1}};
    return {store_.body(expr), store_.bounds(expr)};
  }

  [[nodiscard]] bool includes(ExprId larger, ExprId smaller) const {
    while (larger != smaller && store_.op(larger) == Op::kSequence) {
      const std::span<const ExprId> wide = store_.operands(larger);
      const std::span<const ExprId> narrow = store_.operands(smaller);
      if (store_.op(smaller) == Op::kSequence && includes(wide[0], narrow[0])) {
        smaller = narrow[1];
      } else if (!store_.nullable(wide[0])) {
        return false;
      }
      larger = wide[1];
    }
    const auto [wide_body, wide] = as_repetition(larger);
    const auto [narrow_body, narrow] = as_repetition(smaller);
    return wide_body == narrow_body && wide.includes(narrow);
  }

  std::optional<ExprId> merge_sequences(std::vector<ExprId> left,
                                        const std::vector<ExprId>& right) {
    if (left.size() != right.size()) return std::nullopt;
    const auto [own, other] = std::mismatch(left.begin(), left.end(), right.begin());
    if (!std::equal(own + 1, left.end(), other + 1)) return std::nullopt;
    const std::optional<ExprId> merged = merge(*own, *other);
    if (!merged) return std::nullopt;
    *own = *merged;
    return store_.sequence(left);
  }

  Expressions& store_;
};

}  // namespace

LetterFilter LetterFilter::among(std::span<const LetterId> letters) {
  Signature signature = 0;
  for (const LetterId letter : letters) signature |= signature_of(letter);
  return {[letters](LetterId letter) {
            return std::binary_search(letters.begin(), letters.end(), letter);
          },
          signature};
}

LetterFilter LetterFilter::only(LetterId letter) {
  return {[letter](LetterId other) { return other == letter; }, signature_of(letter)};
}

// Gathers the steps of an operand, then wraps each one's rest in what surrounds that operand.
class Derivatives::Sweep {
 public:
  Sweep(Derivatives& owner, const LetterFilter& filter, Place place)
      : owner_(owner), store_(owner.store_), filter_(filter), place_(place) {}

  std::vector<Step> run(ExprId expr) && {
    gather(expr);
    std::sort(steps_.begin(), steps_.end());
    steps_.erase(std::unique(steps_.begin(), steps_.end()), steps_.end());
    return std::move(steps_);
  }

 private:
  // Shared operands can multiply the steps, so beyond this many they count as states.
  static constexpr std::size_t kFreeSteps = 1U << 16U;

  void gather(ExprId expr) {
    if ((store_.signature(expr) & filter_.signature) == 0) return;
    if (store_.op(expr) == Op::kLetter) {
      const LetterId letter = store_.letter_of(expr);
      if (!filter_.accepts || filter_.accepts(letter)) steps_.push_back({letter, kEmptyWord});
      if (steps_.size() > kFreeSteps) owner_.budget_.add_states();
      return;
    }
    if (owner_.barren_in_sweep_.grow_to(expr) == owner_.sweep_count_) return;
    owner_.budget_.tick();
    const std::size_t before = steps_.size();
    switch (store_.op(expr)) {
      case Op::kSequence: gather_sequence(expr); break;
      case Op::kInterleave: gather_interleave(store_.operands(expr)); break;
      case Op::kRepeat: gather_repetition(store_.body(expr), store_.bounds(expr)); break;
      default:
        for (const ExprId option : store_.operands(expr)) gather(option);
    }
    if (steps_.size() == before) owner_.barren_in_sweep_[expr] = owner_.sweep_count_;
  }

  template <class Surround>
  void gather_in(ExprId operand, Surround surround) {
    const std::size_t first = steps_.size();
    gather(operand);
    ExprId last_rest;
    ExprId last_result;
    for (Step& step : std::span(steps_).subspan(first)) {
      if (step.rest != last_rest) last_result = surround(last_rest = step.rest);
      step.rest = last_result;
    }
  }

  void gather_sequence(ExprId expr) {
    std::vector<ExprId> passed;
    while ((store_.signature(expr) & filter_.signature) != 0) {
      const bool is_last = store_.op(expr) != Op::kSequence;
      const ExprId head = is_last ? expr : store_.operands(expr)[0];
      const ExprId tail = is_last ? kEmptyWord : store_.operands(expr)[1];
      gather_in(head, [&](ExprId rest) {
        ExprId whole = store_.sequence(rest, tail);
        for (auto item = passed.rbegin(); item != passed.rend(); ++item) {
          whole = store_.sequence(*item, whole);
        }
        return whole;
      });
      if (place_ == Place::kAnywhere) {
        passed.push_back(head);
      } else if (!store_.nullable(head)) {
        return;
      }
      expr = tail;
    }
  }

  void gather_repetition(ExprId body, Bounds bounds) {
    gather_in(body, [&](ExprId rest) {
      // An unordered letter is a whole round, so what may follow it is more rounds. Keeping them
      // apart would pile up a copy for every letter taken.
      const bool is_absorbed =
          place_ == Place::kAnywhere && bounds.max == kUnbounded && store_.nullable(rest);
      return store_.sequence(is_absorbed ? kEmptyWord : rest,
                             store_.repeat(body, after_one_round(bounds)));
    });
  }

  void gather_interleave(std::span<const ExprId> parts) {
    for (std::size_t at = 0; at < parts.size(); ++at) {
      if (at > 0 && parts[at] == parts[at - 1]) continue;
      gather_in(parts[at], [&](ExprId rest) {
        std::vector<ExprId> changed(parts.begin(), parts.end());
        changed[at] = rest;
        return store_.interleave(changed);
      });
    }
  }

  Derivatives& owner_;
  Expressions& store_;
  const LetterFilter& filter_;
  Place place_;
  std::vector<Step> steps_;
};

std::vector<Step> Derivatives::sweep(ExprId expr, const LetterFilter& filter, Place place) {
  ++sweep_count_;
  return Sweep(*this, filter, place).run(expr);
}

std::vector<Step> Derivatives::steps(ExprId expr, const LetterFilter& filter) {
  return sweep(expr, filter, Place::kFirst);
}

std::vector<LetterId> Derivatives::first_letters(ExprId expr, const LetterFilter& filter) {
  // The filter sees every first letter; refusing them all spares building the rests.
  std::vector<LetterId> letters;
  steps(expr, {[&](LetterId letter) {
                 if (!filter.accepts || filter.accepts(letter)) letters.push_back(letter);
                 return false;
               },
               filter.signature});
  std::sort(letters.begin(), letters.end());
  letters.erase(std::unique(letters.begin(), letters.end()), letters.end());
  return letters;
}

ExprId Derivatives::derive(ExprId expr, const LetterFilter& filter) {
  return unite_rests(sweep(expr, filter, Place::kFirst));
}

ExprId Derivatives::derive_anywhere(ExprId expr, const LetterFilter& filter) {
  return unite_rests(sweep(expr, filter, Place::kAnywhere));
}

ExprId Derivatives::unite_rests(const std::vector<Step>& steps) {
  if (steps.size() == 1) return steps.front().rest;
  std::vector<ExprId> rests;
  rests.reserve(steps.size());
  for (const Step& step : steps) rests.push_back(step.rest);
  return unite(std::move(rests));
}

ExprId Derivatives::unite(std::vector<ExprId> options) {
  if (options.size() == 1) return options.front();
  if (std::none_of(options.begin(), options.end(),
                   [&](ExprId option) { return store_.has_counter(option); })) {
    return store_.choice(options);
  }
  std::sort(options.begin(), options.end());
  CounterAlgebra algebra(store_);
  std::vector<ExprId> kept;
  for (ExprId option : options) {
    std::erase_if(kept, [&](ExprId other) {
      budget_.tick();
      const std::optional<ExprId> merged = algebra.merge(option, other);
      option = merged.value_or(option);
      return merged.has_value();
    });
    kept.push_back(option);
  }
  return store_.choice(kept);
}

ExprId Substitution::operator()(ExprId expr) {
  if ((source_.signature(expr) & affected_) == 0) return expr;
  if (const DoneId known = done_.find(expr); known.valid()) return results_[known];
  const ExprId result = rebuild(expr);
  done_.intern(expr);
  results_.add(result);
  return result;
}

ExprId Substitution::rebuild(ExprId expr) {
  const Op op = source_.op(expr);
  if (op == Op::kLetter) return replace_(source_.letter_of(expr));
  if (op == Op::kRepeat) return target_.repeat((*this)(source_.body(expr)), source_.bounds(expr));
  std::vector<ExprId> parts = source_.parts(expr);
  for (ExprId& part : parts) part = (*this)(part);
  return target_.join(op, parts);
}

}  // namespace hedge::word
