#pragma once

#include "common/command.h"

namespace hedge::cli {

// All of `main`. It adds the commands `help`, `manual` and `completion` and the option --version,
// and runs the chosen command on a stack that is deep enough for --max-nesting. It turns what the
// command throws (UsageError, the failures of base/diagnostic.h, bad_alloc) and output that could
// not be written into a message and an exit status.
int run_program(Program program, int argc, char** argv);

}  // namespace hedge::cli
