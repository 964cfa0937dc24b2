#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

#include "base/ids.h"
#include "base/interner.h"

namespace hedge::validate {

template <class First, class Second>
std::uint64_t key_of(Id<First> first, Id<Second> second) {
  return std::uint64_t{first.index()} << 32U | second.index();
}

// A table of results that never move. If making one throws, nothing is stored.
template <class Key, class Value>
class Memo {
 public:
  // Null if there is no result yet.
  [[nodiscard]] Value* find(const Key& key) const {
    const EntryId id = keys_.find(key);
    return id.valid() ? values_[id].get() : nullptr;
  }

  // `key` must be new.
  Value& add(Key key, Value value) {
    const EntryId id(keys_.size());
    values_.grow_to(id) = std::make_unique<Value>(std::move(value));
    keys_.intern(std::move(key));
    return *values_[id];
  }

  // `make` may use the memo for other keys.
  template <class Make>
  Value& get(const Key& key, Make make) {
    Value* known = find(key);
    return known != nullptr ? *known : add(key, make());
  }

  [[nodiscard]] std::size_t size() const { return keys_.size(); }

 private:
  using EntryId = Id<struct MemoEntryTag>;

  Interner<EntryId, Key> keys_;
  IdVector<EntryId, std::unique_ptr<Value>> values_;
};

}  // namespace hedge::validate
