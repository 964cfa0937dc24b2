// Pushdown systems: a finite control and a stack, which is how a recursive program runs. The
// control holds the global variables, and a stack symbol is a place in a procedure with its local
// variables.
#pragma once

#include <string>
#include <vector>

#include "base/budget.h"
#include "base/interner.h"
#include "word/automaton.h"

namespace hedge::pushdown {

using ControlId = Id<struct ControlTag>;
using RuleId = Id<struct RuleTag>;
// Stacks are words, with the top first.
using Symbol = word::LetterId;

struct Configuration {
  ControlId control;
  word::Word stack;

  bool operator==(const Configuration&) const = default;
};

// What a rule or a proposition sees of a configuration.
struct Head {
  ControlId control;
  Symbol top;

  bool operator==(const Head&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(control, top); }
};

struct Rule {
  Head from;
  Configuration to;  // Its stack takes the place of the top symbol.
  // A run is accepting if it applies accepting rules infinitely often.
  bool is_accepting = false;
};

// It holds in the configurations that match one of its heads. An invalid control matches any, and
// an invalid top matches any stack, the empty one too.
struct Proposition {
  std::string name;
  std::vector<Head> heads;

  // `head.top` is invalid for an empty stack.
  [[nodiscard]] bool holds_at(Head head) const;
};

struct System {
  // The algorithms only count these two.
  Interner<ControlId, std::string> controls;
  word::LetterNames symbols;

  IdVector<RuleId, Rule> rules;
  std::vector<Proposition> propositions;
  Configuration start;
};

// The rules of `prefix` lead from a configuration to one with some head. Those of `cycle` lead on
// to the same head without looking below it, and so can be repeated for ever; the stack may grow.
// In a counterexample to a formula, an empty cycle says that the run halts.
struct Run {
  std::vector<RuleId> prefix;
  std::vector<RuleId> cycle;
};

// `rule` must be for the head of `configuration`.
void apply(const Rule& rule, Configuration& configuration);

}  // namespace hedge::pushdown
