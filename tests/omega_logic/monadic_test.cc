#include "omega_logic/monadic.h"

#include <gtest/gtest.h>

#include "logic/compile.h"
#include "logic/syntax.h"
#include "omega/emptiness.h"
#include "omega/inclusion.h"
#include "omega_tree/emptiness.h"
#include "omega_tree/formats.h"
#include "omega_tree/operations.h"
#include "support/property.h"

namespace hedge::omega_logic {
namespace {

using testing::check_property;
using testing::Choices;

struct Workspace {
  logic::Specification read(const std::string& text) {
    return logic::read_specification(text, {}, store, budget);
  }
  omega::Automaton words(const std::string& text) {
    return to_buchi(store, read(text), alphabet, budget);
  }
  omega_tree::Automaton trees(const std::string& text) {
    return to_tree_automaton(store, read(text), alphabet, budget);
  }
  bool has_model(const std::string& text) {
    return logic::structure_of(text) == logic::Structure::kS1s
               ? omega::find_word(words(text), budget).has_value()
               : omega_tree::find_tree(trees(text), budget).has_value();
  }
  bool are_equivalent(const omega::Automaton& left, const omega::Automaton& right) {
    return !omega::find_difference(left, right, budget) &&
           !omega::find_difference(right, left, budget);
  }

  Budget budget;
  logic::Formulas store;
  omega::Alphabet alphabet{budget};
};

struct Claim {
  bool is_valid;
  std::string formula;
};

void check_claims(const std::string& preamble, const std::vector<Claim>& claims) {
  for (const auto& [is_valid, formula] : claims) {
    const std::string negation = "~(" + formula + ");";
    EXPECT_NE(Workspace().has_model(preamble + negation), is_valid) << formula;
  }
}

TEST(S1s, DecidesSentences) {
  check_claims(
      "s1s; pred infinite(var2 X) = all1 x: ex1 y: x < y & y in X; var2 A; var1 p; var0 b;",
      {{true, "0 in A & (all1 x: x in A => x + 1 in A) => all1 x: x in A"},
       {true, "ex2 X: all1 x: x in X"},
       {false, "exfin X: all1 x: x in X"},
       {true, "infinite(A) <=> ~exfin X: X = A"},
       {true, "allfin X: ex1 x: x notin X"},
       {true, "infinite(A) => ex2 X: X sub A & infinite(X) & infinite(A \\ X)"},
       {false, "ex2 X: X sub A & infinite(X)"},
       {true, "ex1 x: p + 3 = x & ~(x < p)"},
       {false, "ex1 x: x + 1 = p"},
       {true, "p = 12 <=> p + 5 = 17"},
       {true, "ex0 c: c <=> ~b"},
       {false, "b | p = 2"}});
}

// A formula about the position x<depth>, with its truth at each position of a lasso.
struct Temporal {
  std::string text;
  std::vector<bool> holds;
};

// The set A is `a`, whose last position is followed by the position `loop`.
Temporal random_temporal(Choices& choices, const std::vector<bool>& a, std::size_t loop,
                         int depth) {
  const std::string at = "x" + std::to_string(depth);
  if (depth == 0) return {at + " in A", a};
  const std::string inner = "x" + std::to_string(depth - 1);
  Temporal operand = random_temporal(choices, a, loop, depth - 1);
  if (choices.one_in(2)) {
    operand.text = "~(" + operand.text + ")";
    operand.holds.flip();
  }
  enum Link { kNext, kLater, kUntil, kEvenlyLater };
  const std::size_t link = choices.below(4);
  const std::array<std::string, 4> links{
      inner + " = " + at + " + 1", at + " < " + inner,
      at + " < " + inner + " & all1 y: " + at + " < y & y < " + inner + " => y in A",
      "all2 X: " + at + " + 2 in X & (all1 y: y in X => y + 2 in X) => " + inner + " in X"};
  Temporal result{"ex1 " + inner + ": (" + operand.text + ") & (" + links[link] + ")", {}};
  for (std::size_t start = 0; start < a.size(); ++start) {
    bool holds = false;
    for (std::size_t steps = 1, place = start; steps <= 4 * a.size(); ++steps) {
      place = place + 1 < a.size() ? place + 1 : loop;
      holds |= operand.holds[place] && (link != kEvenlyLater || steps % 2 == 0);
      if (link == kNext || (link == kUntil && !a[place])) break;
    }
    result.holds.push_back(holds);
  }
  return result;
}

TEST(S1s, AgreesWithEvaluationOnLassos) {
  check_property(10, [](Choices& choices) {
    std::vector<bool> a(choices.between(1, 5));
    const std::size_t loop = choices.below(a.size());
    omega::Lasso lasso;
    for (std::size_t place = 0; place < a.size(); ++place) {
      a[place] = choices.one_in(2);
      (place < loop ? lasso.prefix : lasso.cycle).push_back({a[place]});
    }
    const Temporal formula = random_temporal(choices, a, loop, 3);
    Workspace space;
    const omega::Automaton models =
        space.words("s1s; var2 A; ex1 x3: x3 = 0 & " + formula.text + ";");
    EXPECT_EQ(omega::accepts(models, lasso, space.budget), formula.holds[0]) << formula.text;
  });
}

omega::Automaton random_buchi(Choices& choices, omega::Alphabet& alphabet, std::size_t size) {
  omega::Automaton automaton(alphabet);
  const omega::Proposition a = alphabet.proposition("A");
  while (automaton.state_count() < size) automaton.add_state();
  automaton.make_initial(omega::StateId(0));
  for (const omega::StateId state : automaton.states()) {
    for (std::size_t edges = choices.between(2, 3); edges > 0; --edges) {
      automaton.add_edge(state, {alphabet.bdds().literal(a, choices.one_in(2)),
                                 omega::StateId(choices.below(size)),
                                 {omega::Mark(choices.below(2))}});
    }
  }
  return automaton;
}

TEST(S1s, TheFormulaOfAnAutomatonHasItsWords) {
  check_property(10, [](Choices& choices) {
    Workspace space;
    const omega::Automaton automaton = random_buchi(choices, space.alphabet, choices.between(1, 4));
    const std::string text = logic::to_string(
        space.store, to_formula(automaton, space.store, space.budget), space.budget);
    EXPECT_TRUE(space.are_equivalent(space.words(text), automaton)) << text;
  });
}

TEST(S1s, SoHasItsWeakFormula) {
  check_property(10, [](Choices& choices) {
    Workspace space;
    const omega::Automaton automaton = random_buchi(choices, space.alphabet, 2);
    const std::string text = logic::to_string(
        space.store, to_weak_formula(automaton, space.store, space.budget), space.budget);
    EXPECT_EQ(text.find("ex2"), std::string::npos);
    EXPECT_EQ(text.find("all2"), std::string::npos);
    EXPECT_TRUE(space.are_equivalent(space.words(text), automaton)) << text;
  });
}

const char* const kPaths = R"(s2s;
  pred closed(var2 T) = all1 x, y: x < y & y in T => x in T;
  pred path(var2 P) = root in P & closed(P) & all1 x: x in P => (x.0 in P <=> x.1 notin P);
  pred finite(var2 X) = exfin F: X sub F;
  pred often(var2 P, var2 X) = all1 x: x in P => ex1 y: x < y & y in P & y in X;
  var2 A;)";

TEST(S2s, SomePathWithInfinitelyManyAIsTheComplementOfAllPathsWithFinitelyMany) {
  Workspace space;
  const std::string some = "(ex2 P: path(P) & often(P, A))";
  const std::string all = "(all2 P: path(P) => finite(P inter A))";
  check_claims(kPaths, {{true, some + " <=> ~" + all}});
  const omega_tree::Automaton written = omega_tree::read_automaton(
      "ita 1 propositions A acceptance co-buchi start q  q [A] {0} -> q, q  q [!A] -> q, q", {},
      space.alphabet, space.budget);
  const omega_tree::Automaton compiled = space.trees(kPaths + all + ";");
  EXPECT_FALSE(omega_tree::find_difference(written, compiled, space.budget));
  EXPECT_FALSE(omega_tree::find_difference(compiled, written, space.budget));
}

TEST(S2s, ProvesKoenigsLemma) {
  check_claims(kPaths, {{true, "all2 T: closed(T) & ~finite(T) => ex2 P: path(P) & P sub T"},
                        {false, "all2 T: ~finite(T) => ex2 P: path(P) & P sub T"},
                        {false, "~finite(A) => ex2 P: path(P) & often(P, A)"}});
}

TEST(S2s, DecidesSentences) {
  check_claims(std::string(kPaths) + "var1 p, q; var0 b;",
               {{true, "root in A & (all1 x: x in A => x.0 in A & x.1 in A) => p in A"},
                {false, "root in A & (all1 x: x in A => x.0 in A) => p in A"},
                {false, "p < q | q < p | p = q"},
                {true, "p.0 ~= q.1 & p < p.1.0"},
                {true, "ex2 P: path(P) & p in P"},
                {false, "exfin P: path(P)"},
                {true, "p <= q <=> all2 X: q in X & closed(X) => p in X"},
                {true, "ex2 X: (all1 x: ex1 y: x < y & y in X) & all1 x: ex1 y: x < y & y notin X"},
                {false, "b => p = root"}});
}

// With the quantifiers over sets confined to finite ones, S2S is WS2S.
std::string random_weak(Choices& choices, std::vector<std::string> nodes,
                        std::vector<std::string> sets, int depth) {
  const std::string sign = choices.one_in(2) ? "~(" : "(";
  const std::string name = std::to_string(depth);
  const std::size_t kind = depth == 0 ? 0 : choices.between(1, 4);
  if (kind == 0) {
    const std::string node = choices.pick(nodes) + choices.pick(std::array{"", "", ".0", ".1"});
    if (choices.one_in(2)) return sign + node + " in " + choices.pick(sets) + ")";
    return sign + node + choices.pick(std::array{" < ", " = ", " > "}) + choices.pick(nodes) + ")";
  }
  if (kind == 1) nodes.insert(nodes.begin(), "x" + name);
  if (kind == 2) sets.insert(sets.begin(), "X" + name);
  const std::string prefix = kind == 1   ? "ex1 x" + name + ": "
                             : kind == 2 ? "ex2 X" + name + ": "
                                         : "";
  const std::string left = random_weak(choices, nodes, sets, depth - 1);
  return sign + prefix + left + (choices.one_in(2) ? " & " : " | ") +
         random_weak(choices, nodes, sets, static_cast<int>(choices.below(2)) * (depth - 1)) + ")";
}

TEST(S2s, AgreesWithAutomataOnFiniteTreesAboutFiniteSets) {
  check_property(25, [](Choices& choices) {
    std::string text = choices.one_in(2) ? "~" : "";
    text += choices.one_in(2) ? "ex2 A: ex1 p: " : "ex2 A: ~ex1 p: ";
    text += random_weak(choices, {"p"}, {"A"}, 3) + ";";
    Workspace space;
    const logic::Specification weak = space.read("ws2s;" + text);
    const bool is_true =
        logic::compile(space.store, weak.formula, weak.structure, {{}, {}}, space.budget)
            .has(diagram::Verdict::kAccept);
    for (std::size_t at = 0; (at = text.find("ex2")) != std::string::npos;)
      text.replace(at, 3, "exfin");
    EXPECT_EQ(space.has_model("s2s;" + text), is_true) << text;
  });
}

TEST(S2s, AModelIsARegularTree) {
  Workspace space;
  const auto model = omega_tree::find_tree(
      space.trees("s2s; var2 A; root in A & all1 x: (x.0 in A <=> x notin A) & x.1 in A;"),
      space.budget);
  ASSERT_TRUE(model);
  EXPECT_EQ(omega_tree::to_string(*model, space.alphabet), "t0 = {A}(t1, t0); t1 = {}(t0, t0)");
}

}  // namespace
}  // namespace hedge::omega_logic
