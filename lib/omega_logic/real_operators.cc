#include "omega_logic/real_operators.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/wording.h"

namespace hedge::omega_logic {
namespace {

using arith::Integer;
using arith::Term;

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

// `denominator` is not zero.
Quotient reduced(Term numerator, const Integer& denominator) {
  const Integer common = gcd(gcd(numerator.content(), numerator.constant()), denominator) *
                         Integer(denominator.sign());
  numerator.divide(common);
  return {std::move(numerator), floor_divide(denominator, common)};
}

Quotient sum(const Quotient& left, const Quotient& right) {
  return reduced(right.denominator * left.numerator + left.denominator * right.numerator,
                 left.denominator * right.denominator);
}

Quotient scaled(const Quotient& number, const Integer& numerator, const Integer& denominator = 1) {
  return reduced(numerator * number.numerator, denominator * number.denominator);
}

}  // namespace

RealFormulaId RealOperators::formula_of(const RealValue& value) const {
  if (!value.formula.valid()) text_.fail(value.source, "expected a formula, found a number");
  return value.formula;
}

const Quotient& RealOperators::number_of(const RealValue& value) const {
  if (value.formula.valid()) text_.fail(value.source, "expected a number, found a formula");
  return value.number;
}

void RealOperators::require_arguments(arith::SExpressionId call, std::size_t least,
                                      std::size_t most) const {
  const std::size_t count = text_[call].items.size() - 1;
  if (least <= count && count <= most) return;
  text_.fail(
      call, fmt::format("{} takes {}{} argument{}, not {}", quote(text_[text_[call].items[0]].text),
                        least == most ? "" : "at least ", least, least == 1 ? "" : "s", count));
}

void RealOperators::refuse(arith::SExpressionId at, std::string_view what) const {
  throw LimitReached(text_.position(at), "unsupported",
                     fmt::format("{} is outside the linear arithmetic that is decided", what));
}

std::optional<RealValue> RealOperators::apply(arith::SExpressionId call, Arguments arguments) {
  const std::string_view name = text_[text_[call].items[0]].text;
  const auto matches = [&](std::initializer_list<std::string_view> names, std::size_t least,
                           std::size_t most = SIZE_MAX) {
    if (is_one_of(name, names)) require_arguments(call, least, most);
    return is_one_of(name, names);
  };
  if (matches({"not"}, 1, 1) || matches({"and", "or"}, 0) || matches({"=>", "xor"}, 2)) {
    return RealValue{call, connective(name, arguments)};
  }
  if (matches({"=", "distinct", "<", "<=", ">", ">="}, 2)) {
    return RealValue{call, chain(name, arguments)};
  }
  if (matches({"+", "-", "*"}, 1) || matches({"/", "div"}, 2) || matches({"mod"}, 2, 2) ||
      matches({"to_real"}, 1, 1)) {
    return RealValue{call, {}, fold(name, arguments)};
  }
  if (matches({"ite"}, 3, 3)) {
    const RealFormulaId condition = formula_of(arguments[0]);
    if (arguments[1].formula.valid()) {
      return RealValue{call,
                       store_.choose(condition, arguments[1].formula, formula_of(arguments[2]))};
    }
    return RealValue{call, {}, choose(condition, arguments[1].number, number_of(arguments[2]))};
  }
  if (!matches({"abs", "to_int", "is_int"}, 1, 1)) return std::nullopt;
  const Quotient& number = number_of(arguments[0]);
  if (name == "is_int") return RealValue{call, compare(number, Relation::kEqual, floor(number))};
  if (name == "to_int") return RealValue{call, {}, floor(number)};
  return RealValue{
      call, {}, choose(compare(number, Relation::kLess, {}), scaled(number, -1), number)};
}

RealFormulaId RealOperators::connective(std::string_view name, Arguments arguments) {
  std::vector<RealFormulaId> operands;
  for (const RealValue& argument : arguments) operands.push_back(formula_of(argument));
  if (name == "not") return store_.negate(operands[0]);
  if (name == "and") return store_.all_of(operands);
  if (name == "or") return store_.any_of(operands);
  RealFormulaId result = operands.back();
  operands.pop_back();
  if (name == "=>") return store_.any_of({store_.negate(store_.all_of(operands)), result});
  for (const RealFormulaId operand : operands) {
    result = store_.choose(operand, store_.negate(result), result);
  }
  return result;
}

RealFormulaId RealOperators::chain(std::string_view name, Arguments arguments) {
  std::vector<RealFormulaId> links;
  for (std::size_t right = 1; right < arguments.size(); ++right) {
    if (name != "distinct") {
      links.push_back(relate(name, arguments[right - 1], arguments[right]));
      continue;
    }
    for (const RealValue& left : arguments.first(right)) {
      links.push_back(store_.negate(relate("=", left, arguments[right])));
    }
  }
  return store_.all_of(links);
}

RealFormulaId RealOperators::relate(std::string_view name, const RealValue& left,
                                    const RealValue& right) {
  if (name == "=") {
    if (!left.formula.valid()) return compare(left.number, Relation::kEqual, number_of(right));
    const RealFormulaId other = formula_of(right);
    return store_.choose(left.formula, other, store_.negate(other));
  }
  const Relation relation = name.ends_with('=') ? Relation::kLessOrEqual : Relation::kLess;
  const Quotient& first = number_of(left);
  const Quotient& second = number_of(right);
  return name.starts_with('<') ? compare(first, relation, second)
                               : compare(second, relation, first);
}

RealFormulaId RealOperators::compare(const Quotient& left, Relation relation,
                                     const Quotient& right) {
  const Term difference = sum(left, scaled(right, -1)).numerator;
  RealFormulaId formula = store_.compare(difference, relation);
  for (const arith::Summand& summand : difference.summands()) {
    const auto definition = definitions_.find(summand.variable);
    if (definition == definitions_.end()) continue;
    formula = store_.exists(summand.variable, store_.all_of({definition->second, formula}));
  }
  return formula;
}

Quotient RealOperators::fold(std::string_view name, Arguments arguments) {
  Quotient result = number_of(arguments[0]);
  if (name == "-" && arguments.size() == 1) return scaled(result, -1);
  for (const RealValue& argument : arguments.subspan(1)) result = combine(name, result, argument);
  return result;
}

Quotient RealOperators::combine(std::string_view name, const Quotient& left,
                                const RealValue& right) {
  const Quotient& other = number_of(right);
  if (name == "+" || name == "-") return sum(left, scaled(other, name == "+" ? 1 : -1));
  if (name == "*" && left.numerator.is_constant()) {
    return scaled(other, left.numerator.constant(), left.denominator);
  }
  if (!other.numerator.is_constant()) {
    refuse(right.source, name == "*" ? "a product of variables" : "a division by a variable");
  }
  const Integer& constant = other.numerator.constant();
  if (name == "*") return scaled(left, constant, other.denominator);
  if (constant.sign() == 0) refuse(right.source, "a division by zero");
  if (name == "/") return scaled(left, other.denominator, constant);
  const Quotient times = floor(scaled(left, other.denominator, abs(constant)));
  if (name == "div") return scaled(times, constant.sign());
  return sum(left, scaled(times, -abs(constant), other.denominator));
}

Quotient RealOperators::choose(RealFormulaId condition, const Quotient& then,
                               const Quotient& otherwise) {
  const RealVariableId variable = store_.add_variable("ite", Domain::kReals);
  const RealFormulaId is_then = compare({variable}, Relation::kEqual, then);
  const RealFormulaId is_otherwise = compare({variable}, Relation::kEqual, otherwise);
  definitions_.emplace(variable, store_.choose(condition, is_then, is_otherwise));
  return {variable};
}

Quotient RealOperators::floor(const Quotient& number) {
  if (number.numerator.is_constant()) {
    return {floor_divide(number.numerator.constant(), number.denominator)};
  }
  const RealVariableId variable = store_.add_variable("floor", Domain::kIntegers);
  const RealFormulaId is_floor =
      store_.all_of({compare({variable}, Relation::kLessOrEqual, number),
                     compare(number, Relation::kLess, {Term(variable) + 1})});
  definitions_.emplace(variable, is_floor);
  return {variable};
}

}  // namespace hedge::omega_logic
