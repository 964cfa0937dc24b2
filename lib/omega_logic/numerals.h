// The words that spell real numbers, as omega_logic/reals.h describes them, and the automata for
// the simplest sets of numbers.
//
// A word with no point spells nothing. Each automaton accepts all such words or none, and every
// construction keeps that so, which spares removing them after each complement.
#pragma once

#include "omega/automaton.h"
#include "omega_logic/reals.h"

namespace hedge::omega_logic {

inline constexpr omega::Proposition kPoint(0);

constexpr omega::Proposition digit_of(RealVariableId variable) {
  return omega::Proposition(variable.index() + 1);
}

// These three are weak and deterministic.
omega::Automaton all_numerals(omega::Alphabet& alphabet, Budget& budget);
omega::Automaton whole_numbers(RealVariableId variable, omega::Alphabet& alphabet, Budget& budget);
// Its size is about the sum of the coefficients times the length of the constant.
omega::Automaton comparison(const arith::Term& term, Relation relation, omega::Alphabet& alphabet,
                            Budget& budget);

// Also accepts a word if `automaton` accepts it with the sign repeated. A projection needs this,
// since the number that it hides may be longer than those that remain.
omega::Automaton with_shorter_numerals(const omega::Automaton& automaton, Budget& budget);

// `numeral` has a point.
Fraction value_of(RealVariableId variable, const omega::Lasso& numeral);

}  // namespace hedge::omega_logic
