#include "common/help.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/unicode.h"
#include "base/wording.h"
#include "common/console.h"

namespace hedge::cli {
namespace {

constexpr std::size_t kPageWidth = 80;
constexpr std::size_t kOptionColumn = 30;
constexpr std::size_t kCommandColumn = 14;

constexpr std::array<std::string_view, 4> kStatuses{
    "yes",
    "no, with the errors or a witness",
    "the question could not be put: bad usage, or an unreadable or illegal input",
    "undecided: a limit was reached, or the input is beyond what can be decided",
};

// `text` filled into lines that start at `column`, the first of them after `lead`.
std::string filled(std::string lead, std::size_t column, std::string_view text) {
  std::string page;
  if (!lead.empty() && lead.size() + 2 > column) page = std::exchange(lead, "") + '\n';
  std::string line = std::move(lead);
  line.resize(column, ' ');
  for (const std::string_view word : split_at_space(text)) {
    if (line.size() > column && line.size() + word.size() >= kPageWidth) {
      page += std::exchange(line, std::string(column, ' ')) + '\n';
    }
    if (line.size() > column) line += ' ';
    line += word;
  }
  return page + line + '\n';
}

std::string sentence(std::string_view phrase) {
  std::string text(phrase);
  if (text.empty()) return text;
  if (text[0] >= 'a' && text[0] <= 'z') text[0] = static_cast<char>(text[0] - 'a' + 'A');
  return text.ends_with('?') ? text : text + '.';
}

std::string synopsis(const Program& program, const Command& command) {
  return std::string(trim_space(
      fmt::format("{} {} [OPTION...] {}", program.name, command.name, command.operands)));
}

std::string spelling(const Option& option) {
  std::string text = option.letter == '\0' ? "" : fmt::format("-{}, ", option.letter);
  text += fmt::format("--{}", option.name);
  return option.value.empty() ? text : fmt::format("{} {}", text, option.value);
}

std::string meaning(const Option& option) {
  std::string text(option.help);
  const std::vector<std::string_view> words = split_at_space(option.choices);
  const std::vector<std::string> choices(words.begin(), words.end());
  if (!choices.empty()) text += fmt::format(" ({})", list_of(choices, "or"));
  return option.repeat == Repeat::kMany ? text + "; repeatable" : text;
}

std::string option_list(const std::vector<Option>& options) {
  std::string text;
  for (const Option& option : options) {
    const std::string margin(option.letter == '\0' ? 6 : 2, ' ');
    text += filled(margin + spelling(option), kOptionColumn, meaning(option));
  }
  return text;
}

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char character : text) {
    switch (character) {
      case '\\': escaped += "\\e"; break;
      case '-': escaped += "\\-"; break;
      case '\'': escaped += "\\(aq"; break;
      default: escaped += character;
    }
  }
  return escaped;
}

std::string roff_options(const std::vector<Option>& options) {
  std::string text;
  for (const Option& option : options) {
    text +=
        fmt::format(".TP\n.B {}\n{}\n", roff(spelling(option)), roff(sentence(meaning(option))));
  }
  return text;
}

}  // namespace

std::string program_help(const Program& program) {
  std::string text = fmt::format("usage: {} COMMAND [OPTION...] [ARGUMENT...]\n\n{}\ncommands:\n",
                                 program.name, filled("", 0, sentence(program.summary)));
  for (const Command& command : program.commands) {
    text += filled(fmt::format("  {}", command.name), kCommandColumn, command.summary);
  }
  text += "\nexit status:\n";
  for (std::size_t status = 0; status < kStatuses.size(); ++status) {
    text += filled(fmt::format("  {}", status), 5, kStatuses[status]);
  }
  return text +
         fmt::format("\nSee also \"{0} COMMAND --help\" and \"{0} --version\".\n", program.name);
}

std::string command_help(const Program& program, const Command& command) {
  std::string text = fmt::format("usage: {}\n\n{}", synopsis(program, command),
                                 filled("", 0, sentence(command.summary)));
  for (const std::string_view paragraph : lines_of(command.description)) {
    text += '\n' + filled("", 0, paragraph);
  }
  text += "\noptions:\n" + option_list(command.options) + option_list(common_options());
  text += "\nlimits, beyond which the answer is \"undecided\":\n" + option_list(limit_options());
  text += "\nexample:\n";
  for (const std::string_view line : lines_of(command.example)) text += fmt::format("  {}\n", line);
  return text;
}

std::string manual_page(const Program& program, std::string_view version) {
  std::string title(program.name);
  std::transform(title.begin(), title.end(), title.begin(), ::toupper);
  std::string page = fmt::format(
      ".TH {0} 1 \"\" \"Hedge {1}\" \"User Commands\"\n.SH NAME\n{2} \\- {3}\n"
      ".SH SYNOPSIS\n.B {2}\nCOMMAND [OPTION...] [ARGUMENT...]\n.br\n.B {2} \\-\\-version\n"
      ".SH COMMANDS\n",
      title, version, program.name, program.summary);
  for (const Command& command : program.commands) {
    page += fmt::format(".SS {}\n{}\n", roff(synopsis(program, command)),
                        roff(sentence(command.summary)));
    for (const std::string_view paragraph : lines_of(command.description)) {
      page += fmt::format(".PP\n{}\n", roff(paragraph));
    }
    page += roff_options(command.options) + ".PP\nExample:\n.RS\n.EX\n";
    for (const std::string_view line : lines_of(command.example)) page += roff(line) + '\n';
    page += ".EE\n.RE\n";
  }
  page += ".SH OPTIONS OF EVERY COMMAND\n" + roff_options(common_options());
  page += ".SH LIMITS\nBeyond a limit the answer is undecided.\n" + roff_options(limit_options());
  page += ".SH EXIT STATUS\n";
  for (std::size_t status = 0; status < kStatuses.size(); ++status) {
    page += fmt::format(".TP\n.B {}\n{}\n", status, roff(sentence(kStatuses[status])));
  }
  return page +
         ".SH ENVIRONMENT\n.TP\n.B XML_CATALOG_FILES\nOASIS XML catalogs, between spaces.\n"
         ".TP\n.B NO_COLOR\nIf it is not empty, there is no colour.\n";
}

}  // namespace hedge::cli
