#include "word/derivative.h"

#include <gtest/gtest.h>

#include <set>

#include "support/property.h"
#include "word/ambiguity.h"

namespace hedge::word {
namespace {

using testing::check_property;
using testing::Choices;
using Language = std::set<std::string>;

constexpr std::size_t kLongestWord = 5;

// An expression beside its short words, worked out from the definitions of the operators.
struct Specimen {
  ExprId expr;
  Language words;
};

Language concatenation(const Language& left, const Language& right) {
  Language words;
  for (const std::string& head : left) {
    for (const std::string& tail : right) {
      if (head.size() + tail.size() <= kLongestWord) words.insert(head + tail);
    }
  }
  return words;
}

Language shuffles(const Language& left, const Language& right) {
  Language words;
  for (const std::string& one : left) {
    for (const std::string& other : right) {
      if (one.size() + other.size() > kLongestWord) continue;
      std::string turns = std::string(one.size(), '0') + std::string(other.size(), '1');
      do {
        std::string word;
        auto from_one = one.begin();
        auto from_other = other.begin();
        for (const char turn : turns) word += turn == '0' ? *from_one++ : *from_other++;
        words.insert(word);
      } while (std::next_permutation(turns.begin(), turns.end()));
    }
  }
  return words;
}

Bounds random_bounds(Choices& choices) {
  const Count min = choices.below(3);
  return {min, choices.one_in(4) ? kUnbounded : min + choices.below(3)};
}

Specimen random_specimen(Expressions& store, Choices& choices, int depth) {
  const std::size_t shape = depth == 0 ? 0 : choices.below(6);
  if (shape == 0) {
    const std::size_t letter = choices.below(2);
    return {store.letter(LetterId(letter)), {std::string(1, static_cast<char>('a' + letter))}};
  }
  Specimen left = random_specimen(store, choices, depth - 1);
  if (shape >= 4) {
    const Bounds bounds = random_bounds(choices);
    Language words;
    Language power{""};
    for (Count rounds = 0; rounds <= std::min<Count>(bounds.max, kLongestWord); ++rounds) {
      if (rounds >= bounds.min) words.insert(power.begin(), power.end());
      power = concatenation(power, left.words);
    }
    return {store.repeat(left.expr, bounds), words};
  }
  const Specimen right = random_specimen(store, choices, depth - 1);
  if (shape == 1) {
    return {store.sequence(left.expr, right.expr), concatenation(left.words, right.words)};
  }
  if (shape == 2) {
    return {store.interleave(left.expr, right.expr), shuffles(left.words, right.words)};
  }
  left.words.insert(right.words.begin(), right.words.end());
  return {store.choice(left.expr, right.expr), left.words};
}

TEST(Derivatives, AcceptExactlyTheWordsOfTheDefinition) {
  check_property(400, [](Choices& choices) {
    Expressions store;
    Budget budget;
    Derivatives derivatives(store, budget);
    const Specimen specimen = random_specimen(store, choices, 4);
    std::vector<std::pair<std::string, ExprId>> reached{{"", specimen.expr}};
    for (std::size_t at = 0; at < reached.size(); ++at) {
      const auto [word, state] = reached[at];
      ASSERT_EQ(store.nullable(state), specimen.words.contains(word)) << word;
      if (word.size() == kLongestWord) continue;
      reached.emplace_back(word + 'a', derivatives.derive(state, LetterFilter::only(LetterId(0))));
      reached.emplace_back(word + 'b', derivatives.derive(state, LetterFilter::only(LetterId(1))));
    }
  });
}

TEST(Derivatives, NestedCountersKeepStatesSmall) {
  Expressions store;
  Budget budget;
  Derivatives derivatives(store, budget);
  const ExprId round = store.sequence(store.repeat(store.letter(LetterId(0)), {1, 1'000'000}),
                                      store.optional(store.letter(LetterId(1))));
  ExprId state = store.repeat(round, {2, 1'000'000});
  for (int read = 0; read < 500; ++read) {
    state = derivatives.derive(state, LetterFilter::only(LetterId(0)));
    ASSERT_LE(store.operands(state).size(), 4U);
  }
  EXPECT_TRUE(store.nullable(state));
}

TEST(Derivatives, TakeAnUnorderedLetterFromTheMiddle) {
  Expressions store;
  Budget budget;
  const ExprId a = store.letter(LetterId(0));
  const ExprId b = store.letter(LetterId(1));
  const ExprId c = store.letter(LetterId(2));
  EXPECT_EQ(Derivatives(store, budget)
                .derive_anywhere(store.sequence(a, store.sequence(b, c)),
                                 LetterFilter::only(LetterId(1))),
            store.sequence(a, c));
}

TEST(Derivatives, UnorderedLettersUnderNestedRepetitionsReachAFixedState) {
  Expressions store;
  Budget budget;
  Derivatives derivatives(store, budget);
  const LetterFilter unordered = LetterFilter::only(LetterId(0));
  const ExprId rounds =
      store.plus(store.choice(store.plus(store.letter(LetterId(0))), store.letter(LetterId(1))));
  const ExprId once = derivatives.derive_anywhere(rounds, unordered);
  EXPECT_EQ(derivatives.derive_anywhere(once, unordered), once);
}

ExprId random_marked(Expressions& store, Choices& choices, int depth, std::size_t& positions) {
  const std::size_t shape = depth == 0 ? 0 : choices.below(5);
  if (shape == 0) return store.letter(LetterId(4 * positions++ + choices.below(4)));
  const ExprId left = random_marked(store, choices, depth - 1, positions);
  if (shape >= 3) return store.repeat(left, random_bounds(choices));
  const ExprId right = random_marked(store, choices, depth - 1, positions);
  return shape == 1 ? store.sequence(left, right) : store.choice(left, right);
}

TEST(Ambiguity, AgreesWithASearchOfAllDerivatives) {
  check_property(1500, [](Choices& choices) {
    Expressions store;
    Budget budget;
    Derivatives derivatives(store, budget);
    std::size_t positions = 0;
    const ExprId expr = random_marked(store, choices, 4, positions);
    const LetterOverlap overlap{[](LetterId letter) { return SymbolId(letter.index() % 4); }};

    bool ambiguous = false;
    Interner<Id<struct StateTag>, ExprId> states;
    for (auto at = states.intern(expr); at.index() < states.size() && !ambiguous;
         at = decltype(at)(at.index() + 1)) {
      std::set<SymbolId> symbols;
      for (const LetterId letter : derivatives.first_letters(states[at])) {
        ambiguous |= !symbols.insert(overlap.symbol_of(letter)).second;
        states.intern(derivatives.derive(states[at], LetterFilter::only(letter)));
      }
    }
    EXPECT_EQ(find_ambiguity(store, expr, overlap, budget).has_value(), ambiguous);
  });
}

}  // namespace
}  // namespace hedge::word
