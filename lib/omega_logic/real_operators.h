// The operators of SMT-LIB's theories of Booleans, reals and integers.
//
// One that is not linear but has a linear definition, such as `ite`, `abs` or `to_int`, gives a new
// variable. Each comparison that uses the variable binds it and repeats the definition.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string_view>

#include "arith/s_expression.h"
#include "omega_logic/real_formula.h"

namespace hedge::omega_logic {

struct Quotient {
  arith::Term numerator;
  arith::Integer denominator = 1;  // Positive.
};

// A formula, or else a number, and where it was written.
struct RealValue {
  arith::SExpressionId source;
  RealFormulaId formula = {};
  Quotient number = {};
};

class RealOperators {
 public:
  using Arguments = std::span<const RealValue>;

  RealOperators(RealFormulas& store, const arith::SExpressions& text)
      : store_(store), text_(text) {}

  // `call` is a list that begins with a symbol. Nothing if that is no operator.
  std::optional<RealValue> apply(arith::SExpressionId call, Arguments arguments);

  // These three throw SyntaxError.
  [[nodiscard]] RealFormulaId formula_of(const RealValue& value) const;
  [[nodiscard]] const Quotient& number_of(const RealValue& value) const;
  void require_arguments(arith::SExpressionId call, std::size_t least, std::size_t most) const;
  // Throws LimitReached. `what` is a noun phrase.
  [[noreturn]] void refuse(arith::SExpressionId at, std::string_view what) const;

 private:
  RealFormulaId connective(std::string_view name, Arguments arguments);
  RealFormulaId chain(std::string_view name, Arguments arguments);
  RealFormulaId relate(std::string_view name, const RealValue& left, const RealValue& right);
  RealFormulaId compare(const Quotient& left, Relation relation, const Quotient& right);
  Quotient fold(std::string_view name, Arguments arguments);
  Quotient combine(std::string_view name, const Quotient& left, const RealValue& right);
  Quotient choose(RealFormulaId condition, const Quotient& then, const Quotient& otherwise);
  Quotient floor(const Quotient& number);

  RealFormulas& store_;
  const arith::SExpressions& text_;
  std::map<RealVariableId, RealFormulaId> definitions_;
};

}  // namespace hedge::omega_logic
