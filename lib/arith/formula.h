// Formulas of Presburger arithmetic: linear constraints and congruences under connectives and
// quantifiers. They are hash-consed in a store, and simplified as they are built.
//
// Division by a constant and if-then-else are not linear, so each such term is a *derived*
// variable, whose value follows from those of older variables. It is never bound or assigned.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <unordered_map>
#include <vector>

#include "arith/term.h"
#include "base/sorted_set.h"

namespace hedge::arith {

using FormulaId = Id<struct ArithFormulaTag>;
using VariableSet = SortedSet<VariableId>;

// The same in every store.
inline constexpr FormulaId kTrue{0};
inline constexpr FormulaId kFalse{1};

// What a variable ranges over, whether it is free or bound. A Boolean is 0 or 1.
enum class Sort : std::uint8_t { kInteger, kNatural, kBoolean };

enum class Op : std::uint8_t {
  kAtMost,     // form <= bound
  kEqual,      // form = bound
  kCongruent,  // form = bound, modulo `modulus`
  kNot,
  kAnd,  // kTrue has no operands.
  kExists,
};

struct Formula {
  Op op = Op::kAnd;
  // Of an atom. The form has no constant, and its first coefficient is positive.
  Term form;
  Integer bound;
  Integer modulus;
  std::vector<FormulaId> operands;
  // Of a quantifier.
  VariableSet bound_variables;
  VariableSet free_variables;

  [[nodiscard]] bool is_atom() const { return op < Op::kNot; }
  bool operator==(const Formula&) const = default;
  [[nodiscard]] std::size_t hash() const {
    return Hash::of(form, op, bound, modulus, operands, bound_variables);
  }
};

// The value of a derived variable: a quotient or a choice.
struct Function {
  Term term;
  Integer divisor = 1;          // If it is more than 1: `term` divided by it, rounded down.
  FormulaId condition = kTrue;  // If it is not kTrue: `term` where it holds, else `otherwise`.
  Term otherwise;

  bool operator==(const Function&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(term, divisor, condition, otherwise); }
};

struct Variable {
  std::string name;  // May be empty, and need not be unique.
  Sort sort = Sort::kInteger;
  const Function* function = nullptr;  // Null unless the variable is derived.
  FormulaId definition = kTrue;        // What its sort or function says of it.
};

// References into the store stay valid while it lives.
class Formulas {
 public:
  Formulas();
  Formulas(const Formulas&) = delete;
  Formulas& operator=(const Formulas&) = delete;

  VariableId add_variable(std::string name = {}, Sort sort = Sort::kInteger);

  // As in SMT-LIB, the remainder is never negative. The divisor is not zero.
  Term quotient(const Term& dividend, const Integer& divisor);
  Term remainder(const Term& dividend, const Integer& divisor);
  Term choice(FormulaId condition, const Term& then, const Term& otherwise);

  FormulaId less_equal(const Term& left, const Term& right);
  FormulaId less(const Term& left, const Term& right) { return less_equal(left + 1, right); }
  FormulaId equal(const Term& left, const Term& right);
  // The modulus is positive.
  FormulaId congruent(const Term& left, const Term& right, const Integer& modulus);
  FormulaId is_true(VariableId boolean) { return less(0, boolean); }

  FormulaId negation(FormulaId formula);
  FormulaId conjunction(const std::vector<FormulaId>& operands);
  FormulaId disjunction(std::vector<FormulaId> operands);
  FormulaId implication(FormulaId premise, FormulaId conclusion);
  FormulaId equivalence(FormulaId left, FormulaId right);
  FormulaId if_then_else(FormulaId condition, FormulaId then, FormulaId otherwise);
  FormulaId exists(const VariableSet& variables, FormulaId body);
  FormulaId for_all(const VariableSet& variables, FormulaId body);

  [[nodiscard]] const Formula& operator[](FormulaId formula) const { return *nodes_[formula]; }
  [[nodiscard]] const Variable& operator[](VariableId variable) const {
    return variables_[variable.index()];
  }
  // Derived variables are not among them, but those that they depend on are.
  [[nodiscard]] VariableSet free_variables(FormulaId formula) const;

 private:
  FormulaId intern(Formula formula);
  FormulaId atom(Op op, const Term& difference, Integer modulus = 0);
  FormulaId quantifier(const VariableSet& variables, FormulaId body);
  VariableId derive(Function function);
  std::vector<FormulaId> merge_bounds(const std::vector<FormulaId>& conjuncts);

  std::unordered_map<Formula, FormulaId, Hash> ids_;
  IdVector<FormulaId, const Formula*> nodes_;
  std::unordered_map<Function, VariableId, Hash> derived_;
  std::deque<Variable> variables_;
};

}  // namespace hedge::arith
