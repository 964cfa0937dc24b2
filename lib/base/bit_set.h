// A set of ids as the sorted list of its non-empty 64-bit blocks. A dense set compares and
// intersects 64 members at a time, and a sparse one costs no more than its members.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <vector>

#include "base/hash.h"

namespace hedge {

template <class IdType>
class BitSet {
  static constexpr std::uint32_t kBlockBits = 64;
  struct Block {
    std::uint32_t number;
    std::uint64_t bits;
    bool operator==(const Block&) const = default;
  };

 public:
  // Gathers members in any order, at constant cost each. Keep one to reuse its memory.
  class Builder {
   public:
    void insert(IdType id) {
      const std::uint32_t number = id.index() / kBlockBits;
      if (number >= dense_.size()) dense_.resize(std::size_t{number} + 1);
      if (dense_[number] == 0) touched_.push_back(number);
      dense_[number] |= bit_of(id);
    }

    // Leaves the builder empty.
    BitSet take() {
      std::sort(touched_.begin(), touched_.end());
      BitSet set;
      set.blocks_.reserve(touched_.size());
      for (const std::uint32_t number : touched_) {
        set.blocks_.push_back({number, dense_[number]});
        dense_[number] = 0;
      }
      touched_.clear();
      return set;
    }

   private:
    std::vector<std::uint64_t> dense_;
    std::vector<std::uint32_t> touched_;
  };

  class Iterator {
   public:
    explicit Iterator(const Block* block) : block_(block) {}
    IdType operator*() const {
      const auto bit = static_cast<std::size_t>(std::countr_zero(block_->bits & ~visited_));
      return IdType(std::size_t{block_->number} * kBlockBits + bit);
    }
    void operator++() {
      const std::uint64_t rest = block_->bits & ~visited_;
      visited_ |= rest & (~rest + 1);
      if (visited_ == block_->bits) *this = Iterator(block_ + 1);
    }
    bool operator==(const Iterator&) const = default;

   private:
    const Block* block_;
    std::uint64_t visited_ = 0;
  };

  BitSet() = default;
  BitSet(std::initializer_list<IdType> ids) {
    for (const IdType id : ids) insert(id);
  }

  // Fast in ascending order; otherwise prefer a Builder.
  void insert(IdType id) {
    const std::uint32_t number = id.index() / kBlockBits;
    const auto place = blocks_.begin() + (block_from(number) - blocks_.cbegin());
    if (place != blocks_.end() && place->number == number) {
      place->bits |= bit_of(id);
    } else {
      blocks_.insert(place, {number, bit_of(id)});
    }
  }

  [[nodiscard]] bool contains(IdType id) const {
    const std::uint32_t number = id.index() / kBlockBits;
    const auto place = block_from(number);
    return place != blocks_.end() && place->number == number && (place->bits & bit_of(id)) != 0;
  }

  [[nodiscard]] bool is_subset_of(const BitSet& other) const {
    if (blocks_.size() > other.blocks_.size()) return false;
    auto theirs = other.blocks_.begin();
    for (const Block& block : blocks_) {
      while (theirs != other.blocks_.end() && theirs->number < block.number) ++theirs;
      if (theirs == other.blocks_.end() || theirs->number != block.number ||
          (block.bits & ~theirs->bits) != 0) {
        return false;
      }
    }
    return true;
  }

  friend BitSet operator&(const BitSet& left, const BitSet& right) {
    BitSet common;
    auto theirs = right.blocks_.begin();
    for (const Block& block : left.blocks_) {
      while (theirs != right.blocks_.end() && theirs->number < block.number) ++theirs;
      if (theirs == right.blocks_.end()) break;
      if (theirs->number == block.number && (block.bits & theirs->bits) != 0) {
        common.blocks_.push_back({block.number, block.bits & theirs->bits});
      }
    }
    return common;
  }
  [[nodiscard]] bool intersects(const BitSet& other) const { return !(*this & other).empty(); }

  [[nodiscard]] bool empty() const { return blocks_.empty(); }
  [[nodiscard]] std::size_t size() const {
    std::size_t count = 0;
    for (const Block& block : blocks_) count += static_cast<std::size_t>(std::popcount(block.bits));
    return count;
  }
  [[nodiscard]] Iterator begin() const { return Iterator(blocks_.data()); }
  [[nodiscard]] Iterator end() const { return Iterator(blocks_.data() + blocks_.size()); }

  bool operator==(const BitSet&) const = default;
  [[nodiscard]] std::size_t hash() const {
    std::size_t seed = 0;
    for (const Block& block : blocks_) seed = mix_hash(mix_hash(seed, block.number), block.bits);
    return seed;
  }

 private:
  static std::uint64_t bit_of(IdType id) { return std::uint64_t{1} << (id.index() % kBlockBits); }

  [[nodiscard]] auto block_from(std::uint32_t number) const {
    return std::partition_point(blocks_.begin(), blocks_.end(),
                                [number](const Block& block) { return block.number < number; });
  }

  std::vector<Block> blocks_;
};

}  // namespace hedge
