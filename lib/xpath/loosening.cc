#include "xpath/loosening.h"

#include <algorithm>

namespace hedge::xpath {

class Loosening::Rewriter {
 public:
  Rewriter(Alphabet& alphabet, Forms& forms, Side side)
      : alphabet_(alphabet), store_(alphabet.store()), forms_(forms), side_(side) {}

  ExprId rewrite(ExprId model) {
    if (!store_.has_counter(model) && !store_.has_interleave(model)) return model;
    if (const auto known = done_.find(model); known != done_.end()) return known->second;
    std::vector<ExprId> parts = store_.parts(model);
    for (ExprId& part : parts) part = rewrite(part);
    const word::Op op = store_.op(model);
    return done_[model] = op == word::Op::kRepeat ? repeat(parts.front(), store_.bounds(model))
                          : op == word::Op::kInterleave ? interleave(parts)
                                                        : store_.join(op, parts);
  }

 private:
  bool keeps(Count Sizes::*kind, Count size) {
    if (size <= forms_.kept.*kind) return true;
    forms_.least_changed.*kind = std::min(forms_.least_changed.*kind, size);
    return false;
  }

  ExprId repeat(ExprId body, word::Bounds bounds);
  ExprId interleave(const std::vector<ExprId>& parts);

  Alphabet& alphabet_;
  word::Expressions& store_;
  Forms& forms_;
  Side side_;
  std::map<ExprId, ExprId> done_;
};

ExprId Loosening::Rewriter::repeat(ExprId body, word::Bounds bounds) {
  constexpr Count kRoundsShown = 4;
  if (!keeps(&Sizes::other, bounds.min)) {
    return side_ == Side::kWider ? store_.repeat(body, {kRoundsShown, kUnbounded}) : word::kNothing;
  }
  if (bounds.max != kUnbounded && !keeps(&Sizes::maximum, bounds.max)) {
    bounds.max =
        side_ == Side::kWider ? kUnbounded : std::min(bounds.max, bounds.min + kRoundsShown);
  }
  return store_.repeat(body, bounds);
}

// The order of attributes never counts, and that of children only if the question can see it.
ExprId Loosening::Rewriter::interleave(const std::vector<ExprId>& parts) {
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
  if (width <= 1 || keeps(&Sizes::other, width < 64 ? Count{1} << (width - 1) : kLargestCount)) {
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

ExprId Loosening::apply(ExprId model, Side side) {
  Forms& forms = forms_[model];
  ExprId& form = side == Side::kWider ? forms.wider : forms.narrower;
  if (!form.valid()) form = Rewriter(alphabet_, forms, side).rewrite(model);
  return form;
}

// A word cannot exceed an upper bound that is no less than its length.
bool Loosening::is_exploited(ExprId model, std::span<const SymbolId> children) {
  const Sizes changed = forms_[model].least_changed;
  if (changed.maximum >= children.size() && changed.other == kUnbounded) return false;
  word::Derivatives derivatives(alphabet_.store(), alphabet_.budget());
  for (const SymbolId child : children) {
    model = derivatives.derive(
        model, {[&](word::LetterId letter) { return Alphabet::symbol_of(letter) == child; }});
  }
  return !alphabet_.store().nullable(model);
}

void Loosening::sharpen(ExprId model, std::size_t length) {
  Forms& forms = forms_[model];
  Sizes kept = forms.kept;
  if (forms.least_changed.maximum < length) {
    kept.maximum = length - 1;
  } else {
    kept.other = forms.least_changed.other;
    alphabet_.budget().require(Limit::kWitnessSize, kept.other);
  }
  forms = {kept};
}

}  // namespace hedge::xpath
