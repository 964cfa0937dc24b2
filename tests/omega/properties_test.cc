// Each construction against the naive run of its operands on lassos.
#include <gtest/gtest.h>

#include "omega/classify.h"
#include "omega/conversion.h"
#include "omega/determinize.h"
#include "omega/emptiness.h"
#include "omega/formats.h"
#include "omega/inclusion.h"
#include "omega/lazy.h"
#include "omega/operations.h"
#include "omega/random_automata.h"
#include "omega/reduction.h"
#include "omega/weak.h"

namespace hedge::omega {
namespace {

using testing::check_property;
using testing::Choices;

void check_samples(std::size_t runs, const std::function<void(Sampler&)>& property) {
  check_property(runs, [&](Choices& choices) {
    Sampler sampler(choices,
                    choices.one_in(3) ? Alphabet::Kind::kSymbols : Alphabet::Kind::kPropositions);
    property(sampler);
  });
}

void expect_split(const Automaton& automaton, const Automaton& others, Sampler& sampler) {
  for (const Lasso& word : sampler.lassos({&automaton, &others})) {
    ASSERT_NE(naively_accepts(automaton, word), accepts(others, word, sampler.budget))
        << to_string(word, sampler.alphabet);
  }
  EXPECT_FALSE(
      find_accepting_run(ProductAutomaton(automaton, others, sampler.budget), sampler.budget));
}

Word operator+(Word left, const Word& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

TEST(OmegaProperty, BothSearchesFindAcceptedWords) {
  check_samples(70, [](Sampler& sampler) {
    const Automaton automaton = sampler.automaton(sampler.condition(), 6);
    const auto word = find_word(automaton, sampler.budget);
    const auto lazy_word = find_word<AbstractAutomaton>(automaton, sampler.budget);
    ASSERT_EQ(word.has_value(), lazy_word.has_value());
    if (word) {
      EXPECT_TRUE(naively_accepts(automaton, *word) && naively_accepts(automaton, *lazy_word));
    }
    for (const Lasso& other : sampler.lassos()) {
      const bool is_accepted = naively_accepts(automaton, other);
      EXPECT_EQ(accepts(automaton, other, sampler.budget), is_accepted);
      EXPECT_EQ(naively_accepts(automaton, shortened(other)), is_accepted);
      EXPECT_TRUE(word || !is_accepted);
    }
  });
}

TEST(OmegaProperty, UnionAndIntersectionAreBoolean) {
  check_samples(30, [](Sampler& sampler) {
    const Automaton left = sampler.automaton();
    const Automaton right = sampler.automaton();
    const Automaton either = unite(left, right);
    const Automaton in_step = unite_in_step(left, right, sampler.budget);
    const Automaton both = intersect(left, right, sampler.budget);
    for (const Lasso& word : sampler.lassos({&left, &right, &either})) {
      const bool in_left = naively_accepts(left, word);
      const bool in_right = naively_accepts(right, word);
      EXPECT_EQ(accepts(either, word, sampler.budget), in_left || in_right);
      EXPECT_EQ(accepts(in_step, word, sampler.budget), in_left || in_right);
      EXPECT_EQ(accepts(both, word, sampler.budget), in_left && in_right);
    }
  });
}

TEST(OmegaProperty, ProjectionGuessesAProposition) {
  check_property(30, [](Choices& choices) {
    Sampler sampler(choices);
    const Automaton automaton = sampler.automaton();
    const std::vector hidden{sampler.alphabet.proposition("q")};
    const Automaton projection = project(automaton, hidden);
    for (const Lasso& word : sampler.lassos({&automaton})) {
      const Automaton variants = project(only_word(word, sampler.alphabet), hidden);
      const auto variant =
          find_word(intersect(automaton, variants, sampler.budget), sampler.budget);
      EXPECT_EQ(naively_accepts(projection, word), variant && naively_accepts(automaton, *variant));
    }
  });
}

struct Rewriting {
  const char* name;
  Automaton (*apply)(const Automaton&, Budget&);
  bool keeps_determinism;
  bool (*has_form)(const Automaton&) = nullptr;
};

template <Acceptance (*Shape)(std::size_t), std::size_t MarksEach = 1>
bool has_condition(const Automaton& automaton) {
  return automaton.acceptance() == Shape(automaton.acceptance().mark_count() / MarksEach);
}

constexpr Rewriting kRewritings[] = {
    {"trim", trim, true},
    {"complete", complete, true, [](const Automaton& one) { return one.is_complete(); }},
    {"state_marks", with_marks_on_states, true,
     [](const Automaton& one) { return one.has_marks_on_states(); }},
    {"buchi", to_buchi, false,
     [](const Automaton& one) { return one.acceptance() == Acceptance::buchi(); }},
    {"generalized_buchi", to_generalized_buchi, false,
     has_condition<Acceptance::generalized_buchi>},
    {"parity", to_parity, true, has_condition<Acceptance::parity>},
    {"rabin", to_rabin, true, has_condition<Acceptance::rabin, 2>},
    {"streett", to_streett, true, has_condition<Acceptance::streett, 2>},
    {"muller", to_muller, true},
    {"bisimulation", merge_bisimilar, true},
    {"direct_simulation", reduce_by_direct_simulation, true},
    {"reduce",
     [](const Automaton& one, Budget& budget) { return reduce(one, budget, Effort::kThorough); },
     true},
    {"determinize", determinize, true,
     [](const Automaton& one) {
       return one.is_deterministic() && has_condition<Acceptance::parity>(one);
     }},
};

class OmegaRewriting : public ::testing::TestWithParam<Rewriting> {};

TEST_P(OmegaRewriting, KeepsTheLanguage) {
  check_samples(20, [](Sampler& sampler) {
    const Acceptance condition = sampler.condition();
    for (const Automaton& automaton :
         {sampler.automaton(condition, 3), sampler.deterministic(condition)}) {
      const Automaton result = GetParam().apply(automaton, sampler.budget);
      sampler.expect_same(automaton, result);
      EXPECT_TRUE(GetParam().has_form == nullptr || GetParam().has_form(result));
      if (GetParam().keeps_determinism && automaton.is_deterministic()) {
        EXPECT_TRUE(result.is_deterministic());
      }
    }
  });
}

void PrintTo(const Rewriting& rewriting, std::ostream* out) { *out << rewriting.name; }

INSTANTIATE_TEST_SUITE_P(Each, OmegaRewriting, ::testing::ValuesIn(kRewritings),
                         ::testing::PrintToStringParamName());

TEST(OmegaProperty, DelayedSimulationKeepsTheLanguage) {
  check_samples(40, [](Sampler& sampler) {
    const Automaton automaton = sampler.automaton(Acceptance::buchi(), 6);
    const Automaton reduced = reduce_by_delayed_simulation(automaton, sampler.budget);
    sampler.expect_same(automaton, reduced);
    EXPECT_LE(reduced.state_count(),
              reduce_by_direct_simulation(automaton, sampler.budget).state_count());
    EXPECT_FALSE(find_difference(reduced, automaton, sampler.budget));
  });
}

TEST(OmegaProperty, AnAutomatonAndItsComplementSplitEveryLasso) {
  check_samples(25, [](Sampler& sampler) {
    for (const Automaton& automaton :
         {sampler.automaton(Acceptance::buchi(), 5), sampler.automaton(sampler.condition(), 3)}) {
      expect_split(automaton, complement(automaton, sampler.budget), sampler);
    }
  });
}

TEST(OmegaProperty, TheRamseyComplementSplitsEveryLasso) {
  check_samples(25, [](Sampler& sampler) {
    const Automaton automaton = sampler.automaton(Acceptance::buchi(), 2);
    expect_split(automaton, complement_by_ramsey(automaton, sampler.budget), sampler);
  });
}

void expect_right_difference(const Automaton& smaller, const Automaton& larger, Budget& budget) {
  if (const std::optional<Lasso> word = find_difference(smaller, larger, budget)) {
    EXPECT_TRUE(accepts(smaller, *word, budget) && !accepts(larger, *word, budget));
  } else {
    EXPECT_FALSE(find_word(ProductAutomaton(smaller, complement(larger, budget), budget), budget));
  }
}

TEST(OmegaProperty, InclusionAgreesWithComplementation) {
  check_samples(20, [](Sampler& sampler) {
    const Automaton first = sampler.automaton(sampler.condition(), 3);
    const Automaton second = sampler.automaton(Acceptance::buchi(), 5);
    expect_right_difference(first, second, sampler.budget);
    expect_right_difference(second, first, sampler.budget);
    expect_right_difference(all_words(sampler.alphabet), second, sampler.budget);
    // Simulation seldom shows this one, and one more word makes it fail only just.
    const Automaton same = determinize(second, sampler.budget);
    EXPECT_FALSE(find_difference(same, second, sampler.budget));
    const Lasso word = sampler.lasso();
    EXPECT_NE(
        find_difference(unite(same, only_word(word, sampler.alphabet)), second, sampler.budget)
            .has_value(),
        naively_accepts(second, word));
  });
}

// Edges lead to no earlier pair of states, and those within a pair are all marked or all not.
Automaton weakened(const Automaton& automaton) {
  Automaton weak(automaton.alphabet());
  for (const StateId state : automaton.states()) {
    weak.add_state();
    const std::size_t pair = state.index() / 2;
    for (const Edge& edge : automaton.edges(state)) {
      weak.add_edge(state, {edge.label, edge.target.index() / 2 < pair ? state : edge.target,
                            pair % 2 == 0 ? Marks{Mark(0)} : Marks()});
    }
  }
  weak.make_initial(StateId(0));
  return weak;
}

TEST(OmegaProperty, TheLeastWeakAutomatonIsCanonical) {
  check_samples(30, [](Sampler& sampler) {
    Budget& budget = sampler.budget;
    const Automaton weak = weakened(sampler.deterministic(Acceptance::buchi(), 7));
    ASSERT_TRUE(is_weak(weak, budget));
    sampler.expect_same(weak, weak_normal_form(weak, budget));
    const Automaton least = minimize_weak(weak, budget).value();
    sampler.expect_same(weak, least);
    EXPECT_LE(least.state_count(), weak.state_count());
    const Automaton part = intersect(weak, sampler.automaton(Acceptance::buchi(), 2), budget);
    EXPECT_EQ(to_hoa(minimize_weak(unite(weak, part), budget).value(), budget),
              to_hoa(least, budget));
  });
}

TEST(OmegaProperty, LandwebersTestGivesAnAutomatonOrAReason) {
  check_samples(40, [](Sampler& sampler) {
    Budget& budget = sampler.budget;
    const Automaton automaton = sampler.deterministic(sampler.condition());
    const auto check = [&](const std::optional<Automaton>& result,
                           const std::optional<TwoLoops>& loops, const Acceptance& condition) {
      ASSERT_NE(result.has_value(), loops.has_value());
      if (result) {
        EXPECT_TRUE(result->is_deterministic() && result->acceptance() == condition);
        return sampler.expect_same(automaton, *result);
      }
      const bool is_buchi = condition == Acceptance::buchi();
      EXPECT_EQ(accepts(automaton, {loops->prefix + loops->second, loops->first}, budget),
                is_buchi);
      EXPECT_NE(accepts(automaton, {loops->prefix, loops->first + loops->second}, budget),
                is_buchi);
    };
    check(to_deterministic_buchi(automaton, budget), why_not_deterministic_buchi(automaton, budget),
          Acceptance::buchi());
    check(to_co_buchi(automaton, budget), why_not_co_buchi(automaton, budget),
          Acceptance::co_buchi());
  });
}

TEST(OmegaProperty, ReasonsForManyWordsHold) {
  check_samples(50, [](Sampler& sampler) {
    Budget& budget = sampler.budget;
    const Automaton automaton = sampler.automaton();
    const std::optional<Pump> pump = why_not_finite(automaton, budget);
    if (pump) {
      const Lasso once{pump->prefix + pump->loop + pump->rest.prefix, pump->rest.cycle};
      const Lasso never{pump->prefix + pump->rest.prefix, pump->rest.cycle};
      EXPECT_TRUE(accepts(automaton, once, budget) && accepts(automaton, never, budget));
      EXPECT_FALSE(accepts(only_word(once, sampler.alphabet), never, budget));
    }
    if (const std::optional<TwoLoops> loops = why_not_countable(automaton, budget)) {
      EXPECT_TRUE(pump);
      EXPECT_TRUE(accepts(automaton, {loops->prefix + loops->first, loops->second}, budget));
      EXPECT_TRUE(accepts(automaton, {loops->prefix + loops->second, loops->first}, budget));
      EXPECT_FALSE(
          accepts(only_word({{}, loops->first}, sampler.alphabet), {{}, loops->second}, budget));
    }
    const Automaton two = unite(only_word(sampler.lasso(), sampler.alphabet),
                                only_word(sampler.lasso(), sampler.alphabet));
    EXPECT_FALSE(why_not_finite(two, budget) || why_not_countable(two, budget));
  });
}

// Solves the Büchi game on states and positions as a greatest fixed point of least ones.
bool naively_accepts(const AlternatingAutomaton& buchi, const Lasso& lasso) {
  const Word word = lasso.prefix + lasso.cycle;
  using Winners = std::vector<SortedSet<StateId>>;  // At each position.
  Winners outer(word.size());
  for (SortedSet<StateId>& states : outer) {
    for (const StateId state : buchi.edges.ids()) states.insert(state);
  }
  for (Winners before; before != outer;) {
    before = std::exchange(outer, Winners(word.size()));
    for (std::size_t round = 0; round < word.size() * word.size() * buchi.edges.size(); ++round) {
      const std::size_t at = round % word.size();
      const std::size_t next = at + 1 < word.size() ? at + 1 : lasso.prefix.size();
      for (const StateId state : buchi.edges.ids()) {
        for (const UniversalEdge& edge : buchi.edges[state]) {
          const Winners& goal = edge.marks.contains(Mark(0)) ? before : outer;
          if (buchi.alphabet->bdds().evaluate(edge.label, word[at]) &&
              edge.targets.is_subset_of(goal[next])) {
            outer[at].insert(state);
          }
        }
      }
    }
  }
  return std::any_of(buchi.initial.begin(), buchi.initial.end(),
                     [&](const Conjunction& states) { return states.is_subset_of(outer[0]); });
}

TEST(OmegaProperty, RemovingAlternationAgreesWithTheGame) {
  check_samples(30, [](Sampler& sampler) {
    const AlternatingAutomaton automaton = sampler.alternating(Acceptance::buchi(), 4);
    const Automaton plain = remove_alternation(automaton, sampler.budget);
    for (const Lasso& word : sampler.lassos({&plain})) {
      EXPECT_EQ(accepts(plain, word, sampler.budget), naively_accepts(automaton, word));
    }
  });
}

TEST(OmegaProperty, TheDualLosesTheGame) {
  check_samples(15, [](Sampler& sampler) {
    const AlternatingAutomaton automaton = sampler.alternating(Acceptance::buchi(), 2);
    const Automaton others = remove_alternation(dual(automaton, sampler.budget), sampler.budget);
    for (const Lasso& word : sampler.lassos({&others})) {
      EXPECT_NE(accepts(others, word, sampler.budget), naively_accepts(automaton, word));
    }
  });
}

TEST(OmegaProperty, TheDualComplementsUnderAnyCondition) {
  check_samples(12, [](Sampler& sampler) {
    const Automaton automaton = sampler.automaton(sampler.condition(), 2);
    const AlternatingAutomaton others = dual(as_alternating(automaton), sampler.budget);
    expect_split(automaton, remove_alternation(others, sampler.budget), sampler);
  });
}

TEST(OmegaProperty, WhatIsWrittenReadsBack) {
  check_samples(20, [](Sampler& sampler) {
    Budget& budget = sampler.budget;
    Alphabet& alphabet = sampler.alphabet;
    const Automaton automaton = sampler.automaton(sampler.condition(), 2);
    sampler.expect_same(automaton,
                        read_expression(to_expression(automaton, budget), {}, alphabet, budget));
    const Lasso word = sampler.lasso();
    EXPECT_TRUE(accepts(only_word(word, alphabet),
                        read_lasso(to_string(word, alphabet), {}, alphabet, budget), budget));
    if (alphabet.has_symbols()) {
      return sampler.expect_same(automaton,
                                 read_ba(to_ba(automaton, budget), {}, alphabet, budget));
    }
    sampler.expect_same(automaton, read_hoa(to_hoa(automaton, budget), {}, alphabet, budget));
    Alphabet symbols(budget, Alphabet::Kind::kSymbols);
    const Automaton spelled = read_ba(to_ba(automaton, budget), {}, symbols, budget);
    sampler.expect_same(automaton, over_propositions(spelled, alphabet, budget));
    const std::string text =
        to_hoa(dual(sampler.alternating(sampler.condition(), 3), budget), budget);
    EXPECT_EQ(to_hoa(read_alternating_hoa(text, {}, alphabet, budget), budget), text);
  });
}

}  // namespace
}  // namespace hedge::omega
