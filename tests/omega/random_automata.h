// Small random automata on infinite words, and the slow, obvious way to run them.
#pragma once

#include <string_view>

#include "omega/alternating.h"
#include "omega/automaton.h"
#include "support/property.h"

namespace hedge::omega {

// Draws automata and lassos over one alphabet: the propositions p and q, or the symbols a, b and c.
class Sampler {
 public:
  explicit Sampler(testing::Choices& choices, Alphabet::Kind kind = Alphabet::Kind::kPropositions);

  Acceptance condition();
  Automaton automaton(Acceptance acceptance, std::size_t most_states = 4);
  Automaton automaton() { return automaton(condition()); }
  Automaton deterministic(Acceptance acceptance, std::size_t most_states = 4);
  AlternatingAutomaton alternating(Acceptance acceptance, std::size_t most_states);
  Lasso lasso();
  // Random ones, and one of each automaton that has any.
  std::vector<Lasso> lassos(std::initializer_list<const Automaton*> automata = {});

  // That `result` has the language of `original`, on some lassos.
  void expect_same(const Automaton& original, const Automaton& result);

  Budget budget;
  Alphabet alphabet;

 private:
  Acceptance formula(std::size_t depth);
  Label label();
  Marks marks(const Acceptance& acceptance);

  testing::Choices& choices_;
  std::vector<Letter> letters_;
};

// Tries each set of marks as the one that recurs.
bool naively_accepts(const Automaton& automaton, const Lasso& lasso);

}  // namespace hedge::omega
