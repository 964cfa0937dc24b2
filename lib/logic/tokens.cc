#include "logic/tokens.h"

#include <algorithm>
#include <array>

#include "base/wording.h"

namespace hedge::logic {
namespace {

using namespace std::string_view_literals;

constexpr std::array kKeywords{
    "all0"sv,   "all1"sv, "all2"sv,     "allpos"sv,  "assert"sv, "const"sv, "defaultwhere1"sv,
    "empty"sv,  "ex0"sv,  "ex1"sv,      "ex2"sv,     "false"sv,  "in"sv,    "defaultwhere2"sv,
    "inter"sv,  "let0"sv, "let1"sv,     "let2"sv,    "macro"sv,  "max"sv,   "min"sv,
    "notin"sv,  "pred"sv, "restrict"sv, "include"sv, "root"sv,   "sub"sv,   "true"sv,
    "union"sv,  "var0"sv, "var1"sv,     "var2"sv,    "where"sv,  "ws1s"sv,  "ws2s"sv,
    "lastpos"sv};

// These speak of MONA's own automata and files, or of its guided tree automata.
constexpr std::array kUnsupported{"const_tree"sv, "execute"sv, "export"sv,         "guide"sv,
                                  "import"sv,     "prefix"sv,  "in_state_space"sv, "sometype"sv,
                                  "succ"sv,       "tree"sv,    "tree_root"sv,      "type"sv,
                                  "universe"sv,   "variant"sv, "verify"sv};

// Longer ones first.
constexpr std::array kLongTokens{"m2l-tree"sv, "m2l-str"sv, "<=>"sv, "..."sv,
                                 "=>"sv,       "<="sv,      ">="sv,  "~="sv};

template <class Words>
bool is_among(std::string_view word, const Words& words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

bool is_word_byte(char byte) {
  return is_digit(byte) || (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
         byte == '_' || byte == '\'' || byte == '@' || byte == '$';
}

bool is_name(std::string_view text) {
  return std::all_of(text.begin(), text.end(), is_word_byte) &&
         !std::all_of(text.begin(), text.end(), is_digit) && !is_among(text, kKeywords) &&
         !is_among(text, kUnsupported);
}

}  // namespace

bool is_plain_name(std::string_view text) {
  return is_name(text) && text != "exfin" && text != "allfin" && text != "last" && text != "pconst";
}

std::string spell_letter(const std::string& name) {
  return is_plain_name(name) ? name : string_literal(name);
}

Tokens::Tokens(std::string_view text, SourceName file) : Lexer(text, std::move(file)) {
  find_next();
}

void Tokens::find_next() {
  for (skip(); rest().starts_with("/*") || peek() == '\f'; skip()) {
    const std::size_t end = peek() == '\f' ? 0 : rest().find("*/", 2);
    if (end == std::string_view::npos) fail("the comment is not closed");
    take(end == 0 ? 1 : end + 2);
  }
  for (const std::string_view token : kLongTokens) {
    if (!rest().starts_with(token)) continue;
    next_ = token;
    return;
  }
  std::size_t length = 0;
  while (is_word_byte(peek(length))) ++length;
  next_ = rest().substr(0, std::max<std::size_t>(length, 1));
}

std::string_view Tokens::advance() {
  const std::string_view token = take(next_.size());
  find_next();
  return token;
}

bool Tokens::accept(std::string_view token) {
  if (next_ != token) return false;
  advance();
  return true;
}

void Tokens::expect(std::string_view token) {
  if (!accept(token)) fail_expecting(quote(token));
}

bool Tokens::at_word() const { return is_word_byte(peek()); }

bool Tokens::at_number() const {
  return at_word() && std::all_of(next_.begin(), next_.end(), is_digit);
}

std::string_view Tokens::name() {
  if (!is_name(next_)) fail_expecting("a name");
  return advance();
}

std::string Tokens::string() {
  std::string text = Lexer::string();
  find_next();
  return text;
}

void Tokens::refuse_unsupported() const {
  if (next_ != "[" && !is_among(next_, kUnsupported)) return;
  const std::string subject = next_ == "[" ? "a list of universes" : "MONA's " + quote(next_);
  throw LimitReached(position(), "unsupported", subject + " is not supported");
}

}  // namespace hedge::logic
