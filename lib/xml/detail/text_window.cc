#include "xml/detail/text_window.h"

#include <algorithm>
#include <cstring>

namespace hedge::xml {
namespace {

// Counts over as many whole strides as `text` has, and removes them. Compilers vectorise the inner
// loop, because its length is fixed and its sum fits a byte.
template <std::size_t kStride, class Predicate>
std::uint64_t count_in_strides(std::string_view& text, Predicate counts) {
  std::uint64_t count = 0;
  for (; text.size() >= kStride; text.remove_prefix(kStride)) {
    std::uint8_t in_stride = 0;
    for (std::size_t index = 0; index < kStride; ++index) {
      in_stride = static_cast<std::uint8_t>(in_stride + (counts(text[index]) ? 1 : 0));
    }
    count += in_stride;
  }
  return count;
}

// Every byte of a document passes through here.
template <class Predicate>
std::uint64_t count_bytes(std::string_view text, Predicate counts) {
  std::uint64_t count = count_in_strides<240>(text, counts);
  count += count_in_strides<16>(text, counts);
  return count + count_in_strides<1>(text, counts);
}

// As `text.rfind(byte)`, and many times faster.
std::size_t find_last(std::string_view text, char byte) {
  const auto* const found = static_cast<const char*>(::memrchr(text.data(), byte, text.size()));
  return found == nullptr ? std::string_view::npos : static_cast<std::size_t>(found - text.data());
}

std::uint64_t count_lines(std::string_view text) {
  return count_bytes(text, [](char byte) { return byte == '\n'; });
}

std::uint64_t count_columns(std::string_view text) {
  return count_bytes(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

}  // namespace

Progress TextWindow::fill() {
  if (!decoder_) return Progress::kEnded;
  try {
    return decoder_->decode(text_);
  } catch (Failure& failure) {
    failure.locate(position_at(end()));
    throw;
  }
}

std::string_view TextWindow::fill_all(const Budget& budget) {
  while (fill() != Progress::kEnded) {
    budget.require(Limit::kSchemaSize, megabytes(text_.size()), {name_});
  }
  return text_;
}

void TextWindow::retire(Offset offset) {
  const std::size_t length = index_of(offset);
  settle_open_elements();
  move_cursor(offset);
  text_.erase(0, length);
  start_ = cursor_;
}

std::size_t TextWindow::index_of(Offset offset) const {
  return std::clamp(offset, start_.offset, end()) - start_.offset;
}

Offset TextWindow::find_before(Offset offset, std::string_view marker) const {
  const std::string_view before = std::string_view(text_).substr(0, index_of(offset));
  const std::size_t found =
      marker.size() == 1 ? find_last(before, marker[0]) : before.rfind(marker);
  return start_.offset + (found == std::string_view::npos ? 0 : found);
}

SourcePosition TextWindow::position_at(Offset offset) {
  settle_open_elements();
  move_cursor(offset);
  return {name_, cursor_.line, cursor_.column};
}

SourcePosition TextWindow::open_element_position() {
  settle_open_elements();
  return {name_, settled_.back().line, settled_.back().column};
}

void TextWindow::settle_open_elements() {
  settled_.resize(settled_count_);
  for (; settled_count_ < open_.size(); ++settled_count_) {
    move_cursor(find_before(open_[settled_count_], "<"));
    settled_.push_back(cursor_);
  }
}

void TextWindow::move_cursor(Offset offset) {
  const std::string_view text = text_;
  const std::size_t from = index_of(cursor_.offset);
  const std::size_t to = index_of(offset);
  const std::string_view passed = text.substr(0, std::max(from, to)).substr(std::min(from, to));
  const std::uint64_t lines = count_lines(passed);
  cursor_.offset = start_.offset + to;
  cursor_.line = to >= from ? cursor_.line + lines : cursor_.line - lines;
  if (lines == 0) {
    const std::uint64_t columns = count_columns(passed);
    cursor_.column = to >= from ? cursor_.column + columns : cursor_.column - columns;
    return;
  }
  const std::size_t line_start = find_last(text.substr(0, to), '\n') + 1;
  cursor_.column = (line_start == 0 ? start_.column : 1) +
                   count_columns(text.substr(line_start, to - line_start));
}

}  // namespace hedge::xml
