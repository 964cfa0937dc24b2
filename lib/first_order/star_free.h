// Three descriptions of one class of languages: by sentences of FO[<], the first-order logic of
// order; by star-free expressions (McNaughton and Papert, 1971); and by syntactic monoids that are
// aperiodic (Schützenberger, 1965). Letters are those of the formulas' store.
#pragma once

#include <optional>

#include "first_order/expression.h"
#include "logic/formula.h"
#include "word/classify.h"

namespace hedge::first_order {

// Are all its variables positions?
[[nodiscard]] bool is_first_order(const logic::Formulas& store, logic::FormulaId formula);
// The deepest nesting of its quantifiers.
[[nodiscard]] std::size_t quantifier_depth(const logic::Formulas& store, logic::FormulaId formula);

// Nothing means that some first-order sentence defines the language.
[[nodiscard]] std::optional<word::Counter> why_not_definable(const word::Nfa& nfa,
                                                             const word::Alphabet& alphabet,
                                                             Budget& budget);

// A sentence with three variables, whose size is polynomial in that of the expression.
[[nodiscard]] logic::FormulaId to_sentence(StarFree expression, logic::Formulas& store,
                                           Budget& budget);

// `sentence` is first-order. Each quantifier may cost an exponential.
[[nodiscard]] StarFree to_expression(logic::Formulas& store, logic::FormulaId sentence,
                                     const word::Alphabet& alphabet, Budget& budget);

// Nothing if the language is not star-free.
[[nodiscard]] std::optional<StarFree> to_expression(const word::Nfa& nfa,
                                                    const word::Alphabet& alphabet, Budget& budget);

}  // namespace hedge::first_order
