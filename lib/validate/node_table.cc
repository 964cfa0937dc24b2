#include "validate/node_table.h"

#include <utility>

namespace hedge::validate {

NodeTable overlay(NodeTable own, NodeTable from_children) {
  if (own.size() < from_children.size()) {
    own.for_each([&](std::string_view key, const KeyEntry& entry) {
      from_children.insert(key).entry = entry;
    });
    return from_children;
  }
  from_children.for_each([&](std::string_view key, const KeyEntry& entry) {
    if (const auto [place, is_new] = own.insert(key); is_new) place = entry;
  });
  return own;
}

void add_sibling(NodeTable& from_children, NodeTable sibling, Serial parent) {
  if (from_children.size() < sibling.size()) std::swap(from_children, sibling);
  const auto counts = [&](const KeyEntry& entry) {
    return entry.is_usable() || entry.conflict_in == parent;
  };
  sibling.for_each([&](std::string_view key, const KeyEntry& entry) {
    if (!counts(entry)) return;
    const auto [place, is_new] = from_children.insert(key);
    if (is_new || !counts(place)) {
      place = entry;
    } else {
      place.conflict_in = parent;
    }
  });
}

}  // namespace hedge::validate
