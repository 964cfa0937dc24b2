// Formulas as text, in the syntax of Spot.
#pragma once

#include <string>
#include <string_view>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "ltl/formula.h"

namespace hedge::ltl {

// Throws SyntaxError.
[[nodiscard]] FormulaId read_formula(std::string_view text, const SourceName& file, Formulas& store,
                                     Budget& budget);

// Shared parts are written out each time, so the text counts against the limit on witnesses.
[[nodiscard]] std::string to_string(FormulaId formula, const Formulas& store, Budget& budget);

}  // namespace hedge::ltl
