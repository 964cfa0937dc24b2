// The stack of open elements, and the paths that messages give for them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "base/ids.h"
#include "validate/names.h"
#include "validate/state.h"

namespace hedge::validate {

// The path of an element, kept for an error that may be found after the element has ended.
using TrailId = Id<struct TrailTag>;

// What sets an element apart from the common case. Any mark sends its end tag down the slow path.
enum class Mark : std::uint8_t {
  kContested = 1U << 0U,  // Its parent's next state depends on which types it has.
  kHasBlanks = 1U << 1U,  // Only noted where blanks may be forbidden.
  kDamaged = 1U << 2U,    // An error in its content has been reported.
  kRenames = 1U << 3U,    // Its children may repeat a reported mistake in their namespace.
  kKeyed = 1U << 4U,      // A key constraint has work to do when it ends.
  kField = 1U << 5U,      // Its value is part of a key.
};

struct Frame {
  State* state = nullptr;
  State* parent_after = nullptr;
  const Spelling* spelling = nullptr;  // Null for the document.
  Serial serial = 0;
  Count ordinal = 0;  // Among the siblings of its name, from 1.
  TrailId trail;
  std::uint32_t shadowed_counts = 0;
  std::uint8_t marks = 0;

  void mark(Mark added) { marks |= static_cast<std::uint8_t>(added); }
  [[nodiscard]] bool has(Mark asked) const {
    return (marks & static_cast<std::uint8_t>(asked)) != 0;
  }
};

// The document has depth 0. Pushing invalidates references to frames.
class OpenElements {
 public:
  void start_document(State& state);

  Frame& push(Spelling& spelling, State& parent_after) {
    if (is_counted_further_out(spelling)) shadow(spelling);
    if (top_ + 1 == end_) grow();
    return push_at_once(spelling, parent_after);
  }

  [[nodiscard]] bool can_push_at_once(const Spelling& spelling) const {
    return !is_counted_further_out(spelling) && top_ + 1 != end_;
  }
  Frame& push_at_once(Spelling& spelling, State& parent_after) {
    SiblingCount& siblings = spelling.siblings;
    const Serial parent = top_->serial;
    const Count ordinal = siblings.parent == parent ? siblings.count + 1 : 1;
    siblings = {parent, depth_++, ordinal};
    return *++top_ = {nullptr, &parent_after, &spelling, ++last_serial_, ordinal};
  }

  void pop() {
    if (top_->shadowed_counts != 0) [[unlikely]] {
      restore_counts();
    }
    --depth_;
    --top_;
  }

  [[nodiscard]] std::size_t depth() const { return depth_; }
  [[nodiscard]] Serial last_serial() const { return last_serial_; }
  Frame& top() { return *top_; }
  Frame& parent() { return *(top_ - 1); }
  Frame& at(std::size_t level) { return frames_[level]; }
  // The name of the latest child of the top element, or null.
  [[nodiscard]] const Spelling* last_child() const {
    return last_serial_ == top_->serial ? nullptr : (top_ + 1)->spelling;
  }

  // Of the top element. The middle of a very deep path is left out, so the cost is constant.
  [[nodiscard]] std::string path() const;
  TrailId trail();
  [[nodiscard]] std::string path(TrailId trail) const;

 private:
  struct Step {
    const Spelling* spelling;
    Count ordinal;
    TrailId parent;
  };
  struct ShadowedCount {
    Spelling* spelling;
    SiblingCount siblings;
  };

  [[nodiscard]] bool is_counted_further_out(const Spelling& spelling) const {
    return spelling.siblings.parent_depth < depth_;
  }
  void grow();
  void shadow(Spelling& spelling);
  void restore_counts();
  [[nodiscard]] std::string to_path(const std::vector<Step>& innermost_first) const;

  std::vector<Frame> frames_;
  Frame* top_ = nullptr;
  Frame* end_ = nullptr;
  std::size_t depth_ = 0;
  Serial last_serial_ = 0;
  // A name has one count. That of an open ancestor waits here while a descendant uses it.
  std::vector<ShadowedCount> shadowed_;
  IdVector<TrailId, Step> trails_;
};

}  // namespace hedge::validate
