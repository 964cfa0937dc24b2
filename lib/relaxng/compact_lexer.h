// The tokens of the compact syntax (appendix A.2 of its specification).
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>

#include "base/diagnostic.h"

namespace hedge::relaxng {

enum class TokenKind : std::uint8_t {
  kEnd,
  kKeyword,
  kIdentifier,
  kPrefixedName,
  kNamespaceWildcard,  // `prefix:*`; the text is the prefix.
  kLiteral,            // One segment, without its quotes.
  kDocumentation,
  kSymbol,
};

struct Token {
  TokenKind kind = TokenKind::kEnd;
  std::string text;
  SourcePosition position;

  // Whether this is that keyword or symbol.
  [[nodiscard]] bool is(std::string_view spelling) const {
    return (kind == TokenKind::kKeyword || kind == TokenKind::kSymbol) && text == spelling;
  }
  [[nodiscard]] bool is_identifier_or_keyword() const {
    return kind == TokenKind::kIdentifier || kind == TokenKind::kKeyword;
  }
};

bool is_keyword(std::string_view name);

// A cursor over the tokens of a text. Past the end it stays on a kEnd token.
class TokenStream {
 public:
  // Lines of `text` end in line feeds. Throws SyntaxError, as do the functions that expect.
  TokenStream(std::string_view text, const SourceName& file);

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
  const Token& take();
  bool accept(std::string_view spelling);
  void expect(std::string_view spelling);
  const Token& expect_identifier_or_keyword(std::string_view what);
  // Joins the segments on both sides of each `~`.
  std::string expect_literal();

  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  std::deque<Token> tokens_;
  std::size_t next_ = 0;
};

}  // namespace hedge::relaxng
