#include "common/completion.h"

#include <fmt/core.h>

namespace hedge::cli {
namespace {

// With no reply, `-o default` completes file names.
constexpr std::string_view kBashScript = R"(_{0}() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} words= options=
  if ((COMP_CWORD == 1)); then
    words="{1}--help --version"
  else
    case ${{COMP_WORDS[1]}} in
{2}    esac
    [[ $current == -* ]] && words=$options
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _{0} {0}
)";

// It works both from $fpath and when it is sourced.
constexpr std::string_view kZshScript = R"(#compdef {0}
_{0}() {{
  local -a subcommands=(
{1}  )
  if ((CURRENT == 2)); then
    _describe command subcommands
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
{2}  esac
}}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _{0} "$@"; else compdef _{0} {0}; fi
)";

// For use in single quotes.
std::string zsh_text(std::string_view text) {
  std::string escaped;
  for (const char character : text) {
    if (character == '[' || character == ']' || character == ':') escaped += '\\';
    escaped += character == '\'' ? std::string("'\\''") : std::string(1, character);
  }
  return escaped;
}

std::string zsh_action(const Option& option) {
  if (!option.choices.empty()) return fmt::format("({})", option.choices);
  if (option.value == "DIR") return "_files -/";
  return option.value == "FILE" || option.value == "SCHEMA" ? "_files" : " ";
}

std::string zsh_specification(const Option& option) {
  std::string rest = fmt::format("[{}]", zsh_text(option.help));
  if (!option.value.empty()) rest += fmt::format(":{}:{}", option.value, zsh_action(option));
  const std::string_view repeat = option.repeat == Repeat::kMany ? "*" : "";
  std::string text = fmt::format("      '{}--{}{}' \\\n", repeat, option.name, rest);
  if (option.letter != '\0')
    text += fmt::format("      '{}-{}{}' \\\n", repeat, option.letter, rest);
  return text;
}

}  // namespace

std::string bash_completion(const Program& program) {
  std::string names;
  std::string cases;
  for (const Command& command : program.commands) {
    names += fmt::format("{} ", command.name);
    cases += fmt::format("      {})\n", command.name);
    std::string options;
    for (const Option& option : all_options(command)) {
      options += fmt::format(" --{}", option.name);
      if (option.choices.empty()) continue;
      cases += fmt::format("        [[ $previous == --{} ]] && words=\"{}\"\n", option.name,
                           option.choices);
    }
    cases += fmt::format("        options=\"{}\" ;;\n", options.substr(1));
  }
  return fmt::format(kBashScript, program.name, names, cases);
}

std::string zsh_completion(const Program& program) {
  std::string names;
  std::string cases;
  for (const Command& command : program.commands) {
    names += fmt::format("    '{}:{}'\n", command.name, zsh_text(command.summary));
    cases += fmt::format("    {}) _arguments \\\n", command.name);
    for (const Option& option : all_options(command)) cases += zsh_specification(option);
    cases += "      '*:file:_files' ;;\n";
  }
  return fmt::format(kZshScript, program.name, names, cases);
}

}  // namespace hedge::cli
