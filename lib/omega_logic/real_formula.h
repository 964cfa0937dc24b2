// First-order formulas on the real numbers with addition and order, in which a variable may also be
// confined to the integers. They live in a store that keeps one copy of each, and operands have
// smaller ids than the formulas that they are in.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "arith/term.h"
#include "base/interner.h"
#include "base/sorted_set.h"

namespace hedge::omega_logic {

using RealFormulaId = Id<struct RealFormulaTag>;
using RealVariableId = arith::VariableId;

// A Boolean is a real number, and is true if that is negative.
enum class Domain : std::uint8_t { kReals, kIntegers, kBooleans };

// How a term is compared with 0.
enum class Relation : std::uint8_t { kLess, kEqual, kLessOrEqual };

struct RealVariable {
  std::string name;
  Domain domain;
};

struct RealFormula {
  enum class Kind : std::uint8_t { kComparison, kNot, kAnd, kExists };

  Kind kind = Kind::kAnd;
  std::vector<RealFormulaId> operands = {};
  RealVariableId bound = {};
  arith::Term term = {};
  Relation relation = Relation::kEqual;

  bool operator==(const RealFormula&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(operands, kind, bound, term, relation); }
};

// Making a formula invalidates references into the store.
class RealFormulas {
 public:
  RealVariableId add_variable(std::string name, Domain domain) {
    return variables_.add({std::move(name), domain});
  }
  [[nodiscard]] const IdVector<RealVariableId, RealVariable>& variables() const {
    return variables_;
  }

  RealFormulaId constant(bool value);
  RealFormulaId compare(arith::Term term, Relation relation);
  RealFormulaId negate(RealFormulaId operand);
  RealFormulaId all_of(const std::vector<RealFormulaId>& operands);
  RealFormulaId any_of(std::vector<RealFormulaId> operands);
  RealFormulaId choose(RealFormulaId condition, RealFormulaId then, RealFormulaId otherwise);
  // A quantifier is moved in past the operands that do not need it.
  RealFormulaId exists(RealVariableId variable, RealFormulaId body);
  RealFormulaId forall(RealVariableId variable, RealFormulaId body) {
    return negate(exists(variable, negate(body)));
  }

  [[nodiscard]] const RealFormula& operator[](RealFormulaId id) const { return formulas_[id]; }
  [[nodiscard]] const SortedSet<RealVariableId>& free_variables(RealFormulaId id) const {
    return free_variables_[id];
  }

 private:
  RealFormulaId intern(RealFormula formula);
  [[nodiscard]] std::vector<RealFormulaId> conjuncts(RealFormulaId id) const;
  RealFormulaId exists_in_conjuncts(RealVariableId variable, RealFormulaId body);

  IdVector<RealVariableId, RealVariable> variables_;
  Interner<RealFormulaId, RealFormula> formulas_;
  IdVector<RealFormulaId, SortedSet<RealVariableId>> free_variables_;
};

}  // namespace hedge::omega_logic
