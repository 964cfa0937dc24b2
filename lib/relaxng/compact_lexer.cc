#include "relaxng/compact_lexer.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "base/scanner.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "relaxng/syntax.h"

namespace hedge::relaxng {
namespace {

// Neither is a character. A line feed that is written as an escape may stand in any literal.
constexpr char32_t kEndOfText = kLastCodePoint + 1;
constexpr char32_t kNewline = kLastCodePoint + 2;

// Escapes such as \x{41} may stand for any character of any token, so they are decoded as the
// lexer moves.
class Lexer {
 public:
  Lexer(std::string_view text, const SourceName& file)
      : scanner_(text, file), text_(scanner_.rest()) {
    advance();
  }

  Token next() {
    const bool documents = skip_separators();
    Token token{.position = scanner_.position_at(at_.start)};
    if (documents) {
      token.kind = TokenKind::kDocumentation;
      skip_line();
    } else if (at_.character == '"' || at_.character == '\'') {
      read_literal(token);
    } else if (accept('\\')) {
      token.kind = TokenKind::kIdentifier;
      token.text = read_ncname();
    } else if (at_name_start()) {
      read_name(token);
    } else if (at_.character != kEndOfText) {
      read_symbol(token);
    }
    return token;
  }

 private:
  struct Cursor {
    char32_t character = kEndOfText;
    std::size_t start = 0;
    std::size_t end = 0;
  };

  void advance() {
    at_.start = at_.end;
    if (at_.start == text_.size()) {
      at_.character = kEndOfText;
      return;
    }
    at_.character = decode_utf8(text_, at_.end);
    if (at_.character == '\n') {
      at_.character = kNewline;
      return;
    }
    if (at_.character == '\\') decode_escape();
    if ((at_.character < ' ' || at_.character > '~') && !is_xml_character(at_.character)) {
      fail(fmt::format("U+{:04X} is not an XML character", std::uint32_t{at_.character}));
    }
  }

  void decode_escape() {
    constexpr int kHexadecimal = 16;
    const std::size_t brace = text_.find_first_not_of('x', at_.end);
    if (brace == at_.end || brace == std::string_view::npos || text_[brace] != '{') return;
    const char* const last = text_.data() + text_.size();
    std::uint32_t code = 0;
    const auto [end, fault] = std::from_chars(text_.data() + brace + 1, last, code, kHexadecimal);
    if (fault != std::errc() || end == last || *end != '}') {
      fail(R"(an escape must have the form \x{N}, with the hexadecimal number of a character)");
    }
    at_.character = code;
    at_.end = static_cast<std::size_t>(end - text_.data()) + 1;
  }

  bool accept(char32_t character) {
    if (at_.character != character) return false;
    advance();
    return true;
  }

  // Moves past `count` times `character`, or not at all.
  bool accept_run(char32_t character, int count) {
    const Cursor before = at_;
    while (count > 0 && accept(character)) --count;
    if (count > 0) at_ = before;
    return count == 0;
  }

  void skip_line() {
    while (at_.character != kNewline && at_.character != '\n' && at_.character != kEndOfText) {
      advance();
    }
  }

  // True if it stops at a `##` comment, which is a token.
  bool skip_separators() {
    while (true) {
      if (accept(' ') || accept(kNewline) || accept('\t') || accept('\n')) continue;
      const Cursor before = at_;
      if (!accept('#')) return false;
      if (at_.character == '#') {
        at_ = before;
        return true;
      }
      skip_line();
    }
  }

  [[nodiscard]] bool at_name_start() const {
    return at_.character != ':' && is_name_start_character(at_.character);
  }

  std::string read_ncname() {
    if (!at_name_start()) fail("expected a name");
    const std::size_t start = at_.start;
    std::string name;
    for (; at_.character != ':' && is_name_character(at_.character); advance()) {
      append_utf8(name, at_.character);
    }
    if (!is_schema_ncname(name)) scanner_.fail_at(start, quote(name) + " is not a valid name");
    return name;
  }

  void read_name(Token& token) {
    token.text = read_ncname();
    if (!accept(':')) {
      token.kind = is_keyword(token.text) ? TokenKind::kKeyword : TokenKind::kIdentifier;
    } else if (accept('*')) {
      token.kind = TokenKind::kNamespaceWildcard;
    } else {
      token.kind = TokenKind::kPrefixedName;
      token.text += ':' + read_ncname();
    }
  }

  void read_literal(Token& token) {
    token.kind = TokenKind::kLiteral;
    const char32_t mark = at_.character;
    const int marks = accept_run(mark, 3) ? 3 : 1;
    if (marks == 1) advance();
    for (; !accept_run(mark, marks); advance()) {
      if (at_.character == kEndOfText || (at_.character == kNewline && marks == 1)) {
        throw SyntaxError(token.position, "syntax",
                          marks == 1 ? "this literal is not closed on its line; one that spans "
                                       "lines needs triple quotes"
                                     : "this literal is not closed");
      }
      append_utf8(token.text, at_.character == kNewline ? U'\n' : at_.character);
    }
  }

  void read_symbol(Token& token) {
    constexpr std::u32string_view kSymbols = U"{}()[],|&?*+-=~";
    token.kind = TokenKind::kSymbol;
    if (accept_run('>', 2)) {
      token.text = ">>";
      return;
    }
    append_utf8(token.text, at_.character);
    if (kSymbols.find(at_.character) == std::u32string_view::npos) {
      fail(fmt::format("unexpected character {}{}", quote(token.text),
                       token.text == "<" ? "; a schema in XML syntax should be named *.rng" : ""));
    }
    advance();
    if ((token.text == "|" || token.text == "&") && accept('=')) token.text += '=';
  }

  [[noreturn]] void fail(std::string message) const {
    scanner_.fail_at(at_.start, std::move(message));
  }

  Scanner scanner_;
  std::string_view text_;
  Cursor at_;
};

std::string describe(const Token& token) {
  switch (token.kind) {
    case TokenKind::kEnd: return "the end of the file";
    case TokenKind::kDocumentation: return "a \"##\" comment, which must precede what it documents";
    case TokenKind::kLiteral: return "the literal " + quote(token.text);
    case TokenKind::kKeyword: return "the keyword " + quote(token.text);
    case TokenKind::kNamespaceWildcard: return quote(token.text + ":*");
    default: return quote(token.text);
  }
}

}  // namespace

bool is_keyword(std::string_view name) {
  static constexpr auto kSorted = std::to_array<std::string_view>(
      {"attribute", "datatypes", "default", "div", "element", "empty", "external", "grammar",
       "include", "inherit", "list", "mixed", "namespace", "notAllowed", "parent", "start",
       "string", "text", "token"});
  return std::binary_search(kSorted.begin(), kSorted.end(), name);
}

TokenStream::TokenStream(std::string_view text, const SourceName& file) {
  Lexer lexer(text, file);
  do {
    tokens_.push_back(lexer.next());
  } while (tokens_.back().kind != TokenKind::kEnd);
}

const Token& TokenStream::peek(std::size_t ahead) const {
  return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
}

const Token& TokenStream::take() {
  const Token& token = peek();
  ++next_;
  return token;
}

bool TokenStream::accept(std::string_view spelling) {
  if (!peek().is(spelling)) return false;
  take();
  return true;
}

void TokenStream::expect(std::string_view spelling) {
  if (!accept(spelling)) fail_expecting(quote(spelling));
}

const Token& TokenStream::expect_identifier_or_keyword(std::string_view what) {
  if (!peek().is_identifier_or_keyword()) fail_expecting(what);
  return take();
}

std::string TokenStream::expect_literal() {
  std::string text;
  do {
    if (peek().kind != TokenKind::kLiteral) fail_expecting("a literal in quotes");
    text += take().text;
  } while (accept("~"));
  return text;
}

void TokenStream::fail_expecting(std::string_view what) const {
  throw SyntaxError(peek().position, "syntax",
                    fmt::format("expected {}, found {}", what, describe(peek())));
}

}  // namespace hedge::relaxng
