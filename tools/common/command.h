// A program is a table of commands. Parsing, --help, the manual page and the shell completions are
// all made from that table, so they cannot disagree.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace hedge::cli {

// The exit statuses. `hedge xmllint` alone has others.
enum class Status : std::uint8_t { kYes = 0, kNo = 1, kError = 2, kUndecided = 3 };

enum class Repeat : std::uint8_t { kOnce, kMany };

struct Option {
  std::string_view name;   // Without the dashes.
  std::string_view value;  // Such as "N"; "FILE" and "DIR" are completed. Empty for a flag.
  std::string_view help;   // Starts in lower case and has no full stop.
  char letter = '\0';
  Repeat repeat = Repeat::kOnce;
  std::string_view choices;  // The allowed values, between spaces; empty for any.
};

// A mistake on the command line.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Arguments {
 public:
  using Setting = std::pair<std::string, std::string>;

  Arguments(std::vector<Setting> settings, std::vector<std::string> operands)
      : settings_(std::move(settings)), operands_(std::move(operands)) {}

  [[nodiscard]] bool has(std::string_view option) const { return value(option).has_value(); }
  [[nodiscard]] std::optional<std::string> value(std::string_view option) const;
  [[nodiscard]] std::vector<std::string> values(std::string_view option) const;
  // These throw UsageError if the option is missing, or not a number of at least `least`.
  [[nodiscard]] std::string required(std::string_view option) const;
  [[nodiscard]] std::optional<std::uint64_t> number(std::string_view option,
                                                    std::uint64_t least = 0) const;

  [[nodiscard]] const std::vector<std::string>& operands() const { return operands_; }

 private:
  std::vector<Setting> settings_;
  std::vector<std::string> operands_;
};

enum class Dashes : std::uint8_t { kTwo, kOneOrTwo };

struct Command {
  std::string_view name;
  // Such as "OLD NEW", "SCHEMA..." or "[DOC...]". This also says how many there may be.
  std::string_view operands;
  std::string_view summary;      // One line; starts in lower case and has no full stop.
  std::string_view description;  // Sentences; a line feed starts a paragraph.
  std::string_view example;      // Command lines.
  std::vector<Option> options;   // Besides common_options().
  std::function<Status(const Arguments&)> run;
  Dashes dashes = Dashes::kTwo;  // Before a long option.
  Status on_usage_error = Status::kError;
};

struct Program {
  std::string_view name;
  std::string_view summary;
  std::vector<Command> commands;
};

// What every command takes: --help, --quiet and --color, and the limits.
const std::vector<Option>& common_options();
const std::vector<Option>& limit_options();
std::vector<Option> all_options(const Command& command);

// `words` come after the command's name. Throws UsageError.
Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);

// Applies the --max-* options to the Limits of either base/budget.h or <hedge/hedge.h>.
template <class AnyLimits>
AnyLimits read_limits(const Arguments& arguments, AnyLimits limits = {}) {
  const auto read = [&](std::string_view option, std::uint64_t& limit) {
    limit = arguments.number(option).value_or(limit);
  };
  read("max-seconds", limits.seconds);
  read("max-memory", limits.memory_mb);
  read("max-states", limits.states);
  read("max-depth", limits.depth);
  read("max-nesting", limits.nesting);
  read("max-entity-expansion", limits.entity_expansion_mb);
  read("max-schema-size", limits.schema_size_mb);
  read("max-witness-size", limits.witness_nodes);
  return limits;
}

}  // namespace hedge::cli
