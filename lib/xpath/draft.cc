#include "xpath/draft.h"

#include <fmt/core.h>

#include "datatype/build.h"

namespace hedge::xpath {
namespace {

using compare::NodeId;
using compare::Pin;

// Markup goes through the writer as text, with these in place of the characters that it escapes.
// XML does not allow them, so no real text has them.
constexpr std::string_view kMarkup = "<>&";
constexpr std::string_view kDisguises = "\1\2\3";

std::string exchanged(std::string text, std::string_view from, std::string_view to) {
  for (char& byte : text) {
    if (const std::size_t at = from.find(byte); at != std::string_view::npos) byte = to[at];
  }
  return text;
}

compare::Node bare_text(compare::Vocabulary& vocabulary, std::string text) {
  return {.text = {vocabulary.intern(datatype::any_string()), vocabulary.keep({std::move(text)}),
                   Pin::kFrozen}};
}

}  // namespace

void Draft::add_child(NodeId parent, compare::Node child, Budget& budget) {
  budget.require(Limit::kWitnessSize, document.nodes.size());
  const NodeId id = document.nodes.add(std::move(child));
  if (parent.valid()) {
    document.nodes[parent].children.push_back(id);
  } else {
    document.root = id;
  }
}

NodeId Draft::add_element(Alphabet& alphabet, NodeId parent, SymbolId symbol,
                          compare::BodyId body) {
  const Symbol element = alphabet[symbol];
  add_child(parent, {schema::element_of(element.rule), body, element.name, Pin::kKept},
            alphabet.budget());
  return NodeId(document.nodes.size() - 1);
}

void Draft::add_leaf(Alphabet& alphabet, NodeId parent, SymbolId symbol, compare::LiteralId value) {
  compare::Vocabulary& vocabulary = alphabet.vocabulary();
  const Symbol leaf = alphabet[symbol];
  const compare::Value chosen = value.valid()
                                    ? compare::Value{leaf.type, value, Pin::kKept}
                                    : compare::Value{leaf.type, vocabulary.example(leaf.type)};
  const std::string& text = vocabulary.literal(chosen.literal).text;
  if (leaf.kind == NodeKind::kAttribute) {
    compare::Node& element = document.nodes[parent];
    compare::NameId name = leaf.name;
    for (std::size_t number = 1; leaf.extent == Extent::kEndless && element.find(name); ++number) {
      name = vocabulary.sibling(leaf.name, number);
    }
    element.attributes.push_back({schema::attribute_of(leaf.rule), name, chosen});
  } else if (leaf.kind == NodeKind::kText) {
    const schema::TextId rule = leaf.rule.valid() ? schema::text_of(leaf.rule) : schema::TextId();
    add_child(parent, {.text_rule = rule, .text = chosen}, alphabet.budget());
  } else if (leaf.kind != NodeKind::kNamespace) {
    const std::string markup = leaf.kind == NodeKind::kComment
                                   ? fmt::format("<!--{}-->", text)
                                   : fmt::format("<?{} {}?>", alphabet.name_of(symbol).local, text);
    if (parent.valid()) {
      add_child(parent, bare_text(vocabulary, exchanged(markup, kMarkup, kDisguises)),
                alphabet.budget());
    } else {
      (document.root.valid() ? epilog_ : prolog_) += markup + '\n';
    }
  }
}

void Draft::complete(compare::Builder& builder) {
  for (const NodeId id : document.nodes.ids()) {
    if (document.nodes[id].body.valid()) builder.fill(document.nodes, id, {});
  }
  builder.expand_stubs(document);
}

std::string Draft::write(compare::Grammar& grammar, const compare::Spelling& spelling,
                         Layout layout) const {
  std::string text;
  if (layout == Layout::kIndented) {
    text = write_document(document, grammar, spelling);
  } else {
    // The writer adds no blanks inside an element that has text, even if that is empty.
    compare::Document compact = document;
    const NodeId empty = compact.nodes.add(bare_text(grammar.vocabulary(), ""));
    compact.nodes[compact.root].children.push_back(empty);
    text = write_document(compact, grammar, spelling);
  }
  const std::size_t doctype_end = text.starts_with("<!DOCTYPE") ? text.find("]>\n") + 3 : 0;
  return exchanged(std::move(text), kDisguises, kMarkup).insert(doctype_end, prolog_) + epilog_;
}

}  // namespace hedge::xpath
