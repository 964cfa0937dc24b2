// Model checking of finite systems: the search for an accepting run in the product of the system
// with the tableau of the negated formula. Both the product and the tableau are built on the fly,
// and the tableau only for the letters that the system shows it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/sorted_set.h"
#include "ltl/formula.h"
#include "omega/emptiness.h"

namespace hedge::ltl {

// A path stays for ever in a state that has no successor.
struct Kripke {
  struct State {
    std::string name;
    SortedSet<omega::Proposition> propositions;  // Those that hold. All others are false.
    std::vector<omega::StateId> successors;
  };
  IdVector<omega::StateId, State> states;
  std::vector<omega::StateId> initial;
};

// The `.kripke` format. Adds the file's propositions to `alphabet`, and throws SyntaxError.
[[nodiscard]] Kripke read_kripke(std::string_view text, const SourceName& file,
                                 omega::Alphabet& alphabet, Budget& budget);

// The words of the structure's paths, as far as `observed` goes. It has the same states.
[[nodiscard]] omega::Automaton to_automaton(const Kripke& kripke,
                                            const std::vector<omega::Proposition>& observed,
                                            omega::Alphabet& alphabet, Budget& budget);

// An accepting run of `system` whose words break the formula; nothing means that all satisfy it.
[[nodiscard]] std::optional<omega::Run> find_violation(const omega::AbstractAutomaton& system,
                                                       FormulaId formula, Formulas& store,
                                                       Budget& budget);
// A path from an initial state that breaks the formula.
[[nodiscard]] std::optional<omega::Run> find_violation(const Kripke& system, FormulaId formula,
                                                       Formulas& store, Budget& budget);

}  // namespace hedge::ltl
