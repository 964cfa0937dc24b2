// The operators of SMT-LIB's theories of Booleans and integers, applied to values that were read.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "arith/formula.h"
#include "arith/s_expression.h"

namespace hedge::arith {

// A formula, or else a term, and where it was written.
struct Value {
  SExpressionId source;
  FormulaId formula;
  Term term;

  [[nodiscard]] bool is_formula() const { return formula.valid(); }
};

// These throw SyntaxError if the value is of the other kind.
[[nodiscard]] FormulaId formula_of(const Value& value, const SExpressions& text);
[[nodiscard]] const Term& term_of(const Value& value, const SExpressions& text);

// Throws LimitReached: `what`, a noun phrase, is outside what can be decided.
[[noreturn]] void refuse(const SExpressions& text, SExpressionId at, std::string_view what);

[[nodiscard]] std::vector<std::string> operator_names();
[[nodiscard]] bool is_operator(std::string_view name);

// `call` is a list that begins with an operator.
[[nodiscard]] Value apply_operator(Formulas& formulas, const SExpressions& text, SExpressionId call,
                                   std::span<const Value> arguments, Budget& budget);

}  // namespace hedge::arith
