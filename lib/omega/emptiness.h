// The search for an accepting run, under any acceptance condition.
//
// A depth-first search merges the cycles that it closes and gathers their marks, and stops as soon
// as those satisfy the condition (Couvreur, 1999). If the condition has Fin, a component that fails
// as a whole is searched again without the edges of one such mark (Baier et al., 2019). That takes
// polynomial time for all the classical conditions.
#pragma once

#include <optional>
#include <vector>

#include "omega/automaton.h"

namespace hedge::omega {

// The steps of the prefix, then those of the cycle for ever. Each leads to the state of the next.
struct Run {
  struct Step {
    StateId state;
    Label label;  // Of the edge that it leaves by.
  };
  std::vector<Step> prefix;
  std::vector<Step> cycle;
};

// Builds no more of the automaton than it needs. Nothing if the language is empty.
[[nodiscard]] std::optional<Run> find_accepting_run(const AbstractAutomaton& automaton,
                                                    Budget& budget);
// The same, but it looks at the whole automaton and so finds a shorter run.
[[nodiscard]] std::optional<Run> find_accepting_run(const Automaton& automaton, Budget& budget);

// A word of the run, with one letter for each step.
[[nodiscard]] Lasso word_of(const Run& run, const Alphabet& alphabet);

// The shortened word of an accepting run, if there is one.
template <class AnyAutomaton>
[[nodiscard]] std::optional<Lasso> find_word(const AnyAutomaton& automaton, Budget& budget) {
  const std::optional<Run> run = find_accepting_run(automaton, budget);
  if (!run) return std::nullopt;
  return shortened(word_of(*run, automaton.alphabet()));
}

[[nodiscard]] bool accepts(const AbstractAutomaton& automaton, const Lasso& lasso, Budget& budget);

}  // namespace hedge::omega
