// S1S and S2S, the monadic second-order theories of the natural numbers and of the infinite binary
// tree, say what automata on infinite words and trees can say (Büchi, 1962; Rabin, 1969).
//
// A model is a word or tree with a proposition for each free variable: a set marks its members, a
// position marks itself alone, and a Boolean is the value at position 0.
#pragma once

#include "logic/formula.h"
#include "omega/automaton.h"
#include "omega_tree/automaton.h"

namespace hedge::omega_logic {

// The models of a specification in S1S, and in S2S. The alphabet is of propositions, and gains the
// names of the free variables. Each alternation of quantifiers may cost an exponential.
[[nodiscard]] omega::Automaton to_buchi(logic::Formulas& store,
                                        const logic::Specification& specification,
                                        omega::Alphabet& alphabet, Budget& budget);
[[nodiscard]] omega_tree::Automaton to_tree_automaton(logic::Formulas& store,
                                                      const logic::Specification& specification,
                                                      omega::Alphabet& alphabet, Budget& budget);

// Both give a specification in S1S, with a free set for each proposition of the automaton's
// alphabet, which is not of symbols.

// It says that there are sets which spell out an accepting run.
[[nodiscard]] logic::Specification to_formula(const omega::Automaton& automaton,
                                              logic::Formulas& store, Budget& budget);
// It quantifies only over positions and finite sets. A deterministic automaton's state at a
// position depends on a finite prefix, so this says which priorities recur in the run of one
// (McNaughton).
[[nodiscard]] logic::Specification to_weak_formula(const omega::Automaton& automaton,
                                                   logic::Formulas& store, Budget& budget);

}  // namespace hedge::omega_logic
