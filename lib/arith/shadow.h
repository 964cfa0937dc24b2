// Steps that take a variable out of a system of constraints. An inequality is a term that is at
// least 0, so it is a lower bound on the variables whose coefficients are positive.
#pragma once

#include <functional>
#include <map>

#include "arith/term.h"

namespace hedge::arith {

// Holds exactly if a rational value of `variable` lies between the two bounds.
[[nodiscard]] Term real_shadow(const Term& lower, const Term& upper, VariableId variable);
// Holds only if a whole value does (Pugh, 1991). It is the real shadow if a coefficient is a unit.
[[nodiscard]] Term dark_shadow(const Term& lower, const Term& upper, VariableId variable);

// The inequalities that mention one variable. They must outlive the object.
struct VariableBounds {
  std::vector<const Term*> lowers;
  std::vector<const Term*> uppers;

  [[nodiscard]] std::size_t pairs() const { return lowers.size() * uppers.size(); }
  // Whether the dark shadows hold wherever a whole value exists.
  [[nodiscard]] bool are_exact(VariableId variable) const;
};

// Finds the variable that is cheapest to take out: one with exact shadows if there is any, and
// with few pairs of bounds.
class BoundCensus {
 public:
  void add(const Term& inequality);

  struct Choice {
    VariableId variable;  // Invalid if there is no candidate.
    VariableBounds bounds;
    bool is_exact = false;
  };
  [[nodiscard]] Choice choose(const std::function<bool(VariableId)>& is_candidate) const;

 private:
  std::map<VariableId, VariableBounds> bounds_;
};

// A change of variable that maps the integers onto themselves: the old value of `variable` is
// `value`, in terms of its new one.
struct Shear {
  VariableId variable;
  Term value;

  [[nodiscard]] bool is_identity() const { return value == Term(variable); }
};
// A step of Euclid's algorithm on the candidates' coefficients in `term`: the others become smaller
// than the least one, which is that of `variable`. The identity if there is no other candidate, and
// with an invalid variable if there is none at all.
[[nodiscard]] Shear euclid_step(const Term& term,
                                const std::function<bool(VariableId)>& is_candidate);

}  // namespace hedge::arith
