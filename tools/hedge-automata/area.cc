#include "hedge-automata/area.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <memory>

#include "base/sorted_set.h"
#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::automata {
namespace {

using Operations = std::vector<Operation>;

constexpr cli::Option kFromOption{"from", "FORMAT",
                                  "the format of a file whose name and opening do not tell it"};

// The distinct formats that `formats_of` lists for the operations, each after `prefix`.
template <class FormatsOf>
std::string all_formats(const Operations& operations, std::string_view prefix,
                        FormatsOf formats_of) {
  SortedSet<std::string> formats;
  for (const Operation& operation : operations) {
    for (const std::string_view format : split_at_space(formats_of(operation))) {
      formats.insert(fmt::format("{}{}", prefix, format));
    }
  }
  return list_of(formats.values(), "or", formats.size());
}

// Narrows the candidates by one file at a time, so that a mistake is blamed on the right one.
Operation choose(Operations candidates, const Job& job) {
  for (std::size_t operand = 0; operand < job.files().size(); ++operand) {
    const InputFile& file = job.files()[operand];
    const auto wanted = [operand](const Operation& one) { return one.files[operand]; };
    const std::string expected = all_formats(candidates, ".", wanted);
    std::erase_if(candidates,
                  [&](const Operation& one) { return !is_among(file.format, wanted(one)); });
    if (candidates.empty()) {
      throw AccessError(
          {file.name}, "wrong-format",
          fmt::format("the command takes a {} file here, not a .{} file", expected, file.format));
    }
  }
  const std::optional<std::string> format = job.arguments().value("to");
  for (const Operation& candidate : candidates) {
    if (!format || is_among(*format, candidate.results)) return candidate;
  }
  throw cli::UsageError(
      fmt::format("for these files --to takes {}, not {}",
                  all_formats(candidates, "", [](const Operation& one) { return one.results; }),
                  quote(*format)));
}

// The table of commands holds only views, so joined texts live until the program ends.
std::string_view joined(std::string_view first, char separator, std::string_view second) {
  static std::deque<std::string> texts;
  if (first.empty() || second.empty()) return first.empty() ? second : first;
  return texts.emplace_back(fmt::format("{}{}{}", first, separator, second));
}

void extend(cli::Command& command, const Supplement& supplement) {
  command.description = joined(command.description, '\n', supplement.description);
  for (const cli::Option& option : supplement.options) {
    const auto known = std::ranges::find(command.options, option.name, &cli::Option::name);
    if (known == command.options.end()) {
      command.options.push_back(option);
    } else {
      known->choices = joined(known->choices, ' ', option.choices);
    }
  }
}

}  // namespace

cli::Program make_program(std::vector<Area> areas) {
  cli::Program program{
      "hedge-automata", "decide and construct with automata, logic, arithmetic and games", {}};
  const auto formats = std::make_shared<std::vector<FileFormat>>();
  Operations operations;
  std::vector<Supplement> supplements;
  for (Area& area : areas) {
    formats->insert(formats->end(), area.formats.begin(), area.formats.end());
    operations.insert(operations.end(), area.operations.begin(), area.operations.end());
    supplements.insert(supplements.end(), area.supplements.begin(), area.supplements.end());
    for (cli::Command& command : area.commands) program.commands.push_back(std::move(command));
  }
  for (cli::Command& command : program.commands) {
    Operations own;
    for (const Operation& operation : operations) {
      if (operation.command == command.name) own.push_back(operation);
    }
    if (own.empty()) continue;
    for (const Supplement& supplement : supplements) {
      if (supplement.command == command.name) extend(command, supplement);
    }
    command.options.push_back(kFromOption);
    command.run = [formats, own](const cli::Arguments& arguments) {
      Job job(arguments, *formats);
      job.read_operands(own.front().files.size());
      return choose(own, job).run(job);
    };
  }
  return program;
}

}  // namespace hedge::automata
