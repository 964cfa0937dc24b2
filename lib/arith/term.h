// Linear terms such as 3x - y + 5, and assignments of numbers to their variables.
#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "arith/integer.h"
#include "base/hash.h"
#include "base/ids.h"

namespace hedge::arith {

using VariableId = Id<struct ArithVariableTag>;

struct Summand {
  VariableId variable;
  Integer coefficient;

  bool operator==(const Summand&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(variable, coefficient); }
};

class Term {
 public:
  Term() = default;
  // NOLINTBEGIN(google-explicit-constructor): numbers and variables are terms.
  Term(Integer constant) : constant_(std::move(constant)) {}
  template <std::integral Builtin>
  Term(Builtin constant) : constant_(constant) {}
  Term(VariableId variable) : summands_{{variable, 1}} {}
  // NOLINTEND(google-explicit-constructor)
  // The summands may be in any order and repeat variables. For a long sum, this is faster than `+`.
  explicit Term(std::vector<Summand> summands, Integer constant = 0);

  // Sorted by variable. No coefficient is zero.
  [[nodiscard]] std::span<const Summand> summands() const { return summands_; }
  [[nodiscard]] const Integer& constant() const { return constant_; }
  [[nodiscard]] bool is_constant() const { return summands_.empty(); }
  [[nodiscard]] Integer coefficient(VariableId variable) const;
  // The greatest common divisor of the coefficients; 0 for a constant.
  [[nodiscard]] Integer content() const;

  // Adds `factor` times `other`.
  Term& add(const Integer& factor, const Term& other);
  Term& operator+=(const Term& other) { return add(1, other); }
  Term& operator-=(const Term& other) { return add(-1, other); }
  Term& operator*=(const Integer& factor);
  // Divides the coefficients and the constant, rounding each down.
  Term& divide(const Integer& divisor);
  Term& substitute(VariableId variable, const Term& value);

  bool operator==(const Term&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(summands_, constant_); }

 private:
  std::vector<Summand> summands_;
  Integer constant_;
};

[[nodiscard]] Term operator+(Term left, const Term& right);
[[nodiscard]] Term operator-(Term left, const Term& right);
[[nodiscard]] Term operator-(Term term);
[[nodiscard]] Term operator*(const Integer& factor, Term term);

// Values of variables. One that has not been set is 0.
class Model {
 public:
  void set(VariableId variable, Integer value) { values_[variable] = std::move(value); }
  [[nodiscard]] Integer operator[](VariableId variable) const;
  [[nodiscard]] Integer value_of(const Term& term) const;

 private:
  std::unordered_map<VariableId, Integer> values_;
};

}  // namespace hedge::arith
