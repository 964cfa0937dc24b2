#include "word/model_syntax.h"

#include <fmt/core.h>

namespace hedge::word {
namespace {

std::string repetition_mark(Bounds bounds) {
  if (bounds == Bounds{0, 1}) return "?";
  if (bounds == Bounds{0, kUnbounded}) return "*";
  if (bounds == Bounds{1, kUnbounded}) return "+";
  if (bounds.min == bounds.max) return fmt::format("{{{}}}", bounds.min);
  if (bounds.max == kUnbounded) return fmt::format("{{{},}}", bounds.min);
  return fmt::format("{{{},{}}}", bounds.min, bounds.max);
}

// The recursion is bounded by the store's limit on nesting.
struct ModelWriter {
  const Expressions& store;
  const std::function<std::string(LetterId)>& spell;
  Budget& budget;
  const Notation& notation;
  std::string text;

  void write(ExprId expr) {
    budget.tick();
    budget.require(Limit::kSchemaSize, text.size() >> 20U);
    const Op op = store.op(expr);
    switch (op) {
      case Op::kNothing: text += notation.nothing; break;
      case Op::kEmptyWord: text += notation.empty_word; break;
      case Op::kLetter: text += spell(store.letter_of(expr)); break;
      case Op::kSequence: write_all(store.items(expr), op, notation.sequence); break;
      case Op::kChoice: write_all(store.operands(expr), op, notation.choice); break;
      case Op::kInterleave: write_all(store.operands(expr), op, notation.interleave); break;
      case Op::kRepeat:
        write_operand(store.body(expr), op);
        text += repetition_mark(store.bounds(expr));
    }
  }

  void write_all(std::span<const ExprId> operands, Op outer, std::string_view separator) {
    for (const ExprId& operand : operands) {
      if (&operand != operands.data()) text += separator;
      write_operand(operand, outer);
    }
  }

  void write_operand(ExprId operand, Op outer) {
    const Op inner = store.op(operand);
    const bool binds_tightly =
        inner == Op::kRepeat ||
        (inner == Op::kSequence && (outer == inner || notation.sequence.empty()));
    const bool is_bare = inner == Op::kLetter || (binds_tightly && outer != Op::kRepeat);
    if (!is_bare) text += '(';
    write(operand);
    if (!is_bare) text += ')';
  }
};

}  // namespace

bool accept_repetition(Lexer& lexer, Bounds& bounds) {
  const std::size_t start = lexer.offset();
  if (lexer.accept_mark("?")) {
    bounds = {0, 1};
  } else if (lexer.accept_mark("*")) {
    bounds = {0, kUnbounded};
  } else if (lexer.accept_mark("+")) {
    bounds = {1, kUnbounded};
  } else if (lexer.accept_mark("{")) {
    bounds.min = bounds.max = lexer.number();
    if (lexer.accept_mark(",")) bounds.max = lexer.peek() == '}' ? kUnbounded : lexer.number();
    if (bounds.min > bounds.max) lexer.fail_at(start, "the least count is above the greatest");
    lexer.expect_mark("}");
  }
  return lexer.offset() != start;
}

ExprId ModelParser::model() {
  const auto at_operator = [this] {
    return lexer_.peek() == ',' || lexer_.peek() == '|' || lexer_.peek() == '&';
  };
  std::vector<ExprId> terms{term()};
  const char mark = lexer_.peek();
  while (at_operator()) {
    if (lexer_.peek() != mark) {
      lexer_.fail(
          fmt::format(R"("{}" and "{}" cannot be mixed without parentheses)", mark, lexer_.peek()));
    }
    lexer_.expect_mark({&mark, 1});
    terms.push_back(term());
  }
  if (mark == '|') return store_.choice(terms);
  return mark == '&' ? store_.interleave(terms) : store_.sequence(terms);
}

ExprId ModelParser::term() {
  const NestingGuard guard(budget_, lexer_.position());
  budget_.tick();
  ExprId result = kNothing;
  if (lexer_.peek() == '(') {
    result = group();
  } else if (lexer_.accept_keyword("empty")) {
    result = kEmptyWord;
  } else if (!lexer_.accept_keyword("nothing")) {
    result = atom_();
  }
  for (Bounds bounds; accept_repetition(lexer_, bounds);) result = store_.repeat(result, bounds);
  return result;
}

ExprId ModelParser::group() {
  lexer_.expect_mark("(");
  const ExprId inner = lexer_.peek() == ')' ? kEmptyWord : model();
  if (!lexer_.accept_mark(")")) lexer_.fail_expecting("an operator or \")\"");
  return inner;
}

std::string to_text(const Expressions& store, ExprId expr,
                    const std::function<std::string(LetterId)>& spell, Budget& budget,
                    const Notation& notation) {
  ModelWriter writer{store, spell, budget, notation, {}};
  writer.write(expr);
  return std::move(writer.text);
}

}  // namespace hedge::word
