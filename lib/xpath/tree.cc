#include "xpath/tree.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/unicode.h"
#include "xml/parser.h"

namespace hedge::xpath {
namespace {

TreeNodeId after(TreeNodeId id) { return TreeNodeId(id.index() + 1); }

std::string step_to(const TreeNode& node) {
  switch (node.kind) {
    case NodeKind::kAttribute: return '@' + node.written_name();
    case NodeKind::kNamespace: return "namespace::" + node.name.local;
    case NodeKind::kText: return "text()";
    case NodeKind::kComment: return "comment()";
    case NodeKind::kInstruction:
      return fmt::format("processing-instruction('{}')", node.name.local);
    default: return node.written_name();
  }
}

}  // namespace

Kinds kinds_passing(const Step& step) {
  switch (step.test.kind) {
    case NodeTest::Kind::kNode: return kAllKinds;
    case NodeTest::Kind::kText: return {NodeKind::kText};
    case NodeTest::Kind::kComment: return {NodeKind::kComment};
    case NodeTest::Kind::kInstruction: return {NodeKind::kInstruction};
    default: break;
  }
  if (step.axis == Axis::kAttribute) return {NodeKind::kAttribute};
  return {step.axis == Axis::kNamespace ? NodeKind::kNamespace : NodeKind::kElement};
}

std::string TreeNode::written_name() const {
  return prefix.empty() ? name.local : prefix + ':' + name.local;
}

// The parser tells nothing of what lies outside the root, so the text is wrapped in an element that
// stands for the document node. Nor does it tell what comments and instructions say, so that is
// looked up in the text.
class Tree::Reader : public xml::Handler {
 public:
  Reader(Tree& tree, std::string_view text, NamespaceNodes namespaces)
      : nodes_(tree.nodes_), unscanned_(text), namespaces_(namespaces) {}

  void start_element(const xml::StartTag& tag) override {
    if (!open_.valid()) {
      open_ = add({});
      return;
    }
    open_ = add({NodeKind::kElement, tag.name.expanded(), std::string(xml::view(tag.name.prefix))});
    if (namespaces_ == NamespaceNodes::kIncluded) add_namespaces(tag);
    for (const xml::Attribute attribute : tag.attributes) {
      add({NodeKind::kAttribute, attribute.name.expanded(),
           std::string(xml::view(attribute.name.prefix)), std::string(attribute.value)});
    }
  }

  void end_element() override {
    nodes_[open_].end = TreeNodeId(nodes_.size());
    open_ = nodes_[open_].parent;
  }

  void text(std::string_view piece, xml::TextKind /*kind*/) override {
    if (open_ == kDocument) return;
    TreeNodeId last(nodes_.size() - 1);
    if (nodes_[last].kind != NodeKind::kText || nodes_[last].parent != open_) {
      last = add({NodeKind::kText});
    }
    nodes_[last].value += piece;
  }

  void aside(xml::Aside kind) override {
    if (kind == xml::Aside::kComment) {
      add({.kind = NodeKind::kComment, .value = std::string(scan("<!--", "-->"))});
    } else if (kind == xml::Aside::kInstruction) {
      const std::string_view inside = scan("<?", "?>");
      const auto* gap = std::find_if(inside.begin(), inside.end(), is_xml_space);
      add({.kind = NodeKind::kInstruction,
           .name = {"", std::string(inside.begin(), gap)},
           .value = std::string(std::find_if_not(gap, inside.end(), is_xml_space), inside.end())});
    }
  }

 private:
  TreeNodeId add(TreeNode node) {
    node.parent = open_;
    node.end = TreeNodeId(nodes_.size() + 1);
    return nodes_.add(std::move(node));
  }

  void add_namespaces(const xml::StartTag& tag) {
    std::map<std::string, std::string> uris{{"xml", std::string(kXmlNamespace)}};
    for (TreeNodeId id = after(nodes_[open_].parent); nodes_[id].kind == NodeKind::kNamespace;
         id = after(id)) {
      uris[nodes_[id].name.local] = nodes_[id].value;
    }
    for (const xml::NamespaceDeclaration declaration : tag.namespaces) {
      uris[std::string(xml::view(declaration.prefix))] = xml::view(declaration.uri);
    }
    for (const auto& [prefix, uri] : uris) {
      if (!uri.empty()) add({.kind = NodeKind::kNamespace, .name = {"", prefix}, .value = uri});
    }
  }

  std::string_view scan(std::string_view opening, std::string_view closing) {
    unscanned_.remove_prefix(unscanned_.find(opening) + opening.size());
    const std::string_view inside = unscanned_.substr(0, unscanned_.find(closing));
    unscanned_.remove_prefix(inside.size());
    return inside;
  }

  IdVector<TreeNodeId, TreeNode>& nodes_;
  std::string_view unscanned_;
  NamespaceNodes namespaces_;
  TreeNodeId open_;
};

Tree::Tree(std::string_view text, NamespaceNodes namespaces, Budget& budget) {
  if (text.starts_with("<!DOCTYPE")) text.remove_prefix(text.find("]>") + 2);
  Reader reader(*this, text, namespaces);
  xml::parse(xml::Source::memory(fmt::format("<document>{}</document>", text), "example"), reader,
             xml::Resolver(), budget);
}

std::vector<TreeNodeId> Tree::along(Axis axis, TreeNodeId from) const {
  std::vector<TreeNodeId> found;
  const TreeNode& node = nodes_[from];
  const auto add_siblings = [&](TreeNodeId first, TreeNodeId end, Kinds kinds) {
    for (TreeNodeId id = first; id < end; id = nodes_[id].end) {
      if (kinds.has(nodes_[id].kind)) found.push_back(id);
    }
  };
  const auto add_subtrees = [&](TreeNodeId first, TreeNodeId end) {
    for (TreeNodeId id = first; id < end; id = after(id)) {
      if (kChildKinds.has(nodes_[id].kind) && nodes_[id].end <= end) found.push_back(id);
    }
  };
  const bool is_child = kChildKinds.has(node.kind);
  if (axis == Axis::kSelf || axis == Axis::kAncestorOrSelf || axis == Axis::kDescendantOrSelf) {
    found.push_back(from);
  }
  switch (axis) {
    case Axis::kSelf: break;
    case Axis::kChild: add_siblings(after(from), node.end, kChildKinds); break;
    case Axis::kAttribute: add_siblings(after(from), node.end, {NodeKind::kAttribute}); break;
    case Axis::kNamespace: add_siblings(after(from), node.end, {NodeKind::kNamespace}); break;
    case Axis::kDescendant:
    case Axis::kDescendantOrSelf: add_subtrees(after(from), node.end); break;
    case Axis::kFollowing: add_subtrees(node.end, nodes_[kDocument].end); break;
    case Axis::kPreceding: add_subtrees(kDocument, from); break;
    case Axis::kFollowingSibling:
      if (is_child) add_siblings(node.end, nodes_[node.parent].end, kChildKinds);
      break;
    case Axis::kPrecedingSibling:
      if (is_child) add_siblings(after(node.parent), from, kChildKinds);
      break;
    case Axis::kParent:
      if (node.parent.valid()) found.push_back(node.parent);
      break;
    case Axis::kAncestor:
    case Axis::kAncestorOrSelf:
      for (TreeNodeId id = node.parent; id.valid(); id = nodes_[id].parent) found.push_back(id);
  }
  if (axis == Axis::kPreceding || axis == Axis::kPrecedingSibling) {
    std::reverse(found.begin(), found.end());
  }
  return found;
}

std::string Tree::string_value(TreeNodeId id) const {
  std::string value = nodes_[id].value;
  for (TreeNodeId inner = after(id); inner < nodes_[id].end; inner = after(inner)) {
    if (nodes_[inner].kind == NodeKind::kText) value += nodes_[inner].value;
  }
  return value;
}

std::string Tree::path_to(TreeNodeId id) const {
  if (id == kDocument) return "/";
  std::vector<TreeNodeId> line = along(Axis::kAncestorOrSelf, id);
  line.pop_back();
  std::string path;
  for (auto step = line.rbegin(); step != line.rend(); ++step) {
    const TreeNode& node = nodes_[*step];
    const std::vector<TreeNodeId> earlier = along(Axis::kPrecedingSibling, *step);
    const auto alike = std::count_if(earlier.begin(), earlier.end(), [&](TreeNodeId other) {
      return nodes_[other].kind == node.kind && nodes_[other].name == node.name;
    });
    path += '/' + step_to(node);
    if (alike > 0) path += fmt::format("[{}]", alike + 1);
  }
  return path;
}

}  // namespace hedge::xpath
