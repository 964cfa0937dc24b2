#include "arith/smtlib_operators.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "arith/effort.h"
#include "base/wording.h"

namespace hedge::arith {
namespace {

class Call {
 public:
  Call(Formulas& formulas, const SExpressions& text, SExpressionId source,
       std::span<const Value> arguments, Budget& budget)
      : formulas_(formulas), text_(text), source_(source), arguments_(arguments), budget_(budget) {}

  Value negation() { return of(formulas_.negation(formula(0))); }
  Value conjunction() { return of(formulas_.conjunction(all_formulas())); }
  Value disjunction() { return of(formulas_.disjunction(all_formulas())); }

  Value implication() {
    std::vector<FormulaId> premises = all_formulas();
    premises.pop_back();
    return of(formulas_.implication(formulas_.conjunction(premises), formula(count() - 1)));
  }

  Value exclusive_or() {
    FormulaId result = kFalse;
    for (const FormulaId operand : all_formulas()) {
      result = formulas_.negation(formulas_.equivalence(result, operand));
    }
    return of(result);
  }

  Value equal() {
    return chain([this](std::size_t at) { return same(at, at + 1); });
  }

  Value distinct() {
    std::vector<FormulaId> clashes;
    for (std::size_t second = 1; second < count(); ++second) {
      charge(budget_, second);
      for (std::size_t first = 0; first < second; ++first) clashes.push_back(same(first, second));
    }
    return of(formulas_.negation(formulas_.disjunction(std::move(clashes))));
  }

  // Each argument, times `Sign`, is at least `Gap` below the next.
  template <int Sign, int Gap>
  Value ordered() {
    return chain([this](std::size_t at) {
      return formulas_.less_equal(Sign * term(at) + Gap, Sign * term(at + 1));
    });
  }

  Value if_then_else() {
    const FormulaId condition = formula(0);
    if (!arguments_[1].is_formula()) return of(formulas_.choice(condition, term(1), term(2)));
    return of(formulas_.if_then_else(condition, formula(1), formula(2)));
  }

  Value plus() { return of(sum_from(0)); }
  Value minus() { return of(count() == 1 ? -term(0) : term(0) - sum_from(1)); }

  Value times() {
    Term product = 1;
    for (std::size_t at = 0; at < count(); ++at) {
      if (!product.is_constant() && !term(at).is_constant()) {
        refuse(text_, source_, "a product of variables");
      }
      product = term(at).is_constant() ? term(at).constant() * std::move(product)
                                       : product.constant() * term(at);
    }
    return of(std::move(product));
  }

  Value quotient() {
    Term result = term(0);
    for (std::size_t at = 1; at < count(); ++at) result = formulas_.quotient(result, divisor(at));
    return of(std::move(result));
  }

  Value remainder() { return of(formulas_.remainder(term(0), divisor(1))); }
  Value magnitude() { return of(formulas_.choice(formulas_.less(term(0), 0), -term(0), term(0))); }

 private:
  [[nodiscard]] std::size_t count() const { return arguments_.size(); }
  [[nodiscard]] FormulaId formula(std::size_t at) const {
    return formula_of(arguments_[at], text_);
  }
  [[nodiscard]] const Term& term(std::size_t at) const { return term_of(arguments_[at], text_); }
  [[nodiscard]] Value of(FormulaId result) const { return {source_, result, {}}; }
  [[nodiscard]] Value of(Term result) const { return {source_, {}, std::move(result)}; }

  [[nodiscard]] std::vector<FormulaId> all_formulas() const {
    std::vector<FormulaId> all;
    for (const Value& argument : arguments_) all.push_back(formula_of(argument, text_));
    return all;
  }

  [[nodiscard]] Term sum_from(std::size_t first) const {
    std::vector<Summand> summands;
    Integer constant;
    for (std::size_t at = first; at < count(); ++at) {
      summands.insert(summands.end(), term(at).summands().begin(), term(at).summands().end());
      constant += term(at).constant();
    }
    return Term(std::move(summands), std::move(constant));
  }

  [[nodiscard]] const Integer& divisor(std::size_t at) const {
    if (!term(at).is_constant()) refuse(text_, arguments_[at].source, "division by a variable");
    if (term(at).constant() == 0) refuse(text_, arguments_[at].source, "division by zero");
    return term(at).constant();
  }

  FormulaId same(std::size_t first, std::size_t second) {
    if (!arguments_[first].is_formula()) return formulas_.equal(term(first), term(second));
    return formulas_.equivalence(formula(first), formula(second));
  }

  template <class Link>
  Value chain(Link link) {
    std::vector<FormulaId> links;
    for (std::size_t at = 0; at + 1 < count(); ++at) links.push_back(link(at));
    return of(formulas_.conjunction(links));
  }

  Formulas& formulas_;
  const SExpressions& text_;
  SExpressionId source_;
  std::span<const Value> arguments_;
  Budget& budget_;
};

struct Operator {
  std::string_view name;
  Value (Call::*apply)();
  std::size_t least_arguments;
  bool takes_more;
};

constexpr std::array<Operator, 18> kOperators{{
    {"not", &Call::negation, 1, false},
    {"and", &Call::conjunction, 0, true},
    {"or", &Call::disjunction, 0, true},
    {"=>", &Call::implication, 2, true},
    {"xor", &Call::exclusive_or, 2, true},
    {"=", &Call::equal, 2, true},
    {"distinct", &Call::distinct, 2, true},
    {"ite", &Call::if_then_else, 3, false},
    {"<=", &Call::ordered<1, 0>, 2, true},
    {"<", &Call::ordered<1, 1>, 2, true},
    {">=", &Call::ordered<-1, 0>, 2, true},
    {">", &Call::ordered<-1, 1>, 2, true},
    {"+", &Call::plus, 1, true},
    {"-", &Call::minus, 1, true},
    {"*", &Call::times, 1, true},
    {"div", &Call::quotient, 2, true},
    {"mod", &Call::remainder, 2, false},
    {"abs", &Call::magnitude, 1, false},
}};

const Operator* find_operator(std::string_view name) {
  const auto* found = std::find_if(kOperators.begin(), kOperators.end(),
                                   [name](const Operator& one) { return one.name == name; });
  return found == kOperators.end() ? nullptr : found;
}

}  // namespace

FormulaId formula_of(const Value& value, const SExpressions& text) {
  if (!value.is_formula()) text.fail(value.source, "expected a formula, found a number");
  return value.formula;
}

const Term& term_of(const Value& value, const SExpressions& text) {
  if (value.is_formula()) text.fail(value.source, "expected a number, found a formula");
  return value.term;
}

void refuse(const SExpressions& text, SExpressionId at, std::string_view what) {
  throw LimitReached(text.position(at), "not-presburger",
                     fmt::format("{} is outside Presburger arithmetic", what));
}

std::vector<std::string> operator_names() {
  std::vector<std::string> names;
  names.reserve(kOperators.size());
  for (const Operator& one : kOperators) names.emplace_back(one.name);
  return names;
}

bool is_operator(std::string_view name) { return find_operator(name) != nullptr; }

Value apply_operator(Formulas& formulas, const SExpressions& text, SExpressionId call,
                     std::span<const Value> arguments, Budget& budget) {
  const auto& [name, apply, least, takes_more] = *find_operator(text[text[call].items[0]].text);
  if (arguments.size() < least || (arguments.size() > least && !takes_more)) {
    text.fail(call, fmt::format("{} takes {}{} argument{}, not {}", quote(name),
                                takes_more ? "at least " : "", least, least == 1 ? "" : "s",
                                arguments.size()));
  }
  return (Call(formulas, text, call, arguments, budget).*apply)();
}

}  // namespace hedge::arith
