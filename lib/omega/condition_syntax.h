// Boolean conditions with `!`, `&`, `|` and parentheses, which several formats share.
#pragma once

#include <string>
#include <string_view>
#include <type_traits>

#include "base/lexer.h"
#include "omega/alphabet.h"

namespace hedge::omega {

// `Tokens` has the methods of Lexer for marks and positions. `atom()` reads any other operand.
// `Algebra` has the methods of Bdds for the three operators.
template <class Tokens, class Algebra, class Atom>
class ConditionParser {
 public:
  using Value = std::invoke_result_t<Atom>;

  ConditionParser(Tokens& tokens, Algebra& algebra, Budget& budget, Atom atom)
      : tokens_(tokens), algebra_(algebra), budget_(budget), atom_(std::move(atom)) {}

  Value disjunction() {
    Value any = conjunction();
    while (tokens_.accept_mark("|")) any = algebra_.disjoin(std::move(any), conjunction());
    return any;
  }

 private:
  Value conjunction() {
    Value all = factor();
    while (tokens_.accept_mark("&")) all = algebra_.conjoin(std::move(all), factor());
    return all;
  }

  Value factor() {
    bool is_negated = false;
    while (tokens_.accept_mark("!")) is_negated = !is_negated;
    Value operand = tokens_.accept_mark("(") ? group() : atom_();
    return is_negated ? algebra_.negate(operand) : operand;
  }

  Value group() {
    const NestingGuard guard(budget_, tokens_.position());
    Value inner = disjunction();
    tokens_.expect_mark(")");
    return inner;
  }

  Tokens& tokens_;
  Algebra& algebra_;
  Budget& budget_;
  Atom atom_;
};

// A condition on named propositions, as Alphabet::spell writes it.
Label read_condition(Lexer& lexer, Alphabet& alphabet, Budget& budget);

// What read_condition reads as the proposition `name`.
std::string proposition_literal(std::string_view name);

}  // namespace hedge::omega
