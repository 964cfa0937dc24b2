#include "xpath/loosening.h"

#include <algorithm>

namespace hedge::xpath {

ExprId Loosening::operator()(ExprId model) {
  if (!store_.has_counter(model) && !store_.has_interleave(model)) return model;
  if (const auto known = done_.find(model); known != done_.end()) return known->second;
  std::vector<ExprId> parts = store_.parts(model);
  for (ExprId& part : parts) part = (*this)(part);
  const word::Op op = store_.op(model);
  return done_[model] = op == word::Op::kRepeat       ? repeat(parts.front(), store_.bounds(model))
                        : op == word::Op::kInterleave ? interleave(parts)
                                                      : store_.join(op, parts);
}

bool Loosening::keeps(Count size) {
  if (size > precision_) next_precision_ = std::min(next_precision_, size);
  return size <= precision_;
}

ExprId Loosening::repeat(ExprId body, word::Bounds bounds) {
  // However great the precision, a counter that it does not reach stays cheap.
  constexpr Count kMostRoundsShown = 64;
  const Count shown = std::min(precision_, kMostRoundsShown);
  if (!keeps(bounds.min)) {
    return side_ == Side::kWider ? store_.repeat(body, {shown, kUnbounded}) : word::kNothing;
  }
  if (bounds.max != kUnbounded && !keeps(bounds.max)) {
    bounds.max = side_ == Side::kWider ? kUnbounded : std::min(bounds.max, bounds.min + shown);
  }
  return store_.repeat(body, bounds);
}

// The order of attributes never counts, and that of children only if the question can see it.
ExprId Loosening::interleave(const std::vector<ExprId>& parts) {
  constexpr word::Signature kChildLetters = schema::kElementLetters | schema::kTextLetters;
  const auto is_mentioned = [&](word::LetterId letter) {
    return alphabet_.is_mentioned(Alphabet::symbol_of(letter));
  };
  std::vector<ExprId> in_order;
  std::vector<ExprId> mixed;
  std::vector<ExprId> unmentioned;
  for (const ExprId part : parts) {
    if (!alphabet_.interests().sees_order || (store_.signature(part) & kChildLetters) == 0) {
      in_order.push_back(part);
      continue;
    }
    const std::vector<word::LetterId> elements = store_.letters(part, schema::kElementLetters);
    const bool matters =
        elements.empty() || std::any_of(elements.begin(), elements.end(), is_mentioned);
    (matters ? mixed : unmentioned).push_back(part);
  }
  const std::size_t width = unmentioned.size();
  if (width <= 1 || keeps(width < 64 ? Count{1} << (width - 1) : kLargestCount)) {
    mixed.insert(mixed.end(), unmentioned.begin(), unmentioned.end());
  } else if (side_ == Side::kWider) {
    std::vector<ExprId> letters;
    for (const word::LetterId letter : store_.letters(store_.sequence(unmentioned))) {
      letters.push_back(store_.letter(letter));
    }
    mixed.push_back(store_.star(store_.choice(letters)));
  } else {
    // Between them, these two orders have any two parts either way round.
    const ExprId forwards = store_.sequence(unmentioned);
    std::reverse(unmentioned.begin(), unmentioned.end());
    mixed.push_back(store_.choice(forwards, store_.sequence(unmentioned)));
  }
  in_order.push_back(store_.interleave(mixed));
  return store_.sequence(in_order);
}

}  // namespace hedge::xpath
