// The text formats of automata on infinite words. The readers add the file's names to the alphabet,
// and throw SyntaxError.
//
// HOA speaks of propositions and `.ba` of symbols. Between the two, the symbol `x` is the letter in
// which only the proposition `x` holds, and any other letter is a symbol such as `{}` or `{x y}`.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "omega/automaton.h"

namespace hedge::omega {

// One automaton in the Hanoi Omega-Automata format, version 1, over an alphabet of propositions. If
// it is alternating, the alternation is removed.
[[nodiscard]] Automaton read_hoa(std::string_view text, const SourceName& file, Alphabet& alphabet,
                                 Budget& budget);
[[nodiscard]] std::string to_hoa(const Automaton& automaton, Budget& budget);
// Declares only `propositions`, which include all those that the labels test.
[[nodiscard]] std::string to_hoa(const Automaton& automaton,
                                 std::span<const Proposition> propositions, Budget& budget);

// A Büchi automaton in the format of the RABIT tool, over an alphabet of symbols. The writer takes
// any automaton.
[[nodiscard]] Automaton read_ba(std::string_view text, const SourceName& file, Alphabet& alphabet,
                                Budget& budget);
[[nodiscard]] std::string to_ba(const Automaton& automaton, Budget& budget);

// An ω-regular expression (`.ore`) such as `(a|b)* a^w`, or over propositions `<true>* <!b>^w`. The
// alphabet is of the kind that the text calls for.
[[nodiscard]] Alphabet::Kind expression_alphabet(std::string_view text, const SourceName& file);
[[nodiscard]] Automaton read_expression(std::string_view text, const SourceName& file,
                                        Alphabet& alphabet, Budget& budget);
[[nodiscard]] std::string to_expression(const Automaton& automaton, Budget& budget);

// For Graphviz.
[[nodiscard]] std::string to_dot(const Automaton& automaton, Budget& budget);

// Adds to `propositions` those that the symbols stand for.
void declare_propositions(Alphabet& symbols, Alphabet& propositions, Budget& budget);
// Moves an automaton from symbols to propositions. Those that are added later will be
// unconstrained, so declare all of them first.
[[nodiscard]] Automaton over_propositions(const Automaton& automaton, Alphabet& propositions,
                                          Budget& budget);

}  // namespace hedge::omega
