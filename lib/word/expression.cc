#include "word/expression.h"

#include <algorithm>
#include <array>

namespace hedge::word {
namespace {

// One construct of a source text takes up to three nodes, and a derivative adds its own.
constexpr Count kNodesPerNesting = 4;

// Whether (e{inner}){outer} leaves no gap between its shortest and longest count of e. The widest
// gap is the one after the fewest rounds.
bool is_gapless(Bounds inner, Bounds outer) {
  return outer.min == outer.max || multiply_counts(add_counts(outer.min, 1), inner.min) <=
                                       add_counts(multiply_counts(outer.min, inner.max), 1);
}

}  // namespace

bool Expressions::Node::operator==(const Node& other) const {
  return op == other.op && letter == other.letter && bounds == other.bounds &&
         std::equal(operands.begin(), operands.end(), other.operands.begin(), other.operands.end());
}

std::size_t Expressions::Node::hash() const {
  return Hash::of(op, letter, bounds.min, bounds.max, operands);
}

std::span<const ExprId> Expressions::OperandPool::store(std::span<const ExprId> operands) {
  constexpr std::size_t kSmallestBlock = 64;
  constexpr std::size_t kLargestBlock = 16384;
  if (open_block_ == nullptr || open_block_->capacity() - open_block_->size() < operands.size()) {
    open_block_ = blocks_.emplace_back(std::make_shared<std::vector<ExprId>>()).get();
    open_block_->reserve(
        std::max(operands.size(), std::clamp(stored_, kSmallestBlock, kLargestBlock)));
  }
  open_block_->insert(open_block_->end(), operands.begin(), operands.end());
  stored_ += operands.size();
  return std::span(*open_block_).last(operands.size());
}

Expressions::Expressions(const Limits& limits) : limits_(limits) {
  add({.op = Op::kNothing});
  add({.op = Op::kEmptyWord, .nullable = true});
}

ExprId Expressions::add(Node node) {
  if (const ExprId known = nodes_.find(node); known.valid()) return known;
  for (const ExprId& operand : node.operands) {
    const Node& inner = nodes_[operand];
    const bool is_tail =
        node.op == Op::kSequence && &operand == &node.operands.back() && inner.op == Op::kSequence;
    node.depth = std::max(node.depth, inner.depth + (is_tail ? 0 : 1));
    node.signature |= inner.signature;
    node.has_counter |= inner.has_counter;
    node.has_interleave |= inner.has_interleave;
  }
  if (node.depth / kNodesPerNesting > limits_.nesting) Budget(limits_).exceed(Limit::kNesting);
  if (memory_used() >> 20U > limits_.memory_mb) Budget(limits_).exceed(Limit::kMemory);
  node.operands = pool_.store(node.operands);
  return nodes_.intern(node);
}

ExprId Expressions::letter(LetterId letter) {
  return add({.op = Op::kLetter, .letter = letter, .signature = signature_of(letter)});
}

ExprId Expressions::sequence(ExprId head, ExprId tail) {
  if (head == kNothing || tail == kNothing) return kNothing;
  if (head == kEmptyWord) return tail;
  if (tail == kEmptyWord) return head;
  const std::array pair{head, tail};
  return add({.op = Op::kSequence, .nullable = nullable(head) && nullable(tail), .operands = pair});
}

ExprId Expressions::sequence(std::span<const ExprId> items) {
  ExprId result = kEmptyWord;
  for (auto item = items.rbegin(); item != items.rend(); ++item) result = sequence(*item, result);
  return result;
}

std::vector<ExprId> Expressions::flatten(Op flat_op, std::span<const ExprId> nested) const {
  std::vector<ExprId> flat;
  flat.reserve(nested.size());
  for (const ExprId operand : nested) {
    if (op(operand) == flat_op) {
      flat.insert(flat.end(), operands(operand).begin(), operands(operand).end());
    } else if (operand != kNothing && operand != kEmptyWord) {
      flat.push_back(operand);
    }
  }
  std::sort(flat.begin(), flat.end());
  return flat;
}

ExprId Expressions::choice(ExprId left, ExprId right) {
  if (left == kNothing || left == right) return right;
  return right == kNothing ? left : choice(std::array{left, right});
}

ExprId Expressions::choice(std::span<const ExprId> options) {
  std::vector<ExprId> flat = flatten(Op::kChoice, options);
  flat.erase(std::unique(flat.begin(), flat.end()), flat.end());
  ExprId result = flat.empty() ? kNothing : flat.front();
  if (flat.size() > 1) {
    const bool any_nullable =
        std::any_of(flat.begin(), flat.end(), [&](ExprId option) { return nullable(option); });
    result = add({.op = Op::kChoice, .nullable = any_nullable, .operands = flat});
  }
  const bool offers_empty = std::find(options.begin(), options.end(), kEmptyWord) != options.end();
  return offers_empty ? optional(result) : result;
}

ExprId Expressions::interleave(ExprId left, ExprId right) {
  if (left == kEmptyWord) return right;
  return right == kEmptyWord ? left : interleave(std::array{left, right});
}

ExprId Expressions::interleave(std::span<const ExprId> parts) {
  if (std::find(parts.begin(), parts.end(), kNothing) != parts.end()) return kNothing;
  const std::vector<ExprId> flat = flatten(Op::kInterleave, parts);
  if (flat.size() < 2) return flat.empty() ? kEmptyWord : flat.front();
  const bool all_nullable =
      std::all_of(flat.begin(), flat.end(), [&](ExprId part) { return nullable(part); });
  return add(
      {.op = Op::kInterleave, .nullable = all_nullable, .has_interleave = true, .operands = flat});
}

ExprId Expressions::join(Op op, std::span<const ExprId> parts) {
  if (op == Op::kSequence) return sequence(parts);
  return op == Op::kChoice ? choice(parts) : interleave(parts);
}

ExprId Expressions::repeat(ExprId body, Bounds bounds) {
  if (bounds.min > bounds.max) return kNothing;
  if (bounds.max == 0 || body == kEmptyWord) return kEmptyWord;
  if (body == kNothing) return bounds.min == 0 ? kEmptyWord : kNothing;
  if (nullable(body)) bounds.min = 0;
  if (bounds.max == 1 && (bounds.min == 1 || nullable(body))) return body;
  if (op(body) == Op::kRepeat && is_gapless(nodes_[body].bounds, bounds)) {
    const Bounds merged = nodes_[body].bounds * bounds;
    if (merged.min != kLargestCount && merged.max != kLargestCount) {
      return repeat(operands(body)[0], merged);
    }
  }
  return add({.op = Op::kRepeat,
              .nullable = bounds.min == 0,
              .has_counter = bounds.min > 1 || (bounds.max > 1 && bounds.max != kUnbounded),
              .operands = std::span(&body, 1),
              .bounds = bounds});
}

std::vector<ExprId> Expressions::parts(ExprId expr) const {
  if (op(expr) == Op::kSequence) return items(expr);
  return {operands(expr).begin(), operands(expr).end()};
}

std::vector<ExprId> Expressions::items(ExprId expr) const {
  std::vector<ExprId> found;
  for (; op(expr) == Op::kSequence; expr = operands(expr)[1]) found.push_back(operands(expr)[0]);
  found.push_back(expr);
  return found;
}

std::vector<LetterId> Expressions::letters(ExprId expr, Signature wanted) const {
  std::vector<LetterId> found;
  Interner<Id<struct VisitTag>, ExprId> seen;
  std::vector<ExprId> pending{expr};
  while (!pending.empty()) {
    const ExprId next = pending.back();
    pending.pop_back();
    if ((signature(next) & wanted) == 0) continue;
    if (op(next) == Op::kLetter) {
      found.push_back(letter_of(next));
    } else if (seen.insert(next).is_new) {
      pending.insert(pending.end(), operands(next).begin(), operands(next).end());
    }
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

std::size_t Expressions::memory_used() const {
  constexpr std::size_t kIndexBytesPerNode = 24;
  return size() * (sizeof(Node) + kIndexBytesPerNode) + pool_.stored() * sizeof(ExprId);
}

}  // namespace hedge::word
