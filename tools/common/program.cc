#include "common/program.h"

#include <fmt/core.h>
#include <pthread.h>
#include <sys/resource.h>

#include <algorithm>
#include <csignal>
#include <exception>
#include <new>
#include <system_error>
#include <thread>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "base/wording.h"
#include "common/completion.h"
#include "common/console.h"
#include "common/heap.h"
#include "common/help.h"

namespace hedge::cli {
namespace {

constexpr Count kStackBytesPerNesting = 8 << 10;

const Command& find_command(const Program& program, std::string_view name) {
  std::vector<std::string> names;
  for (const Command& command : program.commands) {
    if (command.name == name) return command;
    names.emplace_back(command.name);
  }
  throw UsageError(fmt::format("unknown command {}{}", quote(name), did_you_mean(name, names)));
}

Status show(std::string_view text) {
  standard_output().write(text);
  return Status::kYes;
}

void add_builtin_commands(Program& program) {
  static const std::string help_example = fmt::format("{} help completion", program.name);
  static const std::string manual_example = fmt::format("{} manual | man -l -", program.name);
  static const std::string shell_example =
      fmt::format("source <({} completion bash)", program.name);
  const auto help = [&program](const Arguments& arguments) {
    if (arguments.operands().empty()) return show(program_help(program));
    return show(command_help(program, find_command(program, arguments.operands()[0])));
  };
  const auto manual = [&program](const Arguments&) {
    return show(manual_page(program, HEDGE_VERSION));
  };
  const auto completion = [&program](const Arguments& arguments) {
    const std::string& shell = arguments.operands()[0];
    if (shell == "bash") return show(bash_completion(program));
    if (shell == "zsh") return show(zsh_completion(program));
    throw UsageError(fmt::format("SHELL is bash or zsh, not {}", quote(shell)));
  };
  program.commands.push_back(
      {"help", "[COMMAND]", "describe a command", "", help_example, {}, help});
  program.commands.push_back(
      {"manual", "", "print the manual page", "", manual_example, {}, manual});
  program.commands.push_back({"completion",
                              "SHELL",
                              "print the completion script for bash or zsh",
                              "",
                              shell_example,
                              {},
                              completion});
}

// Recursion is bounded by Limits::nesting, so a higher limit needs a larger stack, in every thread.
Status run_with_enough_stack(const Command& command, const Arguments& arguments) {
  const Count needed =
      multiply_counts(read_limits<Limits>(arguments).nesting, kStackBytesPerNesting);
  rlimit stack{};
  if (::getrlimit(RLIMIT_STACK, &stack) == 0 && stack.rlim_cur != RLIM_INFINITY &&
      needed <= stack.rlim_cur) {
    return command.run(arguments);
  }
  pthread_attr_t attributes;
  ::pthread_attr_init(&attributes);
  ::pthread_attr_setstacksize(&attributes, std::clamp<Count>(needed, 8U << 20U, Count{1} << 46U));
  ::pthread_setattr_default_np(&attributes);
  ::pthread_attr_destroy(&attributes);

  Status status = Status::kError;
  std::exception_ptr thrown;
  std::thread worker;
  try {
    worker = std::thread([&] {
      try {
        status = command.run(arguments);
      } catch (...) {
        thrown = std::current_exception();
      }
    });
  } catch (const std::system_error&) {
    throw LimitReached(
        {}, "max-nesting",
        fmt::format("there is no room for a stack of {} MB; lower --max-nesting", needed >> 20U));
  }
  leave_signals_to_other_threads();
  worker.join();
  if (thrown) std::rethrow_exception(thrown);
  return status;
}

// `chosen` is set as soon as the command is known.
Status dispatch(const Program& program, const std::vector<std::string>& words,
                const Command*& chosen) {
  if (words.empty()) {
    standard_error().write(program_help(program));
    return Status::kError;
  }
  const std::string& first = words.front();
  if (first == "--version" || first == "-V") {
    return show(fmt::format("{} {}\n", program.name, HEDGE_VERSION));
  }
  if (first == "--help" || first == "-h") return show(program_help(program));
  if (first.starts_with('-')) {
    const std::vector<std::string> known{"--help", "--version"};
    throw UsageError(
        fmt::format("expected a command before {}{}", quote(first), did_you_mean(first, known)));
  }
  const Command& command = find_command(program, first);
  chosen = &command;
  const Arguments arguments = parse_arguments(command, {words.begin() + 1, words.end()});
  if (arguments.has("help")) return show(command_help(program, command));
  if (const std::optional<std::string> when = arguments.value("color"); when && when != "auto") {
    const Style style = when == "always" ? Style::kColor : Style::kPlain;
    standard_output().set_style(style);
    standard_error().set_style(style);
  }
  if (arguments.has("quiet")) standard_output().mute();
  return run_with_enough_stack(command, arguments);
}

Status fail(const Program& program, const Failure& failure, Status status) {
  const Diagnostic& diagnostic = failure.diagnostic();
  const SourcePosition& position = diagnostic.position;
  const bool is_placed = !position.file.text().empty();
  standard_error().write_message({is_placed ? position.file.text() : program.name, position.line,
                                  position.column, "error", diagnostic.message, diagnostic.path});
  return status;
}

Status fail(const Program& program, std::string_view message, Status status) {
  standard_error().write_message({.file = program.name, .severity = "error", .text = message});
  return status;
}

Status answer(Program& program, int argc, char** argv) {
  const Command* chosen = nullptr;
  try {
    add_builtin_commands(program);
    const Status status = dispatch(program, {argv + 1, argv + argc}, chosen);
    standard_output().flush();
    return status;
  } catch (const UsageError& error) {
    fail(program, error.what(), Status::kError);
    const std::string topic = chosen == nullptr ? "" : fmt::format(" {}", chosen->name);
    standard_error().write(
        fmt::format("Run \"{}{} --help\" for the usage.\n", program.name, topic));
    return chosen == nullptr ? Status::kError : chosen->on_usage_error;
  } catch (const OutputError& error) {
    // Whoever closed the pipe has seen enough.
    if (error.code() == std::errc::broken_pipe) return Status::kError;
    return fail(program, error.what(), Status::kError);
  } catch (const LimitReached& failure) {
    return fail(program, failure, Status::kUndecided);
  } catch (const Failure& failure) {
    return fail(program, failure, Status::kError);
  } catch (const std::bad_alloc&) {
    return fail(program, "out of memory; allow the process more (ulimit -v)", Status::kUndecided);
  } catch (const std::exception& error) {
    return fail(program, fmt::format("internal error: {}", error.what()), Status::kUndecided);
  }
}

}  // namespace

int run_program(Program program, int argc, char** argv) {
  // Beyond `ulimit -f` a write then fails like one to a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  start_heap_on_huge_pages();
  return static_cast<int>(answer(program, argc, argv));
}

}  // namespace hedge::cli
