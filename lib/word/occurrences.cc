#include "word/occurrences.h"

#include <algorithm>

namespace hedge::word {

Bounds combine_counts(const Expressions& store, ExprId expr, std::span<const Bounds> of_parts) {
  if (store.op(expr) == Op::kRepeat) return of_parts.front() * store.bounds(expr);
  Bounds total = of_parts.front();
  for (const Bounds own : of_parts.subspan(1)) {
    total = store.op(expr) == Op::kChoice
                ? Bounds{std::min(total.min, own.min), std::max(total.max, own.max)}
                : total + own;
  }
  return total;
}

Bounds Occurrences::range(ExprId expr) {
  if ((store_.signature(expr) & counted_.signature) == 0) return {0, 0};
  if (store_.op(expr) == Op::kLetter) {
    const bool counts = !counted_.accepts || counted_.accepts(store_.letter_of(expr));
    return counts ? Bounds{1, 1} : Bounds{0, 0};
  }
  if (const auto known = ranges_.find(expr); known != ranges_.end()) return known->second;
  std::vector<Bounds> of_parts;
  for (const ExprId part : store_.parts(expr)) of_parts.push_back(range(part));
  return ranges_[expr] = combine_counts(store_, expr, of_parts);
}

ExprId Occurrences::with_fewest(ExprId expr) {
  const Bounds whole = range(expr);
  if (whole.min == whole.max) return expr;
  if (const auto known = fewest_.find(expr); known != fewest_.end()) return known->second;
  const Op op = store_.op(expr);
  std::vector<ExprId> parts = store_.parts(expr);
  for (ExprId& part : parts) {
    part = op == Op::kChoice && range(part).min > whole.min ? kNothing : with_fewest(part);
  }
  const Count rounds = store_.bounds(expr).min;
  return fewest_[expr] =
             op == Op::kRepeat ? store_.repeat(parts[0], {rounds, rounds}) : store_.join(op, parts);
}

ExprId Occurrences::with_at_least(ExprId expr, Count count) {
  const Bounds whole = range(expr);
  if (count <= whole.min) return with_fewest(expr);
  const Op op = store_.op(expr);
  std::vector<ExprId> parts = store_.parts(expr);
  if (op == Op::kRepeat) {
    // Rounds are cheaper than crowding: use as many as needed, each as light as it can be.
    const Bounds allowed = store_.bounds(expr);
    const Count most_rounds = std::min(allowed.max, count);
    const Count each = std::max((count - 1) / most_rounds + 1, range(parts[0]).min);
    const Count rounds = (count - 1) / each + 1;
    const Count padding = allowed.min - std::min(allowed.min, rounds);
    return store_.sequence(store_.repeat(with_at_least(parts[0], each), {rounds, rounds}),
                           store_.repeat(with_fewest(parts[0]), {padding, padding}));
  }
  if (op == Op::kChoice) {
    const auto excess = [&](ExprId option) {
      return range(option).max < count ? kUnbounded : std::max(range(option).min, count) - count;
    };
    return with_at_least(
        *std::min_element(parts.begin(), parts.end(),
                          [&](ExprId one, ExprId other) { return excess(one) < excess(other); }),
        count);
  }
  Count lacking = count - whole.min;
  for (ExprId& part : parts) {
    const Bounds own = range(part);
    const Count more = std::min(lacking, own.max - own.min);
    part = with_at_least(part, own.min + more);
    lacking -= more;
  }
  return store_.join(op, parts);
}

}  // namespace hedge::word
