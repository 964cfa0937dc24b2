// Changes to a constructed document that keep it valid under its grammar.
#pragma once

#include <functional>

#include "compare/builder.h"
#include "compare/document.h"

namespace hedge::compare {

// What a new sequence of children must do, besides keeping the pinned ones in order.
struct ChildWish {
  std::function<bool(LetterId)> extra;  // If set: have one more child, of such a type.
  Grammar* other = nullptr;             // If set: also fit `other_model`, going by names.
  ExprId other_model;
};

// Gives `element` a cheap sequence of children that grants `wish`, with stubs for the new ones.
// Returns the extra child, or `element` if none was wished; invalid, and no change, if a short
// search finds no such sequence.
NodeId rearrange_children(Document& document, NodeId element, const ChildWish& wish,
                          Builder& builder);

// Adds an attribute that `element` may have, lacks, and that `wanted` accepts; null if none is.
Attribute* add_attribute(Document& document, NodeId element,
                         const std::function<bool(const Use&)>& wanted, Builder& builder);

// Puts the whole document inside the smallest tree with one of `roots` that has a place for it.
// False, and no change, if there is none.
bool embed(Document& document, const std::vector<ElementId>& roots, Builder& builder);

// Makes the free parts of `document` valid under `other` too, as far as simple changes can, so
// that a witness shows one fault alone.
void heal(Document& document, Builder& builder, Grammar& other);

}  // namespace hedge::compare
