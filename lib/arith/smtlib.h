// SMT-LIB 2 scripts in linear integer arithmetic that ask one question.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "arith/formula.h"
#include "base/budget.h"

namespace hedge::arith {

struct Script {
  std::vector<VariableId> constants;  // In the order of their declarations.
  FormulaId assertion = kTrue;        // The conjunction of all.
};

struct ScriptOptions {
  // What `Int` stands for. The sort `Nat`, which is not standard, is always Sort::kNatural.
  Sort int_sort = Sort::kInteger;
  // A constant that is declared with the name of one of these is that one.
  std::span<const VariableId> known;
};

// Throws SyntaxError, or LimitReached for what is legal but beyond Presburger arithmetic. `:status`
// and all other information is ignored. Terms may nest to any depth.
[[nodiscard]] Script read_smtlib(Formulas& formulas, std::string_view text, const SourceName& file,
                                 Budget& budget, const ScriptOptions& options = {});

// Standard SMT-LIB, in which a natural is an integer with a bound. Shared parts are written once,
// and names that would clash get a suffix. Every free variable is among the script's constants.
[[nodiscard]] std::string to_smtlib(const Formulas& formulas, const Script& script, Budget& budget);

// A line such as `(define-fun x () Int (- 3))` for each constant.
[[nodiscard]] std::string to_smtlib(const Formulas& formulas, std::span<const VariableId> constants,
                                    const Model& model);

}  // namespace hedge::arith
