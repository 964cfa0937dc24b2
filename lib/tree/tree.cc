#include "tree/tree.h"

#include <fmt/core.h>

namespace hedge::tree {
namespace {

std::string spelling(LabelId label, const LabelNames& names) {
  return label == kHole ? "[]" : name_literal(names[label]);
}

}  // namespace

std::vector<LabelId> yield(const Tree& tree) {
  std::vector<LabelId> leaves;
  for (const Symbol& node : tree) {
    if (node.arity == 0) leaves.push_back(node.label);
  }
  return leaves;
}

std::string to_string(const Tree& tree, const LabelNames& names) {
  return to_string(tree, [&](LabelId label) { return spelling(label, names); });
}

std::string to_string(const Tree& tree, const std::function<std::string(LabelId)>& spell) {
  std::string text;
  std::vector<std::size_t> children_left;
  for (const Symbol& node : tree) {
    text += spell(node.label);
    if (node.arity > 0) {
      text += '(';
      children_left.push_back(node.arity);
      continue;
    }
    for (; !children_left.empty() && --children_left.back() == 0; children_left.pop_back()) {
      text += ')';
    }
    if (!children_left.empty()) text += ", ";
  }
  return text;
}

Tree read_term(Lexer& lexer, const std::function<LabelId()>& read_label) {
  Tree tree;
  std::vector<std::size_t> open;
  do {
    if (!open.empty()) ++tree[open.back()].arity;
    tree.push_back({read_label(), 0});
    if (lexer.accept_mark("(") && !lexer.accept_mark(")")) {
      open.push_back(tree.size() - 1);
      continue;
    }
    for (; !open.empty() && !lexer.accept_mark(","); open.pop_back()) {
      if (!lexer.accept_mark(")")) lexer.fail_expecting("\",\" or \")\"");
    }
  } while (!open.empty());
  return tree;
}

Tree read_tree(std::string_view text, const SourceName& file, LabelNames& names) {
  Lexer lexer(text, file);
  Tree tree = read_term(lexer, [&] { return names.intern(lexer.name_or_string("a label")); });
  lexer.expect_end();
  return tree;
}

TreeId Forest::add(LabelId label, std::vector<TreeId> children) {
  Count total = 1;
  for (const TreeId child : children) total = add_counts(total, sizes_[child]);
  const auto [tree, is_new] = nodes_.insert({label, std::move(children)});
  if (is_new) sizes_.add(total);
  return tree;
}

TreeId Forest::add(const Tree& tree) {
  return fold<TreeId>(tree, [this](Symbol node, std::span<const TreeId> below) {
    return add(node.label, {below.begin(), below.end()});
  });
}

std::vector<TreeId> Forest::subtrees(TreeId tree) const {
  IdVector<TreeId, bool> occurs(std::size_t{tree.index()} + 1);
  occurs[tree] = true;
  std::vector<TreeId> found;
  for (std::size_t index = occurs.size(); index-- > 0;) {
    if (!occurs[TreeId(index)]) continue;
    found.emplace_back(index);
    for (const TreeId child : children(TreeId(index))) occurs[child] = true;
  }
  return {found.rbegin(), found.rend()};
}

Tree SharedTree::unfold(Budget& budget) const {
  budget.require(Limit::kWitnessSize, size());
  Tree tree;
  for (std::vector<TreeId> pending{root}; !pending.empty();) {
    budget.tick();
    const std::span<const TreeId> children = forest.children(pending.back());
    tree.push_back({forest.label(pending.back()), children.size()});
    pending.pop_back();
    pending.insert(pending.end(), children.rbegin(), children.rend());
  }
  return tree;
}

std::string to_string(const SharedTree& tree, const LabelNames& names) {
  constexpr Count kLargestTerm = 10'000;
  if (Budget budget; tree.size() <= kLargestTerm) return to_string(tree.unfold(budget), names);
  std::string text;
  for (const TreeId part : tree.forest.subtrees(tree.root)) {
    if (!text.empty()) text += '\n';
    text += fmt::format("${} = {}", part.index(), spelling(tree.forest.label(part), names));
    std::string_view separator = "(";
    for (const TreeId child : tree.forest.children(part)) {
      text += fmt::format("{}${}", std::exchange(separator, ", "), child.index());
    }
    if (!tree.forest.children(part).empty()) text += ')';
  }
  return text;
}

}  // namespace hedge::tree
