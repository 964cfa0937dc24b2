#include "arith/decide.h"

#include <gtest/gtest.h>

#include <cstdlib>
#include <functional>
#include <sstream>

#include "arith/omega_test.h"
#include "arith/smtlib.h"
#include "arith/solutions.h"
#include "arith/walk.h"
#include "base/files.h"
#include "base/tuples.h"
#include "support/property.h"
#include "support/scratch_folder.h"

namespace hedge::arith {
namespace {

using hedge::testing::check_property;
using hedge::testing::Choices;
using Values = std::vector<long>;

constexpr Method kFullMethods[] = {Method::kAutomatic, Method::kAutomaton, Method::kElimination,
                                   Method::kProjection};
constexpr long kReach = 3;

long signed_below(Choices& choices, std::size_t reach) {
  const auto size = static_cast<long>(choices.below(reach + 1));
  return choices.one_in(2) ? -size : size;
}

std::string numeral(long value) {
  return value < 0 ? "(- " + std::to_string(-value) + ")" : std::to_string(value);
}

// SMT-LIB text with its meaning, which owes nothing to the code under test. The variables are v0,
// v1 and so on, and truth is 0 or 1.
struct Sample {
  std::string text;
  std::function<long(const Values&)> value;
};

class Generator {
 public:
  // Only bounded quantifiers can be evaluated.
  enum class Range : std::uint8_t { kBounded, kUnbounded };

  Generator(Choices& choices, Range range) : choices_(choices), range_(range) {}

  Sample formula(std::size_t variables, std::size_t depth) {
    const std::size_t kind = depth == 0 ? 0 : choices_.below(8);
    if (kind == 0) return atom(variables, depth);
    if (kind > 4) return quantifier(variables, depth);
    const Sample left = formula(variables, depth - 1);
    const Sample right = formula(variables, depth - 1);
    if (kind == 1) return binary("and", left, right, std::logical_and());
    if (kind == 2) return binary("or", left, right, std::logical_or());
    if (kind == 3) return binary("=>", left, right, std::less_equal());
    return binary("xor", left, right, std::not_equal_to());
  }

  static std::string within_reach(const std::string& name) {
    return "(<= " + numeral(-kReach) + " " + name + " " + numeral(kReach) + ")";
  }

 private:
  template <class Operation>
  static Sample binary(const std::string& name, const Sample& left, const Sample& right,
                       Operation operation) {
    return {"(" + name + " " + left.text + " " + right.text + ")", [=](const Values& values) {
              return static_cast<long>(operation(left.value(values), right.value(values)));
            }};
  }

  static Sample constant(long number) {
    return {numeral(number), [number](const Values&) { return number; }};
  }

  Sample multiple(std::size_t variables) {
    const std::size_t index = variables - 1 - choices_.below(variables);
    const Sample variable{"v" + std::to_string(index),
                          [index](const Values& values) { return values[index]; }};
    return binary("*", constant(signed_below(choices_, 3)), variable, std::multiplies());
  }

  Sample term(std::size_t variables, std::size_t depth) {
    Sample sum = binary("+", multiple(variables), multiple(variables), std::plus());
    const auto modulo = [](long a, long b) { return (a % b + std::abs(b)) % std::abs(b); };
    const auto divide = [modulo](long a, long b) { return (a - modulo(a, b)) / b; };
    const std::size_t kind = choices_.below(10);
    if (kind == 7) return binary("mod", sum, constant(choices_.pick(Values{2, 3, -4})), modulo);
    if (kind == 8) return binary("div", sum, constant(choices_.pick(Values{2, -3})), divide);
    if (kind != 9 || depth == 0) return sum;
    const Sample condition = formula(variables, depth - 1);
    const Sample other = multiple(variables);
    return {"(ite " + condition.text + " " + sum.text + " " + other.text + ")",
            [=](const Values& at) { return (condition.value(at) != 0 ? sum : other).value(at); }};
  }

  Sample atom(std::size_t variables, std::size_t depth) {
    const Sample left = term(variables, depth);
    const Sample right =
        binary("-", multiple(variables), constant(signed_below(choices_, 6)), std::minus());
    const std::size_t kind = choices_.below(4);
    if (kind == 0) return binary("<=", left, right, std::less_equal());
    if (kind == 1) return binary(">", left, right, std::greater());
    if (kind == 2) return binary("=", left, right, std::equal_to());
    return binary("distinct", left, right, std::not_equal_to());
  }

  Sample quantifier(std::size_t variables, std::size_t depth) {
    const bool is_existential = choices_.one_in(2);
    const std::string name = "v" + std::to_string(variables);
    const Sample body = formula(variables + 1, depth - 1);
    const std::string guard = range_ == Range::kBounded ? within_reach(name) : "true";
    return {std::string(is_existential ? "(exists" : "(forall") + " ((" + name + " Int)) (" +
                (is_existential ? "and " : "=> ") + guard + " " + body.text + "))",
            [=](Values values) -> long {
              for (values.push_back(-kReach); values.back() <= kReach; ++values.back()) {
                if ((body.value(values) != 0) == is_existential) return is_existential ? 1 : 0;
              }
              return is_existential ? 0 : 1;
            }};
  }

  Choices& choices_;
  Range range_;
};

std::string script_of(const std::string& assertion) {
  return "(declare-const v0 Int)(declare-const v1 Int)(assert " + assertion + ")(check-sat)\n";
}

struct Problem {
  explicit Problem(const std::string& text, Sort int_sort = Sort::kInteger)
      : script(read_smtlib(formulas, text, SourceName("test.smt2"), budget, {int_sort, {}})) {}

  std::optional<Model> solve(Method method = Method::kAutomatic) {
    return find_model(formulas, script.assertion, budget, method);
  }
  [[nodiscard]] Model model_at(const Values& values) const {
    Model model;
    for (std::size_t at = 0; at < values.size(); ++at) model.set(script.constants[at], values[at]);
    return model;
  }
  [[nodiscard]] Values values_in(const Model& model) const {
    Values values;
    for (const VariableId constant : script.constants)
      values.push_back(*model[constant].to_int64());
    return values;
  }

  Budget budget;
  Formulas formulas;
  Script script;
};

std::vector<Values> small_points(std::size_t dimension) {
  Values range;
  for (long value = -kReach; value <= kReach; ++value) range.push_back(value);
  std::vector<Values> points;
  for (Tuples<long> point({dimension, range}); point; ++point) points.push_back(*point);
  return points;
}

TEST(Integer, DivisionUndoesMultiplicationAcrossTheEdgeOfAWord) {
  const Integer huge = *Integer::parse("-340282366920938463463374607431768211456");
  EXPECT_EQ((Integer(UINT64_MAX) + 1) * -(Integer(UINT64_MAX) + 1), huge);
  EXPECT_FALSE(Integer::parse("-") || Integer::parse("1e3") || huge.to_int64());
  const std::vector<Integer> numbers{0, 1, -1, 2, -7, INT64_MAX, INT64_MIN, UINT64_MAX, huge};
  for (const Integer& a : numbers) {
    EXPECT_EQ(Integer::parse(a.to_string()), a);
    for (const Integer& b : numbers) {
      EXPECT_EQ((a + b - b).hash(), a.hash());
      EXPECT_EQ(a < b, (a - b).sign() < 0);
      EXPECT_EQ(gcd(a, b) * lcm(a, b), abs(a * b));
      if (b == 0) continue;
      EXPECT_EQ(floor_divide(a * b, b), a);
      EXPECT_TRUE(modulo(a, b) * b >= 0 && abs(modulo(a, b)) < abs(b));
      EXPECT_EQ(ceiling_divide(a, b) - floor_divide(a, b), modulo(a, b) == 0 ? 0 : 1);
    }
  }
}

TEST(OmegaTest, AgreesWithEnumerationAndItsCoresHaveNoSolution) {
  const std::vector<Values> points = small_points(3);
  check_property(150, [&](Choices& choices) {
    std::vector<Term> system;
    for (const VariableId variable : IdRange<VariableId>(3)) {
      system.insert(system.end(), {kReach - Term(variable), kReach + Term(variable)});
    }
    for (std::size_t strips = choices.between(1, 3); strips > 0; --strips) {
      Term form = signed_below(choices, 20);
      for (const VariableId variable : IdRange<VariableId>(3)) {
        form.add(signed_below(choices, 13), variable);
      }
      system.insert(system.end(), {form, choices.below(9) - form});
    }
    const auto solves = [](const Model& model, const std::vector<Term>& terms) {
      return std::all_of(terms.begin(), terms.end(),
                         [&](const Term& term) { return model.value_of(term) >= 0; });
    };
    Budget budget;
    const OmegaOutcome outcome = omega_test(system, kUnbounded, budget);
    if (outcome.is_solvable == sat::Truth::kTrue) {
      EXPECT_TRUE(solves(outcome.solution, system));
      return;
    }
    std::vector<Term> core;
    for (const std::size_t place : outcome.core) core.push_back(system.at(place));
    for (const Values& point : points) {
      Model model;
      for (const VariableId id : IdRange<VariableId>(3)) model.set(id, point[id.index()]);
      ASSERT_FALSE(solves(model, core));
    }
  });
}

TEST(Decide, EveryMethodAgreesWithEvaluationOnSmallNumbers) {
  check_property(40, [](Choices& choices) {
    const Sample sample = Generator(choices, Generator::Range::kBounded).formula(2, 2);
    SCOPED_TRACE(sample.text);
    Problem problem(script_of("(and " + Generator::within_reach("v0") +
                              Generator::within_reach("v1") + sample.text + ")"));
    const std::vector<Values> points = small_points(2);
    const bool has_model = std::any_of(points.begin(), points.end(), sample.value);
    for (const Method method : kFullMethods) {
      const std::optional<Model> model = problem.solve(method);
      ASSERT_EQ(model.has_value(), has_model) << static_cast<int>(method);
      EXPECT_TRUE(!model || sample.value(problem.values_in(*model)) == 1);
    }
  });
}

TEST(Decide, EliminationAndTheAutomatonKeepEverySmallSolution) {
  check_property(30, [](Choices& choices) {
    const Sample sample = Generator(choices, Generator::Range::kBounded).formula(2, 2);
    SCOPED_TRACE(sample.text);
    Problem problem(script_of(sample.text));
    auto& [budget, formulas, script] = problem;
    const FormulaId projected = eliminate_quantifiers(formulas, script.assertion, budget);
    const FormulaId cooper =
        eliminate_quantifiers(formulas, script.assertion, budget, Method::kElimination);
    const diagram::Automaton automaton =
        automaton_of_solutions(formulas, script.assertion, budget, VariableSet(script.constants))
            .automaton;
    for (Values point : small_points(2)) {
      const bool expected = sample.value(point) == 1;
      Evaluation evaluation(formulas, problem.model_at(point));
      ASSERT_EQ(evaluation.holds(projected), expected);
      ASSERT_EQ(evaluation.holds(cooper), expected);
      diagram::StateId state = diagram::Automaton::initial();
      while (point != Values{0, 0}) {
        state = automaton.step({state}, {point[0] % 2 != 0, point[1] % 2 != 0});
        for (long& value : point) value = (value - std::abs(value % 2)) / -2;
      }
      ASSERT_EQ(automaton.is_accepting(state), expected);
    }
  });
}

// Nothing if the method runs out of a modest allowance.
std::optional<bool> verdict_of(const std::string& text, Sort int_sort, Method method) {
  Problem problem(text, int_sort);
  problem.budget = Budget({.states = 100'000});
  try {
    const std::optional<Model> model = problem.solve(method);
    problem.budget = Budget();
    EXPECT_TRUE(!model ||
                holds(problem.formulas, problem.script.assertion, *model, problem.budget));
    return model.has_value();
  } catch (const LimitReached&) {
    return std::nullopt;
  }
}

std::string random_script(Choices& choices) {
  Generator generator(choices, Generator::Range::kUnbounded);
  const std::string first = generator.formula(2, 3).text;
  return script_of("(and " + first + generator.formula(2, 2).text + generator.formula(2, 0).text +
                   ")");
}

TEST(Decide, TheMethodsAgreeOverAllIntegersAndNaturals) {
  std::size_t comparisons = 0;
  check_property(30, [&](Choices& choices) {
    const std::string text = random_script(choices);
    SCOPED_TRACE(text);
    const Sort sort = choices.one_in(3) ? Sort::kNatural : Sort::kInteger;
    const bool expected = Problem(text, sort).solve().has_value();
    for (const Method method : {Method::kAutomaton, Method::kElimination, Method::kProgramming}) {
      const std::optional<bool> verdict = verdict_of(text, sort, method);
      EXPECT_EQ(verdict.value_or(expected), expected) << static_cast<int>(method);
      if (verdict) ++comparisons;
    }
  });
  EXPECT_GT(comparisons, 60U);
}

// Half the scripts go to z3 as they are, and half as the writer gives them back.
TEST(Decide, AgreesWithZ3) {
  std::vector<std::string> scripts;
  std::string batch;
  check_property(40, [&](Choices& choices) {
    Problem problem(scripts.emplace_back(random_script(choices)));
    batch += "(reset)(set-option :rlimit 200000)\n";
    batch += scripts.size() % 2 == 0 ? "(set-logic LIA)" + scripts.back()
                                     : to_smtlib(problem.formulas, problem.script, problem.budget);
  });
  const hedge::testing::ScratchFolder folder;
  if (std::system(("command -v z3 > " + folder.path_of("where")).c_str()) != 0) {
    GTEST_SKIP() << "z3 is not installed";
  }
  const std::string answers = folder.path_of("answers");
  ASSERT_NE(std::system(("z3 " + folder.write("batch.smt2", batch) + " > " + answers).c_str()), -1);
  std::istringstream lines(read_file(answers));
  std::size_t comparisons = 0;
  for (const std::string& script : scripts) {
    std::string answer;
    ASSERT_TRUE(std::getline(lines, answer));
    if (answer == "unknown") continue;
    EXPECT_EQ(Problem(script).solve() ? "sat" : "unsat", answer) << script;
    ++comparisons;
  }
  EXPECT_GT(comparisons, scripts.size() / 2);
}

TEST(Decide, IsExactBeyondMachineWords) {
  for (const Method method : {Method::kAutomaton, Method::kElimination, Method::kProgramming}) {
    Problem problem(
        script_of("(and (= (+ v0 v1) 300000000000000000000000000003) (= v0 (* 2 v1)))"));
    const Model model = problem.solve(method).value();
    EXPECT_EQ(model[problem.script.constants[1]].to_string(), "100000000000000000000000000001");
  }
}

TEST(Decide, FindsFrobeniusNumbers) {
  for (const auto& [a, b] : {std::pair(3, 5), {7, 11}}) {
    Problem problem("(define-fun payable ((n Int)) Bool (exists ((x Nat) (y Nat)) (= n (+ (* " +
                    numeral(a) + " x) (* " + numeral(b) + " y)))))(declare-const p Int)" +
                    "(assert (and (not (payable p)) (forall ((n Int)) (=> (> n p) (payable n)))))");
    for (const Method method : kFullMethods) {
      EXPECT_EQ(problem.values_in(problem.solve(method).value()), Values{a * b - a - b});
    }
    EXPECT_THROW(problem.solve(Method::kProgramming), LimitReached);
  }
}

// Branching alone would follow this tube for ever.
TEST(Decide, EndsOnAnUnboundedSystemWithoutWholePoints) {
  EXPECT_FALSE(Problem("(declare-const x Int)(declare-const y Int)(declare-const z Int)"
                       "(assert (<= 27 (+ (* 11 (- x z)) (* 13 (- y z))) 45))"
                       "(assert (<= (- 10) (- (* 7 (- x z)) (* 9 (- y z))) 4))")
                   .solve(Method::kProgramming));
}

TEST(SmtLib, WhatIsWrittenReadsBackAsAnEquivalentFormula) {
  check_property(40, [](Choices& choices) {
    Problem problem(script_of(Generator(choices, Generator::Range::kUnbounded).formula(2, 2).text),
                    choices.one_in(2) ? Sort::kNatural : Sort::kInteger);
    const std::string text = to_smtlib(problem.formulas, problem.script, problem.budget);
    SCOPED_TRACE(text);
    Problem copy(text);
    for (const Values& point : {Values{0, 0}, {1, 4}, {5, 2}, {3, 3}}) {
      EXPECT_EQ(holds(copy.formulas, copy.script.assertion, copy.model_at(point), copy.budget),
                holds(problem.formulas, problem.script.assertion, problem.model_at(point),
                      problem.budget));
    }
  });
}

TEST(SmtLib, DeepNestingNeedsNoDeepStack) {
  constexpr std::size_t kDepth = 2000;
  std::string text = "(declare-const x Int)(declare-const b Bool)(assert ";
  for (std::size_t level = 0; level < kDepth; ++level) {
    text += "(let ((x (+ x 1))) (or b (and (> x 5) ";
  }
  text += "(= x 3000)" + std::string(3 * kDepth, ')') + ")(assert (not b))";
  Problem problem(text);
  EXPECT_EQ(problem.values_in(problem.solve().value()), (Values{1000, 0}));
  EXPECT_GT(to_smtlib(problem.formulas, problem.script, problem.budget).size(), kDepth);
}

}  // namespace
}  // namespace hedge::arith
