// A document in XPath's data model, read back from the text of an example so that what is confirmed
// is what is shown.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.h"
#include "base/ids.h"
#include "base/names.h"
#include "xpath/syntax.h"

namespace hedge::xpath {

enum class NodeKind : std::uint8_t {
  kDocument,
  kElement,
  kAttribute,
  kNamespace,
  kText,
  kComment,
  kInstruction,
};

// A set of kinds of node.
class Kinds {
 public:
  constexpr Kinds() = default;
  constexpr Kinds(std::initializer_list<NodeKind> kinds) {
    for (const NodeKind kind : kinds) bits_ |= 1U << static_cast<unsigned>(kind);
  }

  friend constexpr Kinds operator|(Kinds left, Kinds right) {
    left.bits_ |= right.bits_;
    return left;
  }
  friend constexpr Kinds operator&(Kinds left, Kinds right) {
    left.bits_ &= right.bits_;
    return left;
  }
  [[nodiscard]] constexpr bool meets(Kinds other) const { return (bits_ & other.bits_) != 0; }
  [[nodiscard]] constexpr bool has(NodeKind kind) const { return meets({kind}); }
  bool operator==(const Kinds&) const = default;
  [[nodiscard]] std::size_t hash() const { return bits_; }

 private:
  unsigned bits_ = 0;
};

inline constexpr Kinds kDocumentOnly{NodeKind::kDocument};
inline constexpr Kinds kParentKinds{NodeKind::kDocument, NodeKind::kElement};
// These have a parent but are not its children.
inline constexpr Kinds kTagKinds{NodeKind::kAttribute, NodeKind::kNamespace};
inline constexpr Kinds kLeafChildKinds{NodeKind::kText, NodeKind::kComment, NodeKind::kInstruction};
inline constexpr Kinds kChildKinds = kLeafChildKinds | Kinds{NodeKind::kElement};
inline constexpr Kinds kAllKinds = kParentKinds | kTagKinds | kChildKinds;

// The kinds of node that can pass the node test of `step`.
Kinds kinds_passing(const Step& step);

// Ids follow document order.
using TreeNodeId = Id<struct TreeNodeTag>;

struct TreeNode {
  NodeKind kind = NodeKind::kDocument;
  ExpandedName name;  // The local part of a namespace node is its prefix.
  std::string prefix;
  std::string value;  // Empty for the document and for elements.
  TreeNodeId parent;
  TreeNodeId end;  // The first id after the node's subtree.

  [[nodiscard]] std::string written_name() const;
};

enum class NamespaceNodes : std::uint8_t { kOmitted, kIncluded };

class Tree {
 public:
  static constexpr TreeNodeId kDocument{0};

  // The document node alone.
  Tree() { nodes_.add({.end = TreeNodeId(1)}); }
  // `text` is well-formed and, like all our examples, has no XML declaration or CDATA section, and
  // no DOCTYPE that matters.
  Tree(std::string_view text, NamespaceNodes namespaces, Budget& budget);

  const TreeNode& operator[](TreeNodeId id) const { return nodes_[id]; }
  [[nodiscard]] IdRange<TreeNodeId> ids() const { return nodes_.ids(); }

  // In the order in which positions count.
  [[nodiscard]] std::vector<TreeNodeId> along(Axis axis, TreeNodeId from) const;
  [[nodiscard]] std::string string_value(TreeNodeId id) const;
  // Such as /order/line[2]/@sku.
  [[nodiscard]] std::string path_to(TreeNodeId id) const;

 private:
  class Reader;

  IdVector<TreeNodeId, TreeNode> nodes_;
};

}  // namespace hedge::xpath
