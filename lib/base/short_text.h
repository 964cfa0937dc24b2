// A text of up to 16 bytes in two machine words, so that it can be searched and compared without a
// loop. The values in a document vary at random, and a loop over them is mispredicted each time.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <vector>

namespace hedge {

class ShortText {
 public:
  static constexpr std::size_t kLongest = 16;
  static bool can_hold(std::string_view text) { return text.size() <= kLongest; }

  // Equal to no text.
  ShortText() = default;
  // The pieces that are read overlap, and between them cover every byte.
  explicit ShortText(std::string_view text) : size_(text.size()) {
    const char* const bytes = text.data();
    if (size_ >= 4) {
      const std::size_t inset = size_ / 8 * 4;
      front_ = four_at(bytes) << 32U | four_at(bytes + inset);
      back_ = four_at(bytes + size_ - 4) << 32U | four_at(bytes + size_ - 4 - inset);
    } else if (size_ > 0) {
      front_ = one_at(bytes) << 16U | one_at(bytes + size_ / 2) << 8U | one_at(bytes + size_ - 1);
    }
  }

  // `byte` is not zero.
  [[nodiscard]] bool contains(char byte) const {
    const std::uint64_t pattern = kOnes * one_at(&byte);
    return (zero_bytes(front_ ^ pattern) | zero_bytes(back_ ^ pattern)) != 0;
  }
  // Its high bits are the well-mixed ones.
  [[nodiscard]] std::uint64_t hash() const {
    return (front_ + std::rotl(back_, 21) + size_) * 0x9E3779B97F4A7C15;
  }
  bool operator==(const ShortText&) const = default;

 private:
  static constexpr std::uint64_t kOnes = 0x0101010101010101;

  static std::uint64_t one_at(const char* bytes) { return static_cast<unsigned char>(*bytes); }
  static std::uint64_t four_at(const char* bytes) {
    std::uint32_t word = 0;
    std::memcpy(&word, bytes, sizeof word);
    return word;
  }
  // Not zero exactly if some byte of `word` is.
  static std::uint64_t zero_bytes(std::uint64_t word) {
    return (word - kOnes) & ~word & kOnes << 7U;
  }

  std::size_t size_ = SIZE_MAX;
  std::uint64_t front_ = 0;
  std::uint64_t back_ = 0;
};

// A sparse table, in which a look-up nearly always hits at once.
class ShortTextSet {
 public:
  // Has room for no text, and must not be searched.
  ShortTextSet() = default;
  explicit ShortTextSet(std::size_t capacity)
      : slots_(std::bit_ceil(std::max<std::size_t>(capacity, 1) * kSlotsPerText)),
        shift_(64 - static_cast<unsigned>(std::countr_zero(slots_.size()))) {}

  [[nodiscard]] bool has_room() const { return !slots_.empty(); }
  void insert(const ShortText& text) { slots_[slot_of(text)] = text; }
  [[nodiscard]] bool contains(const ShortText& text) const { return slots_[slot_of(text)] == text; }

 private:
  static constexpr std::size_t kSlotsPerText = 4;

  [[nodiscard]] std::size_t slot_of(const ShortText& text) const {
    std::size_t slot = text.hash() >> shift_;
    while (slots_[slot] != text && slots_[slot] != ShortText())
      slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }

  std::vector<ShortText> slots_;
  unsigned shift_ = 0;
};

}  // namespace hedge
