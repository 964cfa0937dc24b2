// The descriptions of a program that are made from its table of commands.
#pragma once

#include <string>
#include <string_view>

#include "common/command.h"

namespace hedge::cli {

std::string program_help(const Program& program);
std::string command_help(const Program& program, const Command& command);
// For section 1, in roff.
std::string manual_page(const Program& program, std::string_view version);

}  // namespace hedge::cli
