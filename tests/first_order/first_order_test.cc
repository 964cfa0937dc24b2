// Every translation is compared with direct evaluation on all short words.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "first_order/ehrenfeucht.h"
#include "first_order/quantifier_free.h"
#include "first_order/star_free.h"
#include "logic/syntax.h"
#include "logic/words.h"
#include "support/property.h"
#include "word/formats.h"
#include "word/inclusion.h"

namespace hedge::first_order {
namespace {

using logic::FormulaId;
using logic::Kind;
using testing::check_property;
using testing::Choices;
using word::LetterId;
using word::Word;

constexpr LetterId kA{0};
constexpr LetterId kB{1};

std::vector<Word> words_up_to(std::size_t length) {
  std::vector<Word> words(1);
  for (std::size_t at = 0; words[at].size() < length; ++at) {
    for (const LetterId letter : {kA, kB}) words.emplace_back(Word(words[at])).push_back(letter);
  }
  return words;
}

struct World {
  World() {
    store.letters().intern("a");
    store.letters().intern("b");
  }

  logic::Specification read(const std::string& text) {
    return logic::read_specification(text, {}, store, budget);
  }
  word::Nfa regex(const std::string& text) {
    return word::read_regex(text, {}, store.letters(), budget).nfa;
  }
  word::Nfa automaton(const StarFree& expression) {
    return regex(to_string(expression, store.letters(), budget));
  }
  bool same(const word::Nfa& one, const word::Nfa& other) {
    return !find_difference(one, other, budget) && !find_difference(other, one, budget);
  }

  // Free variables have the values in `places`.
  bool holds(FormulaId id, const Word& word) {
    const logic::Formula& formula = store[id];
    places.resize(store.variable_count());
    const auto is_true = [&](FormulaId operand) { return holds(operand, word); };
    const std::vector<FormulaId>& operands = formula.operands;
    switch (formula.kind) {
      case Kind::kLetter: return word[places[formula.first]] == formula.letter();
      case Kind::kEqual: return places[formula.first] == places[formula.second];
      case Kind::kLess: return places[formula.first] < places[formula.second];
      case Kind::kAt: return places[formula.first] == formula.number;
      case Kind::kPlus: return places[formula.first] + formula.number == places[formula.second];
      case Kind::kNot: return !is_true(operands[0]);
      case Kind::kAnd: return std::all_of(operands.begin(), operands.end(), is_true);
      case Kind::kOr: return std::any_of(operands.begin(), operands.end(), is_true);
      case Kind::kIff: return is_true(operands[0]) == is_true(operands[1]);
      case Kind::kExists:
      case Kind::kForall: {
        const bool wanted = formula.kind == Kind::kExists;
        const std::size_t outer = places[formula.first];
        bool is_found = false;
        for (std::size_t at = 0; at < word.size() && !is_found; ++at) {
          places[formula.first] = at;
          is_found = is_true(operands[0]) == wanted;
        }
        places[formula.first] = outer;
        return is_found == wanted;
      }
      default: return formula.kind == Kind::kTrue;
    }
  }

  void expect_defines(FormulaId sentence, const word::Nfa& nfa, std::size_t length = 4) {
    for (const Word& word : words_up_to(length)) {
      ASSERT_EQ(holds(sentence, word), accepts(nfa, word)) << to_string(word, store.letters());
    }
  }

  Budget budget;
  logic::Formulas store;
  word::Alphabet alphabet{kA, kB};
  IdVector<logic::VariableId, std::size_t> places;
};

// Its free variables are among v0 to v(bound - 1).
std::string random_formula(Choices& choices, std::size_t bound, std::size_t depth) {
  if (bound > 0 && (depth == 0 || choices.below(6) == 0)) {
    const std::string_view atom =
        choices.pick(std::array{"a(v{0})", "~a(v{0})", "v{0} < v{1}", "v{1} < v{0}", "v{0} = v{1}",
                                "v{1} + 1 = v{0}", "v{0} + 2 = v{1}", "v{0} = 1"});
    return fmt::format(fmt::runtime(atom), bound - 1 - choices.below(bound) / 2,
                       choices.below(bound));
  }
  if (bound == 0 || (bound < 3 && choices.one_in(2))) {
    const std::string_view quantifier = choices.one_in(2) ? "all1" : "ex1";
    return fmt::format("({} v{}: {})", quantifier, bound,
                       random_formula(choices, bound + 1, depth - 1));
  }
  const std::string left = random_formula(choices, bound, depth - 1);
  const std::string_view mark = choices.pick(std::array{"&", "|", "=>", "<=>"});
  return fmt::format("({} {} {})", left, mark, random_formula(choices, bound, depth - 1));
}

// `atoms` decides whether it is star-free.
std::string random_regex(Choices& choices, std::span<const char* const> atoms, std::size_t depth) {
  if (depth == 0 || choices.below(6) == 0) return choices.pick(atoms);
  const std::string left = random_regex(choices, atoms, depth - 1);
  if (choices.one_in(5)) return "(~" + left + ")";
  const std::string_view mark = choices.pick(std::array{"", "", "", "|", "&"});
  return fmt::format("({}{}{})", left, mark, random_regex(choices, atoms, depth - 1));
}

TEST(StarFree, FromSentences) {
  check_property(60, [](Choices& choices) {
    World world;
    const std::string text = random_formula(choices, 0, 4);
    SCOPED_TRACE(text);
    const FormulaId sentence = world.read("mso 1; alphabet a, b;" + text + ";").formula;
    const word::Nfa nfa =
        world.automaton(to_expression(world.store, sentence, world.alphabet, world.budget));
    world.expect_defines(sentence, nfa, 5);
    EXPECT_FALSE(why_not_definable(nfa, world.alphabet, world.budget));
  });
}

TEST(StarFree, ToSentences) {
  check_property(120, [](Choices& choices) {
    World world;
    constexpr std::array kAtoms{"a", "b", ".", "()", ".*", "a+", "b{0,2}", "(ab)?"};
    const std::string text = "%alphabet [ab] " + random_regex(choices, kAtoms, 3);
    SCOPED_TRACE(text);
    const StarFree expression =
        read_expression(text, {}, world.store.letters(), world.budget).value();
    const FormulaId sentence = to_sentence(expression, world.store, world.budget);
    EXPECT_TRUE(is_first_order(world.store, sentence));
    world.expect_defines(sentence, world.regex(text));
    EXPECT_TRUE(world.same(world.automaton(expression), world.regex(text)));
  });
}

TEST(StarFree, FromAperiodicMonoids) {
  check_property(40, [](Choices& choices) {
    World world;
    constexpr std::array kAtoms{"a", "b", "(ab)*", "(aa)*", ".*", "(a*b)*"};
    const std::string text = "%alphabet [ab] " + random_regex(choices, kAtoms, 2);
    const word::Nfa nfa = world.regex(text);
    const std::optional<StarFree> expression = to_expression(nfa, world.alphabet, world.budget);
    EXPECT_NE(expression.has_value(),
              why_not_definable(nfa, world.alphabet, world.budget).has_value());
    if (expression) world.expect_defines(to_sentence(*expression, world.store, world.budget), nfa);
  });
}

TEST(Definability, EvenLengthTakesSets) {
  World world;
  const logic::Specification even = world.read(
      "mso 1; alphabet a, b;"
      "ex2 Odd: all1 x: (x = 0 => x notin Odd) & (x = last => x in Odd) &"
      "  (all1 y: x + 1 = y => (x in Odd <=> y notin Odd));");
  const word::Nfa nfa =
      logic::to_automaton(world.store, even.formula, world.alphabet, world.budget);
  EXPECT_TRUE(world.same(nfa, world.regex("([ab][ab])*")));
  EXPECT_FALSE(is_first_order(world.store, even.formula));
  EXPECT_EQ(why_not_definable(nfa, world.alphabet, world.budget).value().order, 2U);
  EXPECT_FALSE(to_expression(nfa, world.alphabet, world.budget));
}

TEST(QuantifierFree, DefinesGeneralizedDefiniteLanguages) {
  check_property(80, [](Choices& choices) {
    World world;
    constexpr std::array kAtoms{"a", "b", ".", "()", ".*", "(a.*b)", "(.*ba)"};
    const std::string text = "%alphabet [ab] " + random_regex(choices, kAtoms, 2);
    SCOPED_TRACE(text);
    const word::Nfa nfa = world.regex(text);
    const auto found = to_quantifier_free(nfa, world.alphabet, world.budget);
    if (!found) return;
    const std::string written = to_string(*found, world.alphabet, {}, world.store, world.budget);
    SCOPED_TRACE(written);
    world.expect_defines(world.read(written).formula, nfa, 5);
  });
  World world;
  EXPECT_TRUE(to_quantifier_free(world.regex("a[ab]*ba|b"), world.alphabet, world.budget));
  EXPECT_FALSE(to_quantifier_free(world.regex("[ab]*a[ab]*"), world.alphabet, world.budget));
}

TEST(QuantifierFree, EliminatesOverOneLetter) {
  check_property(120, [](Choices& choices) {
    World world;
    const std::size_t free = choices.below(3);
    std::string text = "mso 1; alphabet a;";
    for (std::size_t at = 0; at < free; ++at) text += fmt::format("var1 v{};", at);
    text += random_formula(choices, free, 4) + ";";
    const logic::Specification given = world.read(text);
    const std::string written =
        to_string(eliminate_quantifiers(world.store, given.formula, kA, world.budget),
                  given.alphabet, given.variables, world.store, world.budget);
    SCOPED_TRACE(text + "\n" + written);
    const FormulaId result = world.read(written).formula;
    for (std::size_t length = 0; length <= 6; ++length) {
      const std::size_t placements = free == 0 ? 1 : free == 1 ? length : length * length;
      for (std::size_t code = 0; code < placements; ++code) {
        for (std::size_t at = 0; at < free; ++at) {
          world.places.grow_to(given.variables[at]) = at == 0 ? code % length : code / length;
        }
        ASSERT_EQ(world.holds(result, Word(length, kA)),
                  world.holds(given.formula, Word(length, kA)));
      }
    }
  });
}

// The game as it is defined. `marks` has a pair of positions for each round so far.
bool duplicator_wins(const std::array<Word, 2>& words, std::size_t rounds,
                     std::vector<std::array<std::size_t, 2>>& marks) {
  for (const auto& mark : marks) {
    if (words[0][mark[0]] != words[1][mark[1]]) return false;
    if ((mark[0] <=> marks.back()[0]) != (mark[1] <=> marks.back()[1])) return false;
  }
  for (std::size_t side = 0; side < 2 && rounds > 0; ++side) {
    for (std::size_t move = 0; move < words[side].size(); ++move) {
      bool is_answered = false;
      for (std::size_t answer = 0; answer < words[1 - side].size() && !is_answered; ++answer) {
        marks.push_back(side == 0 ? std::array{move, answer} : std::array{answer, move});
        is_answered = duplicator_wins(words, rounds - 1, marks);
        marks.pop_back();
      }
      if (!is_answered) return false;
    }
  }
  return true;
}

void expect_separates(World& world, const SpoilerWin& win, const Word& first, const Word& second) {
  EXPECT_EQ(quantifier_depth(world.store, win.sentence), win.rounds);
  EXPECT_TRUE(world.holds(win.sentence, first));
  EXPECT_FALSE(world.holds(win.sentence, second));
}

TEST(Ehrenfeucht, AgreesWithPlayingEveryMove) {
  check_property(200, [](Choices& choices) {
    World world;
    Word first(choices.below(8));
    for (LetterId& letter : first) letter = choices.one_in(3) ? kB : kA;
    // A word with one letter more is hard to tell from the first.
    Word second = first;
    second.insert(second.begin() + static_cast<std::ptrdiff_t>(choices.below(first.size() + 1)),
                  choices.one_in(3) ? kB : kA);
    if (choices.one_in(2)) std::swap(first, second);
    const std::size_t rounds = choices.below(4);
    std::vector<std::array<std::size_t, 2>> marks;
    const std::optional<SpoilerWin> win = play(first, second, rounds, world.store, world.budget);
    ASSERT_EQ(!win, duplicator_wins({first, second}, rounds, marks));
    if (!win) return;
    EXPECT_TRUE(duplicator_wins({first, second}, win->rounds - 1, marks));
    expect_separates(world, *win, first, second);
  });
}

TEST(Ehrenfeucht, DuplicatorWinsKRoundsOnWordsOfLengthTwoToTheK) {
  for (std::size_t k = 0; k <= 7; ++k) {
    World world;
    const Word shorter(std::size_t{1} << k, kA);
    const Word longer(shorter.size() + 1, kA);
    EXPECT_FALSE(play(shorter, longer, k, world.store, world.budget)) << k;
    const SpoilerWin win = play(shorter, longer, kUnbounded, world.store, world.budget).value();
    EXPECT_EQ(win.rounds, std::max<std::size_t>(k + 1, 2));
    if (k <= 4) expect_separates(world, win, shorter, longer);
  }
}

}  // namespace
}  // namespace hedge::first_order
