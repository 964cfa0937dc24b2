#include "xml/detail/byte_reader.h"

#define ZLIB_CONST
#include <zlib.h>

#include <new>
#include <string>
#include <utility>

namespace hedge::xml {
namespace {

constexpr std::string_view kGzipMark = "\x1F\x8B";

}  // namespace

class ByteReader::Inflater {
 public:
  explicit Inflater(SourceName name) : name_(std::move(name)) {
    constexpr int kGzipWrapper = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kGzipWrapper) != Z_OK) throw std::bad_alloc();
  }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater() { inflateEnd(&stream_); }

  void give(std::string_view compressed) {
    stream_.next_in = reinterpret_cast<const Bytef*>(compressed.data());
    stream_.avail_in = static_cast<uInt>(compressed.size());
  }

  // Empty when all that was given is used up.
  std::string_view take() {
    stream_.next_out = reinterpret_cast<Bytef*>(block_.data());
    stream_.avail_out = static_cast<uInt>(block_.size());
    while (stream_.avail_out == block_.size()) {
      if (between_members_ && !start_member()) break;
      const int status = inflate(&stream_, Z_NO_FLUSH);
      if (status == Z_BUF_ERROR) break;
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status != Z_OK && status != Z_STREAM_END) fail("is damaged");
      between_members_ = status == Z_STREAM_END;
    }
    return {block_.data(), block_.size() - stream_.avail_out};
  }

  void finish() const {
    if (!between_members_) fail("is cut short");
  }

 private:
  // Compressed files may be joined, and padded with zeros.
  bool start_member() {
    for (; stream_.avail_in > 0 && *stream_.next_in == 0; --stream_.avail_in) ++stream_.next_in;
    return stream_.avail_in > 0 && inflateReset(&stream_) == Z_OK;
  }

  [[noreturn]] void fail(const std::string& fault) const {
    throw AccessError({name_}, "cannot-read", "cannot read the file: its gzip data " + fault);
  }

  SourceName name_;
  z_stream stream_{};
  Block block_{};
  bool between_members_ = false;
};

ByteReader::ByteReader(Supply supply, SourceName name)
    : supply_(std::move(supply)),
      name_(std::move(name)),
      block_(std::make_unique_for_overwrite<Block>()) {}

ByteReader::ByteReader(ByteReader&&) noexcept = default;
ByteReader::~ByteReader() = default;

std::optional<std::string_view> ByteReader::next_raw() {
  while (const std::optional<std::size_t> size = supply_(std::span(*block_).subspan(held_))) {
    held_ += *size;
    if (started_ || *size == 0 || held_ >= kGzipMark.size()) {
      return std::string_view(block_->data(), std::exchange(held_, 0));
    }
  }
  return std::nullopt;
}

std::optional<std::string_view> ByteReader::next() {
  if (!inflater_) {
    const std::optional<std::string_view> raw = next_raw();
    if (started_ || !raw) return raw;
    started_ = true;
    if (!raw->starts_with(kGzipMark)) return raw;
    inflater_ = std::make_unique<Inflater>(name_);
    inflater_->give(*raw);
  }
  while (true) {
    if (const std::string_view bytes = inflater_->take(); !bytes.empty()) return bytes;
    const std::optional<std::string_view> raw = next_raw();
    if (!raw) return raw;
    if (raw->empty()) {
      inflater_->finish();
      return raw;
    }
    inflater_->give(*raw);
  }
}

}  // namespace hedge::xml
