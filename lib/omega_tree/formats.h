// Automata on infinite trees (`.ita`) and regular trees as text. The readers throw SyntaxError.
//
//   ita 1
//   symbols a, b                       or: propositions a, b
//   acceptance buchi                   or: co-buchi, parity, rabin PAIRS, streett PAIRS
//   start q
//   q [a] -> q {0}, q                  marks on one branch
//   q [!a] {0} -> q, q                 marks on both
//
// A regular tree is a list of equations, the root's first: `s = a(s, t); t = b(t, t)`. Over
// propositions a letter lists those that hold: `s = {a, b}(s, t); t = {}(t, t)`.
#pragma once

#include <string>
#include <string_view>

#include "omega_tree/automaton.h"

namespace hedge::omega_tree {

// The kind of alphabet that the text declares.
[[nodiscard]] Alphabet::Kind alphabet_kind(std::string_view text, const SourceName& file);
// Adds the file's names to the alphabet.
[[nodiscard]] Automaton read_automaton(std::string_view text, const SourceName& file,
                                       Alphabet& alphabet, Budget& budget);
[[nodiscard]] std::string to_ita(const Automaton& automaton, Budget& budget);
// For Graphviz.
[[nodiscard]] std::string to_dot(const Automaton& automaton, Budget& budget);

// Adds new names to the alphabet.
[[nodiscard]] RegularTree read_tree(std::string_view text, const SourceName& file,
                                    Alphabet& alphabet);
[[nodiscard]] std::string to_string(const RegularTree& tree, const Alphabet& alphabet);

}  // namespace hedge::omega_tree
