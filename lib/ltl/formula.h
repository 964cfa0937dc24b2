// Formulas of linear temporal logic, over infinite words.
//
// They live in a store that keeps one copy of each. Operands have smaller ids than the formulas
// that they are in, so a loop over `subformulas` works bottom-up and nesting has no limit.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "base/budget.h"
#include "base/interner.h"
#include "omega/alphabet.h"

namespace hedge::ltl {

using FormulaId = Id<struct FormulaTag>;

enum class Op : std::uint8_t {
  kFalse,
  kTrue,
  kProposition,
  kNot,
  kNext,        // X
  kEventually,  // F
  kAlways,      // G
  kAnd,
  kOr,
  kImplies,
  kEquivalent,
  kXor,
  kUntil,          // a U b: b holds some time, and a until then.
  kWeakUntil,      // a W b: the same, or a for ever.
  kStrongRelease,  // a M b: a holds some time, and b up to and including then.
  kRelease,        // a R b: the same, or b for ever.
};

// These two have the same ids in every store.
inline constexpr FormulaId kFalse{0};
inline constexpr FormulaId kTrue{1};

// Does the operator promise something that cannot be put off for ever?
constexpr bool is_eventuality(Op op) {
  return op == Op::kEventually || op == Op::kUntil || op == Op::kStrongRelease;
}

struct Node {
  Op op = Op::kFalse;
  FormulaId left;  // Or the only operand.
  FormulaId right;
  omega::Proposition proposition;

  bool operator==(const Node&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(op, left, right, proposition); }
};

// Making a formula invalidates references into the store.
class Formulas {
 public:
  // `alphabet` is of propositions, and must outlive the store.
  explicit Formulas(omega::Alphabet& alphabet);

  FormulaId proposition(std::string_view name);
  // Nothing is simplified.
  FormulaId make(Op op, FormulaId left, FormulaId right = {}) {
    return nodes_.intern({op, left, right, {}});
  }

  [[nodiscard]] const Node& operator[](FormulaId formula) const { return nodes_[formula]; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] omega::Alphabet& alphabet() const { return *alphabet_; }

  // Each once, operands first, and so `formula` last.
  [[nodiscard]] std::vector<FormulaId> subformulas(FormulaId formula) const;
  // The distinct operands of `formula`, taken as a chain of the binary `op` with any brackets. If
  // its operator is another, that is itself alone.
  [[nodiscard]] std::vector<FormulaId> chain(FormulaId formula, Op op) const;
  [[nodiscard]] std::vector<omega::Proposition> propositions(FormulaId formula) const;

 private:
  omega::Alphabet* alphabet_;
  Interner<FormulaId, Node> nodes_;
};

// An equivalent formula in which `!` stands only before propositions, without `->`, `<->` and
// `xor`, and without constants unless it is one. Laws such as `F F a = F a` are applied on the way.
[[nodiscard]] FormulaId positive_normal_form(FormulaId formula, Formulas& store, Budget& budget);

// Evaluates the formula on the word, in time proportional to the product of their sizes.
[[nodiscard]] bool holds(FormulaId formula, const omega::Lasso& word, const Formulas& store,
                         Budget& budget);

}  // namespace hedge::ltl
