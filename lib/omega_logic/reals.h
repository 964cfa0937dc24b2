// Deciding formulas on the reals with automata on infinite words (Boigelot, Jodogne and Wolper,
// 2005).
//
// A word spells a number for each variable in binary, all in step: a sign digit in two's
// complement, the digits of the whole part from the greatest down, a letter that stands for the
// point, and the digits of the fraction. An automaton accepts all the spellings of a solution, such
// as 01.000... and 000.111... The sets that formulas define then have weak deterministic automata,
// which are complemented, determinised and minimised almost like those on finite words.
#pragma once

#include <map>
#include <optional>

#include "omega/automaton.h"
#include "omega_logic/real_formula.h"

namespace hedge::omega_logic {

// In lowest terms, with a positive denominator.
struct Fraction {
  arith::Integer numerator = 0;
  arith::Integer denominator = 1;
  bool operator==(const Fraction&) const = default;
};

// The least weak deterministic automaton for the solutions. `alphabet` is of propositions, and
// gains one for each free variable and the proposition "." for the point. Only the first point
// after the sign counts, and the other propositions do not count there.
[[nodiscard]] omega::Automaton to_automaton(const RealFormulas& store, RealFormulaId formula,
                                            omega::Alphabet& alphabet, Budget& budget);

// A value for each free variable, if there is a solution. A lasso spells rational numbers.
using RealModel = std::map<RealVariableId, Fraction>;
[[nodiscard]] std::optional<RealModel> find_solution(const RealFormulas& store,
                                                     RealFormulaId formula, Budget& budget);

}  // namespace hedge::omega_logic
