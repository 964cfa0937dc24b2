// Properties of nodes, in a modal logic of trees: propositional dynamic logic, with loops that keep
// to one direction. On a finite tree every such loop ends, so a formula has one meaning.
//
// Attributes and namespace nodes count as children here, in no particular order.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/interner.h"
#include "datatype/datatype.h"
#include "xpath/alphabet.h"

namespace hedge::xpath {

using CoreId = Id<struct CoreTag>;

// A core or its negation, which sort next to each other.
class Formula {
 public:
  constexpr Formula() = default;  // True.
  constexpr explicit Formula(CoreId core) : code_(2 * core.index()) {}

  [[nodiscard]] constexpr CoreId core() const { return CoreId(code_ / 2); }
  [[nodiscard]] constexpr bool is_negated() const { return code_ % 2 != 0; }
  constexpr Formula operator!() const { return negated_if(true); }
  [[nodiscard]] constexpr Formula negated_if(bool wanted) const {
    Formula result = *this;
    result.code_ ^= wanted ? 1U : 0U;
    return result;
  }

  constexpr bool operator==(const Formula&) const = default;
  constexpr bool operator<(Formula other) const { return code_ < other.code_; }
  [[nodiscard]] std::size_t hash() const { return code_; }

 private:
  std::uint32_t code_ = 0;
};

inline constexpr Formula kTrue;
inline constexpr Formula kFalse = !kTrue;

enum class Direction : std::uint8_t { kFirstChild, kRight, kChild, kParent, kLeft };

constexpr bool is_backward(Direction direction) { return direction >= Direction::kParent; }

struct LabelTest {
  Kinds kinds = kAllKinds;
  schema::NameClass names = schema::NameClass::any();
  datatype::DatatypeRef local_name;  // Null for any.
  bool needs_endless_name = false;   // One that stands for many.

  [[nodiscard]] bool passes(NodeKind kind, const ExpandedName& name, Extent extent) const;
  bool operator==(const LabelTest&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(names, kinds); }
};

using TestId = Id<struct LabelTestTag>;
using ValueId = Id<struct ValueTestTag>;
using FactId = Id<struct FactTag>;

struct Core {
  enum class Op : std::uint8_t {
    kTruth,
    kLabel,
    kValue,    // The string value is in a datatype.
    kMark,     // Free to be true or false at each node.
    kGuess,    // Some property of the node that is not analysed.
    kUnknown,  // One that depends on more than the node, so that it may be true and false at once.
    kAnd,
    kIf,    // A condition and two branches.
    kNext,  // There is a node in `direction`, and the operand holds there.
    kLoop,  // See Formulas::loop.
  };

  Op op = Op::kTruth;
  Direction direction = Direction::kRight;
  std::vector<Formula> operands;
  TestId test;
  ValueId value;
  FactId fact;
  // Whether there is, here or anywhere inside, a kUnknown, or a step to the parent or to the left.
  bool is_vague = false;
  bool looks_back = false;

  bool operator==(const Core&) const = default;
  [[nodiscard]] std::size_t hash() const {
    return Hash::of(operands, op, direction, test, value, fact);
  }
};

// Keeps one copy of each formula. Making one invalidates references into the store.
class Formulas {
 public:
  Formulas() { cores_.intern(Core()); }

  Formula label(LabelTest test);
  Formula is(Kinds kinds) { return kinds == kAllKinds ? kTrue : label({kinds}); }
  Formula value(const datatype::DatatypeRef& type);
  Formula mark() { return add({Core::Op::kMark}); }
  // The same for the same description.
  Formula guess(const std::string& description);
  Formula unknown() { return add({Core::Op::kUnknown}); }

  Formula all(std::vector<Formula> operands);
  Formula any(std::vector<Formula> operands);
  Formula choose(Formula condition, Formula then, Formula otherwise);
  Formula next(Direction direction, Formula there);
  // Zero or more steps, each from a node where `before` holds to one where `after` does, can lead
  // to a node where `goal` holds.
  Formula loop(Direction direction, Formula before, Formula after, Formula goal);
  // What a loop says of this node and the next.
  Formula unfold(CoreId loop);

  const Core& operator[](CoreId id) const { return cores_[id]; }
  const datatype::DatatypeRef& operator[](ValueId id) const { return values_[id]; }
  [[nodiscard]] const Interner<TestId, LabelTest>& tests() const { return tests_; }

 private:
  Formula add(Core core);

  Interner<CoreId, Core> cores_;
  Interner<TestId, LabelTest> tests_;
  Interner<ValueId, datatype::DatatypeRef> values_;
  Interner<FactId, std::string> facts_;
};

}  // namespace hedge::xpath
