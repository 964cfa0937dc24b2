#include "printing.h"

#include <fmt/core.h>

#include <array>

#include "base/files.h"
#include "base/unicode.h"

namespace hedge::cli {
namespace {

std::string percent_escaped(std::string_view text, std::string_view special) {
  std::string escaped;
  for (const char byte : printable(text)) {
    const bool is_special = special.find(byte) != std::string_view::npos;
    escaped += is_special ? fmt::format("%{:02X}", static_cast<int>(byte)) : std::string(1, byte);
  }
  return escaped;
}

}  // namespace

std::string_view name_of(Verdict verdict) {
  constexpr std::array<std::string_view, 4> kNames{"yes", "no", "error", "undecided"};
  return kNames[static_cast<std::size_t>(verdict)];
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

void print(Console& console, const Diagnostic& diagnostic) {
  const Location& location = diagnostic.location;
  console.write_message({location.file.empty() ? std::string_view("hedge") : location.file,
                         location.line, location.column, to_string(diagnostic.severity),
                         diagnostic.message, diagnostic.path});
}

void print(Console& console, const std::vector<Diagnostic>& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) print(console, diagnostic);
}

void print_verdict(Verdict verdict, std::string_view sentence) {
  constexpr std::array kInks{Ink::kGreen, Ink::kRed, Ink::kRed, Ink::kYellow};
  Console& out = standard_output();
  const Ink ink = kInks[static_cast<std::size_t>(verdict)];
  out.write(fmt::format("{} {}\n", out.paint(ink, fmt::format("{}:", name_of(verdict))),
                        printable(sentence)));
}

void print_unrefuted(const Result& result, const std::string& claim) {
  if (result.verdict != Verdict::kError) {
    print_verdict(result.verdict, result ? claim : "it is not settled whether " + claim);
  }
  print(standard_error(), result.diagnostics);
}

std::string message_with_path(const Diagnostic& diagnostic) {
  if (diagnostic.path.empty()) return diagnostic.message;
  return fmt::format("{} (at {})", diagnostic.message, diagnostic.path);
}

std::string github_annotation(const Diagnostic& diagnostic) {
  const Location& location = diagnostic.location;
  std::string properties;
  if (!location.file.empty()) properties += "file=" + percent_escaped(location.file, "%:,") + ",";
  if (location.line != 0) properties += fmt::format("line={},", location.line);
  if (location.column != 0) properties += fmt::format("col={},", location.column);
  return fmt::format(
      "::{} {}title={}::{}\n",
      diagnostic.severity == Severity::kNote ? "notice" : to_string(diagnostic.severity),
      properties, percent_escaped(diagnostic.rule, "%:,"),
      percent_escaped(message_with_path(diagnostic), "%"));
}

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t character = decode_utf8(text, offset);
    switch (character) {
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '&': escaped += "&amp;"; break;
      case '"': escaped += "&quot;"; break;
      default: append_utf8(escaped, is_xml_character(character) ? character : U'\uFFFD');
    }
  }
  return escaped;
}

std::string shell_word(std::string_view text) {
  std::string quoted = "'";
  for (const char byte : text) quoted += byte == '\'' ? std::string("'\\''") : std::string(1, byte);
  return quoted + "'";
}

void deliver_witness(const Arguments& arguments, std::string_view document) {
  const std::string file = arguments.value("witness").value_or("-");
  if (file == "-") {
    standard_output().write_document(document);
  } else {
    standard_output().flush();
    write_file_atomically(file, document);
  }
}

}  // namespace hedge::cli
