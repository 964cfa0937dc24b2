#include <fmt/core.h>
#include <gtest/gtest.h>

#include <utility>

#include "ltl/kripke.h"
#include "ltl/satisfiability.h"
#include "ltl/tableau.h"
#include "world.h"

namespace hedge::ltl {
namespace {

using testing::check_property;
using testing::Choices;
using testing::random_ltl;
using Pairs = std::vector<std::pair<std::string, std::string>>;

TEST(Syntax, ReadsSpot) {
  World world;
  for (const auto& [text, plain] : Pairs{
           {"GFa", "G F a"},
           {"[]<>a && ()b", "G F a & X b"},
           {"a -> b <=> c", "a -> (b <-> c)"},
           {"a U b R c V d", "a U (b R (c R d))"},
           {"a | b & c xor d -> e", "((a | (b & c)) xor d) -> e"},
           {"!a U X b & c W d M e", "(!a U X b) & (c W (d M e))"},
           {"a /\\ b \\/ c * d + ~e", "(a & b) | (c & d) | !e"},
           {"□(a → ◇¬b) ∧ ○c", "G(a -> F !b) & X c"},
           {"F1 U Up & GFalse", "(F1 U Up) & G false"},
           {"TRUE | 0 | Falsey | xor1", "true | false | F alsey | xor1"},
           {"a=0 & b=1 & c\u0305", "!a & b & !c"},
           {"X[2]a & X[!]b", "X X a & X b"},
           {"F[1:2]a", "X(a | X a)"},
           {"G[0..1!]a", "a & X a"},
           {"G[2:]a", "X X G a"},
           {"G[]a", "G G a"},
           {R"("x > 1" /* U */ U "Fa" # why)", R"("x > 1" U "Fa")"},
       }) {
    EXPECT_EQ(world.text(world.read(text)), plain) << text;
  }
}

template <class Read>
std::string error_of(Read read) {
  try {
    read();
  } catch (const SyntaxError& error) {
    const SourcePosition& place = error.diagnostic().position;
    return fmt::format("{}:{}: {}", place.line, place.column, error.what());
  }
  return "no error";
}

TEST(Syntax, LocatesErrors) {
  World world;
  for (const auto& row : Pairs{
           {"", "1:1: expected a formula, found the end of the text"},
           {"a &\n U b", "2:2: expected a formula, found \"U\""},
           {"a b", "1:3: expected an operator, found \"b\""},
           {"G (a | (b)", "1:3: this bracket is not closed"},
           {"a)", "1:2: this bracket closes nothing"},
           {"F[3:1] a", "1:3: the range ends before it begins"},
           {"X[a", "1:3: expected a number, found \"a\""},
           {"a /* b", "1:3: the comment is not closed"},
           {"{a;b}", "1:1: the regular expressions of PSL are not part of LTL"},
       }) {
    EXPECT_EQ(error_of([&] { return world.read(row.first); }), row.second);
  }
  for (const auto& row : Pairs{
           {"kripke 1 start s\ns {} -> t", "2:9: the state \"t\" is not defined"},
           {"kripke 1 start s\ns {} s {a}", "2:6: the state \"s\" is defined twice"},
           {"kripke 1 s {}", "1:10: expected \"start\", found \"s\""},
       }) {
    EXPECT_EQ(error_of([&] { return read_kripke(row.first, {}, world.alphabet, world.budget); }),
              row.second);
  }
}

TEST(Syntax, NestingHasNoLimit) {
  constexpr std::size_t kDepth = 3000;
  World world;
  std::string text;
  for (std::size_t level = 0; level < kDepth; ++level) text += "!(b & ";
  const FormulaId deep = world.read(text + "X a" + std::string(kDepth, ')'));
  EXPECT_EQ(world.read(world.text(deep)), deep);
  const std::optional<omega::Lasso> model = find_model(deep, world.store, world.budget);
  EXPECT_TRUE(holds(deep, model.value(), world.store, world.budget));
  EXPECT_TRUE(accepts(Tableau(deep, world.store, world.budget), model.value(), world.budget));
}

// The definitions as they are usually given, with a search ahead for each temporal operator.
bool holds_at(FormulaId formula, std::size_t at, const omega::Lasso& word, const Formulas& store) {
  const Node& node = store[formula];
  const std::size_t prefix = word.prefix.size();
  const auto left = [&](std::size_t place) { return holds_at(node.left, place, word, store); };
  const auto right = [&](std::size_t place) { return holds_at(node.right, place, word, store); };
  const auto until = [&](auto keep, auto goal, bool otherwise) {
    for (std::size_t place = at; place < at + prefix + word.cycle.size(); ++place) {
      if (goal(place)) return true;
      if (!keep(place)) return false;
    }
    return otherwise;
  };
  const auto both = [&](std::size_t place) { return left(place) && right(place); };
  switch (node.op) {
    case Op::kProposition:
      return (at < prefix
                  ? word.prefix[at]
                  : word.cycle[(at - prefix) % word.cycle.size()])[node.proposition.index()];
    case Op::kNot: return !left(at);
    case Op::kNext: return left(at + 1);
    case Op::kEventually: return until([](std::size_t) { return true; }, left, false);
    case Op::kAlways:
      return until(
          left, [](std::size_t) { return false; }, true);
    case Op::kAnd: return both(at);
    case Op::kOr: return left(at) || right(at);
    case Op::kImplies: return !left(at) || right(at);
    case Op::kEquivalent: return left(at) == right(at);
    case Op::kXor: return left(at) != right(at);
    case Op::kUntil: return until(left, right, false);
    case Op::kWeakUntil: return until(left, right, true);
    case Op::kStrongRelease: return until(right, both, false);
    case Op::kRelease: return until(right, both, true);
    default: return formula == kTrue;
  }
}

TEST(Formula, TextAndNormalFormKeepTheMeaning) {
  check_property(400, [](Choices& choices) {
    World world;
    const FormulaId formula = random_ltl(choices, world.store, 4);
    SCOPED_TRACE(world.text(formula));
    const FormulaId normal = positive_normal_form(formula, world.store, world.budget);
    for (const FormulaId part : world.store.subformulas(normal)) {
      const Node& node = world.store[part];
      EXPECT_TRUE(node.op != Op::kNot || world.store[node.left].op == Op::kProposition);
      EXPECT_TRUE(node.op != Op::kImplies && node.op != Op::kEquivalent && node.op != Op::kXor);
    }
    const omega::Lasso word = World::random_lasso(choices);
    for (const FormulaId same : {formula, normal, world.read(world.text(formula))}) {
      EXPECT_EQ(holds(same, word, world.store, world.budget),
                holds_at(formula, 0, word, world.store));
    }
  });
}

// A binary counter, whose only model has a cycle of 2^bits steps.
std::string counter(int bits) {
  std::string text = "true";
  std::string carry = "true";
  for (int bit = 0; bit < bits; ++bit) {
    text += fmt::format(" & !c{0} & G(X c{0} <-> (c{0} xor ({1})))", bit, carry);
    carry += fmt::format(" & c{}", bit);
  }
  return text + " & GF(" + carry + ")";
}

// Tasks exclude one another, recur, and once started come back every `period` steps.
std::string schedule(int tasks, int period) {
  std::string text = "true";
  for (int task = 0; task < tasks; ++task) {
    text += fmt::format(" & GF t{0} & G(t{0} -> X[{1}] t{0})", task, period);
    for (int other = 0; other < task; ++other) text += fmt::format(" & G!(t{} & t{})", task, other);
  }
  return text;
}

TEST(Satisfiability, DecidesFormulasWithHugeAutomata) {
  std::string fair = "true";
  for (int at = 0; at < 60; ++at) fair += fmt::format(" & GF p{} & G!(p{} & p{})", at, at, at + 1);
  for (const auto& [text, is_satisfiable] : std::vector<std::pair<std::string, bool>>{
           {counter(6), true},
           {counter(4) + " & FG(c0 -> !c3)", false},
           {counter(7) + " & F(!c0 & X !c0)", false},
           {schedule(4, 4), true},
           {schedule(4, 3), false},
           {fair, true},
           {fair + " & F G(p7 -> p8)", false},
       }) {
    World world;
    const FormulaId formula = world.read(text);
    const std::optional<omega::Lasso> model = find_model(formula, world.store, world.budget);
    EXPECT_EQ(model.has_value(), is_satisfiable) << text;
    EXPECT_TRUE(!model || holds(formula, *model, world.store, world.budget)) << text;
  }
}

// Here the goals are far away, and the one candidate for a model is known.
TEST(Satisfiability, AgreesWithEvaluationOnACounter) {
  World world;
  const FormulaId machine = world.read(counter(6) + " & G(a <-> c5 & c4) & G(b <-> c5 | c3 & c0)");
  const omega::Lasso only = find_model(machine, world.store, world.budget).value();
  check_property(25, [&](Choices& choices) {
    const FormulaId claim = world.store.make(Op::kEventually, random_ltl(choices, world.store, 3));
    const FormulaId both = world.store.make(Op::kAnd, machine, claim);
    EXPECT_EQ(find_model(both, world.store, world.budget).has_value(),
              holds(claim, only, world.store, world.budget))
        << world.text(claim);
  });
}

TEST(Satisfiability, StopsAtTheLimit) {
  World world;
  Budget small(Limits{.states = 50});
  EXPECT_THROW((void)find_model(world.read(counter(10)), world.store, small), LimitReached);
}

TEST(Tableau, IsSmallForCommonFormulas) {
  for (const auto& [text, states] : std::vector<std::pair<std::string, std::size_t>>{
           {"GFa & GFb & GFc", 1}, {"G(a -> F b)", 2}, {"a U b", 2}, {"FGa", 2}, {"a & !a", 0}}) {
    World world;
    EXPECT_EQ(to_automaton(world.read(text), world.store, world.budget).state_count(), states)
        << text;
  }
}

TEST(ModelChecking, CopesWithManyFairnessAssumptions) {
  World world;
  std::string ring = "kripke 1 start s0";
  std::string fair = "true";
  for (int at = 0; at < 40; ++at) {
    ring += fmt::format(" s{0} {{p{0}}} -> s{0}, s{1}", at, (at + 1) % 40);
    fair += fmt::format(" & GF !p{}", at);
  }
  const Kripke system = read_kripke(ring, {}, world.alphabet, world.budget);
  EXPECT_FALSE(find_violation(system, world.read(fair + " -> GF p7"), world.store, world.budget));
  EXPECT_TRUE(find_violation(system, world.read("GF p7"), world.store, world.budget));
}

}  // namespace
}  // namespace hedge::ltl
