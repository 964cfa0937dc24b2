// Ordered decision diagrams whose leaves are numbers: functions from bit vectors to numbers. With
// the leaves 0 and 1 they are the Boolean diagrams of bdd.h; with states for leaves, the
// transitions of automaton.h.
//
// A diagram is a 4-byte handle into a store, which frees nothing until it is destroyed. Smaller
// variables are nearer the root. Operations recurse once for each variable, hence kMostVariables.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/ids.h"

namespace hedge::diagram {

using Variable = Id<struct VariableTag>;
inline constexpr std::size_t kMostVariables = 10'000;

// Throws LimitReached unless `variable` is below kMostVariables.
void require_in_range(Variable variable);

struct Literal {
  Variable variable;
  bool value = true;
  bool operator==(const Literal&) const = default;
};
// A conjunction, sorted by variable.
using Cube = std::vector<Literal>;
// A value for each variable. Those past its end are false.
using Valuation = std::vector<bool>;

// Makes true just the variables that `cube` requires to be.
[[nodiscard]] Valuation least_valuation(const Cube& cube);

// By default, the leaf 0.
class Diagram {
 public:
  constexpr Diagram() = default;
  // `value` is below 2^31.
  static constexpr Diagram leaf(std::uint32_t value) { return from_code(value | kLeaf); }
  static constexpr Diagram from_code(std::uint32_t code) {
    Diagram diagram;
    diagram.code_ = code;
    return diagram;
  }

  [[nodiscard]] constexpr bool is_leaf() const { return code_ >= kLeaf; }
  // Of a leaf.
  [[nodiscard]] constexpr std::uint32_t value() const { return code_ - kLeaf; }
  // Tells apart the diagrams of one store. Branches are numbered from 0, children first.
  [[nodiscard]] constexpr std::uint32_t code() const { return code_; }
  [[nodiscard]] constexpr std::size_t hash() const { return code_; }

  friend constexpr bool operator==(Diagram, Diagram) = default;
  friend constexpr std::strong_ordering operator<=>(Diagram left, Diagram right) {
    return left.code_ <=> right.code_;
  }

 private:
  static constexpr std::uint32_t kLeaf = 1U << 31U;
  std::uint32_t code_ = kLeaf;
};

struct Branch {
  Variable variable;
  Diagram low;   // If the variable is false.
  Diagram high;  // If it is true.
  bool operator==(const Branch&) const = default;
};

// A hash table from a variable and two diagrams to a diagram. It is where the time goes, so an
// entry holds its key and a look-up touches one cache line.
class Memo {
 public:
  // What is stored under `key`; if nothing is, `make()`, which must not use this table.
  template <class Make>
  Diagram find_or_add(const Branch& key, Make make) {
    if (2 * size_ >= entries_.size()) grow();
    Entry& entry = entries_[slot_of(key)];
    if (entry.value == kAbsent) {
      entry = {key, make()};
      ++size_;
    }
    return entry.value;
  }
  void add(const Branch& key, Diagram value) {
    find_or_add(key, [value] { return value; });
  }
  // Null if there is none. The pointer lasts until the table changes.
  [[nodiscard]] const Diagram* find(const Branch& key) const {
    if (entries_.empty()) return nullptr;
    const Entry& entry = entries_[slot_of(key)];
    return entry.value == kAbsent ? nullptr : &entry.value;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  // Empties the table, and leaves room for `expected` entries.
  void reset(std::size_t expected = 0);

 private:
  static constexpr Diagram kAbsent = Diagram::from_code(UINT32_MAX);
  struct Entry {
    Branch key;
    Diagram value = kAbsent;
  };

  [[nodiscard]] std::size_t slot_of(const Branch& key) const {
    const std::uint64_t mixed = key.low.code() * 0x9E3779B97F4A7C15ULL +
                                key.high.code() * 0xC2B2AE3D27D4EB4FULL +
                                key.variable.index() * 0xD6E8FEB86659FD93ULL;
    const std::size_t mask = entries_.size() - 1;
    std::size_t at = (mixed >> 32U) & mask;
    while (entries_[at].value != kAbsent && entries_[at].key != key) at = (at + 1) & mask;
    return at;
  }
  void grow();

  std::vector<Entry> entries_;
  std::size_t size_ = 0;
};

class Diagrams {
 public:
  // `variable` is less than those in `low` and `high`. Diagrams that are made by this alone are
  // equal exactly if their functions are.
  Diagram branch(Variable variable, Diagram low, Diagram high) {
    if (low == high) return low;
    return unique_.find_or_add({variable, low, high}, [&] { return append(variable, low, high); });
  }
  // The same without looking for an equal diagram, for callers that seldom make one twice.
  Diagram append(Variable variable, Diagram low, Diagram high) {
    if (low == high) return low;
    if (variable.index() >= kMostVariables) require_in_range(variable);
    branches_.push_back({variable, low, high});
    return Diagram::from_code(static_cast<std::uint32_t>(branches_.size() - 1));
  }

  // `diagram` is not a leaf.
  [[nodiscard]] Branch operator[](Diagram diagram) const { return branches_[diagram.code()]; }
  // The first variable that it tests. For a leaf, the invalid one, which is greater than any other.
  [[nodiscard]] Variable top(Diagram diagram) const {
    return diagram.is_leaf() ? Variable() : branches_[diagram.code()].variable;
  }
  // Its two halves for `variable`, which is at most top(diagram).
  [[nodiscard]] Branch split(Diagram diagram, Variable variable) const {
    return top(diagram) == variable ? (*this)[diagram] : Branch{variable, diagram, diagram};
  }
  [[nodiscard]] const std::vector<Branch>& branches() const { return branches_; }

  [[nodiscard]] std::uint32_t evaluate(Diagram diagram, const Valuation& valuation) const;
  // The variables that it tests, and its leaves' values. Both are sorted.
  [[nodiscard]] std::vector<Variable> support(Diagram diagram) const;
  [[nodiscard]] std::vector<std::uint32_t> leaves(Diagram diagram) const;
  // The path to the leaf `value`, which it has, that keeps the earliest variables false.
  [[nodiscard]] Cube path_to(Diagram diagram, std::uint32_t value) const;

 private:
  // The distinct diagrams in `diagram`, itself included.
  [[nodiscard]] std::vector<Diagram> parts(Diagram diagram) const;

  std::vector<Branch> branches_;
  Memo unique_;
};

}  // namespace hedge::diagram
