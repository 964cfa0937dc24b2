// Finite ordered trees. They are flat, so no operation recurses, however deep a tree is.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/budget.h"
#include "base/ids.h"
#include "base/interner.h"
#include "base/lexer.h"

namespace hedge::tree {

using LabelId = Id<struct LabelTag>;
// How files spell labels. Automata and trees that are to meet are read with the same names.
using LabelNames = Interner<LabelId, std::string>;

// Marks the place in a context where a tree goes. It is written `[]`.
inline constexpr LabelId kHole;

struct Symbol {
  LabelId label;
  std::size_t arity = 0;

  bool operator==(const Symbol&) const = default;
  bool operator<(const Symbol& other) const {
    return label != other.label ? label < other.label : arity < other.arity;
  }
  [[nodiscard]] std::size_t hash() const { return Hash::of(label, arity); }
};

// The nodes in document order: each is followed by the subtrees of its children.
using Tree = std::vector<Symbol>;

// Evaluates a tree from its leaves: `combine(node, values of its children)` gives a node's value.
// A node is a Symbol, or anything else with an `arity`.
template <class Value, class Node, class Combine>
Value fold(const std::vector<Node>& tree, Combine combine) {
  std::vector<Value> stack;
  for (auto node = tree.rbegin(); node != tree.rend(); ++node) {
    const std::span<Value> children = std::span(stack).last(node->arity);
    std::reverse(children.begin(), children.end());
    Value value = combine(*node, std::span<const Value>(children));
    stack.resize(stack.size() - node->arity);
    stack.push_back(std::move(value));
  }
  return std::move(stack.back());
}

// The labels of the leaves, from left to right.
[[nodiscard]] std::vector<LabelId> yield(const Tree& tree);

// A term such as `f(a, g(b))`. A label that is not a name is written in quotes.
[[nodiscard]] std::string to_string(const Tree& tree, const LabelNames& names);
[[nodiscard]] std::string to_string(const Tree& tree,
                                    const std::function<std::string(LabelId)>& spell);
// Both throw SyntaxError. The second reads one term, and leaves each label to `read_label`.
[[nodiscard]] Tree read_tree(std::string_view text, const SourceName& file, LabelNames& names);
[[nodiscard]] Tree read_term(Lexer& lexer, const std::function<LabelId()>& read_label);

using TreeId = Id<struct TreeTag>;

// Trees that share their equal subtrees. A subtree has a smaller id than its tree.
class Forest {
 public:
  TreeId add(LabelId label, std::vector<TreeId> children = {});
  TreeId add(const Tree& tree);

  [[nodiscard]] LabelId label(TreeId tree) const { return nodes_[tree].first; }
  [[nodiscard]] std::span<const TreeId> children(TreeId tree) const { return nodes_[tree].second; }
  // The number of nodes without sharing.
  [[nodiscard]] Count size(TreeId tree) const { return sizes_[tree]; }
  // `tree` and its distinct subtrees, in ascending order.
  [[nodiscard]] std::vector<TreeId> subtrees(TreeId tree) const;

 private:
  Interner<TreeId, std::pair<LabelId, std::vector<TreeId>>> nodes_;
  IdVector<TreeId, Count> sizes_;
};

// The form of witnesses, since even the smallest tree of an automaton can be exponentially large.
struct SharedTree {
  Forest forest;
  TreeId root;

  [[nodiscard]] Count size() const { return forest.size(root); }
  // Throws LimitReached beyond Limit::kWitnessSize.
  [[nodiscard]] Tree unfold(Budget& budget) const;
};

// A term if the tree is of a readable size; else a line `$n = f($i, $j)` for each distinct subtree,
// the whole tree last.
[[nodiscard]] std::string to_string(const SharedTree& tree, const LabelNames& names);

}  // namespace hedge::tree
