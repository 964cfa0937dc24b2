#include "base/lexer.h"

#include <fmt/core.h>

#include <charconv>

#include "base/unicode.h"
#include "base/wording.h"

namespace hedge {
namespace {

constexpr std::string_view kEscapeLetters = "\"\\nrt";
constexpr std::string_view kEscapedCharacters = "\"\\\n\r\t";

std::size_t word_length(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('.')) return 0;
  std::size_t length = 0;
  while (length < text.size() && text[length] != ':' && !text.substr(length).starts_with("->")) {
    std::size_t next = length;
    if (!is_name_character(decode_utf8(text, next))) break;
    length = next;
  }
  return length;
}

std::size_t name_length(std::string_view text) {
  std::size_t length = word_length(text);
  while (length > 0 && text.substr(length).starts_with(':')) {
    const std::size_t more = word_length(text.substr(length + 1));
    if (more == 0) break;
    length += 1 + more;
  }
  return length;
}

}  // namespace

Lexer::Lexer(std::string_view text, SourceName file) : Scanner(text, std::move(file)) { skip(); }

bool Lexer::accept_mark(std::string_view mark) {
  if (!accept(mark)) return false;
  skip();
  return true;
}

void Lexer::expect_mark(std::string_view mark) {
  expect(mark);
  skip();
}

void Lexer::expect_end() {
  if (!at_end()) fail_expecting("the end of the text");
}

std::string_view Lexer::peek_word() const { return rest().substr(0, word_length(rest())); }

std::string_view Lexer::peek_name() const { return rest().substr(0, name_length(rest())); }

char Lexer::peek_past_name() const {
  Lexer ahead = *this;
  ahead.accept("\\");
  ahead.accept_mark(ahead.peek_name());
  return ahead.peek();
}

bool Lexer::accept_keyword(std::string_view keyword) {
  return rest().starts_with(keyword) && peek_name() == keyword && accept_mark(keyword);
}

std::string_view Lexer::take_token(std::string_view token, std::string_view what) {
  if (token.empty()) fail_expecting(what);
  expect_mark(token);
  return token;
}

std::string_view Lexer::word(std::string_view what) { return take_token(peek_word(), what); }

std::string_view Lexer::name(std::string_view what) {
  accept("\\");
  return take_token(peek_name(), what);
}

std::string Lexer::name_or_string(std::string_view what) {
  return at_string() ? string() : std::string(name(what));
}

Count Lexer::number() {
  const std::size_t start = offset();
  const std::string_view digits = take_while([](char byte) { return byte >= '0' && byte <= '9'; });
  if (digits.empty()) fail_expecting("a number");
  Count value = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc() ||
      value >= kLargestCount) {
    fail_at(start, "the number is too large");
  }
  skip();
  return value;
}

char32_t Lexer::take_escape() {
  const std::size_t start = offset() - 1;
  if (const std::size_t known = kEscapeLetters.find(peek()); known != std::string_view::npos) {
    take(1);
    return static_cast<char32_t>(kEscapedCharacters[known]);
  }
  if (!accept("u{")) {
    fail_at(start, R"(unknown escape; write \\ for a backslash, or use single quotes)");
  }
  std::uint32_t code = 0;
  const auto [end, error] = std::from_chars(rest().data(), rest().data() + rest().size(), code, 16);
  if (error != std::errc() || !is_xml_character(code)) {
    fail_at(start, "the escape does not give an XML character");
  }
  take(static_cast<std::size_t>(end - rest().data()));
  expect("}");
  return code;
}

std::string Lexer::string() {
  if (!at_string()) fail_expecting("a string in quotes");
  const std::size_t start = offset();
  const std::string_view delimiter = take(1);
  std::string text;
  while (!accept_mark(delimiter)) {
    if (at_end() || peek() == '\n') fail_at(start, "the string is not closed on its line");
    const char32_t character = delimiter == "\"" && accept("\\") ? take_escape() : take_character();
    if (!is_xml_character(character)) fail_at(start, "the string holds a control character");
    append_utf8(text, character);
  }
  return text;
}

void Lexer::expect_header(std::string_view format, Count version) {
  if (!accept_keyword(format)) fail_expecting(quote(fmt::format("{} {}", format, version)));
  const std::size_t start = offset();
  if (const Count found = number(); found != version) {
    fail_at(start, fmt::format("the file is in version {} of the .{} format, and this program "
                               "reads version {}",
                               found, format, version));
  }
}

std::string string_literal(std::string_view text) {
  std::string literal = "\"";
  for (const char byte : text) {
    const std::size_t special = kEscapedCharacters.find(byte);
    if (special != std::string_view::npos) literal += '\\';
    literal += special == std::string_view::npos ? byte : kEscapeLetters[special];
  }
  return literal + '"';
}

std::string name_literal(std::string_view text) {
  return !text.empty() && name_length(text) == text.size() ? std::string(text)
                                                           : string_literal(text);
}

}  // namespace hedge
