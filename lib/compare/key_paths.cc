#include "compare/key_paths.h"

#include <algorithm>

#include "compare/mending.h"

namespace hedge::compare {
namespace {

using schema::KeyPath;

std::vector<NodeId> children_called(const Document& document, const std::vector<NodeId>& parents,
                                    const schema::NameClass& names, const Vocabulary& vocabulary) {
  std::vector<NodeId> found;
  for (const NodeId parent : parents) {
    for (const NodeId child : document.nodes[parent].children) {
      const Node& node = document.nodes[child];
      if (!node.is_text() && names.contains(vocabulary.name(node.name))) found.push_back(child);
    }
  }
  return found;
}

std::vector<NodeId> follow(const Document& document, NodeId scope, const KeyPath& path,
                           const Vocabulary& vocabulary) {
  std::vector<NodeId> reached{scope};
  if (path.start == KeyPath::Start::kSelfOrDescendant) reached = document.in_order(scope);
  std::erase_if(reached, [&](NodeId node) { return document.nodes[node].is_text(); });
  for (const schema::NameClass& step : path.children) {
    reached = children_called(document, reached, step, vocabulary);
  }
  return reached;
}

// Adds a child called one of `names`, and pins its siblings so that they stay.
NodeId add_child(Document& document, NodeId parent, const schema::NameClass& names,
                 Builder& builder) {
  for (const NodeId sibling : document.nodes[parent].children) {
    Pin& pin = document.nodes[sibling].pin;
    if (!document.nodes[sibling].is_text()) pin = std::max(pin, Pin::kKept);
  }
  const auto is_wanted = [&](LetterId letter) {
    return schema::kind_of(letter) == schema::LetterKind::kElement &&
           names.contains(
               builder.grammar().vocabulary().name(builder.stub(schema::element_of(letter)).name));
  };
  const NodeId child = rearrange_children(document, parent, {is_wanted}, builder);
  builder.expand_stubs(document);
  return child;
}

// Follows `steps` from `from`, adding the children that are missing.
NodeId reach(Document& document, NodeId from, std::span<const schema::NameClass> steps,
             Builder& builder) {
  for (const schema::NameClass& step : steps) {
    const std::vector<NodeId> present =
        children_called(document, {from}, step, builder.grammar().vocabulary());
    from = present.empty() ? add_child(document, from, step, builder) : present.front();
    if (!from.valid()) break;
  }
  return from;
}

}  // namespace

std::vector<NodeId> select(const Document& document, NodeId scope,
                           const schema::KeyExpression& expression, const Vocabulary& vocabulary) {
  std::vector<NodeId> all;
  for (const KeyPath& path : expression.alternatives) {
    const std::vector<NodeId> reached = follow(document, scope, path, vocabulary);
    all.insert(all.end(), reached.begin(), reached.end());
  }
  return SortedSet(std::move(all)).values();
}

Value* find_field(Document& document, NodeId target, const schema::KeyExpression& field,
                  const Vocabulary& vocabulary) {
  for (const KeyPath& path : field.alternatives) {
    for (const NodeId holder : follow(document, target, path, vocabulary)) {
      Node& node = document.nodes[holder];
      if (!path.attribute && node.children.size() == 1 &&
          document.nodes[node.children[0]].is_text()) {
        return &document.nodes[node.children[0]].text;
      }
      for (Attribute& attribute : node.attributes) {
        if (path.attribute && path.attribute->contains(vocabulary.name(attribute.name))) {
          return &attribute.value;
        }
      }
    }
  }
  return nullptr;
}

void provide_fields(Document& document, NodeId target,
                    const std::vector<schema::KeyExpression>& fields, Builder& builder) {
  const Vocabulary& vocabulary = builder.grammar().vocabulary();
  for (const schema::KeyExpression& field : fields) {
    for (const KeyPath& path : field.alternatives) {
      if (find_field(document, target, field, vocabulary) != nullptr) break;
      const NodeId holder = reach(document, target, path.children, builder);
      if (!holder.valid() || !path.attribute) continue;
      add_attribute(
          document, holder,
          [&](const Use& use) { return path.attribute->contains(vocabulary.name(use.name)); },
          builder);
    }
  }
}

NodeId add_target(Document& document, NodeId scope, const schema::KeyExpression& selector,
                  Builder& builder) {
  for (const KeyPath& path : selector.alternatives) {
    if (path.children.empty()) continue;
    const std::span<const schema::NameClass> steps = path.children;
    for (const NodeId start :
         follow(document, scope, {path.start}, builder.grammar().vocabulary())) {
      const NodeId parent = reach(document, start, steps.first(steps.size() - 1), builder);
      const NodeId target =
          parent.valid() ? add_child(document, parent, steps.back(), builder) : parent;
      if (target.valid()) return target;
    }
  }
  return {};
}

}  // namespace hedge::compare
