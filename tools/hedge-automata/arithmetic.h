// What the commands on formulas of arithmetic share with those on semilinear sets.
#pragma once

#include "arith/formats.h"
#include "arith/smtlib.h"
#include "hedge-automata/area.h"

namespace hedge::automata {

inline constexpr cli::Option kNaturalsOption{"naturals", "",
                                             "read the sort Int of SMT-LIB as the natural numbers"};

// A constant with the name of a `known` one is that one.
arith::Script load_script(Job& job, const InputFile& file, arith::Formulas& formulas,
                          std::span<const arith::VariableId> known = {});

// The solutions of a script. A Boolean is 0 or 1.
arith::NamedSet solutions_of(Job& job, const InputFile& file);

// The commands and operations for semilinear sets and Parikh images.
Area semilinear_sets();

}  // namespace hedge::automata
