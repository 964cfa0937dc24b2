#include "common/console.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <mutex>

#include "base/unicode.h"

namespace hedge::cli {
namespace {

constexpr std::size_t kBufferBytes = 1U << 16U;
// In the order of `Ink`.
constexpr std::array<std::string_view, 6> kInkCodes{"1", "2", "1;31", "1;32", "1;33", "1;36"};

std::mutex terminal_mutex;
bool has_status_line = false;

// The error number, or 0.
int write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

std::string_view environment(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

Ink ink_of(std::string_view severity) {
  if (severity == "note") return Ink::kCyan;
  return severity == "warning" ? Ink::kYellow : Ink::kRed;
}

}  // namespace

Console::Console(int descriptor)
    : descriptor_(descriptor), is_terminal_(::isatty(descriptor) != 0) {
  if (!is_terminal_) return;
  const bool has_color = environment("NO_COLOR").empty() && environment("TERM") != "dumb";
  style_ = has_color ? Style::kColor : Style::kExcerpts;
}

void Console::write(std::string_view text) {
  if (is_muted_) return;
  const bool is_error = descriptor_ == STDERR_FILENO;
  if (is_error) {
    // Keeps the order where both go to one file.
    try {
      standard_output().flush();
    } catch (const OutputError&) {
      // The text is still in the buffer, so the next flush reports this.
    }
  }
  buffer_ += text;
  if (is_error || is_terminal_ || buffer_.size() >= kBufferBytes) flush();
}

void Console::write_document(std::string_view text) {
  for (const std::string_view line : lines_of(text)) {
    write((is_terminal_ ? printable(line) : std::string(line)) + '\n');
  }
}

void Console::flush() {
  if (buffer_.empty()) return;
  const std::lock_guard lock(terminal_mutex);
  if (has_status_line) write_all(STDERR_FILENO, "\x1b[K");
  has_status_line = false;
  const int error = write_all(descriptor_, buffer_);
  if (error != 0 && descriptor_ != STDERR_FILENO) throw OutputError(error);
  buffer_.clear();
}

void Console::write_message(const Message& message) {
  if (is_muted_) return;
  std::string place(message.file);
  if (message.line != 0) place += fmt::format(":{}", message.line);
  if (message.line != 0 && message.column != 0) place += fmt::format(":{}", message.column);
  const Ink ink = ink_of(message.severity);
  std::string text = place.empty() ? "" : paint(Ink::kBold, place + ":") + " ";
  text += paint(ink, fmt::format("{}:", message.severity)) + " " + printable(message.text);
  if (!message.path.empty()) text += " " + paint(Ink::kFaint, fmt::format("(at {})", message.path));
  text += '\n';
  if (style_ != Style::kPlain) {
    if (const auto excerpt = excerpts_.read(message.file, message.line, message.column)) {
      text += fmt::format("{:5} | {}\n", message.line, excerpt->text);
      if (message.column != 0) {
        const std::size_t margin = fmt::formatted_size("{:5}", message.line);
        text += fmt::format("{:{}} | {}{}\n", "", margin, std::string(excerpt->caret_offset, ' '),
                            paint(ink, "^"));
      }
    }
  }
  write(text);
}

std::string Console::paint(Ink ink, std::string_view text) const {
  if (style_ != Style::kColor) return printable(text);
  return fmt::format("\x1b[{}m{}\x1b[0m", kInkCodes[static_cast<std::size_t>(ink)],
                     printable(text));
}

Console& standard_output() {
  static Console console(STDOUT_FILENO);
  return console;
}

Console& standard_error() {
  static Console console(STDERR_FILENO);
  return console;
}

void show_status_line(std::string_view text) {
  const std::lock_guard lock(terminal_mutex);
  // The cursor goes back to the start, so that whatever comes next covers the line.
  if (has_status_line || !text.empty()) write_all(STDERR_FILENO, fmt::format("{}\x1b[K\r", text));
  has_status_line = !text.empty();
}

std::string printable(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t character = decode_utf8(text, offset);
    if (character == kMalformedUtf8) {
      result += fmt::format("\\x{:02X}", static_cast<unsigned char>(text[offset - 1]));
    } else if (character < ' ' || (character >= 0x7F && character < 0xA0)) {
      result += fmt::format("\\x{:02X}", static_cast<unsigned>(character));
    } else {
      append_utf8(result, character);
    }
  }
  return result;
}

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(text.size(), lines.back().size() + 1));
  }
  return lines;
}

void leave_signals_to_other_threads() {
  sigset_t signals;
  ::sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) ::sigaddset(&signals, signal);
  ::pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

}  // namespace hedge::cli
