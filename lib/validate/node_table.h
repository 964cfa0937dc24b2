// The node tables of XML Schema 1.0, section 3.11.5: the keys that a keyref can see at an element.
//
// An element has its own keys and those of its children, less any that two children both have.
// Tables are merged by moving the smaller into the larger, so a key moves O(log n) times.
#pragma once

#include <string_view>

#include "validate/key_table.h"
#include "validate/names.h"
#include "validate/reporter.h"

namespace hedge::validate {

struct KeyEntry {
  static constexpr Serial kNoConflict = UINT64_MAX;

  Spot first;
  Serial scope = 0;  // The innermost one that selects the node.
  // The element among whose children the key occurs twice. Further up, the entry counts as absent.
  Serial conflict_in = kNoConflict;

  [[nodiscard]] bool is_usable() const { return conflict_in == kNoConflict; }
};

using NodeTable = KeyTable<KeyEntry>;

// The table of an element that has the keys `own`, which prevail.
NodeTable overlay(NodeTable own, NodeTable from_children);

// Adds the table of another child of the element `parent`.
void add_sibling(NodeTable& from_children, NodeTable sibling, Serial parent);

}  // namespace hedge::validate
