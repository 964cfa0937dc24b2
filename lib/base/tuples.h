#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace hedge {

// Runs through every way to take one value from each of some lists, which must outlive it:
// `for (Tuples<int> tuple(lists); tuple; ++tuple) use(*tuple);`
template <class Value>
class Tuples {
 public:
  explicit Tuples(std::vector<std::span<const Value>> lists)
      : lists_(std::move(lists)), chosen_(lists_.size()) {
    for (const std::span<const Value> list : lists_) {
      is_done_ |= list.empty();
      if (!is_done_) tuple_.push_back(list.front());
    }
  }

  explicit operator bool() const { return !is_done_; }
  const std::vector<Value>& operator*() const { return tuple_; }

  void operator++() {
    for (std::size_t place = 0; place < lists_.size(); ++place) {
      chosen_[place] = (chosen_[place] + 1) % lists_[place].size();
      tuple_[place] = lists_[place][chosen_[place]];
      if (chosen_[place] != 0) return;
    }
    is_done_ = true;
  }

 private:
  std::vector<std::span<const Value>> lists_;
  std::vector<std::size_t> chosen_;
  std::vector<Value> tuple_;
  bool is_done_ = false;
};

}  // namespace hedge
