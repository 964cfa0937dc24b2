// Alternating automata on infinite words. An edge leads to a set of states, all of which must
// accept the rest of the word, so a run is a tree; it is accepting if all its branches are.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/sorted_set.h"
#include "omega/automaton.h"

namespace hedge::omega {

using Conjunction = SortedSet<StateId>;  // Not empty.

struct UniversalEdge {
  Label label;  // Not empty.
  Conjunction targets;
  Marks marks = {};
};

struct AlternatingAutomaton {
  Alphabet* alphabet;
  Acceptance acceptance = Acceptance::buchi();
  std::vector<Conjunction> initial = {};  // A run starts from one of these.
  IdVector<StateId, std::vector<UniversalEdge>> edges = {};
};

[[nodiscard]] AlternatingAutomaton as_alternating(const Automaton& automaton);

// Accepts the other words: "some" and "all" change places, and the condition is negated. It has the
// same states and a sink, except that a state whose edges differ in their marks passes those on to
// copies of their targets.
[[nodiscard]] AlternatingAutomaton dual(const AlternatingAutomaton& automaton, Budget& budget);

// A Büchi automaton, or a weak one, becomes a Büchi automaton of at most 3^n states (Miyano and
// Hayashi, 1984). Any other becomes a parity automaton that guesses a run, and checks with Safra
// trees that no branch of it is rejecting. An automaton without universal edges stays as it is.
[[nodiscard]] Automaton remove_alternation(const AlternatingAutomaton& automaton, Budget& budget);

// As in omega/formats.h.
[[nodiscard]] AlternatingAutomaton read_alternating_hoa(std::string_view text,
                                                        const SourceName& file, Alphabet& alphabet,
                                                        Budget& budget);
[[nodiscard]] std::string to_hoa(const AlternatingAutomaton& automaton, Budget& budget);

}  // namespace hedge::omega
