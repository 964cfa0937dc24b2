#include "omega_logic/real_syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "base/wording.h"
#include "omega_logic/real_operators.h"

namespace hedge::omega_logic {
namespace {

using arith::Integer;
using arith::SExpression;
using arith::SExpressionId;
using Items = std::vector<SExpressionId>;

// In the order of Domain.
constexpr std::array<std::string_view, 3> kSortNames{"Real", "Int", "Bool"};

Quotient number_in(std::string_view literal) {
  std::string digits(literal);
  std::string scale = "1";
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    scale.append(digits.size() - point, '0');
  }
  return {Integer::parse(digits).value_or(0), Integer::parse(scale).value_or(1)};
}

class Reader {
 public:
  Reader(RealFormulas& store, std::string_view text, const SourceName& file, Budget& budget,
         std::span<const RealVariableId> known)
      : store_(store),
        text_(text, file, budget),
        operators_(store, text_),
        budget_(budget),
        known_(known) {}

  RealScript read() {
    for (const SExpressionId command : text_.top_level()) {
      const std::string_view name = head_of(command, "a command");
      if (name == "exit") break;
      obey(name, command);
    }
    return {constants_, store_.all_of(assertions_)};
  }

 private:
  struct Binding {
    std::string_view name;
    RealValue value;
  };
  struct Function {
    std::vector<std::string_view> parameters;
    SExpressionId body;
  };

  [[nodiscard]] std::string_view symbol(SExpressionId id, std::string_view what) const {
    if (text_[id].kind != SExpression::Kind::kSymbol)
      text_.fail(id, fmt::format("expected {}", what));
    return text_[id].text;
  }

  [[nodiscard]] const Items& list(SExpressionId id, std::string_view what) const {
    if (text_[id].kind != SExpression::Kind::kList)
      text_.fail(id, fmt::format("expected {}", what));
    return text_[id].items;
  }

  [[nodiscard]] std::string_view head_of(SExpressionId id, std::string_view what) const {
    if (list(id, what).empty()) text_.fail(id, fmt::format("expected {}", what));
    return symbol(text_[id].items[0], what);
  }

  // The items of a list, the head included, if it has this many arguments.
  [[nodiscard]] const Items& with_arguments(SExpressionId id, std::size_t count) const {
    operators_.require_arguments(id, count, count);
    return text_[id].items;
  }

  // A list such as ((x Real) (y Real)).
  [[nodiscard]] std::vector<std::pair<std::string_view, SExpressionId>> pairs(
      SExpressionId id) const {
    std::vector<std::pair<std::string_view, SExpressionId>> found;
    for (const SExpressionId pair : list(id, "a list of bindings")) {
      if (text_[pair].items.size() != 2) text_.fail(pair, "expected a name and one more item");
      found.emplace_back(symbol(text_[pair].items[0], "a name"), text_[pair].items[1]);
    }
    return found;
  }

  void obey(std::string_view name, SExpressionId command) {
    if (name.starts_with("set-") || name.starts_with("get-") || name == "echo") return;
    if (is_asked_) operators_.refuse(command, "a second question");
    if (name == "check-sat") {
      is_asked_ = true;
    } else if (name == "assert") {
      assertions_.push_back(operators_.formula_of(evaluate(with_arguments(command, 1)[1])));
    } else if (name == "declare-const" || name == "declare-fun") {
      const Items& items = with_arguments(command, name == "declare-fun" ? 3 : 2);
      if (items.size() == 4 && !list(items[2], "a list of sorts").empty()) {
        operators_.refuse(items[2], "a function with arguments");
      }
      constants_.push_back(declare_constant(items[1], items.back()));
      globals_.emplace(text_[items[1]].text, value_of(constants_.back()));
    } else if (name == "define-fun") {
      define(with_arguments(command, 4));
    } else {
      operators_.refuse(command, "the command " + quote(name));
    }
  }

  [[nodiscard]] std::string_view new_name(SExpressionId id) const {
    const std::string_view name = symbol(id, "a name");
    if (globals_.contains(name) || functions_.contains(name)) {
      text_.fail(id, quote(name) + " is already defined");
    }
    return name;
  }

  void define(const Items& items) {
    const std::string_view name = new_name(items[1]);
    Function function{{}, items[4]};
    for (const auto& [parameter, sort] : pairs(items[2])) function.parameters.push_back(parameter);
    if (function.parameters.empty()) {
      globals_.emplace(name, evaluate(function.body));
    } else {
      functions_.emplace(name, std::move(function));
    }
  }

  [[nodiscard]] Domain domain_of(SExpressionId sort) const {
    const auto* const place = std::find(kSortNames.begin(), kSortNames.end(), text_[sort].text);
    if (place == kSortNames.end()) operators_.refuse(sort, "a sort other than Real, Int and Bool");
    return static_cast<Domain>(place - kSortNames.begin());
  }

  RealVariableId new_variable(std::string_view name, SExpressionId sort) {
    return store_.add_variable(std::string(name), domain_of(sort));
  }

  RealVariableId declare_constant(SExpressionId id, SExpressionId sort) {
    const std::string_view name = new_name(id);
    for (const RealVariableId variable : known_) {
      if (store_.variables()[variable].name != name) continue;
      if (store_.variables()[variable].domain == domain_of(sort)) return variable;
      text_.fail(id, quote(name) + " has another sort in the other file");
    }
    return new_variable(name, sort);
  }

  RealValue value_of(RealVariableId variable) {
    if (store_.variables()[variable].domain != Domain::kBooleans) return {{}, {}, {variable}};
    return {{}, store_.compare(variable, Relation::kLess)};
  }

  RealValue evaluate(SExpressionId id) {
    const NestingGuard guard(budget_, text_.position(id));
    budget_.tick();
    const SExpression::Kind kind = text_[id].kind;
    if (kind == SExpression::Kind::kNumeral || kind == SExpression::Kind::kDecimal) {
      return {id, {}, number_in(text_[id].text)};
    }
    RealValue value = kind == SExpression::Kind::kList ? evaluate_list(id) : look_up(id);
    value.source = id;
    return value;
  }

  RealValue look_up(SExpressionId id) {
    const std::string_view name = symbol(id, "a term");
    for (auto local = locals_.rbegin(); local != locals_.rend(); ++local) {
      if (local->name == name) return local->value;
    }
    if (const auto global = globals_.find(name); global != globals_.end()) return global->second;
    if (name != "true" && name != "false") text_.fail(id, quote(name) + " is not declared");
    return {id, store_.constant(name == "true")};
  }

  RealValue evaluate_with(const std::vector<Binding>& bindings, SExpressionId body) {
    locals_.insert(locals_.end(), bindings.begin(), bindings.end());
    RealValue value = evaluate(body);
    locals_.resize(locals_.size() - bindings.size());
    return value;
  }

  RealValue evaluate_list(SExpressionId id) {
    const std::string_view name = head_of(id, "an operator");
    const Items& items = text_[id].items;
    if (name == "exists" || name == "forall") return quantify(with_arguments(id, 2));
    if (name == "let") {
      std::vector<Binding> bindings;
      for (const auto& [bound, term] : pairs(with_arguments(id, 2)[1])) {
        bindings.push_back({bound, evaluate(term)});
      }
      return evaluate_with(bindings, items[2]);
    }
    if (name == "!") {
      operators_.require_arguments(id, 1, SIZE_MAX);
      return evaluate(items[1]);
    }
    std::vector<RealValue> arguments;
    for (const SExpressionId item : std::span(items).subspan(1))
      arguments.push_back(evaluate(item));
    if (std::optional<RealValue> value = operators_.apply(id, arguments)) return *std::move(value);
    const auto function = functions_.find(name);
    if (function == functions_.end()) text_.fail(items[0], quote(name) + " is not a function");
    return call(function->second, id, arguments);
  }

  RealValue quantify(const Items& items) {
    std::vector<RealVariableId> variables;
    std::vector<Binding> bindings;
    for (const auto& [name, sort] : pairs(items[1])) {
      variables.push_back(new_variable(name, sort));
      bindings.push_back({name, value_of(variables.back())});
    }
    RealFormulaId formula = operators_.formula_of(evaluate_with(bindings, items[2]));
    for (auto variable = variables.rbegin(); variable != variables.rend(); ++variable) {
      formula = text_[items[0]].is_symbol("exists") ? store_.exists(*variable, formula)
                                                    : store_.forall(*variable, formula);
    }
    return {{}, formula};
  }

  // The body sees its parameters, and none of the caller's names.
  RealValue call(const Function& function, SExpressionId id, const std::vector<RealValue>& values) {
    operators_.require_arguments(id, function.parameters.size(), function.parameters.size());
    std::vector<Binding> bindings;
    bindings.reserve(values.size());
    for (const RealValue& value : values) {
      bindings.push_back({function.parameters[bindings.size()], value});
    }
    std::swap(locals_, bindings);
    RealValue result = evaluate(function.body);
    std::swap(locals_, bindings);
    return result;
  }

  RealFormulas& store_;
  arith::SExpressions text_;
  RealOperators operators_;
  Budget& budget_;
  std::span<const RealVariableId> known_;
  std::map<std::string_view, RealValue> globals_;
  std::map<std::string_view, Function> functions_;
  std::vector<Binding> locals_;
  std::vector<RealVariableId> constants_;
  std::vector<RealFormulaId> assertions_;
  bool is_asked_ = false;
};

std::string literal_of(const Fraction& value, Domain domain) {
  const bool is_negative = value.numerator.sign() < 0;
  if (domain == Domain::kBooleans) return is_negative ? "true" : "false";
  std::string text = abs(value.numerator).to_string() + (domain == Domain::kReals ? ".0" : "");
  if (value.denominator != 1)
    text = fmt::format("(/ {} {}.0)", text, value.denominator.to_string());
  return is_negative ? fmt::format("(- {})", text) : text;
}

}  // namespace

bool mentions_reals(std::string_view text, const SourceName& file, Budget& budget) {
  const arith::SExpressions script(text, file, budget);
  std::vector<SExpressionId> pending;
  for (const SExpressionId command : script.top_level()) {
    // Settings have decimals of their own, such as the version of the format.
    const Items& items = script[command].items;
    if (!items.empty() && !script[items[0]].text.starts_with("set-")) pending.push_back(command);
  }
  while (!pending.empty()) {
    const SExpression& part = script[pending.back()];
    pending.pop_back();
    if (part.kind == SExpression::Kind::kDecimal) return true;
    for (const std::string_view name : {"Real", "/", "to_real", "to_int", "is_int"}) {
      if (part.is_symbol(name)) return true;
    }
    pending.insert(pending.end(), part.items.begin(), part.items.end());
  }
  return false;
}

RealScript read_smtlib(RealFormulas& store, std::string_view text, const SourceName& file,
                       Budget& budget, std::span<const RealVariableId> known) {
  return Reader(store, text, file, budget, known).read();
}

std::string to_smtlib(const RealFormulas& store, const RealScript& script, const RealModel& model) {
  std::string text;
  for (const RealVariableId constant : script.constants) {
    const auto& [name, domain] = store.variables()[constant];
    const auto value = model.find(constant);
    text += fmt::format("(define-fun {} () {} {})\n", arith::symbol_literal(name),
                        kSortNames[static_cast<std::size_t>(domain)],
                        literal_of(value == model.end() ? Fraction() : value->second, domain));
  }
  return text;
}

}  // namespace hedge::omega_logic
