#include "first_order/expression.h"

#include <fmt/core.h>

#include <algorithm>

#include "word/regex_syntax.h"

namespace hedge::first_order {
namespace {

using word::RegexTree;

// Nothing if it takes a star.
std::optional<ExprId> repetition(ExprId body, word::Bounds bounds, Expressions& store,
                                 Budget& budget) {
  const bool is_unbounded = bounds.max == kUnbounded;
  if (is_unbounded && store[body].op != Op::kLetters) return std::nullopt;
  budget.require(Limit::kWitnessSize,
                 multiply_counts(is_unbounded ? bounds.min : bounds.max, store.length(body)));
  std::vector<ExprId> items(bounds.min, body);
  if (is_unbounded) {
    const ExprId stranger = store.letters(store.alphabet() - store[body].letters);
    items.push_back(
        store.complement(store.join(Op::kConcatenation, {kEverything, stranger, kEverything})));
  } else {
    items.resize(bounds.max, store.join(Op::kUnion, {kEmptyWord, body}));
  }
  return store.join(Op::kConcatenation, items);
}

std::optional<ExprId> expression_of(const RegexTree::Node& node,
                                    const std::vector<ExprId>& operands, Expressions& store,
                                    Budget& budget) {
  switch (node.kind) {
    case RegexTree::Kind::kLetters: return store.letters(word::Alphabet(node.letters));
    case RegexTree::Kind::kEmpty: return kEmptyWord;
    case RegexTree::Kind::kChoice: return store.join(Op::kUnion, operands);
    case RegexTree::Kind::kIntersection: return store.join(Op::kIntersection, operands);
    case RegexTree::Kind::kSequence: return store.join(Op::kConcatenation, operands);
    case RegexTree::Kind::kComplement: return store.complement(operands[0]);
    case RegexTree::Kind::kRepeat: break;
  }
  return repetition(operands[0], node.bounds, store, budget);
}

struct ExpressionWriter {
  // `outer` is the operator that it is an operand of.
  void write(ExprId expr, Op outer) {
    const NestingGuard guard(budget);
    budget.tick();
    const Expression& node = store[expr];
    if (node.op == Op::kLetters) {
      write_letters(node.letters);
    } else if (node.op == Op::kComplement) {
      text += '~';
      write(node.operands[0], node.op);
    } else if (node.operands.empty() || outer == Op::kComplement || node.op < outer) {
      text += '(';
      write_operands(node);
      text += ')';
    } else {
      write_operands(node);
    }
  }

  void write_letters(const word::Alphabet& letters) {
    if (letters.size() == 1) {
      text += word::regex_letter(names[*letters.begin()]);
    } else {
      text += !letters.empty() && letters == store.alphabet() ? "." : regex_class(letters, names);
    }
  }

  void write_operands(const Expression& node) {
    std::string_view separator;
    for (const ExprId operand : node.operands) {
      text += separator;
      write(operand, node.op);
      separator = node.op == Op::kUnion ? " | " : node.op == Op::kIntersection ? " & " : " ";
    }
  }

  const Expressions& store;
  const word::LetterNames& names;
  Budget& budget;
  std::string text;
};

}  // namespace

Expressions::Expressions(word::Alphabet alphabet) : alphabet_(std::move(alphabet)) {
  complement(letters({}));
  add({Op::kConcatenation, {}, {}});
}

ExprId Expressions::complement(ExprId operand) {
  const Expression& inner = expressions_[operand];
  return inner.op == Op::kComplement ? inner.operands[0] : add({Op::kComplement, {operand}, {}});
}

ExprId Expressions::join(Op op, const std::vector<ExprId>& operands) {
  const ExprId neutral = op == Op::kUnion          ? kNothing
                         : op == Op::kIntersection ? kEverything
                                                   : kEmptyWord;
  const ExprId absorbing = op == Op::kUnion ? kEverything : kNothing;
  std::vector<ExprId> flat;
  for (const ExprId operand : operands) {
    const Expression& inner = expressions_[operand];
    if (operand == absorbing) return absorbing;
    if (inner.op == op) {
      flat.insert(flat.end(), inner.operands.begin(), inner.operands.end());
    } else if (operand != neutral) {
      flat.push_back(operand);
    }
  }
  if (flat.size() > 1) return add({op, std::move(flat), {}});
  return flat.empty() ? neutral : flat[0];
}

ExprId Expressions::add(Expression expression) {
  const auto [expr, is_new] = expressions_.insert(std::move(expression));
  if (!is_new) return expr;
  const auto& [op, operands, letters] = expressions_[expr];
  const auto is_nullable = [this](ExprId operand) { return nullable(operand); };
  const bool all = std::all_of(operands.begin(), operands.end(), is_nullable);
  const bool any = std::any_of(operands.begin(), operands.end(), is_nullable);
  Count total = 1;
  for (const ExprId operand : operands) total = add_counts(total, length(operand));
  const bool needs_all = op == Op::kIntersection || op == Op::kConcatenation;
  measures_.add({needs_all ? all : any != (op == Op::kComplement), total});
  return expr;
}

std::optional<StarFree> read_expression(std::string_view text, const SourceName& file,
                                        word::LetterNames& names, Budget& budget) {
  const RegexTree tree = word::parse_regex(text, file, names, budget);
  StarFree whole{Expressions(tree.alphabet), {}};
  IdVector<RegexTree::NodeId, ExprId> parts;
  for (const RegexTree::Node& node : tree.nodes) {
    std::vector<ExprId> operands;
    operands.reserve(node.operands.size());
    for (const RegexTree::NodeId operand : node.operands) operands.push_back(parts[operand]);
    const std::optional<ExprId> part = expression_of(node, operands, whole.store, budget);
    if (!part) return std::nullopt;
    parts.add(whole.root = *part);
  }
  return whole;
}

std::string to_string(const StarFree& expression, const word::LetterNames& names, Budget& budget) {
  budget.require(Limit::kWitnessSize, expression.store.length(expression.root));
  ExpressionWriter writer{expression.store, names, budget, {}};
  writer.write(expression.root, Op::kUnion);
  return fmt::format("%alphabet {}\n{}\n", word::regex_class(expression.store.alphabet(), names),
                     writer.text);
}

}  // namespace hedge::first_order
