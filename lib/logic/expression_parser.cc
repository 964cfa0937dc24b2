#include "logic/expression_parser.h"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "base/wording.h"

namespace hedge::logic {
namespace {

constexpr std::int64_t kLargestNumber = INT32_MAX;

std::string_view describe(Sort sort) {
  if (sort == Sort::kBoolean) return "a formula";
  return sort == Sort::kPosition ? "a position" : "a set";
}

}  // namespace

SymbolId Scope::declare(Tokens& tokens, Role role, Sort sort) {
  const std::size_t start = tokens.offset();
  const std::string_view name = tokens.name();
  declared_.push_back(names_.intern(name));
  std::vector<std::size_t>& depths = meanings_.grow_to(declared_.back()).blocks;
  if (!depths.empty() && depths.back() == blocks_.size()) {
    tokens.fail_at(start, quote(name) + " is already declared");
  }
  depths.push_back(blocks_.size());
  return program_.symbols.add({std::string(name), role, sort, {}, {}});
}

void Scope::enter(SymbolId symbol) {
  meanings_[names_.find(program_.symbols[symbol].name)].entered.push_back(symbol);
}

void Scope::close_block() {
  for (; declared_.size() > blocks_.back(); declared_.pop_back()) {
    meanings_[declared_.back()].entered.pop_back();
    meanings_[declared_.back()].blocks.pop_back();
  }
  blocks_.pop_back();
}

SymbolId Scope::find(std::string_view name) const {
  const NameId id = names_.find(name);
  return id.valid() && !meanings_[id].entered.empty() ? meanings_[id].entered.back() : SymbolId();
}

SymbolId Scope::use(Tokens& tokens) const {
  const std::size_t start = tokens.offset();
  const std::string_view name = tokens.name();
  if (const SymbolId symbol = find(name); symbol.valid()) return symbol;
  std::vector<std::string> known;
  for (const std::string& other : names_) {
    if (find(other).valid()) known.push_back(other);
  }
  tokens.fail_at(start, quote(name) + " is not declared" + did_you_mean(name, known));
}

std::optional<Sort> sort_after(std::string_view stem, std::string_view keyword) {
  if (keyword.size() != stem.size() + 1 || !keyword.starts_with(stem)) return std::nullopt;
  if (keyword.back() == '0') return Sort::kBoolean;
  if (keyword.back() == '1') return Sort::kPosition;
  return keyword.back() == '2' ? std::optional(Sort::kSet) : std::nullopt;
}

enum class ExpressionParser::Level : std::uint8_t {
  kIff,
  kImplies,
  kOr,
  kAnd,
  kMembership,
  kComparison,
  kUnion,
  kIntersection,
  kDifference,
  kSum,
  kProduct,
  kStep,
};

struct ExpressionParser::Infix {
  enum class Form : std::uint8_t { kPlain, kNegated, kSwapped, kList };

  std::string_view token;
  Level level;
  Level right_level;  // The loosest that its right operand may be.
  Operator op = Operator::kShift;
  Sort left = Sort::kPosition;
  Sort right = Sort::kPosition;
  Form form = Form::kPlain;
};

const ExpressionParser::Infix* ExpressionParser::find_infix(std::string_view token) {
  using enum Sort;
  using enum Infix::Form;
  using Op = Operator;
  static constexpr std::array<Infix, 22> kInfixes{{
      {"<=>", Level::kIff, Level::kIff, Op::kIff, kBoolean, kBoolean},
      {"=>", Level::kImplies, Level::kImplies, Op::kImplies, kBoolean, kBoolean},
      {"|", Level::kOr, Level::kAnd, Op::kOr, kBoolean, kBoolean, kList},
      {"&", Level::kAnd, Level::kMembership, Op::kAnd, kBoolean, kBoolean, kList},
      {"in", Level::kMembership, Level::kComparison, Op::kIn, kPosition, kSet},
      {"notin", Level::kMembership, Level::kComparison, Op::kIn, kPosition, kSet, kNegated},
      {"sub", Level::kMembership, Level::kComparison, Op::kSubset, kSet, kSet},
      {"=", Level::kComparison, Level::kUnion, Op::kEqual},
      {"~=", Level::kComparison, Level::kUnion, Op::kEqual, kPosition, kPosition, kNegated},
      {"<", Level::kComparison, Level::kUnion, Op::kLess},
      {"<=", Level::kComparison, Level::kUnion, Op::kAtMost},
      {">", Level::kComparison, Level::kUnion, Op::kLess, kPosition, kPosition, kSwapped},
      {">=", Level::kComparison, Level::kUnion, Op::kAtMost, kPosition, kPosition, kSwapped},
      {"union", Level::kUnion, Level::kIntersection, Op::kUnion, kSet, kSet, kList},
      {"inter", Level::kIntersection, Level::kDifference, Op::kIntersection, kSet, kSet, kList},
      {"\\", Level::kDifference, Level::kSum, Op::kDifference, kSet, kSet},
      {"+", Level::kSum, Level::kProduct},
      {"-", Level::kSum, Level::kProduct},
      {"*", Level::kProduct, Level::kStep},
      {"/", Level::kProduct, Level::kStep},
      {".", Level::kStep, Level::kStep},
      {"^", Level::kStep, Level::kStep},
  }};
  for (const Infix& infix : kInfixes) {
    if (infix.token == token) return &infix;
  }
  return nullptr;
}

ExpressionId ExpressionParser::add(Operator op, Sort sort, std::vector<ExpressionId> operands,
                                   std::vector<SymbolId> symbols) {
  budget_.tick();
  return program_.expressions.add(
      {op, sort, std::move(operands), std::move(symbols), 0, tokens_.position()});
}

ExpressionId ExpressionParser::add_numbered(Operator op, Sort sort, std::int64_t number,
                                            std::vector<ExpressionId> operands) {
  const ExpressionId id = add(op, sort, std::move(operands));
  program_.expressions[id].number = number;
  return id;
}

ExpressionId ExpressionParser::checked(Parsed parsed, Sort sort) const {
  if (at(parsed).sort != sort) {
    tokens_.fail_at(parsed.start, fmt::format("expected {}, found {}", describe(sort),
                                              describe(at(parsed).sort)));
  }
  if (at(parsed).op == Operator::kNumber) {
    require(!is_branching(program_.structure), std::to_string(at(parsed).number), parsed.start);
    if (at(parsed).number < 0) tokens_.fail_at(parsed.start, "a position cannot be negative");
  }
  return parsed.id;
}

Sort ExpressionParser::term_sort(Parsed parsed) const {
  if (at(parsed).sort != Sort::kBoolean) return at(parsed).sort;
  tokens_.fail_at(parsed.start, "expected a position or a set, found a formula");
}

std::int64_t ExpressionParser::value_of(Parsed parsed) const {
  if (at(parsed).op != Operator::kNumber) tokens_.fail_at(parsed.start, "expected a constant");
  return at(parsed).number;
}

void ExpressionParser::require(bool is_available, std::string_view token, std::size_t start) const {
  if (is_available) return;
  tokens_.fail_at(start, fmt::format("{} has no meaning {}", quote(token),
                                     is_branching(program_.structure) ? "in a tree"
                                     : is_finite(program_.structure)  ? "in a finite word"
                                                                      : "on the natural numbers"));
}

void ExpressionParser::require_restrictions() const {
  require(!is_finite(program_.structure), tokens_.next(), tokens_.offset());
}

ExpressionId ExpressionParser::formula() { return operand(Sort::kBoolean, Level::kIff); }

ExpressionId ExpressionParser::constant() {
  return add_numbered(Operator::kNumber, Sort::kPosition, value_of(parse(Level::kSum)));
}

SymbolId ExpressionParser::variable(Sort sort) {
  tokens_.refuse_unsupported();
  const SymbolId symbol = scope_.declare(tokens_, Role::kVariable, sort);
  scope_.enter(symbol);
  if (tokens_.next() == "where") {
    require_restrictions();
    tokens_.advance();
    const ExpressionId restriction = formula();
    program_.symbols[symbol].definition = restriction;
  }
  return symbol;
}

ExpressionId ExpressionParser::operand(Sort sort, Level least) {
  return checked(parse(least), sort);
}

ExpressionParser::Parsed ExpressionParser::parse(Level least) {
  const NestingGuard guard(budget_, tokens_.position());
  Parsed left{{}, tokens_.offset()};
  left.id = primary();
  for (const Infix* infix = find_infix(tokens_.next()); infix != nullptr && infix->level >= least;
       infix = find_infix(tokens_.next())) {
    if (infix->level == Level::kStep) {
      left.id = tree_step(left);
    } else {
      left.id = infix->level >= Level::kSum ? arithmetic(left, *infix) : binary(left, *infix);
    }
  }
  return left;
}

ExpressionId ExpressionParser::binary(Parsed left, const Infix& infix) {
  const bool is_equation = infix.op == Operator::kEqual;
  std::vector operands{checked(left, is_equation ? term_sort(left) : infix.left)};
  const Sort right = is_equation ? at(left).sort : infix.right;
  tokens_.advance();
  do {
    operands.push_back(operand(right, infix.right_level));
  } while (infix.form == Infix::Form::kList && tokens_.accept(infix.token));
  if (infix.form == Infix::Form::kSwapped) std::swap(operands.front(), operands.back());
  const ExpressionId result =
      add(infix.op, infix.level >= Level::kUnion ? Sort::kSet : Sort::kBoolean, operands);
  return infix.form == Infix::Form::kNegated ? add(Operator::kNot, Sort::kBoolean, {result})
                                             : result;
}

ExpressionId ExpressionParser::arithmetic(Parsed left, const Infix& infix) {
  const std::size_t start = tokens_.offset();
  tokens_.advance();
  std::int64_t number = value_of(parse(infix.right_level));
  if (infix.token == "-") number = -number;
  if (infix.level == Level::kSum && tokens_.next() == "%") {
    require(!is_branching(program_.structure) && !is_finite(program_.structure), "%",
            tokens_.offset());
    tokens_.advance();
    return add_numbered(Operator::kCycle, Sort::kPosition, number,
                        {checked(left, Sort::kPosition), operand(Sort::kPosition, Level::kStep)});
  }
  if (infix.level == Level::kSum && at(left).op != Operator::kNumber) {
    require(!is_branching(program_.structure), infix.token, start);
    const Sort sort = term_sort(left);
    return number == 0 ? left.id : add_numbered(Operator::kShift, sort, number, {left.id});
  }
  if (infix.token == "/" && number == 0) tokens_.fail_at(start, "division by zero");
  number = infix.level == Level::kSum ? value_of(left) + number
           : infix.token == "*"       ? value_of(left) * number
                                      : value_of(left) / number;
  if (std::abs(number) > kLargestNumber) tokens_.fail_at(start, "the result is too large");
  return add_numbered(Operator::kNumber, Sort::kPosition, number);
}

ExpressionId ExpressionParser::tree_step(Parsed left) {
  require(is_branching(program_.structure), tokens_.next(), tokens_.offset());
  const Sort sort = term_sort(left);
  ExpressionId result = checked(left, sort);
  if (tokens_.advance() == "^") return add(Operator::kParent, sort, {result});
  if (!tokens_.at_number() || tokens_.next().find_first_not_of("01") != std::string_view::npos) {
    tokens_.fail_expecting("0 or 1");
  }
  for (const char turn : tokens_.advance()) {
    result = add(turn == '0' ? Operator::kLeft : Operator::kRight, sort, {result});
  }
  return result;
}

ExpressionId ExpressionParser::primary() {
  tokens_.refuse_unsupported();
  const std::string_view token = tokens_.next();
  const std::size_t start = tokens_.offset();
  if (tokens_.accept("(")) {
    const ExpressionId inner = parse(Level::kIff).id;
    tokens_.expect(")");
    return inner;
  }
  if (tokens_.accept("~")) {
    return add(Operator::kNot, Sort::kBoolean, {operand(Sort::kBoolean, Level::kMembership)});
  }
  if (tokens_.accept("-")) {
    return add_numbered(Operator::kNumber, Sort::kPosition, -value_of(parse(Level::kProduct)));
  }
  if (tokens_.accept("{")) return set();
  if (token == "\"" && is_finite(program_.structure)) return letter(tokens_.string(), start);
  if (tokens_.at_number()) return number();
  if (!tokens_.at_word()) tokens_.fail_expecting("a formula or a term");
  if (const auto sort = sort_after("ex", token)) return quantifier(Operator::kExists, *sort);
  if (const auto sort = sort_after("all", token)) return quantifier(Operator::kForall, *sort);
  if (const auto sort = sort_after("let", token)) return let(*sort);
  if (program_.structure == Structure::kS1s || program_.structure == Structure::kS2s) {
    if (token == "exfin") return quantifier(Operator::kExists, Sort::kFiniteSet);
    if (token == "allfin") return quantifier(Operator::kForall, Sort::kFiniteSet);
  }
  return keyword_term();
}

ExpressionId ExpressionParser::keyword_term() {
  const std::string_view token = tokens_.next();
  const std::size_t start = tokens_.offset();
  if (tokens_.accept("true")) return add(Operator::kAnd, Sort::kBoolean);
  if (tokens_.accept("false")) return add(Operator::kOr, Sort::kBoolean);
  if (tokens_.accept("empty")) {
    const ExpressionId nothing = add(Operator::kUnion, Sort::kSet);
    if (tokens_.next() != "(") return nothing;
    return add(Operator::kSubset, Sort::kBoolean, {bracketed(Sort::kSet), nothing});
  }
  if (token == "restrict") {
    require_restrictions();
    tokens_.advance();
    return add(Operator::kRestrict, Sort::kBoolean, {bracketed(Sort::kBoolean)});
  }
  if (tokens_.accept("root")) {
    require(is_branching(program_.structure), token, start);
    if (tokens_.next() != "(") return add(Operator::kFirst, Sort::kPosition);
    throw LimitReached(tokens_.position_at(start), "unsupported",
                       "the root of a universe is not supported");
  }
  if (tokens_.accept("min") || tokens_.accept("max")) {
    require(!is_branching(program_.structure), token, start);
    if (is_finite(program_.structure)) {
      return add(token == "min" ? Operator::kFirst : Operator::kLast, Sort::kPosition);
    }
    return add(token == "min" ? Operator::kMin : Operator::kMax, Sort::kPosition,
               {operand(Sort::kSet, Level::kUnion)});
  }
  if (scope_.find(token).valid()) return named();
  if (is_finite(program_.structure) && tokens_.accept("last")) {
    return add(Operator::kLast, Sort::kPosition);
  }
  return token == "pconst" ? binary_digits() : named();
}

ExpressionId ExpressionParser::bracketed(Sort sort) {
  tokens_.expect("(");
  const ExpressionId inner = operand(sort, Level::kIff);
  tokens_.expect(")");
  return inner;
}

ExpressionId ExpressionParser::number() {
  const std::size_t start = tokens_.offset();
  const std::string_view digits = tokens_.advance();
  if (is_finite(program_.structure) && tokens_.next() == "(") return letter(digits, start);
  std::int32_t value = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc()) {
    tokens_.fail_at(start, "the number is too large");
  }
  return add_numbered(Operator::kNumber, Sort::kPosition, value);
}

ExpressionId ExpressionParser::quantifier(Operator op, Sort sort) {
  tokens_.advance();
  scope_.open_block();
  std::vector<SymbolId> bound;
  do {
    bound.push_back(variable(sort));
  } while (tokens_.accept(","));
  tokens_.expect(":");
  const ExpressionId body = formula();
  scope_.close_block();
  return add(op, Sort::kBoolean, {body}, std::move(bound));
}

ExpressionId ExpressionParser::let(Sort sort) {
  tokens_.advance();
  scope_.open_block();
  std::vector<SymbolId> bound;
  std::vector<ExpressionId> operands;
  do {
    bound.push_back(scope_.declare(tokens_, Role::kVariable, sort));
    tokens_.expect("=");
    operands.push_back(operand(sort, Level::kComparison));
  } while (tokens_.accept(","));
  tokens_.expect("in");
  for (const SymbolId symbol : bound) scope_.enter(symbol);
  operands.push_back(formula());
  scope_.close_block();
  return add(Operator::kLet, Sort::kBoolean, std::move(operands), std::move(bound));
}

ExpressionId ExpressionParser::set() {
  std::vector<ExpressionId> parts;
  bool may_extend = false;  // Whether the last part can begin a range.
  while (!tokens_.accept("}")) {
    if (!parts.empty() && !tokens_.accept(",")) tokens_.fail_expecting(R"("," or "}")");
    if (may_extend && tokens_.accept("...")) {
      tokens_.expect(",");
      parts.back() =
          add(Operator::kRange, Sort::kSet, {parts.back(), operand(Sort::kPosition, Level::kIff)});
      may_extend = false;
    } else {
      parts.push_back(operand(Sort::kPosition, Level::kIff));
      may_extend = true;
    }
  }
  return add(Operator::kUnion, Sort::kSet, std::move(parts));
}

// `pconst(n)` is the set of the places where n has a 1 in binary.
ExpressionId ExpressionParser::binary_digits() {
  require(!is_branching(program_.structure), tokens_.next(), tokens_.offset());
  tokens_.advance();
  const std::size_t start = tokens_.offset();
  std::vector<ExpressionId> places;
  std::int64_t rest = value_of({bracketed(Sort::kPosition), start});
  for (std::int64_t place = 0; rest != 0; ++place, rest /= 2) {
    if (rest % 2 != 0) places.push_back(add_numbered(Operator::kNumber, Sort::kPosition, place));
  }
  return add(Operator::kUnion, Sort::kSet, std::move(places));
}

ExpressionId ExpressionParser::letter(std::string_view name, std::size_t start) {
  const word::LetterId id = letters_.find(name);
  if (!program_.alphabet.contains(id)) {
    tokens_.fail_at(start, quote(name) + " is not in the alphabet");
  }
  return add_numbered(Operator::kLetter, Sort::kBoolean, id.index(), {bracketed(Sort::kPosition)});
}

ExpressionId ExpressionParser::named() {
  const std::size_t start = tokens_.offset();
  if (is_finite(program_.structure)) {
    // A variable may share its name with a letter, since only the letter has an argument.
    Tokens ahead = tokens_;
    const SymbolId symbol = scope_.find(ahead.advance());
    if (ahead.next() == "(" &&
        (!symbol.valid() || program_.symbols[symbol].role < Role::kPredicate)) {
      return letter(tokens_.advance(), start);
    }
  }
  const SymbolId id = scope_.use(tokens_);
  const Symbol& symbol = program_.symbols[id];
  if (symbol.role == Role::kConstant) return symbol.definition;
  if (symbol.role != Role::kVariable) return call(id, start);
  return add(Operator::kVariable, std::min(symbol.sort, Sort::kSet), {}, {id});
}

ExpressionId ExpressionParser::call(SymbolId callee, std::size_t start) {
  std::vector<Parsed> arguments;
  if (tokens_.accept("(") && !tokens_.accept(")")) {
    do {
      arguments.push_back(parse(Level::kIff));
    } while (tokens_.accept(","));
    tokens_.expect(")");
  }
  const Symbol& symbol = program_.symbols[callee];
  if (const std::size_t wanted = symbol.parameters.size(); arguments.size() != wanted) {
    tokens_.fail_at(start, fmt::format("{} takes {} argument{}, not {}", quote(symbol.name), wanted,
                                       wanted == 1 ? "" : "s", arguments.size()));
  }
  std::vector<ExpressionId> operands;
  for (const SymbolId parameter : symbol.parameters) {
    operands.push_back(checked(arguments[operands.size()], program_.symbols[parameter].sort));
  }
  return add(Operator::kCall, Sort::kBoolean, std::move(operands), {callee});
}

}  // namespace hedge::logic
