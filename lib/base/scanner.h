// The base of the lexers for text formats: a cursor that knows its line and column.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "base/diagnostic.h"

namespace hedge {

class Scanner {
 public:
  // `text` is UTF-8 and must outlive the scanner. A byte-order mark is skipped.
  Scanner(std::string_view text, SourceName file);

  [[nodiscard]] bool at_end() const { return offset_ >= text_.size(); }
  // The byte `ahead` places on, or NUL past the end.
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return offset_ + ahead < text_.size() ? text_[offset_ + ahead] : '\0';
  }
  [[nodiscard]] std::string_view rest() const { return text_.substr(offset_); }
  [[nodiscard]] std::size_t offset() const { return offset_; }

  std::string_view take(std::size_t bytes);
  // Fails on malformed UTF-8 and at the end.
  char32_t take_character();

  template <class Predicate>
  std::string_view take_while(Predicate wanted) {
    const std::size_t start = offset_;
    while (offset_ < text_.size() && wanted(text_[offset_])) ++offset_;
    return text_.substr(start, offset_ - start);
  }

  // Moves past `expected` if the text goes on with it.
  bool accept(std::string_view expected) {
    if (!rest().starts_with(expected)) return false;
    offset_ += expected.size();
    return true;
  }
  void expect(std::string_view expected);

  // Skips white space, and comments from `comment_start` (if given) to the end of their line.
  void skip_space(std::string_view comment_start = {});

  // Lines are counted on demand, from the place last asked for.
  [[nodiscard]] SourcePosition position() const { return position_at(offset_); }
  [[nodiscard]] SourcePosition position_at(std::size_t offset) const;

  // These throw SyntaxError.
  [[noreturn]] void fail(std::string message) const { fail_at(offset_, std::move(message)); }
  [[noreturn]] void fail_at(std::size_t offset, std::string message) const;
  // "expected `what`, found ...".
  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  struct Place {
    std::size_t offset = 0;
    std::uint64_t line = 1;
    std::uint64_t column = 1;
  };

  std::string_view text_;
  SourceName file_;
  std::size_t offset_ = 0;
  mutable Place counted_;
};

}  // namespace hedge
