// Boolean conditions with `!`, `&`, `|` and parentheses, which several formats share.
#pragma once

#include <string>
#include <string_view>

#include "base/lexer.h"
#include "omega/alphabet.h"

namespace hedge::omega {

// `Tokens` has the methods of Lexer for marks and positions. `atom()` reads any other operand.
template <class Tokens, class Atom>
class ConditionParser {
 public:
  ConditionParser(Tokens& tokens, diagram::Bdds& bdds, Budget& budget, Atom atom)
      : tokens_(tokens), bdds_(bdds), budget_(budget), atom_(std::move(atom)) {}

  Label disjunction() {
    Label any = conjunction();
    while (tokens_.accept_mark("|")) any = bdds_.disjoin(any, conjunction());
    return any;
  }

 private:
  Label conjunction() {
    Label all = factor();
    while (tokens_.accept_mark("&")) all = bdds_.conjoin(all, factor());
    return all;
  }

  Label factor() {
    bool is_negated = false;
    while (tokens_.accept_mark("!")) is_negated = !is_negated;
    const Label operand = tokens_.accept_mark("(") ? group() : atom_();
    return is_negated ? bdds_.negate(operand) : operand;
  }

  Label group() {
    const NestingGuard guard(budget_, tokens_.position());
    const Label inner = disjunction();
    tokens_.expect_mark(")");
    return inner;
  }

  Tokens& tokens_;
  diagram::Bdds& bdds_;
  Budget& budget_;
  Atom atom_;
};

// A condition on named propositions, as Alphabet::spell writes it.
Label read_condition(Lexer& lexer, Alphabet& alphabet, Budget& budget);

// What read_condition reads as the proposition `name`.
std::string proposition_literal(std::string_view name);

}  // namespace hedge::omega
