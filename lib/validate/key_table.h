// The tables of IDs and of keys.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "base/interner.h"

namespace hedge::validate {

// A set of byte strings, each with an entry.
template <class Entry>
class KeyTable {
 public:
  using KeyId = Id<struct KeyTag>;
  struct Insertion {
    Entry& entry;
    bool is_new;
  };

  Insertion insert(std::string_view key) {
    const auto [id, is_new] = keys_.insert(key);
    if (is_new) entries_.add({});
    return {entries_[id], is_new};
  }

  // Null if there is none.
  [[nodiscard]] const Entry* find(std::string_view key) const {
    const KeyId id = keys_.find(key);
    return id.valid() ? &entries_[id] : nullptr;
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (const KeyId id : keys_.ids()) visit(std::string_view(keys_[id]), entries_[id]);
  }

  [[nodiscard]] std::size_t size() const { return entries_.size(); }

 private:
  Interner<KeyId, std::string> keys_;
  IdVector<KeyId, Entry> entries_;
};

}  // namespace hedge::validate
