// Acceptance conditions in the general form of Emerson and Lei. Edges carry marks, and a condition
// is a positive Boolean formula over Inf(m), "the run sees mark m infinitely often", and Fin(m),
// its negation. The classical conditions are formulas of particular shapes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/bit_set.h"
#include "base/budget.h"
#include "base/ids.h"

namespace hedge::omega {

using Mark = Id<struct MarkTag>;
using Marks = BitSet<Mark>;

// Under parity acceptance a run is accepted if the least priority that recurs is even. The mark of
// an edge is its priority.
using Priority = std::uint32_t;

// The union, after `offset` is added to each mark of `more`.
[[nodiscard]] Marks joined(Marks marks, const Marks& more, std::size_t offset = 0);

class Acceptance {
 public:
  // A conjunction of atoms.
  struct Clause {
    Marks inf;
    Marks fin;
  };

  static Acceptance always() { return Acceptance({Op::kTrue, {}}); }
  static Acceptance never() { return Acceptance({Op::kFalse, {}}); }
  static Acceptance inf(Mark mark) { return Acceptance({Op::kInf, mark}); }
  static Acceptance fin(Mark mark) { return Acceptance({Op::kFin, mark}); }

  static Acceptance buchi() { return inf(Mark(0)); }
  static Acceptance co_buchi() { return fin(Mark(0)); }
  // Inf(0) & Inf(1) & ...
  static Acceptance generalized_buchi(std::size_t marks);
  // Fin(0) & Inf(1) | Fin(2) & Inf(3) | ...
  static Acceptance rabin(std::size_t pairs);
  // (Fin(0) | Inf(1)) & (Fin(2) | Inf(3)) & ...
  static Acceptance streett(std::size_t pairs);
  // Inf(0) | Fin(1) & (Inf(2) | ...)
  static Acceptance parity(std::size_t priorities);
  // Of the first `marks` marks, those that recur are exactly one of the sets of `table`.
  static Acceptance muller(std::span<const Marks> table, std::size_t marks);

  friend Acceptance operator&(Acceptance left, const Acceptance& right);
  friend Acceptance operator|(Acceptance left, const Acceptance& right);
  // Accepts the runs that this condition rejects.
  [[nodiscard]] Acceptance negated() const;
  [[nodiscard]] Acceptance shifted(std::size_t offset) const;
  [[nodiscard]] Acceptance renamed(const std::function<Mark(Mark)>& new_name) const;
  // The condition on runs in which only marks among `possible` recur.
  [[nodiscard]] Acceptance restricted_to(const Marks& possible) const;
  // With Fin(mark) replaced by false.
  [[nodiscard]] Acceptance without_fin(Mark mark) const;

  [[nodiscard]] bool accepts(const Marks& recurring) const;
  [[nodiscard]] Marks inf_marks() const { return marks_under(Op::kInf); }
  [[nodiscard]] Marks fin_marks() const { return marks_under(Op::kFin); }
  [[nodiscard]] Marks marks() const { return joined(inf_marks(), fin_marks()); }
  // One more than the greatest mark that it mentions.
  [[nodiscard]] std::size_t mark_count() const;
  // The operands of its outermost disjunction, or else itself.
  [[nodiscard]] std::vector<Acceptance> disjuncts() const;
  // Its disjunctive normal form, in which no clause is contradictory or implies another.
  [[nodiscard]] std::vector<Clause> clauses(Budget& budget) const;

  // In the syntax of HOA.
  [[nodiscard]] std::string text() const;
  // HOA's name for it, such as "Rabin 2", if it has exactly one of the classical shapes.
  [[nodiscard]] std::optional<std::string> name() const;

  // Compares the formulas, not their meanings.
  bool operator==(const Acceptance&) const = default;

 private:
  enum class Op : std::uint8_t { kTrue, kFalse, kInf, kFin, kAnd, kOr };
  struct Node {
    Op op;
    Mark mark;
    bool operator==(const Node&) const = default;
  };

  explicit Acceptance(Node atom) : postfix_{atom} {}

  static Acceptance combine(Op op, Acceptance left, const Acceptance& right);
  template <class Value, class OfAtom, class Combine>
  Value fold(OfAtom of_atom, Combine combine_values) const;
  [[nodiscard]] Acceptance substituted(const std::function<Node(Node)>& replace) const;
  [[nodiscard]] Marks marks_under(Op op) const;

  std::vector<Node> postfix_;  // A constant is never an operand.
};

}  // namespace hedge::omega
