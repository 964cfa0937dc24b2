// Where the bytes of a document or schema come from. Any source may be compressed with gzip.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "base/budget.h"
#include "base/diagnostic.h"

namespace hedge::xml {

// Fills the start of `buffer` and returns the number of bytes, 0 at the end. It may throw.
using ReadFunction = std::function<std::size_t(std::span<char> buffer)>;

// Cheap to copy. Nothing is opened until the source is read.
class Source {
 public:
  static Source file(std::string path);
  static Source standard_input();
  static Source memory(std::string bytes, std::string name);
  // `bytes` must outlive every use of the source.
  static Source borrowed(std::string_view bytes, std::string name);
  // Can be read once.
  static Source stream(ReadFunction read, std::string name);

  // What messages call the source, and the base of the relative references in it.
  [[nodiscard]] const SourceName& name() const { return name_; }
  // Equal for two ways to reach one file: the key with which to detect repeated and cyclic
  // includes.
  [[nodiscard]] std::string identity() const;

  // Throws AccessError, as may the function that it returns.
  [[nodiscard]] ReadFunction open() const;

 private:
  Source(std::string name, std::function<ReadFunction()> open);

  SourceName name_;
  std::function<ReadFunction()> open_;  // Empty for a file.
};

// A text file that is not XML, such as a compact schema, as UTF-8 with line feeds for line ends. It
// is UTF-8 unless a byte-order mark or its first bytes show UTF-16 or UTF-32. Throws AccessError,
// SyntaxError for bytes that are not in the encoding, and LimitReached beyond Limit::kSchemaSize.
std::string read_text(const Source& source, const Budget& budget);

}  // namespace hedge::xml
