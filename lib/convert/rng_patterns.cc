#include "convert/rng_patterns.h"

#include <iterator>

namespace hedge::convert {

using word::ExprId;
using word::Op;

Node wrap(Tag tag, Node child) {
  Node parent{.tag = tag};
  parent.children.push_back(std::move(child));
  return parent;
}

Node combine(Tag tag, std::vector<Node> parts) {
  const Tag neutral = tag == Tag::kChoice ? Tag::kNotAllowed : Tag::kEmpty;
  Node whole{.tag = tag};
  for (Node& part : parts) {
    if (part.tag == tag) {
      std::move(part.children.begin(), part.children.end(), std::back_inserter(whole.children));
    } else if (part.tag != neutral) {
      whole.children.push_back(std::move(part));
    }
  }
  if (whole.children.empty()) return {.tag = neutral};
  return whole.children.size() == 1 ? std::move(whole.children.front()) : std::move(whole);
}

Node reference_to(std::string name) { return {.tag = Tag::kRef, .name = std::move(name)}; }

// Each level of the normal form lists the exceptions to the level above it.
Node name_class_node(const schema::NameClass& names) {
  std::vector<Node> departures;
  for (const std::string& uri : names.listed_namespaces()) {
    std::vector<Node> exceptions;
    for (const ExpandedName& name : names.listed_names()) {
      if (name.uri == uri)
        exceptions.push_back({.tag = Tag::kName, .name = name.local, .uri = uri});
    }
    departures.push_back({.tag = Tag::kNsName, .children = std::move(exceptions), .uri = uri});
  }
  for (const ExpandedName& name : names.listed_names()) {
    if (names.listed_namespaces().contains(name.uri)) continue;
    departures.push_back({.tag = Tag::kName, .name = name.local, .uri = name.uri});
  }
  if (!names.contains_other_namespaces()) return combine(Tag::kChoice, std::move(departures));
  return {.tag = Tag::kAnyName, .children = std::move(departures)};
}

void Definitions::add(std::string name, Node pattern) {
  grammar.children.push_back(wrap(Tag::kDefine, std::move(pattern)));
  grammar.children.back().name = std::move(name);
}

PatternWriter::PatternWriter(const word::Expressions& store, std::span<const ExprId> roots,
                             Hints hints, Definitions& definitions, WriteLetter write_letter)
    : store_(store),
      placements_(place_parts(store, roots)),
      hints_(std::move(hints)),
      definitions_(definitions),
      write_letter_(std::move(write_letter)) {}

bool PatternWriter::has_definition(ExprId expr) const {
  return placements_[expr] == Placement::kDefinition ||
         (store_.operands(expr).size() > 1 && hints_.contains(expr));
}

// The recursion is bounded by the store's limit on nesting.
Node PatternWriter::write(ExprId expr) {
  if (!has_definition(expr)) return write_in_place(expr);
  // A sequence's tail may have a definition, and that one's tail another: those are a loop.
  std::vector<ExprId> chain;
  for (ExprId part = expr; !defined_.contains(part); part = store_.operands(part)[1]) {
    if (has_definition(part)) {
      const auto hint = hints_.find(part);
      defined_[part] = definitions_.names.give(hint == hints_.end() ? "" : hint->second, "part");
      chain.push_back(part);
    }
    if (store_.op(part) != Op::kSequence) break;
  }
  for (const ExprId part : chain) {
    Node pattern = write_in_place(part);
    definitions_.add(defined_[part], std::move(pattern));
  }
  return reference_to(defined_[expr]);
}

Node PatternWriter::write_in_place(ExprId expr) {
  std::vector<Node> parts;
  switch (store_.op(expr)) {
    case Op::kNothing: return {.tag = Tag::kNotAllowed};
    case Op::kEmptyWord: return {.tag = Tag::kEmpty};
    case Op::kLetter: return write_letter_(store_.letter_of(expr));
    case Op::kRepeat: return write_repetition(expr);
    case Op::kSequence:
      do {
        parts.push_back(write(store_.operands(expr)[0]));
        expr = store_.operands(expr)[1];
      } while (store_.op(expr) == Op::kSequence && !has_definition(expr));
      parts.push_back(write(expr));
      return combine(Tag::kGroup, std::move(parts));
    default:
      for (const ExprId operand : store_.operands(expr)) parts.push_back(write(operand));
      return combine(store_.op(expr) == Op::kChoice ? Tag::kChoice : Tag::kInterleave,
                     std::move(parts));
  }
}

Node PatternWriter::write_repetition(ExprId expr) {
  Node body = write(store_.body(expr));
  if (body.tag == Tag::kText) return body;
  const word::Bounds bounds = store_.bounds(expr);
  if (bounds.max == 1) return wrap(Tag::kOptional, std::move(body));
  return wrap(bounds.min == 0 ? Tag::kZeroOrMore : Tag::kOneOrMore, std::move(body));
}

}  // namespace hedge::convert
