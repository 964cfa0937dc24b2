// Parikh images: how often each letter can occur in what a grammar derives.
//
// Numbers of uses of rules belong to a derivation exactly if each nonterminal is expanded as often
// as it is introduced, and each that is used can be reached from the start through rules that are
// used (Esparza, 1997; Verma, Seidl and Schwentick, 2005).
#pragma once

#include <optional>
#include <vector>

#include "arith/formula.h"
#include "arith/grammar.h"
#include "base/budget.h"

namespace hedge::arith {

// The variable that counts each letter. Letters that share one are counted together. A letter with
// an invalid id, or past the end, is not counted.
using LetterCounters = IdVector<word::LetterId, VariableId>;

// An existential formula of linear size, whose free variables are the counters.
[[nodiscard]] FormulaId parikh_formula(Formulas& formulas, const Grammar& grammar,
                                       const LetterCounters& counters);

struct RuleUse {
  Integer times;
  std::vector<Integer> items;  // How often each item stands, over all the uses together.
};

// A derivation, but for the order of its steps.
struct RuleCounts {
  IdVector<RuleId, RuleUse> uses;
  Model model;  // Of the counters, and of the other free variables of the condition.
};

// Some derivation whose counts of letters satisfy `condition`; nothing if there is none. Some
// effort goes into making its letters few. This is far faster than solving parikh_formula, since
// it asks for reachability only where a solution lacks it.
[[nodiscard]] std::optional<RuleCounts> find_rule_counts(Formulas& formulas, const Grammar& grammar,
                                                         const LetterCounters& counters,
                                                         FormulaId condition, Budget& budget);

struct DerivationStep {
  RuleId rule;
  std::size_t item = 0;   // Which item of its parent's rule the step expands.
  std::size_t arity = 0;  // The number of its children.
};
// In document order, as tree::fold takes it. Children come in the order of their items.
using Derivation = std::vector<DerivationStep>;

// `counts` come from find_rule_counts. Throws LimitReached beyond Limit::kWitnessSize steps.
[[nodiscard]] Derivation build_derivation(const Grammar& grammar, const RuleCounts& counts,
                                          Budget& budget);

}  // namespace hedge::arith
