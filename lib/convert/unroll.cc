#include "convert/unroll.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "word/operations.h"

namespace hedge::convert {
namespace {

using schema::NameClass;
using word::ExprId;
using word::Op;

// By doubling; the halves are one expression.
ExprId exactly(word::Expressions& store, ExprId body, Count times) {
  if (times == 0) return word::kEmptyWord;
  const ExprId half = exactly(store, body, times / 2);
  return store.sequence(times % 2 == 1 ? body : word::kEmptyWord, store.sequence(half, half));
}

// The largest power of two comes first. A validator then has one way to read a prefix for each
// binary digit of `times`, where `a?, a?, ...` would leave it one for each `a`.
ExprId at_most(word::Expressions& store, ExprId body, Count times) {
  constexpr Count kMostNested = 15;
  if (times == 0) return word::kEmptyWord;
  if (times <= kMostNested) {
    return store.optional(store.sequence(body, at_most(store, body, times - 1)));
  }
  const Count power = std::bit_floor(times);
  const ExprId block = exactly(store, body, power);
  const ExprId fewer = at_most(store, body, power - 1);
  if (times - power == power - 1) return store.sequence(store.optional(block), fewer);
  return store.choice(store.sequence(block, at_most(store, body, times - power)), fewer);
}

}  // namespace

ExprId unroll(word::Expressions& store, ExprId body, word::Bounds bounds, Count weight,
              const SourcePosition& position, Losses& losses) {
  const auto is_too_many = [&](Count times) {
    return times > 1 && times != kUnbounded && multiply_counts(times, weight) > kMostUnrolled;
  };
  if (is_too_many(bounds.min) || is_too_many(bounds.max)) {
    const word::Bounds wider{is_too_many(bounds.min) ? 1 : bounds.min, kUnbounded};
    losses.warn(position, "counter-widened",
                fmt::format("a repetition of {} to {} times is too long to write out; the result "
                            "allows {} or more",
                            bounds.min,
                            bounds.max == kUnbounded ? "any number of" : std::to_string(bounds.max),
                            wider.min));
    bounds = wider;
  }
  if (bounds.max != kUnbounded) {
    return store.sequence(exactly(store, body, bounds.min),
                          at_most(store, body, bounds.max - bounds.min));
  }
  if (bounds.min == 0) return store.star(body);
  return store.sequence(exactly(store, body, bounds.min - 1), store.plus(body));
}

// The recursion is bounded by the store's limit on nesting.
ExprId ModelUnroller::rewrite(ExprId model, const SourcePosition& position) {
  if (!store_.has_counter(model) && !store_.has_interleave(model)) return model;
  if (!rewritten_.grow_to(model).valid()) {
    const ExprId result = rebuild(model, position);
    rewritten_[model] = result;
  }
  return rewritten_[model];
}

ExprId ModelUnroller::rebuild(ExprId model, const SourcePosition& position) {
  budget_.tick();
  const Op op = store_.op(model);
  const std::span<const ExprId> operands = store_.operands(model);
  std::vector<ExprId> parts =
      op == Op::kSequence ? store_.items(model) : std::vector(operands.begin(), operands.end());
  for (ExprId& part : parts) part = rewrite(part, position);
  switch (op) {
    case Op::kSequence: return store_.sequence(parts);
    case Op::kChoice: return store_.choice(parts);
    case Op::kInterleave: return interleave(parts, position);
    default:
      return unroll(store_, parts[0], store_.bounds(model), weight(parts[0]), position, losses_);
  }
}

ExprId ModelUnroller::interleave(const std::vector<ExprId>& parts, const SourcePosition& position) {
  const auto having = [&](word::Signature letters) {
    return [this, letters](ExprId part) { return (store_.signature(part) & letters) != 0; };
  };
  if (std::count_if(parts.begin(), parts.end(), having(schema::kTextLetters)) < 2 &&
      disjoint_names(parts)) {
    return store_.interleave(parts);
  }
  std::vector<ExprId> sorted = parts;
  const auto attributes = std::stable_partition(
      sorted.begin(), sorted.end(), having(schema::kElementLetters | schema::kTextLetters));
  ExprId children = store_.interleave(std::span(sorted.begin(), attributes));
  if (having(schema::kAttributeLetters)(children)) {
    losses_.warn(position, "interleave-widened",
                 "the operands of an interleave compete for a child and depend on attributes; the "
                 "result allows those children and attributes in any number and order");
    std::vector<ExprId> letters;
    for (const word::LetterId letter : store_.letters(children)) {
      letters.push_back(store_.letter(letter));
    }
    children = store_.star(store_.choice(letters));
  } else {
    const word::Nfa automaton = word::to_automaton(store_, children, budget_);
    children = word::to_expression(word::minimize(automaton, budget_), store_, budget_);
  }
  return store_.sequence(store_.interleave(std::span(attributes, sorted.end())), children);
}

std::optional<NameClass> ModelUnroller::disjoint_names(std::span<const ExprId> parts) const {
  if (parts.size() > 1) {
    const std::optional<NameClass> left = disjoint_names(parts.first(parts.size() / 2));
    const std::optional<NameClass> right = disjoint_names(parts.subspan(parts.size() / 2));
    if (!left || !right || left->overlaps(*right)) return std::nullopt;
    return *left | *right;
  }
  std::vector<ExpandedName> listed;
  NameClass wildcards;
  for (const word::LetterId letter : store_.letters(parts.front(), schema::kElementLetters)) {
    const NameClass& names = schema_.elements[schema::element_of(letter)].names;
    if (names.is_finite()) {
      listed.insert(listed.end(), names.listed_names().begin(), names.listed_names().end());
    } else {
      wildcards = wildcards | names;
    }
  }
  return NameClass::of_all(std::move(listed)) | wildcards;
}

// An option counts for the longest word that it adds, so a wide choice weighs as much as one.
Count ModelUnroller::weight(ExprId model) {
  while (weights_.size() <= model.index()) {
    const ExprId next(weights_.size());
    Count total = 0;
    for (const ExprId operand : store_.operands(next)) {
      total = store_.op(next) == Op::kChoice ? std::max(total, weights_[operand])
                                             : add_counts(total, weights_[operand]);
    }
    weights_.add(std::max<Count>(total, 1));
  }
  return weights_[model];
}

}  // namespace hedge::convert
