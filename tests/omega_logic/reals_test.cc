#include "omega_logic/reals.h"

#include <gtest/gtest.h>

#include <cstdlib>

#include "base/files.h"
#include "omega/emptiness.h"
#include "omega_logic/real_syntax.h"
#include "support/case_file.h"
#include "support/property.h"
#include "support/scratch_folder.h"

namespace hedge::omega_logic {
namespace {

// The definitions of the constants in a model; nothing if there is none.
std::optional<std::string> model_of(const std::string& text) {
  Budget budget;
  RealFormulas store;
  const RealScript script = read_smtlib(store, text, SourceName("r"), budget);
  const std::optional<RealModel> model = find_solution(store, script.assertion, budget);
  return model ? std::optional(to_smtlib(store, script, *model)) : std::nullopt;
}

TEST(Reals, DecidesSentences) {
  const std::vector<std::pair<bool, std::string>> cases{
      {true, "(forall ((x Real) (y Real)) (=> (< x y) (exists ((z Real)) (< x z y))))"},
      {false, "(forall ((x Int) (y Int)) (=> (< x y) (exists ((z Int)) (< x z y))))"},
      {true, "(forall ((x Real)) (exists ((y Real)) (= x (+ y y y))))"},
      {false, "(exists ((x Real)) (forall ((y Real)) (<= y x)))"},
      {true, "(forall ((x Real)) (exists ((y Real)) (> y (+ x 1000000000000000000000.5))))"},
      {true, "(forall ((x Real)) (and (<= (to_int x) x) (< x (+ (to_int x) 1))))"},
      {false, "(exists ((x Real)) (and (is_int x) (< 0.25 x 0.75)))"},
      {true, "(forall ((x Real)) (>= (abs x) (ite (> x 0) x 0)))"},
      {true, "(forall ((n Int)) (= n (+ (* (- 3) (div n (- 3))) (mod n (- 3)))))"},
      {true,
       "(forall ((p Bool)) (exists ((q Bool)) (let ((r (xor p q))) (and r (distinct p q)))))"},
  };
  for (const auto& [is_true, sentence] : cases) {
    EXPECT_EQ(model_of("(assert " + sentence + ")").has_value(), is_true) << sentence;
  }
}

TEST(Reals, ModelsAreExact) {
  EXPECT_EQ(model_of("(declare-const x Real) (declare-fun n () Int) (declare-const p Bool)"
                     "(define-fun thrice ((x Real)) Real (* 3 x))"
                     "(assert (and p (= (thrice x) (- 22.0)) (= n (to_int x))))"),
            "(define-fun x () Real (- (/ 22.0 3.0)))\n(define-fun n () Int (- 8))\n"
            "(define-fun p () Bool true)\n");
}

TEST(Reals, TheAutomatonAcceptsEverySpelling) {
  Budget budget;
  RealFormulas store;
  const RealVariableId x = store.add_variable("x", Domain::kReals);
  omega::Alphabet alphabet(budget);
  const omega::Automaton one =
      to_automaton(store, store.compare(arith::Term(x) - 1, Relation::kEqual), alphabet, budget);
  const auto accepts = [&](std::string_view word) {
    return omega::accepts(one, omega::read_lasso(word, {}, alphabet, budget), budget);
  };
  EXPECT_TRUE(accepts(R"(!x; x; "."; cycle{!x})"));
  EXPECT_TRUE(accepts(R"(!x; !x; !x; "."; cycle{x})"));
  EXPECT_FALSE(accepts(R"(x; "."; cycle{!x})"));
  EXPECT_FALSE(accepts(R"(cycle{!x})"));
}

std::string random_real_formula(testing::Choices& choices, std::vector<std::string> variables,
                                int depth) {
  const auto number = [&](std::size_t greatest) {
    const std::string digits = std::to_string(choices.between(1, greatest));
    return choices.one_in(2) ? "(- " + digits + ".0)" : digits + ".0";
  };
  const auto product = [&] { return "(* " + number(2) + " " + choices.pick(variables) + ")"; };
  if (depth == 0) {
    return "(" + std::string(choices.pick(std::array{"<", "<=", "=", ">", "distinct"})) + " (+ " +
           product() + " " + variables.back() + ") (/ " + number(9) + " 2.0))";
  }
  const std::string bound = "y" + std::to_string(depth);
  const bool is_quantified = choices.one_in(2);
  if (is_quantified) variables.push_back(bound);
  std::string body = "(" + std::string(choices.pick(std::array{"and", "and", "or"}));
  for (const int inner : {depth - 1, 0})
    body += " " + random_real_formula(choices, variables, inner);
  if (!is_quantified) return body + ")";
  return (choices.one_in(3) ? "(forall ((" : "(exists ((") + bound + " Real)) " + body + "))";
}

// z3 is asked whether there is a model, or else whether the one that was found is one.
TEST(Reals, AgreesWithZ3) {
  const testing::ScratchFolder folder;
  if (std::system(("command -v z3 > " + folder.path_of("where")).c_str()) != 0) {
    GTEST_SKIP() << "z3 is not installed";
  }
  std::vector<std::string> scripts;
  std::vector<std::string> expected;
  testing::check_property(12, [&](testing::Choices& choices) {
    const std::string declaration = "(declare-const x Real)";
    const std::string assertion = "(assert " + random_real_formula(choices, {"x"}, 2) + ")";
    const std::optional<std::string> model = model_of(declaration + assertion);
    scripts.push_back(model.value_or(declaration) + assertion);
    expected.emplace_back(model ? "sat" : "unsat");
  });
  std::string batch;
  for (const std::string& script : scripts) {
    batch += "(push)" + script + "(check-sat-using (then qe smt)) (pop)\n";
  }
  const std::string output = folder.path_of("answers");
  ASSERT_EQ(std::system(("z3 " + folder.write("batch.smt2", batch) + " > " + output).c_str()), 0);
  const std::vector<std::string> answers = testing::lines_of(read_file(output));
  ASSERT_EQ(answers.size(), scripts.size());
  for (std::size_t place = 0; place < scripts.size(); ++place) {
    EXPECT_EQ(answers[place], expected[place]) << scripts[place];
  }
}

TEST(Reals, ErrorsHaveTheirPlace) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"(assert (< y 1))", R"(r:2:12: error: "y" is not declared)"},
      {"(assert x)", "r:2:9: error: expected a formula, found a number"},
      {"(assert (not))", R"(r:2:9: error: "not" takes 1 argument, not 0)"},
      {"(declare-const x Real)", R"(r:2:16: error: "x" is already defined)"},
      {"(assert (= (* x x) 2))", "r:2:17: error: a product of variables is outside"},
      {"(assert (= (/ x 0) 2))", "r:2:17: error: a division by zero is outside"},
      {"(push 1)", R"(r:2:1: error: the command "push" is outside)"},
  };
  for (const auto& [text, message] : cases) {
    try {
      model_of("(declare-const x Real)\n" + text);
      ADD_FAILURE() << "read " << text;
    } catch (const Failure& failure) {
      EXPECT_EQ(to_string(failure.diagnostic()).substr(0, message.size()), message);
    }
  }
}

}  // namespace
}  // namespace hedge::omega_logic
