// Builds the syntax tree of a RELAX NG grammar: its definitions, and patterns for expressions.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "convert/naming.h"
#include "relaxng/syntax.h"

namespace hedge::convert {

using relaxng::Node;
using relaxng::Tag;

Node wrap(Tag tag, Node child);
// A choice, group or interleave of any number of `parts`, without needless nesting.
Node combine(Tag tag, std::vector<Node> parts);
Node reference_to(std::string name);
Node name_class_node(const schema::NameClass& names);

struct Definitions {
  // `name` is one of `names`, or empty for `start`.
  void add(std::string name, Node pattern);

  UniqueNames names;
  Node grammar{.tag = Tag::kGrammar};
};

// Writes expressions without counters. A part that several of them share gets a definition.
class PatternWriter {
 public:
  using WriteLetter = std::function<Node(word::LetterId)>;
  using Hints = std::unordered_map<word::ExprId, std::string>;

  // `roots` are all that will be written. Parts with a hint get a definition too.
  PatternWriter(const word::Expressions& store, std::span<const word::ExprId> roots, Hints hints,
                Definitions& definitions, WriteLetter write_letter);

  Node write(word::ExprId expr);

 private:
  [[nodiscard]] bool has_definition(word::ExprId expr) const;
  Node write_in_place(word::ExprId expr);
  Node write_repetition(word::ExprId expr);

  const word::Expressions& store_;
  IdVector<word::ExprId, Placement> placements_;
  Hints hints_;
  Definitions& definitions_;
  WriteLetter write_letter_;
  std::unordered_map<word::ExprId, std::string> defined_;
};

}  // namespace hedge::convert
