// The tokens of MONA's language: names that may hold `$`, `'` and `@`, and `/* */` comments.
#pragma once

#include <string>
#include <string_view>

#include "base/lexer.h"
#include "logic/formula.h"

namespace hedge::logic {

// Whether `text` can name a variable in every structure.
[[nodiscard]] bool is_plain_name(std::string_view text);

// A letter as a formula writes it, in quotes if need be.
[[nodiscard]] std::string spell_letter(const std::string& name);

class Tokens : private Lexer {
 public:
  Tokens(std::string_view text, SourceName file);

  using Lexer::at_end;
  using Lexer::fail;
  using Lexer::fail_at;
  using Lexer::fail_expecting;
  using Lexer::offset;
  using Lexer::position;
  using Lexer::position_at;

  // The word, number or mark that comes next. For a string it is the opening quote.
  [[nodiscard]] std::string_view next() const { return next_; }
  std::string_view advance();
  bool accept(std::string_view token);
  void expect(std::string_view token);

  [[nodiscard]] bool at_word() const;  // Or at a number.
  [[nodiscard]] bool at_number() const;
  // A word that is neither a number nor a keyword.
  std::string_view name();
  std::string string();

  // Throws LimitReached if the next token begins a part of the language that is not supported.
  void refuse_unsupported() const;

 private:
  void find_next();

  std::string_view next_;
};

}  // namespace hedge::logic
