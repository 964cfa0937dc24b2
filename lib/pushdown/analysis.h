// Questions about all the runs of a pushdown system, although it has infinitely many
// configurations. Each has a regular set of configurations as its answer, and a run as the witness
// for one member. A run can be exponentially long, and counts against the limit on witnesses.
#pragma once

#include <optional>
#include <vector>

#include "ltl/formula.h"
#include "pushdown/configurations.h"

namespace hedge::pushdown {

// pre*: the configurations from which some run reaches `target`.
[[nodiscard]] Configurations predecessors(const System& system, const Configurations& target,
                                          Budget& budget);
// A shortest run from the start to `target`.
[[nodiscard]] std::optional<std::vector<RuleId>> find_run(const System& system,
                                                          const Configurations& target,
                                                          Budget& budget);

// The configurations from which some run applies accepting rules infinitely often.
[[nodiscard]] Configurations accepting_configurations(const System& system, Budget& budget);
// Such a run from the start.
[[nodiscard]] std::optional<Run> find_accepting_run(const System& system, Budget& budget);

// Global model checking: the configurations from which some run breaks the formula. A run that
// halts stays in its last configuration for ever. Propositions match by name, and one that the
// system lacks never holds. Whether a rule is accepting plays no part.
[[nodiscard]] Configurations violating_configurations(const System& system, ltl::FormulaId formula,
                                                      ltl::Formulas& store, Budget& budget);
// Such a run from the start.
[[nodiscard]] std::optional<Run> find_violation(const System& system, ltl::FormulaId formula,
                                                ltl::Formulas& store, Budget& budget);

}  // namespace hedge::pushdown
