#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "base/diagnostic.h"

namespace hedge::xml {

// A ReadFunction that may also answer "nothing yet", as it does between pushed chunks.
using Supply = std::function<std::optional<std::size_t>(std::span<char> buffer)>;

// Reads a source block by block, and undoes gzip.
class ByteReader {
 public:
  ByteReader(Supply supply, SourceName name);
  ByteReader(ByteReader&&) noexcept;
  ~ByteReader();

  // The next block, which lasts until the next call: empty at the end, nothing if the supply has
  // nothing yet. Throws AccessError for damaged gzip data.
  std::optional<std::string_view> next();

 private:
  using Block = std::array<char, std::size_t{1} << 16U>;
  class Inflater;

  std::optional<std::string_view> next_raw();

  Supply supply_;
  SourceName name_;
  std::unique_ptr<Block> block_;
  std::unique_ptr<Inflater> inflater_;
  bool started_ = false;
  std::size_t held_ = 0;  // Bytes at the start of the block that were too few to tell its format.
};

}  // namespace hedge::xml
