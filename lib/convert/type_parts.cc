#include "convert/type_parts.h"

#include "datatype/build.h"

namespace hedge::convert {

using datatype::Description;
using datatype::Facet;
using datatype::FacetKind;
using datatype::Literal;
using datatype::Primitive;
using word::ExprId;

// Jing holds each parameter's value against those before it, so the bounds go first.
std::vector<Facet> measures_of(const Description& type) {
  std::vector<Facet> measures;
  if (type.primitive == Primitive::kQName || type.primitive == Primitive::kNotation)
    return measures;
  for (const FacetKind kind :
       {FacetKind::kMinInclusive, FacetKind::kMinExclusive, FacetKind::kMaxInclusive,
        FacetKind::kMaxExclusive, FacetKind::kTotalDigits, FacetKind::kFractionDigits,
        FacetKind::kLength, FacetKind::kMinLength, FacetKind::kMaxLength}) {
    const Facet* facet = type.find(kind);
    if (facet == nullptr) continue;
    measures.push_back(*facet);
    if (kind == FacetKind::kLength) break;
  }
  return measures;
}

// A string has one spelling. Another value may have one that fits a pattern and one that does not.
std::vector<std::string> patterns_of(const Description& type) {
  std::vector<std::string> patterns;
  if (type.enumeration && type.primitive == Primitive::kString) return patterns;
  for (const Facet& facet : type.facets) {
    if (facet.kind == FacetKind::kPattern) patterns.push_back(facet.value);
  }
  return patterns;
}

std::vector<Literal> values_of(const datatype::Datatype& type) {
  const Description& parts = type.description();
  std::vector<Literal> values = parts.enumeration.value_or(std::vector<Literal>());
  datatype::DatatypeRef without_patterns;
  if (parts.variety == datatype::Variety::kAtomic && !values.empty() &&
      !patterns_of(parts).empty()) {
    std::vector<datatype::FacetSource> facets;
    for (const Facet& facet : measures_of(parts)) facets.push_back({facet.kind, facet.value});
    Diagnostics none;
    without_patterns = datatype::restrict(datatype::builtin(parts.builtin), facets, none);
  }
  const datatype::Datatype& judge = without_patterns ? *without_patterns : type;
  std::erase_if(values,
                [&](const Literal& value) { return !judge.accepts(value.text, value.bindings); });
  return values;
}

ExprId to_expression(const datatype::TokenPattern& pattern, word::Expressions& store) {
  using Kind = datatype::TokenPattern::Kind;
  IdVector<datatype::TokenPattern::NodeId, ExprId> made;
  for (const datatype::TokenPattern::Node& node : pattern.nodes) {
    std::vector<ExprId> parts;
    parts.reserve(node.operands.size());
    for (const datatype::TokenPattern::NodeId operand : node.operands)
      parts.push_back(made[operand]);
    switch (node.kind) {
      case Kind::kToken: made.add(store.letter(word::LetterId(made.size()))); break;
      case Kind::kSequence: made.add(store.sequence(parts)); break;
      case Kind::kChoice: made.add(store.choice(parts)); break;
      case Kind::kOneOrMore: made.add(store.plus(parts.front())); break;
    }
  }
  return made[pattern.root];
}

const datatype::DatatypeRef& token_of(const datatype::TokenPattern& pattern,
                                      word::LetterId letter) {
  return pattern.nodes[datatype::TokenPattern::NodeId(letter.index())].type;
}

}  // namespace hedge::convert
