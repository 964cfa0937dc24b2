// The part of an entity's text that is being parsed, and the lines and columns in it.
//
// Events note only offsets. One cursor turns an offset into a line and a column by counting from
// where it last was. It sweeps over the text that is retired, and on its way it settles the
// positions of the elements that are still open.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "xml/detail/decoder.h"

namespace hedge::xml {

// Of a byte in the decoded text of an entity.
using Offset = std::uint64_t;

// Rounded up, so that one byte too many is beyond a limit.
constexpr Count megabytes(Count bytes) { return bytes == 0 ? 0 : ((bytes - 1) >> 20U) + 1; }

class TextWindow {
 public:
  explicit TextWindow(Decoder decoder) : name_(decoder.name()), decoder_(std::move(decoder)) {}
  // Over a text that needs no decoding.
  explicit TextWindow(std::string_view text) : text_(text) {}

  Progress fill();
  // Fills the window with the whole text, which must be within Limit::kSchemaSize.
  std::string_view fill_all(const Budget& budget);
  // Lets go of the text before `offset`. Positions in it are no longer exact.
  void retire(Offset offset);

  [[nodiscard]] const SourceName& name() const { return name_; }
  [[nodiscard]] const XmlDeclaration& declaration() const { return decoder_->declaration(); }
  [[nodiscard]] Offset end() const { return start_.offset + text_.size(); }
  [[nodiscard]] std::string_view from(Offset offset) const {
    return std::string_view(text_).substr(index_of(offset));
  }
  // Where the last `marker` before `offset` starts.
  [[nodiscard]] Offset find_before(Offset offset, std::string_view marker) const;
  [[nodiscard]] SourcePosition position_at(Offset offset);

  // `offset` is anywhere in the element's start tag, after its `<`.
  void open_element(Offset offset) { open_.push_back(offset); }
  [[nodiscard]] bool has_room_for_element() const { return open_.size() != open_.capacity(); }
  void close_element() {
    open_.pop_back();
    settled_count_ = std::min(settled_count_, open_.size());
  }
  [[nodiscard]] bool has_open_element() const { return !open_.empty(); }
  [[nodiscard]] SourcePosition open_element_position();

 private:
  struct Place {
    Offset offset = 0;
    std::uint64_t line = 1;
    std::uint64_t column = 1;
  };

  [[nodiscard]] std::size_t index_of(Offset offset) const;
  void settle_open_elements();
  void move_cursor(Offset offset);

  SourceName name_;
  std::optional<Decoder> decoder_;
  std::string text_;
  Place start_;
  Place cursor_;
  std::vector<Offset> open_;
  std::vector<Place> settled_;  // For the first `settled_count_` of `open_`.
  std::size_t settled_count_ = 0;
};

}  // namespace hedge::xml
