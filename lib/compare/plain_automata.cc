#include "compare/plain_automata.h"

#include <algorithm>
#include <array>

#include "schema/automaton.h"

namespace hedge::compare {
namespace {

constexpr std::size_t kCrowd = 8;

bool is_plain(Grammar& grammar) {
  const schema::Schema& schema = grammar.schema();
  return schema.name_matching == schema::NameMatching::kExpanded &&
         schema::has_only_elements(schema) &&
         std::all_of(schema.elements.begin(), schema.elements.end(),
                     [](const schema::ElementType& type) {
                       return type.names.single() != nullptr && type.content.valid();
                     }) &&
         std::all_of(schema.contents.begin(), schema.contents.end(),
                     [&](const schema::Content& own) {
                       return !grammar.store().has_counter(own.model) &&
                              !grammar.store().has_interleave(own.model);
                     });
}

// The types only have to have the right names, since nothing in such a document needs repair.
Document to_document(const Sides& sides, const tree::Tree& tree,
                     const schema::ElementLabels& labels) {
  std::map<tree::LabelId, ElementId> type_with;
  for (const ElementId type : sides.old_side.schema().elements.ids()) {
    type_with[labels.label_of(*sides.old_side.rule(type).names.single())] = type;
  }
  Document document;
  document.focus = document.root =
      tree::fold<NodeId>(tree, [&](const tree::Symbol& symbol, std::span<const NodeId> children) {
        Node node = sides.builder.stub(type_with.at(symbol.label));
        node.body = sides.old_side.bodies(node.type).front();
        node.pin = Pin::kFrozen;
        node.children.assign(children.begin(), children.end());
        return document.nodes.add(std::move(node));
      });
  return document;
}

}  // namespace

bool are_crowded_automata(const Sides& sides) {
  if (!is_plain(sides.new_side) || !is_plain(sides.old_side)) return false;
  std::map<NameId, std::size_t> competitors;
  for (const ElementId type : sides.new_side.schema().elements.ids()) {
    if (++competitors[sides.new_side.name_of(type)] > kCrowd) return true;
  }
  return false;
}

Findings compare_automata(const Sides& sides) {
  const std::array schemas{&sides.old_side.schema(), &sides.new_side.schema()};
  const schema::ElementLabels labels(schemas);
  const std::optional<tree::SharedTree> rejected =
      tree::find_difference(element_structure(*schemas[0], labels, sides.budget),
                            element_structure(*schemas[1], labels, sides.budget), sides.budget);
  Findings findings;
  if (!rejected) return findings;
  const Document document = to_document(sides, rejected->unfold(sides.budget), labels);
  Cause cause = cause::tree_rejected();
  cause.old_position = {schemas[0]->source};
  cause.new_position = {schemas[1]->source};
  findings.add(cause, sides.vocabulary.name(document.nodes[document.root].name), Route::kDirect, 0,
               [&] { return [document] { return Document(document); }; });
  return findings;
}

}  // namespace hedge::compare
