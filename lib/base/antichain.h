#pragma once

#include <algorithm>
#include <utility>
#include <vector>

namespace hedge {

struct IsSubset {
  template <class Set>
  bool operator()(const Set& smaller, const Set& larger) const {
    return smaller.is_subset_of(larger);
  }
};

// Keeps the minimal keys among those inserted, each with a payload. `Below` is the partial order,
// reflexive: by default inclusion of sets.
template <class Key, class Payload, class Below = IsSubset>
class Antichain {
 public:
  struct Entry {
    Key key;
    Payload payload;
  };

  Antichain() = default;
  explicit Antichain(Below below) : below_(std::move(below)) {}

  [[nodiscard]] bool covers(const Key& key) const {
    return std::any_of(entries_.begin(), entries_.end(),
                       [&](const Entry& entry) { return below_(entry.key, key); });
  }

  // Adds `key` unless it is covered, and calls `on_evict(entry)` for each entry that it replaces.
  template <class OnEvict>
  bool insert(Key key, Payload payload, OnEvict on_evict) {
    if (covers(key)) return false;
    std::erase_if(entries_, [&](const Entry& entry) {
      if (!below_(key, entry.key)) return false;
      on_evict(entry);
      return true;
    });
    entries_.push_back({std::move(key), std::move(payload)});
    return true;
  }
  bool insert(Key key, Payload payload) {
    return insert(std::move(key), std::move(payload), [](const Entry&) {});
  }

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] bool empty() const { return entries_.empty(); }
  [[nodiscard]] auto begin() const { return entries_.begin(); }
  [[nodiscard]] auto end() const { return entries_.end(); }

 private:
  std::vector<Entry> entries_;
  [[no_unique_address]] Below below_;
};

}  // namespace hedge
