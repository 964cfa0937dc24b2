#include "common/command.h"

#include <boost/program_options/errors.hpp>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::cli {
namespace {

namespace po = boost::program_options;

po::options_description describe(const std::vector<Option>& options) {
  po::options_description description;
  for (const Option& option : options) {
    std::string names(option.name);
    if (option.letter != '\0') names += {',', option.letter};
    description.add_options()(names.c_str(), new po::untyped_value(option.value.empty()));
  }
  return description;
}

std::vector<po::option> split_words(const std::vector<Option>& options, Dashes dashes,
                                    const std::vector<std::string>& words) {
  // An abbreviation that works today would break with the next new option.
  int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
  if (dashes == Dashes::kOneOrTwo) style |= po::command_line_style::allow_long_disguise;
  const po::options_description description = describe(options);
  try {
    return po::command_line_parser(words).options(description).style(style).run().options;
  } catch (const po::unknown_option& error) {
    std::vector<std::string> known;
    known.reserve(options.size());
    for (const Option& option : options) known.push_back(fmt::format("--{}", option.name));
    std::string typed = error.get_option_name();
    typed = typed.substr(0, typed.find('='));
    const auto longer = std::find_if(known.begin(), known.end(),
                                     [&](const auto& name) { return name.starts_with(typed); });
    const std::string advice = longer != known.end() ? "; did you mean " + quote(*longer) + "?"
                                                     : did_you_mean(typed, known);
    throw UsageError(fmt::format("unknown option {}{}", quote(typed), advice));
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }
}

void check_use(const Option& option, const Arguments& arguments) {
  const std::vector<std::string> values = arguments.values(option.name);
  if (values.size() > 1 && option.repeat == Repeat::kOnce && !option.value.empty()) {
    throw UsageError(fmt::format("--{} may be given only once", option.name));
  }
  if (option.choices.empty()) return;
  const std::vector<std::string_view> words = split_at_space(option.choices);
  const std::vector<std::string> choices(words.begin(), words.end());
  for (const std::string& value : values) {
    if (std::find(choices.begin(), choices.end(), value) != choices.end()) continue;
    throw UsageError(fmt::format("--{} takes {}, not {}{}", option.name, list_of(choices, "or"),
                                 quote(value), did_you_mean(value, choices)));
  }
}

void check_operands(const Command& command, const std::vector<std::string>& operands) {
  const std::vector<std::string_view> names = split_at_space(command.operands);
  if (operands.size() < names.size() && !names[operands.size()].starts_with('[')) {
    const std::string_view name = names[operands.size()];
    throw UsageError(fmt::format("{} is missing", name.substr(0, name.find("..."))));
  }
  if (operands.size() > names.size() && command.operands.find("...") == std::string_view::npos) {
    throw UsageError(fmt::format("unexpected argument {}", quote(operands[names.size()])));
  }
}

}  // namespace

std::optional<std::string> Arguments::value(std::string_view option) const {
  for (const auto& [name, value] : settings_) {
    if (name == option) return value;
  }
  return std::nullopt;
}

std::vector<std::string> Arguments::values(std::string_view option) const {
  std::vector<std::string> found;
  for (const auto& [name, value] : settings_) {
    if (name == option) found.push_back(value);
  }
  return found;
}

std::string Arguments::required(std::string_view option) const {
  if (const std::optional<std::string> found = value(option)) return *found;
  throw UsageError(fmt::format("--{} is missing", option));
}

std::optional<std::uint64_t> Arguments::number(std::string_view option, std::uint64_t least) const {
  const std::optional<std::string> text = value(option);
  if (!text) return std::nullopt;
  std::uint64_t parsed = 0;
  const char* const end = text->data() + text->size();
  const auto [stop, error] = std::from_chars(text->data(), end, parsed);
  if (error != std::errc() || stop != end || parsed < least) {
    throw UsageError(
        fmt::format("--{} takes a whole number from {} up, not {}", option, least, quote(*text)));
  }
  return parsed;
}

const std::vector<Option>& common_options() {
  static const std::vector<Option> options{
      {"quiet", "", "answer by exit status alone, unless there is no answer", 'q'},
      {.name = "color",
       .value = "WHEN",
       .help = "use colour and show source lines; by default only on a terminal",
       .choices = "auto always never"},
      {"help", "", "describe the command", 'h'},
  };
  return options;
}

const std::vector<Option>& limit_options() {
  static const std::vector<Option> options{
      {"max-seconds", "N", "time for one question or document"},
      {"max-memory", "MB", "growth of resident memory"},
      {"max-states", "N", "automaton states built for one question"},
      {"max-depth", "N", "nested elements in a document"},
      {"max-nesting", "N", "nested constructs in a schema or expression"},
      {"max-entity-expansion", "MB", "text that entity references add to a document"},
      {"max-schema-size", "MB", "size of all the files of one schema"},
      {"max-witness-size", "N", "nodes in a witness or sample"},
  };
  return options;
}

std::vector<Option> all_options(const Command& command) {
  std::vector<Option> options = command.options;
  options.insert(options.end(), common_options().begin(), common_options().end());
  options.insert(options.end(), limit_options().begin(), limit_options().end());
  return options;
}

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  const std::vector<Option> options = all_options(command);
  std::vector<Arguments::Setting> settings;
  std::vector<std::string> operands;
  // Boost's parser is quadratic in the number of words, and a shell pattern can give very many.
  auto tail = std::find_if(words.rbegin(), words.rend(), [](const std::string& word) {
                return word.size() > 1 && word[0] == '-';
              }).base();
  if (tail != words.end()) ++tail;
  for (const po::option& item : split_words(options, command.dashes, {words.begin(), tail})) {
    const std::string value = item.value.empty() ? "" : item.value.front();
    if (item.string_key.empty()) {
      operands.push_back(value);
    } else {
      settings.emplace_back(item.string_key, value);
    }
  }
  operands.insert(operands.end(), tail, words.end());
  Arguments arguments(std::move(settings), std::move(operands));
  if (arguments.has("help")) return arguments;
  for (const Option& option : options) check_use(option, arguments);
  check_operands(command, arguments.operands());
  return arguments;
}

}  // namespace hedge::cli
