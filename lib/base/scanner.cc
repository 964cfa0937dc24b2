#include "base/scanner.h"

#include <fmt/core.h>

#include "base/unicode.h"
#include "base/wording.h"

namespace hedge {

Scanner::Scanner(std::string_view text, SourceName file) : text_(text), file_(std::move(file)) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (text_.starts_with(kByteOrderMark)) text_.remove_prefix(kByteOrderMark.size());
}

std::string_view Scanner::take(std::size_t bytes) {
  const std::string_view taken = text_.substr(offset_, bytes);
  offset_ += taken.size();
  return taken;
}

char32_t Scanner::take_character() {
  if (at_end()) fail_expecting("a character");
  const std::size_t start = offset_;
  const char32_t character = decode_utf8(text_, offset_);
  if (character == kMalformedUtf8) fail_at(start, "the text is not UTF-8; save it as UTF-8");
  return character;
}

void Scanner::expect(std::string_view expected) {
  if (!accept(expected)) fail_expecting(quote(expected));
}

void Scanner::skip_space(std::string_view comment_start) {
  take_while(is_xml_space);
  while (!comment_start.empty() && accept(comment_start)) {
    take_while([](char byte) { return byte != '\n' && byte != '\r'; });
    take_while(is_xml_space);
  }
}

SourcePosition Scanner::position_at(std::size_t offset) const {
  if (offset < counted_.offset) counted_ = {};
  while (counted_.offset < std::min(offset, text_.size())) {
    const char32_t character = decode_utf8(text_, counted_.offset);
    if (character == '\n' || (character == '\r' && text_.substr(counted_.offset, 1) != "\n")) {
      ++counted_.line;
      counted_.column = 1;
    } else {
      ++counted_.column;
    }
  }
  return {file_, counted_.line, counted_.column};
}

void Scanner::fail_at(std::size_t offset, std::string message) const {
  throw SyntaxError(position_at(offset), "syntax", std::move(message));
}

void Scanner::fail_expecting(std::string_view what) const {
  constexpr std::size_t kShownBytes = 20;
  std::size_t shown = 0;
  while (shown < std::min(kShownBytes, rest().size())) decode_utf8(rest(), shown);
  const std::string_view ahead = rest().substr(0, shown);
  const std::string found =
      at_end() ? "the end of the text" : quote(ahead.substr(0, ahead.find_first_of(" \t\r\n", 1)));
  fail(fmt::format("expected {}, found {}", what, found));
}

}  // namespace hedge
