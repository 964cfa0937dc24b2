// The automaton of the solutions of a formula (Büchi, 1960; Boudet and Comon, 1996).
//
// It reads the digits of all variables side by side, the least significant first. A natural is
// written in base 2. An integer is written in base -2, which needs no sign, so that trailing zeros
// never change a value. A Boolean is its first digit, and the others do not count.
#pragma once

#include <optional>
#include <vector>

#include "arith/formula.h"
#include "diagram/automaton.h"
#include "word/automaton.h"

namespace hedge::arith {

struct SolutionAutomaton {
  diagram::Automaton automaton;       // Minimal.
  std::vector<VariableId> variables;  // Those of its tracks, in order.
};

// The tracks are the free variables of the formula, and any `more`, by ascending id.
[[nodiscard]] SolutionAutomaton automaton_of_solutions(Formulas& formulas, FormulaId formula,
                                                       Budget& budget,
                                                       const VariableSet& more = {});

// One with the fewest digits; nothing if there is no solution.
[[nodiscard]] std::optional<Model> shortest_solution(const Formulas& formulas,
                                                     const SolutionAutomaton& solutions,
                                                     Budget& budget);

// The same over explicit letters, each named by its digits, such as `01` for two tracks.
[[nodiscard]] word::Nfa to_word_automaton(const SolutionAutomaton& solutions,
                                          word::LetterNames& names, Budget& budget);

}  // namespace hedge::arith
