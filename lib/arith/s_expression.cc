#include "arith/s_expression.h"

#include <algorithm>

#include "base/wording.h"

namespace hedge::arith {
namespace {

using Kind = SExpression::Kind;

bool is_digit(char character) { return character >= '0' && character <= '9'; }

bool is_symbol_character(char character) {
  constexpr std::string_view kMarks = "~!@$%^&*_-+=<>.?/";
  return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') ||
         is_digit(character) || kMarks.find(character) != std::string_view::npos;
}

bool is_numeral(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}

}  // namespace

SExpressions::SExpressions(std::string_view text, const SourceName& file, Budget& budget)
    : scanner_(text, file) {
  std::vector<SExpressionId> open;
  for (scanner_.skip_space(";"); !scanner_.at_end(); scanner_.skip_space(";")) {
    budget.tick();
    if (scanner_.peek() == ')') {
      if (open.empty()) scanner_.fail("this \")\" closes nothing");
      scanner_.take(1);
      open.pop_back();
      continue;
    }
    const SExpressionId id = nodes_.add(read_token());
    (open.empty() ? top_level_ : nodes_[open.back()].items).push_back(id);
    if (nodes_[id].kind == Kind::kList) open.push_back(id);
  }
  if (!open.empty()) fail(open.back(), "this \"(\" is never closed");
}

SExpression SExpressions::read_token() {
  const std::size_t offset = scanner_.offset();
  if (scanner_.accept("(")) return {Kind::kList, offset, {}, {}};
  if (scanner_.peek() == '|') return {Kind::kSymbol, offset, read_quoted("symbol"), {}};
  if (scanner_.peek() == '"') return {Kind::kString, offset, read_quoted("string"), {}};
  const bool is_keyword = scanner_.accept(":");
  const std::string_view text = scanner_.take_while(is_symbol_character);
  if (text.empty()) scanner_.fail_expecting("a symbol, a number or a bracket");
  if (is_keyword) return {Kind::kKeyword, offset, text, {}};
  if (!is_digit(text.front())) return {Kind::kSymbol, offset, text, {}};
  if (is_numeral(text)) return {Kind::kNumeral, offset, text, {}};
  const std::size_t point = text.find('.');
  if (!is_numeral(text.substr(0, point)) || !is_numeral(text.substr(point + 1))) {
    scanner_.fail_at(offset, quote(text) + " is neither a number nor a symbol");
  }
  return {Kind::kDecimal, offset, text, {}};
}

std::string_view SExpressions::read_quoted(std::string_view what) {
  const std::string_view rest = scanner_.rest();
  std::size_t end = rest.find(rest.front(), 1);
  // In a string, two quotes stand for one.
  while (end != std::string_view::npos && rest.substr(end).starts_with("\"\"")) {
    end = rest.find('"', end + 2);
  }
  if (end == std::string_view::npos) scanner_.fail("this " + std::string(what) + " never ends");
  return scanner_.take(end + 1).substr(1, end - 1);
}

std::string symbol_literal(std::string_view name) {
  const bool is_simple = !name.empty() && !is_digit(name.front()) &&
                         std::all_of(name.begin(), name.end(), is_symbol_character);
  return is_simple ? std::string(name) : "|" + std::string(name) + "|";
}

}  // namespace hedge::arith
