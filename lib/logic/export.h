// Automata on bit vectors, in the forms that other tools read. Each track has a name. States from
// which nothing is accepted are left out.
#pragma once

#include <span>
#include <string>

#include "diagram/automaton.h"
#include "tree/ranked.h"
#include "word/formats.h"

namespace hedge::logic {

// Arrows carry conditions on the tracks, so the picture need not grow with their number.
[[nodiscard]] std::string to_dot(const diagram::Automaton& automaton,
                                 std::span<const std::string> tracks, Budget& budget);

// These have a symbol for every vector: `b` and then a digit for each track. A missing child is the
// leaf `nil`.
[[nodiscard]] word::Language to_word_language(const diagram::Automaton& automaton,
                                              std::size_t tracks, word::LetterNames& names,
                                              Budget& budget);
[[nodiscard]] tree::RankedAutomaton to_ranked_automaton(const diagram::Automaton& automaton,
                                                        std::size_t tracks, tree::LabelNames& names,
                                                        Budget& budget);

}  // namespace hedge::logic
