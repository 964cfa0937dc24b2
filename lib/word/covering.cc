#include "word/covering.h"

#include <algorithm>

#include "word/occurrences.h"

namespace hedge::word {

bool Covering::covers(ExprId larger, ExprId smaller) {
  if (larger == smaller || smaller == kNothing) return true;
  if (store_.nullable(smaller) && !store_.nullable(larger)) return false;
  if (smaller == kEmptyWord) return true;
  if ((store_.signature(smaller) & ~store_.signature(larger)) != 0) return false;
  const std::span<const ExprId> options = store_.operands(larger);
  if (store_.op(larger) == Op::kChoice &&
      std::binary_search(options.begin(), options.end(), smaller)) {
    return true;
  }
  if (store_.op(larger) == Op::kLetter && store_.op(smaller) == Op::kLetter) return false;
  const Pair pair{larger, smaller};
  if (const auto known = verdicts_.find(pair); known != verdicts_.end()) return known->second;
  budget_.tick();
  const bool verdict = compare_shapes(larger, smaller);
  return verdicts_[pair] = verdict;
}

bool Covering::compare_shapes(ExprId larger, ExprId smaller) {
  const std::span<const ExprId> wide = store_.operands(larger);
  const std::span<const ExprId> narrow = store_.operands(smaller);
  if (store_.op(smaller) == Op::kChoice) {
    return std::all_of(narrow.begin(), narrow.end(),
                       [&](ExprId option) { return covers(larger, option); });
  }
  if (store_.op(smaller) == Op::kRepeat && store_.bounds(smaller).max == 1) {
    return covers(larger, narrow[0]);
  }
  switch (store_.op(larger)) {
    case Op::kChoice:
      return std::any_of(wide.begin(), wide.end(),
                         [&](ExprId option) { return covers(option, smaller); });
    case Op::kRepeat: return covers_with_repetition(larger, smaller);
    case Op::kSequence: return covers_with_sequence(larger, smaller);
    case Op::kInterleave: return covers_with_interleave(larger, smaller);
    default: return false;
  }
}

bool Covering::covers_with_repetition(ExprId larger, ExprId smaller) {
  const ExprId body = store_.body(larger);
  const Bounds allowed = store_.bounds(larger);
  if (allowed.min <= 1 && allowed.max == kUnbounded) {
    const std::vector<LetterId> letters = store_.letters(smaller);
    if (std::all_of(letters.begin(), letters.end(),
                    [&](LetterId letter) { return covers(body, store_.letter(letter)); })) {
      return true;
    }
  }
  const std::optional<Bounds> needed = rounds_needed(body, smaller);
  return needed && allowed.includes(*needed) &&
         (needed->max != kLargestCount || allowed.max == kUnbounded);
}

std::optional<Bounds> Covering::rounds_needed(ExprId body, ExprId expr) {
  if (covers(body, expr)) return Bounds{1, 1};
  const Op op = store_.op(expr);
  if (op == Op::kLetter || op == Op::kInterleave) return std::nullopt;
  const Pair pair{body, expr};
  if (const auto known = rounds_.find(pair); known != rounds_.end()) return known->second;
  std::vector<Bounds> of_parts;
  for (const ExprId part : store_.parts(expr)) {
    const std::optional<Bounds> own = rounds_needed(body, part);
    if (!own) return rounds_[pair] = std::nullopt;
    of_parts.push_back(*own);
  }
  return rounds_[pair] = combine_counts(store_, expr, of_parts);
}

std::vector<ExprId> Covering::flat_items(ExprId expr) const {
  // Shared sequences can double the items with every level.
  constexpr std::size_t kMostUnfoldings = 10'000;
  std::vector<ExprId> items;
  std::vector<ExprId> pending{expr};
  while (!pending.empty()) {
    const ExprId next = pending.back();
    pending.pop_back();
    if (store_.op(next) == Op::kSequence && items.size() < kMostUnfoldings) {
      pending.push_back(store_.operands(next)[1]);
      pending.push_back(store_.operands(next)[0]);
    } else {
      items.push_back(next);
    }
  }
  return items;
}

// Each item of `larger` takes a run of the items of `smaller`.
bool Covering::covers_with_sequence(ExprId larger, ExprId smaller) {
  constexpr std::size_t kLongestRun = 8;
  const std::vector<ExprId> narrow = flat_items(smaller);
  std::vector<std::size_t> taken{0};
  for (const ExprId item : flat_items(larger)) {
    std::vector<std::size_t> next;
    for (const std::size_t from : taken) {
      budget_.tick();
      if (store_.nullable(item)) next.push_back(from);
      for (std::size_t to = from; to < std::min(narrow.size(), from + kLongestRun); ++to) {
        if ((store_.signature(narrow[to]) & ~store_.signature(item)) != 0) break;
        const ExprId run = store_.sequence(std::span(narrow).subspan(from, to + 1 - from));
        if (covers(item, run)) next.push_back(to + 1);
      }
    }
    std::sort(next.begin(), next.end());
    next.erase(std::unique(next.begin(), next.end()), next.end());
    taken = std::move(next);
  }
  return !taken.empty() && taken.back() == narrow.size();
}

// Each part of `smaller` takes a part of `larger` for itself.
bool Covering::covers_with_interleave(ExprId larger, ExprId smaller) {
  std::vector<ExprId> free = store_.parts(larger);
  for (const ExprId part :
       store_.op(smaller) == Op::kInterleave ? store_.parts(smaller) : flat_items(smaller)) {
    const auto match =
        std::find_if(free.begin(), free.end(), [&](ExprId wide) { return covers(wide, part); });
    if (match == free.end()) return false;
    free.erase(match);
  }
  return std::all_of(free.begin(), free.end(), [&](ExprId wide) { return store_.nullable(wide); });
}

}  // namespace hedge::word
