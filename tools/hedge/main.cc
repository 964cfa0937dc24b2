#include "commands.h"
#include "common/program.h"
#include "printing.h"

namespace hedge::cli {
namespace {

// What stops a command, such as an illegal schema, comes out of the library as an Error.
Command reporting_errors(Command command) {
  command.run = [run = std::move(command.run)](const Arguments& arguments) {
    try {
      return run(arguments);
    } catch (const Error& error) {
      print(standard_error(), error.result().diagnostics);
      return status_of(error.result().verdict);
    }
  };
  return command;
}

Program program() {
  Program table{"hedge", "validate XML, and answer questions about its schemas"};
  for (const auto describe : {validate_command, check_command, empty_command, sample_command,
                              subset_command, equiv_command, diff_command, typecheck_command,
                              xpath_command, holds_command, convert_command, xmllint_command}) {
    table.commands.push_back(reporting_errors(describe()));
  }
  return table;
}

}  // namespace
}  // namespace hedge::cli

int main(int argc, char** argv) {
  return hedge::cli::run_program(hedge::cli::program(), argc, argv);
}
