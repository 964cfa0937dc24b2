// The tokens that our own text formats share: names, numbers, strings and marks, with white space
// and `#` comments between them. After each method the cursor is at the start of a token.
#pragma once

#include <string>
#include <string_view>

#include "base/count.h"
#include "base/scanner.h"

namespace hedge {

class Lexer : public Scanner {
 public:
  Lexer(std::string_view text, SourceName file);

  // To call after moving the cursor with the methods of Scanner.
  void skip() { skip_space("#"); }

  bool accept_mark(std::string_view mark);
  void expect_mark(std::string_view mark);
  void expect_end();

  // A word is made of XML name characters other than the colon, and does not start with `-` or `.`.
  // A name is words joined by colons. Both are empty if there is none.
  [[nodiscard]] std::string_view peek_word() const;
  [[nodiscard]] std::string_view peek_name() const;
  // The first byte of the token after the name that comes next, if one does.
  [[nodiscard]] char peek_past_name() const;
  bool accept_keyword(std::string_view keyword);

  // These fail with "expected `what`". A backslash before a name only hides it from accept_keyword.
  std::string_view word(std::string_view what);
  std::string_view name(std::string_view what);
  std::string name_or_string(std::string_view what);
  Count number();

  [[nodiscard]] bool at_string() const { return peek() == '"' || peek() == '\''; }
  // In double quotes with escapes, or in single quotes without.
  std::string string();

  // Reads the `format 1` that a versioned file begins with.
  void expect_header(std::string_view format, Count version);

 private:
  std::string_view take_token(std::string_view token, std::string_view what);
  char32_t take_escape();
};

// What Lexer::string reads as `text`.
std::string string_literal(std::string_view text);
// What Lexer::name_or_string reads as `text`.
std::string name_literal(std::string_view text);

}  // namespace hedge
