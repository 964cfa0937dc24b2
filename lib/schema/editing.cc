#include "schema/editing.h"

#include <fmt/core.h>

#include "base/wording.h"
#include "schema/namespaces.h"

namespace hedge::schema {
namespace {

using word::ExprId;
using word::Op;

std::optional<AttributeUse> as_attribute_use(const Schema& schema, ExprId expr) {
  const word::Expressions& store = schema.expressions;
  const bool optional = store.op(expr) == Op::kRepeat && store.bounds(expr) == word::Bounds{0, 1};
  if (optional) expr = store.body(expr);
  if (store.op(expr) != Op::kLetter || kind_of(store.letter_of(expr)) != LetterKind::kAttribute) {
    return std::nullopt;
  }
  const AttributeId rule = attribute_of(store.letter_of(expr));
  if (schema.attributes[rule].names.single() == nullptr) return std::nullopt;
  return AttributeUse{rule, optional ? Presence::kOptional : Presence::kRequired};
}

// The recursion is bounded by the store's limit on nesting.
ExprId without_free_attributes(Schema& schema, ExprId expr, std::vector<AttributeUse>& uses) {
  word::Expressions& store = schema.expressions;
  if ((store.signature(expr) & kAttributeLetters) == 0) return expr;
  if (const std::optional<AttributeUse> use = as_attribute_use(schema, expr)) {
    uses.push_back(*use);
    return word::kEmptyWord;
  }
  const Op op = store.op(expr);
  if (op != Op::kSequence && op != Op::kInterleave) return expr;
  std::vector<ExprId> parts = store.parts(expr);
  for (ExprId& part : parts) part = without_free_attributes(schema, part, uses);
  return store.join(op, parts);
}

// The members of `names` that the user's `wanted` denotes.
NameClass members_called(const NameClass& names, std::string_view wanted) {
  if (const std::size_t brace = wanted.rfind('}');
      wanted.starts_with('{') && brace != std::string_view::npos) {
    return names & NameClass::of({std::string(wanted.substr(1, brace - 1)),
                                  std::string(wanted.substr(brace + 1))});
  }
  std::vector<ExpandedName> candidates{{"", std::string(wanted)}};
  for (const std::string& uri : names.listed_namespaces()) {
    candidates.push_back({uri, std::string(wanted)});
  }
  for (const ExpandedName& name : names.listed_names()) {
    if (name.local == wanted) candidates.push_back(name);
  }
  return names & NameClass::of_all(std::move(candidates));
}

// A DTD knows its namespace only from the default of an `xmlns` attribute.
NameClass literal_members_called(const Schema& schema, const ElementType& type,
                                 std::string_view wanted) {
  const ExpandedName* name = type.names.single();
  if (name == nullptr) return {};
  const PrefixedName written = split_qname(name->local).value_or(PrefixedName{{}, name->local});
  const AttributeRule* rule = find_declaration(schema, type, written.prefix);
  const bool matches = rule != nullptr && rule->value &&
                       wanted == fmt::format("{{{}}}{}", rule->value->text, written.local);
  return matches ? type.names : NameClass();
}

}  // namespace

void separate_attributes(Schema& schema, Content& content) {
  content.model = without_free_attributes(schema, content.model, content.attributes);
}

bool try_restrict_roots(Schema& schema, std::string_view name) {
  std::vector<ElementId> kept;
  for (const ElementId root : schema.roots) {
    NameClass names = members_called(schema.elements[root].names, name);
    if (names.empty() && schema.name_matching == NameMatching::kLiteral) {
      names = literal_members_called(schema, schema.elements[root], name);
    }
    if (names.empty()) continue;
    if (names == schema.elements[root].names) {
      kept.push_back(root);
    } else {
      ElementType narrowed = schema.elements[root];
      narrowed.names = std::move(names);
      kept.push_back(schema.elements.add(std::move(narrowed)));
    }
  }
  if (kept.empty()) return false;
  schema.roots = std::move(kept);
  schema.undeclared_root = {};
  return true;
}

void restrict_roots(Schema& schema, std::string_view name) {
  if (try_restrict_roots(schema, name)) return;
  std::vector<std::string> known;
  for (const ElementId root : schema.roots) {
    for (const ExpandedName& member : schema.elements[root].names.listed_names()) {
      known.push_back(name.starts_with('{') ? to_string(member) : member.local);
    }
  }
  std::string advice = did_you_mean(name, known);
  if (advice.empty() && !known.empty()) advice = "; it allows " + list_of(known, "or");
  throw AccessError({schema.source}, "unknown-root",
                    fmt::format("the schema has no document element {}{}", quote(name), advice));
}

}  // namespace hedge::schema
