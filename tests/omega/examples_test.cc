// Known languages, lower bounds, and the corners of the formats.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "omega/classify.h"
#include "omega/conversion.h"
#include "omega/determinize.h"
#include "omega/emptiness.h"
#include "omega/formats.h"
#include "omega/inclusion.h"
#include "omega/lazy.h"
#include "omega/operations.h"
#include "omega/reduction.h"
#include "omega/weak.h"

namespace hedge::omega {
namespace {

class OmegaExample : public ::testing::Test {
 protected:
  Automaton expression(std::string_view text) {
    const bool has_symbols = expression_alphabet(text, {}) == Alphabet::Kind::kSymbols;
    return read_expression(text, {}, has_symbols ? symbols : propositions, budget);
  }
  Automaton ba(std::string_view text) { return read_ba(text, {}, symbols, budget); }
  Automaton hoa(std::string_view text) { return read_hoa(text, {}, propositions, budget); }

  bool is_equivalent(const Automaton& left, const Automaton& right) {
    return !find_difference(left, right, budget) && !find_difference(right, left, budget);
  }

  // Over 1..n and #: the words in which the pairs `i j` that recur form a cycle.
  Automaton michel(std::size_t n) {
    std::string text;
    for (std::size_t i = 1; i <= n; ++i) text += fmt::format("s{}\n", i);
    for (std::size_t i = 1; i <= n; ++i) {
      text += fmt::format("{0},s{0}->hub\n{0},hub->s{0}\n#,s{0}->s{0}\n", i);
      for (std::size_t j = 1; j <= n; ++j) text += fmt::format("{1},s{0}->s{0}\n", i, j);
    }
    return ba(text + "hub\n");
  }

  Budget budget;
  Alphabet symbols{budget, Alphabet::Kind::kSymbols};
  Alphabet propositions{budget};
};

TEST_F(OmegaExample, FinitelyManyBHasNoDeterministicBuchiAutomaton) {
  const Automaton finitely_many = expression("(a|b)* a^w");
  EXPECT_FALSE(to_deterministic_buchi(finitely_many, budget));
  const TwoLoops loops = why_not_deterministic_buchi(finitely_many, budget).value();
  EXPECT_EQ(to_string(shortened({{}, loops.first}), symbols), "cycle{a}");
  EXPECT_NE(to_string(loops.second, symbols).find('b'), std::string::npos);
  EXPECT_TRUE(to_co_buchi(finitely_many, budget));

  const Automaton infinitely_many = complement(finitely_many, budget);
  EXPECT_TRUE(is_equivalent(to_deterministic_buchi(infinitely_many, budget).value(),
                            expression("(a* b)^w")));
  EXPECT_FALSE(to_co_buchi(infinitely_many, budget));
}

TEST_F(OmegaExample, MichelsFamilyNeedsFactoriallyManyStates) {
  std::size_t factorial = 1;
  for (std::size_t n = 1; n <= 4; ++n) {
    factorial *= n;
    const Automaton automaton = michel(n);
    ASSERT_EQ(automaton.state_count(), n + 1);
    const Automaton deterministic = determinize(automaton, budget);
    EXPECT_TRUE(deterministic.is_deterministic());
    EXPECT_GE(deterministic.state_count(), factorial);
    // The words behind the bound: an order of the letters is rejected, and two orders are not.
    std::string up;
    std::string down;
    for (std::size_t i = 1; i <= n; ++i) {
      up += fmt::format("{}; ", i);
      down += fmt::format("{}; ", n + 1 - i);
    }
    const auto accepts_cycle = [&](const std::string& letters) {
      return accepts(deterministic, read_lasso("cycle{" + letters + "'#'}", {}, symbols, budget),
                     budget);
    };
    EXPECT_FALSE(accepts_cycle(up));
    EXPECT_EQ(accepts_cycle(fmt::format("{}'#'; {}", up, down)), n > 1);
  }
}

TEST_F(OmegaExample, CountsWords) {
  struct Case {
    const char* text;
    bool is_finite;
    bool is_countable;
  };
  for (const Case& one :
       {Case{"[]", true, true}, Case{"a* a^w", true, true},
        Case{"(ab|abab)^w | (a|b) c^w", true, true}, Case{"(ab)* a (ba)^w", true, true},
        Case{"a* b^w", false, true}, Case{"(a|b)* (ab)^w", false, true},
        Case{"(ab|ba)^w", false, false}, Case{"(ab|aba)^w", false, false},
        Case{"<p>^w", true, true}, Case{"<p | q>^w", false, false}}) {
    const Automaton automaton = expression(one.text);
    EXPECT_EQ(!why_not_finite(automaton, budget), one.is_finite) << one.text;
    EXPECT_EQ(!why_not_countable(automaton, budget), one.is_countable) << one.text;
  }
}

TEST_F(OmegaExample, DelayedSimulationMergesMoreThanDirect) {
  const Automaton ring = ba("a,0->1\na,1->2\na,2->3\na,3->0\n0\n");
  EXPECT_EQ(reduce_by_direct_simulation(ring, budget).state_count(), 4U);
  EXPECT_EQ(reduce_by_delayed_simulation(ring, budget).state_count(), 1U);
}

TEST_F(OmegaExample, WeakMinimisationSettlesTheStatesOnNoCycle) {
  EXPECT_EQ(minimize_weak(ba("a,0->1\na,1->2\na,2->2\n2\n"), budget).value().state_count(), 1U);
  EXPECT_EQ(minimize_weak(expression("(a|b)* b (a|b)^w"), budget).value().state_count(), 2U);
  EXPECT_FALSE(minimize_weak(expression("(a* b)^w"), budget));
}

// State n leads to n + 1, and state 300 also back to 0. Edge n has mark n.
class EndlessChain final : public LazyAutomaton<std::size_t> {
 public:
  static constexpr std::size_t kRing = 300;

  EndlessChain(Alphabet& alphabet, Budget& budget)
      : LazyAutomaton(alphabet, Acceptance::generalized_buchi(kRing), budget) {}
  [[nodiscard]] std::vector<StateId> initial_states() const override { return {state_of(0)}; }

 private:
  [[nodiscard]] std::vector<Edge> expand(StateId state) const override {
    const std::size_t number = key_of(state);
    std::vector<Edge> edges;
    if (number == kRing) edges.push_back({diagram::kTrue, state_of(0)});
    edges.push_back({diagram::kTrue, state_of(number + 1), {Mark(number)}});
    return edges;
  }
};

TEST_F(OmegaExample, TheSearchOfAProductStopsAtTheFirstAcceptingCycle) {
  const EndlessChain chain(propositions, budget);
  const auto run = find_accepting_run(ProductAutomaton(chain, expression("<p>^w"), budget), budget);
  ASSERT_TRUE(run);
  EXPECT_EQ(run->cycle.size(), EndlessChain::kRing + 1);
}

TEST_F(OmegaExample, ABlowUpReachesTheLimit) {
  Budget small({.states = 500});
  EXPECT_THROW((void)determinize(michel(6), small), LimitReached);
  EXPECT_THROW((void)complement_by_ramsey(michel(6), small), LimitReached);
}

// The larger automaton reaches more incomparable sets than the search keeps apart.
TEST_F(OmegaExample, InclusionHoldsWhenTheGreatestPrefixesAreMerged) {
  const Automaton larger = expression("(a|b)* (a .{6} c | b .{6} d) (a|b|c|d)* (c* d)^w");
  EXPECT_FALSE(find_difference(expression("(a|b)* a (a|b){6} c (c c d | d)^w"), larger, budget));
  const Automaton smaller = expression("(a|b)* a (a|b){6} c (c|d)^w");
  const Lasso word = find_difference(smaller, larger, budget).value();
  EXPECT_TRUE(accepts(smaller, word, budget) && !accepts(larger, word, budget));
}

TEST_F(OmegaExample, SimulationShowsInclusionOverManyPropositions) {
  std::string chain = "<true>*";
  for (int step = 0; step < 40; ++step) chain += fmt::format(" <p{}>", step);
  EXPECT_FALSE(
      find_difference(expression(chain + " <q & r>^w"), expression(chain + " <q>^w"), budget));
}

TEST_F(OmegaExample, ReadsAllOfHoa) {
  const std::pair<const char*, const char*> cases[] = {
      // Comments, aliases before the propositions, unknown headers, and no count of states.
      {R"(HOA: v1 /* a /* nested */ comment */ Alias: @both 0&1 Alias: @not-both !@both
          tool: "x" "1" mine: 1 t "State:" AP: 2 "p" "q" Start: 0 Acceptance: 1 Inf(0)
          --BODY-- State: 0 "a \" name" [@both /* ] */] 0 {0} [@not-both] 0 [f] 0 {0} --END--)",
       "(<true>* <p & q>)^w"},
      // Implicit labels count from the first proposition.
      {R"(HOA: v1 States: 1 Start: 0 AP: 2 "q" "p" Acceptance: 1 Fin(0)
          --BODY-- State: 0 0 {0} 0 0 {0} 0 {0} --END--)",
       "<true>* <q & !p>^w"},
      // Labels and marks on states, and two starts.
      {R"(HOA: v1 States: 2 Start: 0 Start: 1 AP: 1 "p" Acceptance: 1 Inf(0)
          --BODY-- State: [0] 0 {0} 0 1 State: [!0] 1 0 1 --END--)",
       "(<!p>* <p>)^w"},
      {R"(HOA: v1 Start: 0 AP: 1 "p" Acceptance: 1 Fin(!0) | f
          --BODY-- State: 0 [0] 0 {0} [!0] 0 --END--)",
       "<true>* <p>^w"},
      // Alternation: each p is followed by a q.
      {R"(HOA: v1 Start: 0&2 AP: 2 "p" "q" Acceptance: 1 Fin(0) --BODY--
          State: 0 [!0] 0 [0] 0&1 State: 1 {0} [!1] 1 [1] 2 State: 2 [t] 2 --END--)",
       "<!p>^w | <true>* <q & !p> <!p>^w | (<true>* <q>)^w"},
      {"HOA: v1 Acceptance: 0 t --BODY-- --END--", "<false>^w"},
  };
  for (const auto& [text, language] : cases)
    EXPECT_TRUE(is_equivalent(hoa(text), expression(language))) << text;
}

TEST_F(OmegaExample, ReadsTheCornersOfBa) {
  EXPECT_TRUE(is_equivalent(ba("a,[x|0]->y z\r\n\r\n b , y z -> [x|0]"), expression("(ab)^w")));
  EXPECT_TRUE(is_equivalent(ba("q\na,p->q\nb,q->q\nb,q->p\np\n"), expression("(b+ a)^w")));
  EXPECT_FALSE(find_word(ba("q\n"), budget));
}

TEST_F(OmegaExample, SyntaxErrorsHaveAPlaceAndACause) {
  const auto expect_error = [](const auto& read, std::string_view expected) {
    try {
      read();
      ADD_FAILURE() << "no error: " << expected;
    } catch (const SyntaxError& error) {
      const std::string message = to_string(error.diagnostic());
      EXPECT_NE(message.find(expected), std::string::npos) << message;
    }
  };
  const std::string head = "HOA: v1 States: 2 AP: 1 \"p\" Acceptance: 1 Inf(0)\n";
  const std::pair<const char*, const char*> tails[] = {
      {"--BODY-- State: 2", "2:17: error: 2 is too large for a state"},
      {"--BODY-- State: 0 [1] 0", "2:20: error: 1 is too large for a proposition"},
      {"--BODY-- State: 0 {1}", "2:20: error: 1 is too large for an acceptance set"},
      {"--BODY-- State: 0 [@a] 0", "2:20: error: the alias @a is not defined"},
      {"--BODY-- State: 0 State: 0", "2:26: error: state 0 is defined twice"},
      {"--BODY-- State: 0 1 --END--", "2:17: error: state 0 needs a label on each edge"},
      {"--BODY-- State: [t] 0 [t] 0", "2:23: error: the state has a label"},
      {"--BODY-- State: 0 [(0] 0", "2:22: error: expected \")\""},
      {"--BODY-- --ABORT--", "2:10: error: the writer gave"},
      {"--BODY-- --END-- HOA: v1", "2:18: error: a file may hold only one"},
      {"Weights: 1 --BODY--", "2:1: error: the header \"Weights\" is not known"},
      {"States: 2 --BODY--", "2:1: error: the header \"States\" is given twice"},
      {"Start: 99999999999 --BODY--", "2:8: error: the number is too large"},
      {"/* open", "2:1: error: the comment is not closed"},
  };
  for (const auto& tail : tails) expect_error([&] { hoa(head + tail.first); }, tail.second);
  expect_error([&] { hoa("HOA: v1\n--BODY--"); }, "2:1: error: the header lacks");
  expect_error([&] { ba("q\nq->q"); }, "2:2: error: expected \",\"");
  expect_error([&] { ba("a,q->\n"); }, "1:6: error: expected a state");
  expect_error([&] { expression("a^w b"); }, "1:5: error: nothing can follow");
  expect_error([&] { expression("(a^w)*"); }, "1:6: error: an infinite word cannot be repeated");
  expect_error([&] { expression("a^w | b"); },
               "1:1: error: some words of the expression are finite");
  expect_error([&] { expression("%symbols [a] b^w"); },
               "1:14: error: \"b\" is not in the alphabet");
  expect_error([&] { (void)read_lasso("a; b", {}, symbols, budget); },
               "1:5: error: expected \";\"");
  expect_error([&] { (void)read_lasso("cycle{p & !p}", {}, propositions, budget); },
               "1:7: error: no letter");
}

}  // namespace
}  // namespace hedge::omega
