// SMT-LIB 2 scripts in linear real arithmetic, perhaps with integers, that ask one question.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.h"
#include "omega_logic/reals.h"

namespace hedge::omega_logic {

struct RealScript {
  std::vector<RealVariableId> constants;  // In the order of their declarations.
  RealFormulaId assertion;                // The conjunction of all.
};

// Whether the script has the sort Real, a decimal, or an operator that only the reals have.
[[nodiscard]] bool mentions_reals(std::string_view text, const SourceName& file, Budget& budget);

// Throws SyntaxError, or LimitReached for what is legal but not linear arithmetic. An integer may
// stand wherever a real can. A constant with the name of one of `known` is that variable.
[[nodiscard]] RealScript read_smtlib(RealFormulas& store, std::string_view text,
                                     const SourceName& file, Budget& budget,
                                     std::span<const RealVariableId> known = {});

// A line such as `(define-fun x () Real (/ 1 3))` for each constant. One that the model lacks is 0.
[[nodiscard]] std::string to_smtlib(const RealFormulas& store, const RealScript& script,
                                    const RealModel& model);

}  // namespace hedge::omega_logic
