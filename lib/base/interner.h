#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "base/hash.h"
#include "base/ids.h"

namespace hedge {

// Numbers distinct values in the order in which they are first seen. Walking the ids while
// interning successors is a breadth-first search. Interning invalidates references to values.
template <class IdType, class Value, class Hasher = Hash>
class Interner {
 public:
  struct Insertion {
    IdType id;
    bool is_new;
  };

  // `key` is a Value, or something that hashes and compares like one and converts to one.
  template <class Key = Value>
  Insertion insert(Key&& key) {
    if (2 * values_.size() >= slots_.size()) grow();
    const std::uint32_t hash = hash_of(key);
    Slot& slot = slots_[slot_of(key, hash)];
    if (slot.id.valid()) return {slot.id, false};
    slot = {values_.add(Value(std::forward<Key>(key))), hash};
    return {slot.id, true};
  }

  template <class Key = Value>
  IdType intern(Key&& key) {
    return insert(std::forward<Key>(key)).id;
  }

  // An invalid id if `key` has not been interned.
  template <class Key = Value>
  [[nodiscard]] IdType find(const Key& key) const {
    return slots_.empty() ? IdType() : slots_[slot_of(key, hash_of(key))].id;
  }

  const Value& operator[](IdType id) const { return values_[id]; }
  [[nodiscard]] std::size_t size() const { return values_.size(); }
  [[nodiscard]] IdRange<IdType> ids() const { return values_.ids(); }
  [[nodiscard]] auto begin() const { return values_.begin(); }
  [[nodiscard]] auto end() const { return values_.end(); }

 private:
  struct Slot {
    IdType id;
    std::uint32_t hash = 0;
  };

  template <class Key>
  static std::uint32_t hash_of(const Key& key) {
    return static_cast<std::uint32_t>(mix_hash(0, Hasher()(key)) >> 24U);
  }

  template <class Key>
  [[nodiscard]] std::size_t slot_of(const Key& key, std::uint32_t hash) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = hash & mask;
    while (slots_[at].id.valid() && !(slots_[at].hash == hash && values_[slots_[at].id] == key)) {
      at = (at + 1) & mask;
    }
    return at;
  }

  void grow() {
    std::vector<Slot> wider(slots_.empty() ? 16 : 2 * slots_.size());
    const std::size_t mask = wider.size() - 1;
    for (const Slot& slot : slots_) {
      if (!slot.id.valid()) continue;
      std::size_t at = slot.hash & mask;
      while (wider[at].id.valid()) at = (at + 1) & mask;
      wider[at] = slot;
    }
    slots_ = std::move(wider);
  }

  IdVector<IdType, Value> values_;
  std::vector<Slot> slots_;
};

}  // namespace hedge
