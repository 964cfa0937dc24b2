// A document under construction, in which every part remembers the rule that it satisfies.
#pragma once

#include <vector>

#include "compare/grammar.h"
#include "word/cheapest.h"

namespace hedge::compare {

using NodeId = Id<struct NodeTag>;

// What later repairs must leave alone, because the document's point depends on it.
enum class Pin : std::uint8_t {
  kFree,
  kKept,    // A value stays as it is; an element stays, though its other children may change.
  kFrozen,  // An element stays, and so does the sequence of its children.
};

struct Value {
  TypeId type;
  LiteralId literal;
  Pin pin = Pin::kFree;
  word::Marks mark = word::Marks::kNone;
};

struct Attribute {
  AttributeId rule;
  NameId name;
  Value value;
};

// An element, or a run of text if `type` is invalid. An element without a body is a stub, which
// stands for the smallest tree of its type.
struct Node {
  ElementId type;
  BodyId body;
  NameId name;
  Pin pin = Pin::kFree;
  word::Marks mark = word::Marks::kNone;
  TextId text_rule;  // Invalid for blanks that no rule matches.
  Value text;
  std::vector<Attribute> attributes;
  std::vector<NodeId> children;

  [[nodiscard]] bool is_text() const { return !type.valid(); }
  [[nodiscard]] Attribute* find(NameId attribute);
};

// Nodes that may share children.
using Forest = IdVector<NodeId, Node>;

// A tree. Nodes that repairs have cut off stay in `nodes`, so walk it by `in_order`.
struct Document {
  Forest nodes;
  NodeId root;
  NodeId focus;            // The element that the document is about, if any.
  NameId focus_attribute;  // Its attribute that the document is about, perhaps an absent one.

  // `top` and the nodes below it, as their tags would be written.
  [[nodiscard]] std::vector<NodeId> in_order(NodeId top) const;
  [[nodiscard]] std::vector<NodeId> in_order() const { return in_order(root); }
  // Of all attributes and texts. Any change to the tree invalidates them.
  std::vector<Value*> values();

  // Adds a copy of a tree of `forest`, with nothing shared, and returns its top.
  NodeId copy_in(const Forest& forest, NodeId top, Budget& budget);
  // The elements from the root down to `node`.
  [[nodiscard]] std::vector<NodeId> path_to(NodeId node) const;
};

}  // namespace hedge::compare
