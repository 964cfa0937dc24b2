// The readers' language, construct by construct. The verdicts on MONA's files are MONA's own, but
// for `let0`, whose body it ignores.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "logic/models.h"
#include "logic/syntax.h"
#include "logic/words.h"

namespace hedge::logic {
namespace {

enum class Status : std::uint8_t { kValid, kContingent, kUnsatisfiable };

Status status_of(const std::string& text) {
  Budget budget;
  Formulas store;
  Specification read = read_specification(text, {}, store, budget);
  if (!find_model(store, read, budget)) return Status::kUnsatisfiable;
  read.formula = store.negate(read.formula);
  return find_model(store, read, budget) ? Status::kContingent : Status::kValid;
}

void expect_status(Status status, std::initializer_list<const char*> texts) {
  for (const char* text : texts) EXPECT_EQ(status_of(text), status) << text;
}

TEST(Language, TermsOnNumbers) {
  expect_status(
      Status::kValid,
      {"all1 x: ex1 y: y = x + 2 & x < y & y - 2 = x;", "~ex2 X: all1 x: x in X;",
       "all1 x: x - 3 = 0 <=> x <= 3;", "const n = 2 * (4 - 1) + 7 / 2; n = 9 & (2 - 5) + 4 = 1;",
       "var1 x; x + -2 = x - 2 & x + 2 * 3 = x + 6;", "{0, 3} - 1 = {0, 2} & {1} + 2 = {3};",
       "{1, ..., 3, 5} = {5, 3, 2, 1} & empty({3, ..., 1}) & {} = empty;",
       R"({1, 2} union {3} inter {3, 4} \ {4} = {1, 2, 3};)", "pconst(6) = {1, 2};",
       "min empty = 0 & max empty = 0 & min {4, 2} = 2 & max {1, 2} + 1 = 3;",
       "2 + 1 % 3 = 0 & 3 + 1 % 3 = 1 & 4 + 1 % 3 = 0 & 1 + 4 % 3 = 2 & 0 - 2 % 5 = 3;",
       "let1 x = 2, y = 3 in let2 X = {x} in y notin X & x in X;", "let0 b = (1 < 2) in b;",
       "all0 p, q: (p => q => p) /* to the right */ & (p | q & false <=> p); # and a comment"});
  expect_status(Status::kUnsatisfiable, {"let0 b = true in ~b;", "var1 x; x > 2; x < 3;"});
}

TEST(Language, TermsOnTrees) {
  expect_status(Status::kValid,
                {"ws2s; root^ = root & root.01 = root.0.1 & root.1.0^ = root.1;",
                 "ws2s; ex1 x, y: ~(x <= y) & ~(y <= x);", "ws2s; all1 x: x < x.0 & x.0 ~= x.1;",
                 "ws2s; {root, root.1}.0 = {root.0, root.10} & {root, root.01}^ = {root, root.0};",
                 "ws2s; {root, ..., root.10} = {root, root.1, root.10};",
                 "ws2s; ~ex2 X: root in X & X.0 sub X;", "ws2s; var0 p; ex0 q: p <=> ~q;"});
}

TEST(Language, RestrictionsHaveAThirdValue) {
  expect_status(Status::kValid,
                {"var1 x where x > 2; x > 1;", "var1 x; assert x > 2; x > 1;",
                 "var1 x; restrict(x > 2) & x > 1;", "all1 x where x < 2: x < 3;",
                 // A restriction counts only where its variable is used.
                 "ex1 x where false: true;", "macro m(var0 b) = true; m(restrict(false));",
                 "var1 n; ex1 x where x < n: x = x;", "defaultwhere1(p) = p < 3; all1 x: x < 3;",
                 "defaultwhere1(p) = p < 3; ex1 x where true: x = 7;",
                 "pred p(var1 x where x > 1) = x > 0; var1 y; p(y);"});
  expect_status(Status::kUnsatisfiable, {"var1 x where false; true;", "all1 x where false: x = x;",
                                         "~all1 x where false: x = x;", "true | restrict(false);",
                                         "pred p(var0 b) = true; p(restrict(false));"});
}

TEST(Language, M2lConfinesVariablesButNotTerms) {
  expect_status(Status::kValid,
                {"m2l-str; ex1 x: all1 y: y <= x;", "m2l-str; ex2 X: all1 x: x in X;",
                 "m2l-str; ex1 x: x + 1 notin $;", "m2l-tree; all1 x: x^ in $;",
                 "var2 $, X; allpos $; X sub $;", "var1 $, x; lastpos $; x <= $;"});
  expect_status(Status::kContingent, {"m2l-str; 0 in $;", "m2l-str; ex1 x, y: x < y;",
                                      "m2l-tree; all1 x: x.0 in $ => x.1 in $;"});
}

TEST(Language, WordsMayBeEmptyAndTermsFallOffThem) {
  expect_status(Status::kValid,
                {"mso 1; alphabet a, b; all1 x: a(x) <=> ~b(x);", "mso 1; alphabet; all1 x: false;",
                 "mso 1; alphabet a; ~a(last + 1) & ~a(min - 1) & (0 <= max <=> a(0));",
                 R"(mso 1; alphabet 0, "+"; all1 a: 0(a) | "+"(a);)"});
  expect_status(Status::kContingent,
                {"mso 1; alphabet a; ex1 x: true;", "mso 1; alphabet a; min = min;"});
}

TEST(Language, EvenLengthIsDefinable) {
  Budget budget;
  Formulas store;
  const Specification even = read_specification(
      "mso 1; alphabet a; ex2 X: all1 x: (x = 0 => x in X) & (x in X <=> ex1 y: y = x + 1 & y "
      "notin X);",
      {}, store, budget);
  const word::Nfa nfa = to_automaton(store, even.formula, even.alphabet, budget);
  EXPECT_EQ(nfa.state_count(), 2);
  for (word::Word word; word.size() < 9; word.push_back(*even.alphabet.begin())) {
    EXPECT_EQ(word::accepts(nfa, word), word.size() % 2 == 0);
  }
}

TEST(Language, DozensOfVariablesAndDeepPredicatesAreCheap) {
  std::string variables = "var1 x0; var2 X0;";
  std::string chain = "true";
  std::string members = "true";
  std::string predicates = "pred p0(var2 X) = 1 in X;";
  for (int last = 0, next = 1; next < 40; last = next++) {
    variables += fmt::format("var1 x{0}; var2 X{0};", next);
    chain += fmt::format(" & x{0} < x{1} & X{0} sub X{1}", last, next);
    members += fmt::format(" & x{0} in X{0}", next);
    predicates +=
        fmt::format("pred p{1}(var2 X) = p{0}(X) & ex2 Y{1}: Y{1} sub X & p{0}(Y{1});", last, next);
  }
  EXPECT_EQ(status_of(variables + chain + ";"), Status::kContingent);
  EXPECT_EQ(status_of(variables + members + ";"), Status::kContingent);
  EXPECT_EQ(status_of(variables + chain + " => x0 < x39 & X0 sub X39;"), Status::kValid);
  EXPECT_EQ(status_of(predicates + "var2 X; p39(X) <=> 1 in X;"), Status::kValid);
}

template <class Error>
void expect_errors(std::initializer_list<std::pair<std::string, std::string>> cases) {
  for (const auto& [text, message] : cases) {
    try {
      status_of(text);
      ADD_FAILURE() << text;
    } catch (const Error& error) {
      const Diagnostic& found = error.diagnostic();
      EXPECT_EQ(fmt::format("{}: {}", found.position.column, found.message), message);
    }
  }
}

TEST(Language, MistakesHaveAPlaceAndACause) {
  expect_errors<SyntaxError>({
      {"", "1: expected a formula or a declaration, found the end of the text"},
      {"var1 x; x in x;", "14: expected a set, found a position"},
      {"var1 next; nxet = 0;", R"(12: "nxet" is not declared; did you mean "next"?)"},
      {"ex1 x, x: true;", R"(8: "x" is already declared)"},
      {"pred p(var1 x) = p(x);", R"(18: "p" is not declared)"},
      {"pred p(var1 x) = true; p;", R"(24: "p" takes 1 argument, not 0)"},
      {"var1 x, y; x + y = 1;", "16: expected a constant"},
      {"1 - 2 = 0;", "1: a position cannot be negative"},
      {"1 / 0 = 0;", "3: division by zero"},
      {"0 = 99999999999;", "5: the number is too large"},
      {"var1 x; x.0 = x;", R"(10: "." has no meaning on the natural numbers)"},
      {"ws2s; root = 0;", R"(14: "0" has no meaning in a tree)"},
      {"true; /* ", "7: the comment is not closed"},
      {"mso 1; alphabet a; b(0);", R"(20: "b" is not in the alphabet)"},
      {"mso 1; alphabet a; ex1 x where true: true;",
       R"(26: "where" has no meaning in a finite word)"},
  });
  expect_errors<LimitReached>({
      {"prefix(true);", R"(1: MONA's "prefix" is not supported)"},
      {"ws2s; var1 [u] x;", "12: a list of universes is not supported"},
  });
  EXPECT_THROW(status_of(std::string(100'000, '(')), LimitReached);
  EXPECT_THROW(status_of("ws2s; root = root." + std::string(5000, '0') + ";"), LimitReached);
}

}  // namespace
}  // namespace hedge::logic
