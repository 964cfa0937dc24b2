// The rows of the table of commands. Each stands beside the function that runs it.
#pragma once

#include "common/command.h"

namespace hedge::cli {

Command validate_command();
Command check_command();
Command empty_command();
Command sample_command();
Command convert_command();
Command subset_command();
Command equiv_command();
Command diff_command();
Command typecheck_command();
Command xpath_command();
Command holds_command();
Command xmllint_command();

}  // namespace hedge::cli
