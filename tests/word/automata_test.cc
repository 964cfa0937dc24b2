// Each construction on word automata is compared with its definition on all short words.
#include <gtest/gtest.h>

#include <map>
#include <set>

#include "support/property.h"
#include "word/classify.h"
#include "word/formats.h"
#include "word/identity.h"
#include "word/inclusion.h"
#include "word/lazy.h"
#include "word/operations.h"

namespace hedge::word {
namespace {

using testing::check_property;
using testing::Choices;

class Words : public ::testing::Test {
 protected:
  Words() {
    for (std::size_t next = 0; words[next].size() < 5; ++next) {
      for (const LetterId letter : alphabet)
        words.emplace_back(Word(words[next])).push_back(letter);
    }
  }

  Nfa random_nfa(Choices& choices, std::size_t most_states = 4) {
    Nfa nfa;
    for (std::size_t left = choices.between(1, most_states); left > 0; --left) nfa.add_state();
    for (const StateId state : nfa.states()) {
      if (state.index() == 0 || choices.one_in(5)) nfa.make_initial(state);
      if (choices.one_in(2)) nfa.make_final(state);
      for (std::size_t left = choices.between(1, 4); left > 0; --left) {
        nfa.add_edge(state, choices.pick(alphabet), StateId(choices.below(nfa.state_count())));
      }
    }
    return nfa;
  }

  // Tries every path.
  static bool has_from(const Nfa& nfa, StateId state, std::span<const LetterId> word) {
    if (word.empty()) return nfa.is_final(state);
    return std::any_of(nfa.edges(state).begin(), nfa.edges(state).end(), [&](const Edge& edge) {
      return edge.letter == word.front() && has_from(nfa, edge.target, word.subspan(1));
    });
  }
  static bool has(const Nfa& nfa, std::span<const LetterId> word) {
    for (const StateId state : nfa.initial_states()) {
      if (has_from(nfa, state, word)) return true;
    }
    return false;
  }

  using Predicate = std::function<bool(std::span<const LetterId>)>;
  void expect_language(const char* what, const Nfa& nfa, const Predicate& wanted) {
    for (const Word& word : words) {
      ASSERT_EQ(has(nfa, word), wanted(word)) << what << " on " << to_string(word, names);
    }
  }

  Language regex(std::string_view text) { return read_regex(text, {}, names, budget); }
  Monoid syntactic(const Language& language) {
    return Monoid::syntactic(language.nfa, language.alphabet, budget);
  }
  bool satisfies(const Monoid& monoid, std::string_view identity) {
    return !Identity(identity, {}, budget).find_violation(monoid, monoid.proper_elements(), budget);
  }

  Budget budget;
  LetterNames names;
  Alphabet alphabet{names.intern("a"), names.intern("b")};
  std::vector<Word> words{{}};
};

Word operator+(Word left, const Word& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

TEST_F(Words, ConstructionsKeepTheirDefinitions) {
  check_property(60, [&](Choices& choices) {
    const Nfa left = random_nfa(choices);
    const Nfa right = random_nfa(choices);
    const Predicate in_left = [&](auto word) { return has(left, word); };
    const auto splits = [&](auto word, std::size_t least, const Predicate& rest) {
      for (std::size_t at = least; at <= word.size(); ++at) {
        if (has(left, word.first(at)) && rest(word.subspan(at))) return true;
      }
      return false;
    };
    const Predicate in_right = [&](auto word) { return has(right, word); };
    const Predicate in_star = [&](auto word) { return word.empty() || splits(word, 1, in_star); };
    expect_language("accepts", left, [&](auto word) { return accepts(left, word); });
    expect_language("trim", trim(left, budget), in_left);
    expect_language("determinize", determinize(left, budget), in_left);
    EXPECT_TRUE(determinize(left, budget).is_deterministic());
    expect_language("minimize", minimize(left, budget), in_left);
    expect_language("complement", complement(left, alphabet, budget), std::not_fn(in_left));
    expect_language("unite", unite(left, right),
                    [&](auto word) { return in_left(word) || in_right(word); });
    expect_language("intersect", intersect(left, right, budget),
                    [&](auto word) { return in_left(word) && in_right(word); });
    expect_language("concatenate", concatenate(left, right, budget),
                    [&](auto word) { return splits(word, 0, in_right); });
    expect_language("star", star(left, budget), in_star);
    expect_language("reverse", reverse(left),
                    [&](auto word) { return has(left, Word(word.rbegin(), word.rend())); });
    expect_language("Arden", regex(to_regex({left, alphabet}, names, budget)).nfa, in_left);
    const Language reread = read_mata(to_mata({left, alphabet}, names), {}, names, budget);
    expect_language("mata", reread.nfa, in_left);
    EXPECT_EQ(reread.alphabet, alphabet);
  });
}

TEST_F(Words, HopcroftAgreesWithBrzozowski) {
  check_property(200, [&](Choices& choices) {
    const Nfa nfa = random_nfa(choices, 7);
    const Nfa twice_reversed = determinize(reverse(determinize(reverse(nfa), budget)), budget);
    EXPECT_EQ(to_mata({minimize(nfa, budget), alphabet}, names),
              to_mata({trim(twice_reversed, budget), alphabet}, names));
  });
}

TEST_F(Words, DifferencesAreShortest) {
  check_property(300, [&](Choices& choices) {
    const Nfa smaller = random_nfa(choices, 5);
    const Nfa larger = unite(random_nfa(choices, 5), random_nfa(choices));
    const auto differs = [&](const Word& word) { return has(smaller, word) && !has(larger, word); };
    const auto slow = shortest_word(
        ProductAutomaton(smaller, ComplementAutomaton(larger, alphabet, budget), budget), budget);
    const auto first = std::find_if(words.begin(), words.end(), differs);
    for (const auto& found :
         {slow, find_difference(smaller, larger, budget),
          find_difference(static_cast<const Automaton&>(smaller), larger, budget)}) {
      ASSERT_EQ(found.has_value(), slow.has_value());
      ASSERT_TRUE(found || first == words.end());
      if (!found || !slow) continue;
      EXPECT_TRUE(differs(*found));
      EXPECT_EQ(found->size(), first == words.end() ? slow->size() : first->size());
    }
  });
}

TEST_F(Words, ExpressionsHaveComplementAndIntersection) {
  const std::vector<std::pair<const char*, const char*>> equal{
      {"~(.*bb.*) & ~(.*aa.*) & a.*a | a", "a(ba)*"},
      {"%alphabet [ab] ~(a*)", "a*b[ab]*"},
      {"(a+ & (aa)*){2,3} b", "aaaa(aa)*b"},
      {"%alphabet [ab] (~(b*) & .){2,}", "%alphabet [a-b] aa+"},
      {"~[] & \"a\" # Comment.\n?", "()|a"},
  };
  for (const auto& [extended, plain] : equal) {
    const Nfa nfa = regex(plain).nfa;
    expect_language(extended, regex(extended).nfa, [&](auto word) { return has(nfa, word); });
  }
}

TEST_F(Words, MonoidsAreTheClassesOfContexts) {
  check_property(25, [&](Choices& choices) {
    const Nfa nfa = minimize(random_nfa(choices, 2), budget);
    const Monoid monoid = Monoid::syntactic(nfa, alphabet, budget);
    // With at most four states, the sink included, contexts of three letters a side tell all.
    const std::span<const Word> contexts = std::span(words).first(15);
    std::map<std::vector<bool>, MonoidElement> classes;
    std::set<MonoidElement> images;
    for (const Word& word : contexts) {
      std::vector<bool> behaviour;
      for (const Word& before : contexts) {
        for (const Word& after : contexts) behaviour.push_back(has(nfa, before + word + after));
      }
      const MonoidElement image = monoid.image(word);
      EXPECT_EQ(classes.try_emplace(behaviour, image).first->second, image);
      images.insert(image);
      const Word other = choices.pick(words);
      EXPECT_EQ(monoid.multiply(image, monoid.image(other)), monoid.image(word + other));
      EXPECT_TRUE(monoid.is_idempotent(monoid.cycle_of(image, budget).idempotent));
    }
    EXPECT_EQ(classes.size(), images.size());
  });
}

TEST_F(Words, RecognitionGivesElementsOrAConflict) {
  check_property(60, [&](Choices& choices) {
    const Nfa own = random_nfa(choices, 3);
    const Nfa other = random_nfa(choices, 2);
    const Monoid monoid = Monoid::of_transitions(own, alphabet, budget);
    EXPECT_FALSE(recognize(monoid, own, budget).conflict);
    const auto [accepted, conflict] = recognize(monoid, other, budget);
    if (!conflict) {
      return expect_language("inverse image", monoid.inverse_image(accepted),
                             [&](auto word) { return has(other, word); });
    }
    EXPECT_EQ(monoid.image(conflict->inside), monoid.image(conflict->outside));
    EXPECT_TRUE(has(other, conflict->inside) && !has(other, conflict->outside));
  });
}

TEST_F(Words, ClassesAgreeWithTheirIdentities) {
  check_property(100, [&](Choices& choices) {
    const Nfa nfa = random_nfa(choices, 3);
    const Monoid monoid = syntactic({nfa, alphabet});
    EXPECT_EQ(!why_not_star_free(monoid, budget), satisfies(monoid, "x^w x = x^w"));
    EXPECT_EQ(!why_not_group_language(monoid, budget), satisfies(monoid, "x^w = 1"));
    EXPECT_EQ(!why_not_generalized_definite(monoid, budget), satisfies(monoid, "x^w y x^w = x^w"));
    // An automaton of n states with an infinite language has a word of n to 2n - 1 letters.
    const std::optional<Pump> pump = why_not_finite(nfa, budget);
    EXPECT_EQ(pump.has_value(), std::any_of(words.begin(), words.end(), [&](const Word& word) {
                return word.size() >= 3 && has(nfa, word);
              }));
    if (!pump) return;
    EXPECT_FALSE(pump->loop.empty());
    EXPECT_TRUE(has(nfa, pump->prefix + pump->suffix));
    EXPECT_TRUE(has(nfa, pump->prefix + pump->loop + pump->loop + pump->suffix));
  });
}

TEST_F(Words, EvenLengthIsNotStarFreeButAlternationIs) {
  const Counter counter = why_not_star_free(syntactic(regex("(aa)*")), budget).value_or(Counter());
  EXPECT_EQ(to_string(counter.generator, names), "a");
  EXPECT_EQ(counter.order, 2U);
  EXPECT_FALSE(why_not_group_language(syntactic(regex("(aa)*")), budget));
  EXPECT_FALSE(why_not_star_free(syntactic(regex("a(ba)*")), budget));
  EXPECT_EQ(syntactic(regex("(ab)*")).size(), 6U);
}

TEST_F(Words, FixedEndsAreGeneralizedDefiniteButAFactorIsNot) {
  EXPECT_FALSE(why_not_generalized_definite(syntactic(regex("ab.*ba|b")), budget));
  EXPECT_TRUE(why_not_generalized_definite(syntactic(regex(".*aba.*")), budget));
  EXPECT_TRUE(satisfies(syntactic(regex("(b*ab*a)*b*")), "(xy)^2 yx = x^3y"));
  EXPECT_FALSE(satisfies(syntactic(regex("ab")), "xy = yx"));
}

TEST_F(Words, TheNthLetterFromTheEndNeedsExponentiallyManyStates) {
  for (std::size_t n = 1; n <= 8; ++n) {
    const Nfa nfa = regex("[ab]*a.{" + std::to_string(n - 1) + "}").nfa;
    EXPECT_EQ(nfa.state_count(), n + 1);
    EXPECT_EQ(minimize(nfa, budget).state_count(), std::size_t{1} << n);
  }
  Budget small(Limits{.states = 1000});
  EXPECT_THROW((void)determinize(regex("[ab]*a.{30}").nfa, small), LimitReached);
}

}  // namespace
}  // namespace hedge::word
