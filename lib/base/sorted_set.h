#pragma once

#include <algorithm>
#include <initializer_list>
#include <iterator>
#include <span>
#include <utility>
#include <vector>

namespace hedge {

// A set as a sorted vector: the form of sets of states and of letters.
template <class Value>
class SortedSet {
 public:
  SortedSet() = default;
  SortedSet(std::initializer_list<Value> values) : SortedSet(std::vector<Value>(values)) {}
  explicit SortedSet(std::vector<Value> values) : values_(std::move(values)) {
    if (!std::is_sorted(values_.begin(), values_.end())) std::sort(values_.begin(), values_.end());
    values_.erase(std::unique(values_.begin(), values_.end()), values_.end());
  }

  // False if `value` was there already.
  bool insert(const Value& value) {
    const auto place = std::lower_bound(values_.begin(), values_.end(), value);
    if (place != values_.end() && *place == value) return false;
    values_.insert(place, value);
    return true;
  }

  [[nodiscard]] bool contains(const Value& value) const {
    return std::binary_search(values_.begin(), values_.end(), value);
  }
  [[nodiscard]] bool is_subset_of(const SortedSet& other) const {
    return size() <= other.size() && std::includes(other.begin(), other.end(), begin(), end());
  }
  [[nodiscard]] bool intersects(const SortedSet& other) const {
    return std::any_of(begin(), end(), [&](const Value& value) { return other.contains(value); });
  }

  friend SortedSet operator|(const SortedSet& left, const SortedSet& right) {
    SortedSet result;
    std::set_union(left.begin(), left.end(), right.begin(), right.end(), result.appender());
    return result;
  }
  friend SortedSet operator&(const SortedSet& left, const SortedSet& right) {
    SortedSet result;
    std::set_intersection(left.begin(), left.end(), right.begin(), right.end(), result.appender());
    return result;
  }
  friend SortedSet operator-(const SortedSet& left, const SortedSet& right) {
    SortedSet result;
    std::set_difference(left.begin(), left.end(), right.begin(), right.end(), result.appender());
    return result;
  }

  [[nodiscard]] std::size_t size() const { return values_.size(); }
  [[nodiscard]] bool empty() const { return values_.empty(); }
  [[nodiscard]] auto begin() const { return values_.begin(); }
  [[nodiscard]] auto end() const { return values_.end(); }
  [[nodiscard]] const std::vector<Value>& values() const { return values_; }

  bool operator==(const SortedSet&) const = default;
  bool operator<(const SortedSet& other) const { return values_ < other.values_; }

 private:
  auto appender() { return std::back_inserter(values_); }

  std::vector<Value> values_;
};

}  // namespace hedge
