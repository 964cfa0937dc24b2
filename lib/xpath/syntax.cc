#include "xpath/syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "base/scanner.h"
#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::xpath {
namespace {

// In the order of `Axis`.
constexpr std::array<std::string_view, 13> kAxisNames{
    "ancestor",  "ancestor-or-self",  "attribute", "child",  "descendant", "descendant-or-self",
    "following", "following-sibling", "namespace", "parent", "preceding",  "preceding-sibling",
    "self"};

struct Operator {
  std::string_view spelling;
  TermKind kind;
  int precedence;
};

// Longer spellings come before their prefixes.
constexpr std::array<Operator, 13> kOperators{{
    {"or", TermKind::kOr, 0},
    {"and", TermKind::kAnd, 1},
    {"=", TermKind::kEqual, 2},
    {"!=", TermKind::kNotEqual, 2},
    {"<=", TermKind::kLessOrEqual, 3},
    {"<", TermKind::kLess, 3},
    {">=", TermKind::kGreaterOrEqual, 3},
    {">", TermKind::kGreater, 3},
    {"+", TermKind::kAdd, 4},
    {"-", TermKind::kSubtract, 4},
    {"*", TermKind::kMultiply, 5},
    {"div", TermKind::kDivide, 5},
    {"mod", TermKind::kModulo, 5},
}};

bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

std::optional<NodeTest::Kind> node_type(std::string_view name) {
  if (name == "node") return NodeTest::Kind::kNode;
  if (name == "text") return NodeTest::Kind::kText;
  if (name == "comment") return NodeTest::Kind::kComment;
  if (name == "processing-instruction") return NodeTest::Kind::kInstruction;
  return std::nullopt;
}

// The NCName that `text` starts with; empty if there is none.
std::string_view leading_ncname(std::string_view text) {
  std::size_t end = 0;
  for (std::size_t next = 0; next < text.size(); end = next) {
    const char32_t character = decode_utf8(text, next);
    const bool fits = end == 0 ? is_name_start_character(character) : is_name_character(character);
    if (!fits || character == ':') break;
  }
  return text.substr(0, end);
}

std::string_view leading_qname(std::string_view text) {
  const std::string_view first = leading_ncname(text);
  if (first.empty() || !text.substr(first.size()).starts_with(':')) return first;
  const std::string_view local = leading_ncname(text.substr(first.size() + 1));
  return local.empty() ? first : text.substr(0, first.size() + 1 + local.size());
}

SourcePosition moved(SourcePosition start, const SourcePosition& within) {
  if (start.line == 0) return start;
  if (start.column != 0) {
    start.column = within.line == 1 ? start.column + within.column - 1 : within.column;
  }
  start.line += within.line - 1;
  return start;
}

// Recursive descent. Whether `*` or `div` is an operator follows from where the parser stands.
class Parser : Scanner {
 public:
  Parser(Expression& expression, const NamespaceScope& scope, Budget& budget)
      : Scanner(expression.text, {}), expression_(expression), scope_(scope), budget_(budget) {}

  TermId whole() {
    skip_space();
    const TermId top = binary(0);
    if (!at_end()) fail_expecting("an operator or the end of the expression");
    return top;
  }

 private:
  std::string_view token(std::size_t bytes) {
    const std::string_view taken = take(bytes);
    token_end_ = offset();
    skip_space();
    return taken;
  }

  bool accept_token(std::string_view mark) {
    if (!rest().starts_with(mark)) return false;
    token(mark.size());
    return true;
  }

  void expect_token(std::string_view mark) {
    if (!accept_token(mark)) fail_expecting(quote(mark));
  }

  [[nodiscard]] bool follows(std::string_view name, std::string_view mark) const {
    return !name.empty() && trim_space(rest().substr(name.size())).starts_with(mark);
  }

  TermId add(Term term, std::size_t begin) {
    Count depth = 0;
    for (const TermId operand : term.operands) depth = std::max(depth, depths_[operand]);
    for (const Step& step : term.steps) {
      for (const TermId predicate : step.predicates) depth = std::max(depth, depths_[predicate]);
    }
    budget_.require(Limit::kNesting, depth + 1, expression_.start);
    depths_.add(depth + 1);
    term.span = {begin, token_end_};
    return expression_.terms.add(std::move(term));
  }

  TermId add(TermKind kind, std::vector<TermId> operands, std::size_t begin) {
    Term term;
    term.kind = kind;
    term.operands = std::move(operands);
    return add(std::move(term), begin);
  }

  [[nodiscard]] const Operator* next_operator() const {
    for (const Operator& candidate : kOperators) {
      if (!rest().starts_with(candidate.spelling)) continue;
      const std::string_view word = leading_ncname(rest());
      if (word.empty() || word == candidate.spelling) return &candidate;
    }
    return nullptr;
  }

  TermId binary(int least_precedence) {
    const std::size_t begin = offset();
    TermId left = unary();
    while (const Operator* found = next_operator()) {
      if (found->precedence < least_precedence) break;
      const bool takes_many = found->kind == TermKind::kOr || found->kind == TermKind::kAnd;
      std::vector<TermId> operands{left};
      do {
        token(found->spelling.size());
        operands.push_back(binary(found->precedence + 1));
      } while (takes_many && next_operator() == found);
      left = add(found->kind, std::move(operands), begin);
    }
    return left;
  }

  TermId unary() {
    const NestingGuard guard(budget_, expression_.start);
    const std::size_t begin = offset();
    if (accept_token("-")) return add(TermKind::kNegate, {unary()}, begin);
    std::vector<TermId> members{path()};
    while (accept_token("|")) members.push_back(path());
    return members.size() == 1 ? members.front() : add(TermKind::kUnion, std::move(members), begin);
  }

  [[nodiscard]] bool at_number() const {
    return is_digit(peek()) || (peek() == '.' && is_digit(peek(1)));
  }
  [[nodiscard]] bool at_literal() const { return peek() == '"' || peek() == '\''; }
  [[nodiscard]] bool at_primary() const {
    const std::string_view name = leading_qname(rest());
    return peek() == '$' || peek() == '(' || at_literal() || at_number() ||
           (follows(name, "(") && !node_type(name));
  }
  [[nodiscard]] bool at_step() const {
    return peek() == '.' || peek() == '@' || peek() == '*' || !leading_ncname(rest()).empty();
  }

  TermId path() {
    const std::size_t begin = offset();
    Term term;
    term.kind = TermKind::kPath;
    if (at_primary()) {
      term.operands = {filter()};
      if (peek() != '/') return term.operands.front();
    } else if (peek() == '/') {
      const bool is_double = peek(1) == '/';
      token_end_ = begin + 1;
      term.operands = {add(TermKind::kRoot, {}, begin)};
      if (!is_double) {
        token(1);
        if (!at_step()) return term.operands.front();
        term.steps.push_back(step());
      }
    } else {
      if (!at_step()) fail_expecting("an expression");
      term.steps.push_back(step());
    }
    while (peek() == '/') {
      const std::size_t slash = offset();
      if (accept_token("//")) {
        term.steps.push_back({Axis::kDescendantOrSelf, {}, {}, {slash, token_end_}});
      } else {
        token(1);
      }
      term.steps.push_back(step());
    }
    return add(std::move(term), begin);
  }

  Step step() {
    budget_.tick();
    Step result;
    result.span.begin = offset();
    if (accept_token("..")) {
      result.axis = Axis::kParent;
    } else if (accept_token(".")) {
      result.axis = Axis::kSelf;
    } else {
      result.axis = axis();
      result.test = node_test();
      read_predicates(result.predicates);
    }
    result.span.end = token_end_;
    return result;
  }

  Axis axis() {
    if (accept_token("@")) return Axis::kAttribute;
    const std::string_view name = leading_ncname(rest());
    if (!follows(name, "::")) return Axis::kChild;
    const auto* found = std::find(kAxisNames.begin(), kAxisNames.end(), name);
    if (found == kAxisNames.end()) {
      const std::vector<std::string> names(kAxisNames.begin(), kAxisNames.end());
      fail(fmt::format("there is no axis {}{}", quote(name), did_you_mean(name, names)));
    }
    token(name.size());
    expect_token("::");
    return static_cast<Axis>(found - kAxisNames.begin());
  }

  NodeTest node_test() {
    if (accept_token("*")) return {NodeTest::Kind::kAnyName, {}};
    const std::string_view name = leading_qname(rest());
    if (name.empty()) fail_expecting("a name, \"*\" or a node test such as text()");
    if (rest().substr(name.size()).starts_with(":*")) {
      NodeTest test{NodeTest::Kind::kNamespace, {uri_of(name), {}}};
      token(name.size() + 2);
      return test;
    }
    if (!follows(name, "(")) return {NodeTest::Kind::kName, qname()};
    const std::optional<NodeTest::Kind> kind = node_type(name);
    if (!kind) fail(fmt::format("a call of {}() cannot be a step in XPath 1.0", name));
    NodeTest test{*kind, {}};
    token(name.size());
    expect_token("(");
    if (kind == NodeTest::Kind::kInstruction && at_literal()) test.name.local = literal();
    expect_token(")");
    return test;
  }

  [[nodiscard]] std::string uri_of(std::string_view prefix) const {
    if (prefix == "xml") return std::string(kXmlNamespace);
    const std::optional<std::string_view> uri = scope_.uri_of(prefix);
    if (!uri) {
      throw SyntaxError(position(), "undeclared-prefix",
                        fmt::format("the prefix {} is not declared", quote(prefix)));
    }
    return std::string(*uri);
  }

  ExpandedName qname() {
    const std::string_view written = leading_qname(rest());
    const std::optional<PrefixedName> parts = split_qname(written);
    if (!parts) fail_expecting("a name");
    ExpandedName name{parts->prefix.empty() ? "" : uri_of(parts->prefix),
                      std::string(parts->local)};
    token(written.size());
    return name;
  }

  void read_predicates(std::vector<TermId>& predicates) {
    while (accept_token("[")) {
      predicates.push_back(binary(0));
      expect_token("]");
    }
  }

  TermId filter() {
    const std::size_t begin = offset();
    std::vector<TermId> operands{primary()};
    read_predicates(operands);
    if (operands.size() == 1) return operands.front();
    return add(TermKind::kFilter, std::move(operands), begin);
  }

  TermId primary() {
    const std::size_t begin = offset();
    if (accept_token("(")) {
      const TermId inner = binary(0);
      expect_token(")");
      return inner;
    }
    Term term;
    if (accept_token("$")) {
      term.kind = TermKind::kVariable;
      term.name = qname();
    } else if (at_literal()) {
      term.kind = TermKind::kLiteral;
      term.literal = literal();
    } else if (at_number()) {
      term.kind = TermKind::kNumber;
      term.number = number();
    } else {
      term.kind = TermKind::kCall;
      term.name = qname();
      term.operands = arguments();
    }
    return add(std::move(term), begin);
  }

  std::vector<TermId> arguments() {
    std::vector<TermId> terms;
    expect_token("(");
    if (accept_token(")")) return terms;
    do {
      terms.push_back(binary(0));
    } while (accept_token(","));
    expect_token(")");
    return terms;
  }

  std::string literal() {
    const std::size_t close = rest().find(peek(), 1);
    if (close == std::string_view::npos) fail("this string has no closing quote");
    return std::string(token(close + 1).substr(1, close - 1));
  }

  double number() {
    std::size_t length = 0;
    while (is_digit(peek(length))) ++length;
    if (peek(length) == '.') ++length;
    while (is_digit(peek(length))) ++length;
    return to_number(token(length));
  }

  Expression& expression_;
  const NamespaceScope& scope_;
  Budget& budget_;
  IdVector<TermId, Count> depths_;
  std::size_t token_end_ = 0;
};

}  // namespace

std::string_view to_string(Axis axis) { return kAxisNames[static_cast<std::size_t>(axis)]; }

bool is_reverse(Axis axis) {
  return axis == Axis::kAncestor || axis == Axis::kAncestorOrSelf || axis == Axis::kPreceding ||
         axis == Axis::kPrecedingSibling;
}

double to_number(std::string_view text) {
  text = trim_space(text);
  const double sign = text.starts_with('-') ? -1 : 1;
  if (sign < 0) text.remove_prefix(1);
  if (text.find_first_not_of("0123456789.") != std::string_view::npos) return std::nan("");
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value, std::chars_format::fixed);
  if (stop != end || error == std::errc::invalid_argument) return std::nan("");
  const bool is_huge = error != std::errc() && text.find_first_not_of('0') < text.find('.');
  return sign * (is_huge ? HUGE_VAL : value);
}

std::string_view Expression::text_of(Span span) const {
  return std::string_view(text).substr(span.begin, span.end - span.begin);
}

SourcePosition Expression::position_at(std::size_t offset) const {
  return moved(start, Scanner(text, {}).position_at(offset));
}

std::optional<std::string_view> Prefixes::uri_of(std::string_view prefix) const {
  if (prefix == "xml") return kXmlNamespace;
  if (const auto found = uris_.find(prefix); found != uris_.end()) return found->second;
  if (prefix.empty()) return "";
  return std::nullopt;
}

Expression parse(std::string_view text, const NamespaceScope& scope, const SourcePosition& start,
                 Budget& budget) {
  Expression expression{std::string(text), start, {}, {}};
  try {
    expression.top = Parser(expression, scope, budget).whole();
  } catch (const SyntaxError& error) {
    const Diagnostic& found = error.diagnostic();
    throw SyntaxError(moved(start, found.position), found.rule, found.message);
  }
  return expression;
}

}  // namespace hedge::xpath
