// Strong ids: small integers that cannot be mixed up, and vectors indexed by them.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

namespace hedge {

// Declare one with `using StateId = Id<struct StateTag>;`. A default id refers to nothing.
template <class Tag>
class Id {
 public:
  constexpr Id() = default;
  constexpr explicit Id(std::size_t index) : value_(static_cast<std::uint32_t>(index)) {}

  [[nodiscard]] constexpr std::uint32_t index() const { return value_; }
  [[nodiscard]] constexpr bool valid() const { return value_ != kNone; }

  friend constexpr bool operator==(Id, Id) = default;
  friend constexpr std::strong_ordering operator<=>(Id left, Id right) {
    return left.value_ <=> right.value_;
  }

 private:
  static constexpr std::uint32_t kNone = UINT32_MAX;
  std::uint32_t value_ = kNone;
};

// The ids from 0 up to a count, for range-based loops.
template <class IdType>
class IdRange {
 public:
  struct Iterator {
    std::size_t at;
    IdType operator*() const { return IdType(at); }
    void operator++() { ++at; }
    bool operator==(const Iterator&) const = default;
  };

  explicit IdRange(std::size_t count) : count_(count) {}
  [[nodiscard]] Iterator begin() const { return {0}; }
  [[nodiscard]] Iterator end() const { return {count_}; }

 private:
  std::size_t count_;
};

template <class IdType, class Value>
class IdVector {
 public:
  IdVector() = default;
  explicit IdVector(std::size_t count, const Value& value = Value()) : values_(count, value) {}

  IdType add(Value value) {
    values_.push_back(std::move(value));
    return IdType(values_.size() - 1);
  }
  // The entry for `id`, growing the vector with default values if it is too short.
  decltype(auto) grow_to(IdType id) {
    if (id.index() >= values_.size()) values_.resize(std::size_t{id.index()} + 1);
    return values_[id.index()];
  }
  void resize(std::size_t count) { values_.resize(count); }
  void clear() { values_.clear(); }

  decltype(auto) operator[](IdType id) { return values_[id.index()]; }
  decltype(auto) operator[](IdType id) const { return values_[id.index()]; }
  [[nodiscard]] std::size_t size() const { return values_.size(); }
  [[nodiscard]] bool empty() const { return values_.empty(); }
  [[nodiscard]] IdRange<IdType> ids() const { return IdRange<IdType>(values_.size()); }
  auto begin() { return values_.begin(); }
  auto end() { return values_.end(); }
  [[nodiscard]] auto begin() const { return values_.begin(); }
  [[nodiscard]] auto end() const { return values_.end(); }

  bool operator==(const IdVector&) const = default;

 private:
  std::vector<Value> values_;
};

}  // namespace hedge

template <class Tag>
struct std::hash<hedge::Id<Tag>> {
  std::size_t operator()(hedge::Id<Tag> id) const noexcept { return id.index(); }
};
