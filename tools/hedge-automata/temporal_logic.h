// What the commands for finite and for pushdown systems share.
#pragma once

#include "hedge-automata/job.h"
#include "ltl/formula.h"

namespace hedge::automata {

// Reads the second file as a claim about the first, whose propositions are those that the store's
// alphabet has. Any other is taken for a slip, and is an AccessError.
ltl::FormulaId read_claim(Job& job, ltl::Formulas& store);

// The answer of `model-check`, given a run that breaks the claim if there is one.
cli::Status report_claim(const Job& job, const std::optional<std::string>& violation);

}  // namespace hedge::automata
