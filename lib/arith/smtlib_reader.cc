#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "arith/smtlib.h"
#include "arith/smtlib_operators.h"
#include "arith/walk.h"
#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::arith {
namespace {

using Items = std::vector<SExpressionId>;

constexpr std::string_view kIgnoredCommands =
    "set-logic set-info set-option get-model get-value get-info get-option get-assignment "
    "get-assertions get-proof get-unsat-core echo";
constexpr std::string_view kRefusedCommands =
    "push pop reset reset-assertions check-sat-assuming declare-sort define-sort declare-datatype "
    "declare-datatypes define-fun-rec define-funs-rec";

bool is_listed(std::string_view word, std::string_view list) {
  const std::vector<std::string_view> words = split_at_space(list);
  return std::find(words.begin(), words.end(), word) != words.end();
}

// What a symbol stands for. A value with parameters is a macro.
struct Binding {
  Value value;
  std::vector<VariableId> parameters;
};

class Reader {
 public:
  Reader(Formulas& formulas, const SExpressions& text, Budget& budget, const ScriptOptions& options)
      : formulas_(formulas), text_(text), budget_(budget), options_(options) {
    bind("true", {{}, kTrue, {}});
    bind("false", {{}, kFalse, {}});
  }

  Script read() {
    for (const SExpressionId command : text_.top_level()) {
      const Items& items = list(command, "a command in brackets");
      if (items.empty()) text_.fail(command, "expected a command, found \"()\"");
      const std::string_view name = symbol(items[0], "the name of a command");
      if (name == "exit") break;
      read_command(name, command);
    }
    return {std::move(constants_), formulas_.conjunction(assertions_)};
  }

 private:
  // A list that is being evaluated: first its `operands`, whose values pile up from `first_value`.
  struct Frame {
    enum class Form : std::uint8_t { kCall, kLet, kQuantifier, kAnnotation };

    SExpressionId source;
    Form form = Form::kCall;
    Items operands;
    std::size_t first_value = 0;
    std::vector<VariableId> variables;
  };

  const Items& list(SExpressionId id, std::string_view what) const {
    if (text_[id].kind != SExpression::Kind::kList) fail_expecting(id, what);
    return text_[id].items;
  }

  // `shape` shows a list of that many items.
  const Items& list_of_size(SExpressionId id, std::size_t size, std::string_view shape) const {
    if (list(id, shape).size() != size) text_.fail(id, fmt::format("expected {}", shape));
    return text_[id].items;
  }

  std::string_view symbol(SExpressionId id, std::string_view what) const {
    if (text_[id].kind != SExpression::Kind::kSymbol) fail_expecting(id, what);
    return text_[id].text;
  }

  [[noreturn]] void fail_expecting(SExpressionId id, std::string_view what) const {
    const SExpression& found = text_[id];
    text_.fail(id,
               fmt::format("expected {}, found {}", what,
                           found.kind == SExpression::Kind::kList ? "a list" : quote(found.text)));
  }

  [[noreturn]] void refuse_script(SExpressionId at, std::string_view what) const {
    throw LimitReached(text_.position(at), "unsupported-command",
                       fmt::format("{} is not supported: a script declares constants, makes "
                                   "assertions and asks one question",
                                   what));
  }

  void read_command(std::string_view name, SExpressionId command) {
    if (is_listed(name, kIgnoredCommands)) return;
    if (is_listed(name, kRefusedCommands)) refuse_script(command, quote(name));
    if (has_asked_) refuse_script(command, quote(name) + " after \"check-sat\"");
    if (name == "check-sat") {
      has_asked_ = true;
    } else if (name == "assert") {
      const Items& items = list_of_size(command, 2, "(assert FORMULA)");
      assertions_.push_back(formula_of(evaluate(items[1]), text_));
    } else if (name == "declare-const") {
      const Items& items = list_of_size(command, 3, "(declare-const NAME SORT)");
      declare(items[1], read_sort(items[2]));
    } else if (name == "declare-fun") {
      const Items& items = list_of_size(command, 4, "(declare-fun NAME () SORT)");
      if (!list(items[2], "()").empty()) refuse(text_, items[2], "a function without a definition");
      declare(items[1], read_sort(items[3]));
    } else if (name == "define-fun") {
      const Items& items = list_of_size(command, 5, "(define-fun NAME (PARAMETER...) SORT TERM)");
      define(items[1], bind_variables(items[2]), items[3], items[4]);
      unbind_all(items[2]);
    } else {
      const std::vector<std::string> known{"assert", "check-sat", "declare-const", "declare-fun",
                                           "define-fun"};
      text_.fail(command, "there is no command " + quote(name) + did_you_mean(name, known));
    }
  }

  Sort read_sort(SExpressionId id) const {
    const SExpression& sort = text_[id];
    if (sort.is_symbol("Int")) return options_.int_sort;
    if (sort.is_symbol("Nat")) return Sort::kNatural;
    if (sort.is_symbol("Bool")) return Sort::kBoolean;
    if (sort.kind == SExpression::Kind::kList) refuse(text_, id, "this sort");
    if (is_listed(sort.text, "Real String")) refuse(text_, id, "the sort " + quote(sort.text));
    fail_expecting(id, "Int, Nat or Bool");
  }

  Value value_of(VariableId variable) {
    if (formulas_[variable].sort != Sort::kBoolean) return {{}, {}, variable};
    return {{}, formulas_.is_true(variable), {}};
  }

  void bind(std::string_view name, Value value) { locals_[name].push_back({std::move(value), {}}); }

  void add_global(SExpressionId name, Binding binding) {
    const std::string_view text = symbol(name, "a name");
    if (!globals_.emplace(text, std::move(binding)).second) {
      text_.fail(name, quote(text) + " is already declared");
    }
  }

  void declare(SExpressionId name, Sort sort) {
    const std::string_view text = symbol(name, "a name");
    const auto known = std::find_if(options_.known.begin(), options_.known.end(),
                                    [&](VariableId one) { return formulas_[one].name == text; });
    const VariableId variable =
        known != options_.known.end() ? *known : formulas_.add_variable(std::string(text), sort);
    if (formulas_[variable].sort != sort) {
      text_.fail(name, quote(text) + " has another sort in the other file");
    }
    constants_.push_back(variable);
    add_global(name, {value_of(variable), {}});
  }

  void define(SExpressionId name, std::vector<VariableId> parameters, SExpressionId sort,
              SExpressionId body) {
    const bool is_formula = read_sort(sort) == Sort::kBoolean;
    const Value value = evaluate(body);
    add_global(name, {is_formula ? Value{body, formula_of(value, text_), {}}
                                 : Value{body, {}, term_of(value, text_)},
                      std::move(parameters)});
  }

  // The items of a list such as ((x 1) (y 2)), whose names are distinct.
  const Items& pairs(SExpressionId id, std::string_view shape) const {
    std::unordered_set<std::string_view> names;
    for (const SExpressionId pair : list(id, fmt::format("a list of {}", shape))) {
      const std::string_view name = symbol(list_of_size(pair, 2, shape)[0], "a name");
      if (!names.insert(name).second) text_.fail(pair, quote(name) + " is bound twice here");
    }
    return text_[id].items;
  }

  [[nodiscard]] std::string_view name_in(SExpressionId pair) const {
    return text_[text_[pair].items[0]].text;
  }

  std::vector<VariableId> bind_variables(SExpressionId declarations) {
    std::vector<VariableId> variables;
    for (const SExpressionId pair : pairs(declarations, "(NAME SORT)")) {
      const Sort sort = read_sort(text_[pair].items[1]);
      variables.push_back(formulas_.add_variable(std::string(name_in(pair)), sort));
      bind(name_in(pair), value_of(variables.back()));
    }
    return variables;
  }

  void unbind_all(SExpressionId bindings) {
    for (const SExpressionId pair : text_[bindings].items) locals_[name_in(pair)].pop_back();
  }

  [[nodiscard]] const Binding& look_up(SExpressionId id) const {
    const std::string_view name = text_[id].text;
    if (const auto local = locals_.find(name); local != locals_.end() && !local->second.empty()) {
      return local->second.back();
    }
    if (const auto global = globals_.find(name); global != globals_.end()) return global->second;
    if (is_operator(name)) text_.fail(id, quote(name) + " needs arguments");
    if (is_listed(name, "/ to_real to_int is_int")) refuse(text_, id, quote(name));
    std::vector<std::string> names = operator_names();
    for (const auto& [known, binding] : globals_) names.emplace_back(known);
    for (const auto& [known, bindings] : locals_) {
      if (!bindings.empty()) names.emplace_back(known);
    }
    std::erase_if(names, [](const std::string& known) { return known.size() < 3; });
    std::sort(names.begin(), names.end());
    text_.fail(id, quote(name) + " is not declared" + did_you_mean(name, names));
  }

  Value evaluate(SExpressionId root) {
    start(root);
    while (!frames_.empty()) {
      budget_.tick();
      const Frame& frame = frames_.back();
      const std::size_t done = values_.size() - frame.first_value;
      if (done < frame.operands.size()) {
        if (frame.form == Frame::Form::kLet && done + 1 == frame.operands.size()) bind_let(frame);
        start(frame.operands[done]);
        continue;
      }
      Value result = finish(frame, std::span(values_).subspan(frame.first_value));
      result.source = frame.source;
      values_.resize(frame.first_value);
      values_.push_back(std::move(result));
      frames_.pop_back();
    }
    return std::exchange(values_, {}).front();
  }

  // Gives a token its value, and a list its frame.
  void start(SExpressionId id) {
    const SExpression& expression = text_[id];
    if (expression.kind == SExpression::Kind::kList) return frames_.push_back(open_frame(id));
    if (expression.kind == SExpression::Kind::kDecimal) refuse(text_, id, "a real number");
    if (expression.kind != SExpression::Kind::kSymbol &&
        expression.kind != SExpression::Kind::kNumeral) {
      fail_expecting(id, "a term");
    }
    // Solvers read the symbol -1 as a number, unless it is declared.
    const bool is_name = expression.kind == SExpression::Kind::kSymbol &&
                         (globals_.contains(expression.text) || locals_.contains(expression.text));
    const std::optional<Integer> number = is_name ? std::nullopt : Integer::parse(expression.text);
    values_.push_back(number ? Value{id, {}, *number} : expand(id, look_up(id), {}));
    values_.back().source = id;
  }

  Frame open_frame(SExpressionId id) {
    const Items& items = text_[id].items;
    if (items.empty()) text_.fail(id, "expected a term, found \"()\"");
    Frame frame{id, Frame::Form::kCall, {}, values_.size(), {}};
    const SExpression& head = text_[items[0]];
    if (head.is_symbol("let")) {
      frame.form = Frame::Form::kLet;
      list_of_size(id, 3, "(let ((NAME TERM)...) TERM)");
      for (const SExpressionId pair : pairs(items[1], "(NAME TERM)")) {
        frame.operands.push_back(text_[pair].items[1]);
      }
      frame.operands.push_back(items[2]);
    } else if (head.is_symbol("exists") || head.is_symbol("forall")) {
      frame.form = Frame::Form::kQuantifier;
      list_of_size(id, 3, fmt::format("({} ((NAME SORT)...) FORMULA)", head.text));
      frame.variables = bind_variables(items[1]);
      frame.operands = {items[2]};
    } else if (head.is_symbol("!")) {
      frame.form = Frame::Form::kAnnotation;
      if (items.size() < 2) text_.fail(id, "expected (! TERM ATTRIBUTE...)");
      frame.operands = {items[1]};
    } else {
      frame.operands.assign(items.begin() + 1, items.end());
    }
    return frame;
  }

  void bind_let(const Frame& frame) {
    std::size_t value = frame.first_value;
    for (const SExpressionId pair : text_[text_[frame.source].items[1]].items) {
      bind(name_in(pair), values_[value++]);
    }
  }

  Value finish(const Frame& frame, std::span<const Value> values) {
    const Items& items = text_[frame.source].items;
    if (frame.form == Frame::Form::kCall) return call(frame.source, values);
    if (frame.form == Frame::Form::kAnnotation) {
      for (std::size_t at = 2; at + 1 < items.size(); ++at) {
        if (text_[items[at]].kind != SExpression::Kind::kKeyword ||
            text_[items[at]].text != "named")
          continue;
        add_global(items[at + 1], {values.back(), {}});
      }
      return values.back();
    }
    unbind_all(items[1]);
    if (frame.form == Frame::Form::kLet) return values.back();
    const VariableSet variables(frame.variables);
    const FormulaId body = formula_of(values.back(), text_);
    return {{},
            text_[items[0]].is_symbol("exists") ? formulas_.exists(variables, body)
                                                : formulas_.for_all(variables, body),
            {}};
  }

  Value call(SExpressionId source, std::span<const Value> arguments) {
    const SExpressionId head = text_[source].items[0];
    if (text_[head].kind == SExpression::Kind::kList) return divisible(head, arguments);
    if (is_operator(symbol(head, "an operator"))) {
      return apply_operator(formulas_, text_, source, arguments, budget_);
    }
    return expand(head, look_up(head), arguments);
  }

  Value divisible(SExpressionId head, std::span<const Value> arguments) {
    const Items& items = text_[head].items;
    const bool is_shaped = items.size() == 3 && text_[items[0]].is_symbol("_") &&
                           text_[items[1]].is_symbol("divisible") && arguments.size() == 1;
    const std::optional<Integer> divisor =
        is_shaped ? Integer::parse(text_[items[2]].text) : std::nullopt;
    if (!divisor || *divisor <= 0) {
      text_.fail(head, "expected an operator, or ((_ divisible N) TERM) with a positive N");
    }
    return {{}, formulas_.congruent(term_of(arguments[0], text_), 0, *divisor), {}};
  }

  Value expand(SExpressionId name, const Binding& binding, std::span<const Value> arguments) {
    const std::size_t arity = binding.parameters.size();
    if (arguments.size() != arity) {
      text_.fail(name, fmt::format("{} takes {} argument{}, not {}", quote(text_[name].text), arity,
                                   arity == 1 ? "" : "s", arguments.size()));
    }
    if (arity == 0) return binding.value;
    Rewriter::Replacements replacements;
    for (std::size_t at = 0; at < arity; ++at) {
      const VariableId parameter = binding.parameters[at];
      replacements[parameter] = formulas_[parameter].sort == Sort::kBoolean
                                    ? formulas_.choice(formula_of(arguments[at], text_), 1, 0)
                                    : term_of(arguments[at], text_);
    }
    Rewriter rewriter(formulas_, budget_, std::move(replacements));
    if (binding.value.is_formula()) return {{}, rewriter.rewrite(binding.value.formula), {}};
    return {{}, {}, rewriter.rewrite(binding.value.term)};
  }

  Formulas& formulas_;
  const SExpressions& text_;
  Budget& budget_;
  const ScriptOptions& options_;
  std::unordered_map<std::string_view, Binding> globals_;
  std::unordered_map<std::string_view, std::vector<Binding>> locals_;  // The innermost last.
  std::vector<Frame> frames_;
  std::vector<Value> values_;
  std::vector<VariableId> constants_;
  std::vector<FormulaId> assertions_;
  bool has_asked_ = false;
};

}  // namespace

Script read_smtlib(Formulas& formulas, std::string_view text, const SourceName& file,
                   Budget& budget, const ScriptOptions& options) {
  return Reader(formulas, SExpressions(text, file, budget), budget, options).read();
}

}  // namespace hedge::arith
