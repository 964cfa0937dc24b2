#include "word/difference.h"

#include <gtest/gtest.h>

#include "support/property.h"
#include "word/derivative.h"

namespace hedge::word {
namespace {

using testing::check_property;
using testing::Choices;

class Difference : public ::testing::Test {
 protected:
  ExprId letter(std::size_t index) { return store.letter(LetterId(index)); }

  bool accepts(ExprId expr, const std::vector<LetterId>& word) {
    for (const LetterId next : word) expr = derivatives.derive(expr, LetterFilter::only(next));
    return store.nullable(expr);
  }

  // Walks every pair of derivatives.
  bool plainly_included(ExprId smaller, ExprId larger) {
    using PairId = Id<struct PairTag>;
    Interner<PairId, std::pair<ExprId, ExprId>> pairs;
    pairs.intern({smaller, larger});
    for (std::size_t next = 0; next < pairs.size(); ++next) {
      const auto [rest, allowed] = pairs[PairId(next)];
      if (store.nullable(rest) && !store.nullable(allowed)) return false;
      for (const Step& step : derivatives.steps(rest)) {
        pairs.intern({step.rest, derivatives.derive(allowed, LetterFilter::only(step.letter))});
      }
    }
    return true;
  }

  // Two expressions that are mostly alike, with letters that mostly occur once.
  std::pair<ExprId, ExprId> random_pair(Choices& choices, int depth, std::size_t& fresh) {
    const std::size_t shape = depth == 0 ? 0 : choices.below(6);
    if (shape == 0) {
      const ExprId same = letter(choices.one_in(4) ? 0 : fresh++);
      return {same, choices.one_in(12) ? letter(choices.below(3)) : same};
    }
    const auto [left, new_left] = random_pair(choices, depth - 1, fresh);
    if (shape >= 4) {
      const auto bounds = [&] {
        const Count min = choices.below(3);
        return Bounds{min, choices.one_in(4) ? kUnbounded : min + choices.between(min == 0, 2)};
      };
      const Bounds own = bounds();
      return {store.repeat(left, own), store.repeat(new_left, choices.one_in(2) ? bounds() : own)};
    }
    const auto [right, new_right] = random_pair(choices, depth - 1, fresh);
    const std::array ops{Op::kSequence, Op::kChoice, Op::kInterleave};
    const Op op = ops[shape - 1];
    std::array changed{new_left, new_right};
    if (choices.one_in(8)) std::swap(changed[0], changed[1]);
    return {store.join(op, std::array{left, right}),
            store.join(choices.one_in(4) ? choices.pick(ops) : op, changed)};
  }

  Expressions store;
  Budget budget;
  Derivatives derivatives{store, budget};
  DifferenceFinder finder{store, [](LetterId) -> Count { return 1; }, budget};
};

TEST_F(Difference, AgreesWithAWalkOfAllPairs) {
  check_property(600, [&](Choices& choices) {
    std::size_t fresh = 0;
    const auto [smaller, larger] = random_pair(choices, 3, fresh);
    const auto words = finder.find(smaller, larger, Thoroughness::kManyFaults);
    EXPECT_EQ(words.empty(), plainly_included(smaller, larger));
    for (const auto& word : words) {
      EXPECT_TRUE(accepts(smaller, word));
      EXPECT_FALSE(accepts(larger, word));
    }
  });
}

TEST_F(Difference, DoesNotWalkCounters) {
  budget = Budget({.states = 100});
  constexpr Count kHuge = 1'000'000'000'000;
  const auto nested = [&](Bounds inner, Bounds outer) {
    return store.repeat(store.sequence(store.repeat(letter(0), inner), letter(1)), outer);
  };
  EXPECT_TRUE(
      finder.find(nested({1, kHuge}, {2, kHuge}), nested({1, kUnbounded}, {1, kHuge})).empty());
  EXPECT_EQ(
      finder.find(nested({1, kHuge}, {1, kHuge}), nested({1, kHuge}, {2, kHuge})).at(0).size(), 2U);
  const ExprId pairs = store.repeat(store.sequence(letter(0), letter(0)), {0, kHuge});
  EXPECT_TRUE(finder.find(pairs, store.repeat(letter(0), {0, 2 * kHuge})).empty());
  EXPECT_EQ(finder.find(pairs, store.repeat(letter(0), {0, 5000})).at(0).size(), 5002U);
}

TEST_F(Difference, RefusesAWordThatIsTooLongBeforeItSpellsIt) {
  budget = Budget({.witness_nodes = kLargestCount / 4});
  const Count length = kLargestCount / 2;
  EXPECT_THROW(finder.cheapest_word(store.repeat(letter(0), {length, length})), LimitReached);
}

TEST_F(Difference, DoesNotWalkOrders) {
  budget = Budget({.states = 2000});
  std::vector<ExprId> parts;
  for (std::size_t index = 0; index < 100; ++index) parts.push_back(store.optional(letter(index)));
  const ExprId any_order = store.interleave(parts);
  const ExprId in_order = store.sequence(parts);
  EXPECT_TRUE(finder.find(in_order, any_order).empty());
  EXPECT_EQ(finder.find(any_order, in_order).at(0).size(), 2U);
  for (ExprId& part : parts) part = store.body(part);
  EXPECT_EQ(finder.find(any_order, store.repeat(store.choice(parts), {0, 99})).at(0).size(), 100U);
}

}  // namespace
}  // namespace hedge::word
