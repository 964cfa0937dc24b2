// The questions on .smt2 files that speak of the reals.
#pragma once

#include "hedge-automata/job.h"

namespace hedge::automata {

bool is_about_reals(Job& job);
cli::Status sat_in_reals(Job& job);
cli::Status valid_in_reals(Job& job);
cli::Status subset_in_reals(Job& job);
cli::Status equiv_in_reals(Job& job);
cli::Status translate_reals(Job& job);

}  // namespace hedge::automata
