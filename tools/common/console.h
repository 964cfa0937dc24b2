// Standard output and standard error, and messages in the form that editors and CI systems parse.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "common/excerpt.h"

namespace hedge::cli {

enum class Style : std::uint8_t {
  kPlain,
  kExcerpts,  // A message is followed by its source line and a caret.
  kColor,     // That, in colour.
};

enum class Ink : std::uint8_t { kBold, kFaint, kRed, kGreen, kYellow, kCyan };

// `file:line:column: severity: text (at path)`. Empty and zero parts are left out.
struct Message {
  std::string_view file;
  std::uint64_t line = 0;
  std::uint64_t column = 0;
  std::string_view severity;
  std::string_view text;
  std::string_view path;
};

// Standard output cannot be written: the disk is full, or the pipe is closed.
class OutputError : public std::system_error {
 public:
  explicit OutputError(int error)
      : std::system_error(error, std::generic_category(), "cannot write the output") {}
};

// One thread at a time may use the consoles. Standard output is buffered unless it is a terminal,
// and throws OutputError; what cannot be written to standard error is dropped.
class Console {
 public:
  explicit Console(int descriptor);

  [[nodiscard]] bool is_terminal() const { return is_terminal_; }
  void set_style(Style style) { style_ = style; }
  // Drops all further output.
  void mute() { is_muted_ = true; }

  void write(std::string_view text);
  // Ends with a line feed. On a terminal, control characters are shown as escapes.
  void write_document(std::string_view text);
  void write_message(const Message& message);
  void flush();

  // `text`, made printable, and in `ink` if this console has colour.
  [[nodiscard]] std::string paint(Ink ink, std::string_view text) const;

 private:
  int descriptor_;
  bool is_terminal_;
  bool is_muted_ = false;
  Style style_ = Style::kPlain;
  std::string buffer_;
  ExcerptReader excerpts_;
};

Console& standard_output();
Console& standard_error();

// Shows `text` on the terminal at standard error until the next output or call. Any thread may call
// this.
void show_status_line(std::string_view text);

// `text` on one line, with escapes for control characters and for bytes that are not UTF-8, so that
// what comes from a file cannot steer the terminal or pass for another message.
std::string printable(std::string_view text);

// Without their line feeds.
std::vector<std::string_view> lines_of(std::string_view text);

// For a thread that only waits or draws. Ctrl-C then goes to the one that does the work, which
// holds it back while a file is half written.
void leave_signals_to_other_threads();

}  // namespace hedge::cli
