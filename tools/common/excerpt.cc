#include "common/excerpt.h"

#include <fmt/format.h>
#include <sys/stat.h>

#include <fstream>

#include "base/unicode.h"

namespace hedge::cli {
namespace {

constexpr std::uint64_t kCharactersBefore = 60;
constexpr std::uint64_t kCharactersShown = 100;
constexpr int kEnd = std::char_traits<char>::eof();

// The cells that `text` takes, where East Asian characters take two.
std::size_t width_of(std::string_view text) {
  const std::size_t padded_width = 2 * text.size() + 1;
  return padded_width - (fmt::formatted_size("{:{}}", text, padded_width) - text.size());
}

}  // namespace

class ExcerptReader::Cursor {
 public:
  explicit Cursor(std::string_view path) : path_(path) {
    struct stat status {};
    if (::stat(path_.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return;
    file_.open(path_, std::ios::in | std::ios::binary);
    std::string start(4, ' ');
    file_.sgetn(start.data(), static_cast<std::streamsize>(start.size()));
    const bool is_gzip_or_wide = start.starts_with("\x1f\x8b") || start.find('\0') != start.npos;
    if (is_gzip_or_wide) file_.close();
    file_.pubseekpos(start.starts_with("\xEF\xBB\xBF") ? 3 : 0);
  }

  [[nodiscard]] bool can_reach(std::string_view path, std::uint64_t line,
                               std::uint64_t column) const {
    return path == path_ && std::pair(line_, column_) <= std::pair(line, column);
  }

  bool move_to(std::uint64_t line, std::uint64_t column) {
    while (line_ < line) {
      const int byte = file_.sbumpc();
      if (byte == kEnd) return false;
      if (byte != '\n' && (byte != '\r' || file_.sgetc() == '\n')) continue;
      ++line_;
      column_ = 1;
    }
    for (; column_ < column; ++column_) {
      if (at_line_end()) return false;
      take_character();
    }
    return file_.is_open();
  }

  // The rest of the line, with the caret at `column`. The cursor stays where it is.
  Excerpt look_ahead(std::uint64_t column) {
    const auto start = file_.pubseekoff(0, std::ios::cur);
    Excerpt excerpt{column_ > 1 ? "..." : ""};
    for (std::uint64_t at = column_; at < column_ + kCharactersShown && !at_line_end(); ++at) {
      append_utf8(excerpt.text, take_character());
      if (at < column) excerpt.caret_offset = excerpt.text.size();
    }
    excerpt.caret_offset = width_of(std::string_view(excerpt.text).substr(0, excerpt.caret_offset));
    if (!at_line_end()) excerpt.text += "...";
    file_.pubseekpos(start);
    return excerpt;
  }

 private:
  bool at_line_end() {
    const int byte = file_.sgetc();
    return byte == kEnd || byte == '\n' || byte == '\r';
  }

  // A space for a control character, and a question mark for a byte of another encoding.
  char32_t take_character() {
    std::string bytes(1, static_cast<char>(file_.sbumpc()));
    const bool is_lead = static_cast<unsigned char>(bytes[0]) >= 0xC0;
    while (is_lead && bytes.size() < 4 && (file_.sgetc() & 0xC0) == 0x80) {
      bytes += static_cast<char>(file_.sbumpc());
    }
    std::size_t offset = 0;
    const char32_t character = decode_utf8(bytes, offset);
    if (character == kMalformedUtf8) return '?';
    return character < ' ' || (character >= 0x7F && character < 0xA0) ? U' ' : character;
  }

  std::string path_;
  std::filebuf file_;
  std::uint64_t line_ = 1;
  std::uint64_t column_ = 1;
};

ExcerptReader::ExcerptReader() = default;
ExcerptReader::~ExcerptReader() = default;

std::optional<Excerpt> ExcerptReader::read(std::string_view path, std::uint64_t line,
                                           std::uint64_t column) {
  if (line == 0) return std::nullopt;
  const std::uint64_t first = column > kCharactersBefore ? column - kCharactersBefore : 1;
  if (!cursor_ || !cursor_->can_reach(path, line, first)) cursor_ = std::make_unique<Cursor>(path);
  if (!cursor_->move_to(line, first)) return std::nullopt;
  return cursor_->look_ahead(column);
}

}  // namespace hedge::cli
