// Shell completion scripts, made from a program's table of commands.
#pragma once

#include <string>

#include "common/command.h"

namespace hedge::cli {

std::string bash_completion(const Program& program);
std::string zsh_completion(const Program& program);

}  // namespace hedge::cli
