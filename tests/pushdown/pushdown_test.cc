// Each answer is checked both ways: a witness by replaying it, and its absence against an explicit
// search of the configurations with low stacks.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "ltl/kripke.h"
#include "ltl/syntax.h"
#include "pushdown/analysis.h"
#include "pushdown/syntax.h"
#include "support/random_ltl.h"

namespace hedge::pushdown {
namespace {

using omega::StateId;
using testing::check_property;
using testing::Choices;

constexpr std::size_t kHighestStack = 4;

Configuration random_configuration(Choices& choices, std::size_t most) {
  Configuration configuration{ControlId(choices.below(2)), word::Word(choices.below(most + 1))};
  for (Symbol& symbol : configuration.stack) symbol = Symbol(choices.below(2));
  return configuration;
}

System random_system(Choices& choices) {
  Budget budget;
  System system = read_system("pds 1 start a <b y> q <b> -> q <>", {}, budget);
  system.rules.clear();
  for (std::size_t count = choices.between(2, 8); count > 0; --count) {
    const Head from{ControlId(choices.below(2)), Symbol(choices.below(2))};
    system.rules.add(
        {from, random_configuration(choices, choices.between(1, 3)), choices.one_in(3)});
  }
  system.start = random_configuration(choices, 3);
  return system;
}

Head head_of(const Configuration& at) {
  return {at.control, at.stack.empty() ? Symbol() : at.stack.front()};
}

// For the propositions a, a control, and b, a stack symbol.
omega::Letter letter_of(const Configuration& at) {
  return {at.control == ControlId(0), head_of(at).top == Symbol(0)};
}

// Breadth first from the start. `graph` is accepting where the system is.
struct Explored {
  Explored(const System& system, omega::Alphabet& alphabet) : graph(alphabet) {
    graph.make_initial(visit(system.start, 0));
    for (std::size_t next = 0; next < configurations.size(); ++next) {
      const Configuration source = configurations[next];
      const omega::Label label = alphabet.only(letter_of(source));
      bool halts = true;
      for (const Rule& rule : system.rules) {
        if (rule.from != head_of(source)) continue;
        halts = false;
        Configuration target = source;
        apply(rule, target);
        if (target.stack.size() > kHighestStack) continue;
        const auto marks = rule.is_accepting ? omega::Marks{omega::Mark(0)} : omega::Marks();
        graph.add_edge(StateId(next), {label, visit(target, distances[next] + 1), marks});
      }
      if (halts) graph.add_edge(StateId(next), {label, StateId(next)});
    }
  }

  StateId visit(const Configuration& configuration, std::size_t distance) {
    const auto known = std::find(configurations.begin(), configurations.end(), configuration);
    if (known != configurations.end()) {
      return StateId(static_cast<std::size_t>(known - configurations.begin()));
    }
    configurations.push_back(configuration);
    distances.push_back(distance);
    return graph.add_state();
  }

  omega::Automaton graph;
  std::vector<Configuration> configurations;
  std::vector<std::size_t> distances;
};

struct World {
  World() {
    store.proposition("a");
    store.proposition("b");
  }

  Budget budget;
  omega::Alphabet alphabet{budget};
  ltl::Formulas store{alphabet};
};

// Returns the letters of the configurations that it leaves.
omega::Word replay(const std::vector<RuleId>& rules, const System& system, Configuration& at) {
  omega::Word letters;
  for (const RuleId rule : rules) {
    if (system.rules[rule].from != head_of(at)) {
      ADD_FAILURE() << "a rule does not apply";
      break;
    }
    letters.push_back(letter_of(at));
    apply(system.rules[rule], at);
  }
  return letters;
}

omega::Lasso replay(const Run& run, const System& system) {
  Configuration at = system.start;
  omega::Lasso word{replay(run.prefix, system, at), {letter_of(at)}};
  const Head head = head_of(at);
  if (run.cycle.empty()) {
    for (const Rule& rule : system.rules) EXPECT_NE(rule.from, head);
    return word;
  }
  at.stack.resize(1);
  word.cycle = replay(run.cycle, system, at);
  EXPECT_EQ(head_of(at), head);
  return word;
}

TEST(Pushdown, FindsShortestRunsToRegularSets) {
  check_property(200, [](Choices& choices) {
    World world;
    System system = random_system(choices);
    word::LetterNames names;
    const std::string_view text = choices.pick(
        std::array{"%alphabet [aqby] q", "%alphabet [aqby] . (by)*", "ay[by]* | qbb", "[aq]y*bb"});
    const Configurations target =
        from_words(word::read_regex(text, {}, names, world.budget).nfa, names, system);
    const word::Language written =
        to_words(predecessors(system, target, world.budget), system, names, world.budget);
    const auto run = find_run(system, target, world.budget);
    EXPECT_EQ(from_words(written.nfa, names, system).contains(system.start), run.has_value());
    const Explored low(system, world.alphabet);
    for (std::size_t at = 0; at < low.configurations.size(); ++at) {
      if (!target.contains(low.configurations[at])) continue;
      EXPECT_TRUE(run && run->size() <= low.distances[at]);
    }
    if (!run) return;
    replay(*run, system, system.start);
    EXPECT_TRUE(target.contains(system.start));
  });
}

TEST(Pushdown, FindsAcceptingRuns) {
  check_property(300, [](Choices& choices) {
    World world;
    const System system = random_system(choices);
    const std::optional<pushdown::Run> run = find_accepting_run(system, world.budget);
    EXPECT_EQ(accepting_configurations(system, world.budget).contains(system.start),
              run.has_value());
    if (!run) {
      EXPECT_FALSE(omega::find_accepting_run(Explored(system, world.alphabet).graph, world.budget));
      return;
    }
    replay(*run, system);
    EXPECT_TRUE(std::any_of(run->cycle.begin(), run->cycle.end(),
                            [&](RuleId rule) { return system.rules[rule].is_accepting; }));
  });
}

TEST(Pushdown, ChecksFormulas) {
  check_property(150, [](Choices& choices) {
    World world;
    const System system = random_system(choices);
    const ltl::FormulaId formula = testing::random_ltl(choices, world.store, 3);
    const auto run = find_violation(system, formula, world.store, world.budget);
    EXPECT_EQ(
        violating_configurations(system, formula, world.store, world.budget).contains(system.start),
        run.has_value());
    if (run) {
      EXPECT_FALSE(holds(formula, replay(*run, system), world.store, world.budget));
      return;
    }
    Explored low(system, world.alphabet);
    low.graph.set_acceptance(omega::Acceptance::always());
    EXPECT_FALSE(ltl::find_violation(low.graph, formula, world.store, world.budget));
  });
}

TEST(Pushdown, SeesRunsThatNeverRepeatAConfiguration) {
  World world;
  const System system = read_system("pds 1 start p <a> p <a> -> p <a b>", {}, world.budget);
  const ltl::FormulaId returns = ltl::read_formula("F b", {}, world.store, world.budget);
  EXPECT_TRUE(find_violation(system, returns, world.store, world.budget));
}

TEST(Pushdown, DecidesWhereTheRunIsTooLongToShow) {
  World world;
  std::string text = "pds 1 start p <f80> p <f0> -> p <>";
  for (int level = 0; level < 80; ++level) {
    text += fmt::format(" p <f{1}> -> p <f{0} f{0}>", level, level + 1);
  }
  const System system = read_system(text, {}, world.budget);
  word::LetterNames names;
  const Configurations done =
      from_words(word::read_regex("p", {}, names, world.budget).nfa, names, system);
  EXPECT_TRUE(predecessors(system, done, world.budget).contains(system.start));
  EXPECT_THROW((void)find_run(system, done, world.budget), LimitReached);
}

TEST(Pushdown, LocatesErrors) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"p <a b> -> p <>", "6: expected \">\", found \"b>\""},
           {"p <_> -> p <>", "4: expected a stack symbol, found \"_>\""},
           {"accepting p <mian>",
            "14: the system has no stack symbol \"mian\"; did you mean \"main\"?"},
           {"proposition x = p <_> proposition x = _ <_>",
            "35: the proposition \"x\" is defined twice"},
       }) {
    Budget budget;
    try {
      (void)read_system("pds 1 start p <main>\n" + text, {}, budget);
      ADD_FAILURE() << text;
    } catch (const SyntaxError& error) {
      EXPECT_EQ(fmt::format("{}: {}", error.diagnostic().position.column, error.what()), message);
    }
  }
}

}  // namespace
}  // namespace hedge::pushdown
