// Finds the piece of a source line that a message points at, in memory that does not grow with the
// line: a whole document may be on one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace hedge::cli {

struct Excerpt {
  std::string text;              // Safe to print.
  std::size_t caret_offset = 0;  // In cells of the terminal.
};

// Goes on from the place last asked for, so messages in the order of the file cost one reading.
class ExcerptReader {
 public:
  ExcerptReader();
  ~ExcerptReader();

  // Nothing unless `path` is a regular file of plain text that has the line.
  std::optional<Excerpt> read(std::string_view path, std::uint64_t line, std::uint64_t column);

 private:
  class Cursor;
  std::unique_ptr<Cursor> cursor_;
};

}  // namespace hedge::cli
