// Regular expressions with counters and interleave, over symbolic letters.
//
// A letter is only an id: its user says what it stands for, such as a range of characters or a
// type of element. Expressions are hash-consed in a store, so equal ones have equal ids and can
// serve as the states of an automaton. `{m,n}` stays a counter and is never unrolled.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

#include "base/budget.h"
#include "base/count.h"
#include "base/ids.h"
#include "base/interner.h"

namespace hedge::word {

using LetterId = Id<struct LetterTag>;
using ExprId = Id<struct ExprTag>;

enum class Op : std::uint8_t {
  kNothing,
  kEmptyWord,
  kLetter,
  kSequence,    // A head and a tail. Long sequences grow through the tail: loop over it.
  kChoice,      // Two or more operands, sorted.
  kInterleave,  // Two or more operands, sorted.
  kRepeat,      // One operand and bounds.
};

// These two have the same ids in every store. Only kNothing has an empty language, as long as
// every letter stands for something.
inline constexpr ExprId kNothing{0};
inline constexpr ExprId kEmptyWord{1};

struct Bounds {
  Count min = 1;
  Count max = 1;  // May be kUnbounded.

  bool operator==(const Bounds&) const = default;
  [[nodiscard]] bool includes(Bounds other) const { return min <= other.min && other.max <= max; }
};

constexpr Bounds operator+(Bounds left, Bounds right) {
  return {add_counts(left.min, right.min), add_counts(left.max, right.max)};
}
constexpr Bounds operator*(Bounds left, Bounds right) {
  return {multiply_counts(left.min, right.min), multiply_counts(left.max, right.max)};
}

// A summary of a set of letters: sets whose signatures do not meet share no letter.
using Signature = std::uint64_t;
inline constexpr Signature kAnySignature = UINT64_MAX;
constexpr Signature signature_of(LetterId letter) { return Signature{1} << (letter.index() % 64); }

// A copy is cheap and keeps every id, so a thread can extend its own copy of a shared store.
class Expressions {
 public:
  // Building an expression that nests much deeper than `limits` allow throws LimitReached, so a
  // walk may recurse into every operand but the tail of a sequence.
  explicit Expressions(const Limits& limits = {});

  ExprId letter(LetterId letter);
  ExprId sequence(ExprId head, ExprId tail);
  ExprId sequence(std::span<const ExprId> items);
  ExprId choice(ExprId left, ExprId right);
  ExprId choice(std::span<const ExprId> options);
  ExprId interleave(ExprId left, ExprId right);
  ExprId interleave(std::span<const ExprId> parts);
  // A sequence, choice or interleave.
  ExprId join(Op op, std::span<const ExprId> parts);
  ExprId repeat(ExprId body, Bounds bounds);
  ExprId optional(ExprId body) { return repeat(body, {0, 1}); }
  ExprId star(ExprId body) { return repeat(body, {0, kUnbounded}); }
  ExprId plus(ExprId body) { return repeat(body, {1, kUnbounded}); }

  [[nodiscard]] Op op(ExprId expr) const { return nodes_[expr].op; }
  [[nodiscard]] LetterId letter_of(ExprId expr) const { return nodes_[expr].letter; }
  [[nodiscard]] Bounds bounds(ExprId expr) const { return nodes_[expr].bounds; }
  // Stays valid while the store lives. Operands have smaller ids than their expression.
  [[nodiscard]] std::span<const ExprId> operands(ExprId expr) const {
    return nodes_[expr].operands;
  }
  [[nodiscard]] ExprId body(ExprId repetition) const { return operands(repetition)[0]; }
  // The heads of a sequence and its last tail; any other expression is its own only item.
  [[nodiscard]] std::vector<ExprId> items(ExprId expr) const;
  // The items of a sequence, or the operands of anything else.
  [[nodiscard]] std::vector<ExprId> parts(ExprId expr) const;

  [[nodiscard]] bool nullable(ExprId expr) const { return nodes_[expr].nullable; }
  // Whether there is a repetition other than ?, * and + inside.
  [[nodiscard]] bool has_counter(ExprId expr) const { return nodes_[expr].has_counter; }
  [[nodiscard]] bool has_interleave(ExprId expr) const { return nodes_[expr].has_interleave; }
  [[nodiscard]] Signature signature(ExprId expr) const { return nodes_[expr].signature; }

  // The distinct letters of `expr`, sorted. Only those that meet `wanted` are looked for.
  [[nodiscard]] std::vector<LetterId> letters(ExprId expr, Signature wanted = kAnySignature) const;

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] IdRange<ExprId> ids() const { return nodes_.ids(); }
  // Roughly, in bytes; for those who bound a cache.
  [[nodiscard]] std::size_t memory_used() const;

 private:
  struct Node {
    Op op = Op::kNothing;
    bool nullable = false;
    bool has_counter = false;
    bool has_interleave = false;
    LetterId letter;
    std::span<const ExprId> operands;
    Bounds bounds;
    Signature signature = 0;
    Count depth = 0;

    bool operator==(const Node& other) const;
    [[nodiscard]] std::size_t hash() const;
  };

  // Operands never move. Copies share the filled blocks and write to blocks of their own.
  class OperandPool {
   public:
    OperandPool() = default;
    OperandPool(const OperandPool& other) : blocks_(other.blocks_), stored_(other.stored_) {}
    OperandPool(OperandPool&&) noexcept = default;
    OperandPool& operator=(const OperandPool& other) { return *this = OperandPool(other); }
    OperandPool& operator=(OperandPool&&) noexcept = default;

    std::span<const ExprId> store(std::span<const ExprId> operands);
    [[nodiscard]] std::size_t stored() const { return stored_; }

   private:
    std::vector<std::shared_ptr<std::vector<ExprId>>> blocks_;
    std::vector<ExprId>* open_block_ = nullptr;
    std::size_t stored_ = 0;
  };

  ExprId add(Node node);
  [[nodiscard]] std::vector<ExprId> flatten(Op flat_op, std::span<const ExprId> nested) const;

  Interner<ExprId, Node> nodes_;
  OperandPool pool_;
  Limits limits_;
};

}  // namespace hedge::word
