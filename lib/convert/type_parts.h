// The parts of a datatype, in the form in which the writers restate it.
#pragma once

#include <cstddef>
#include <string>
#include <unordered_map>
#include <vector>

#include "datatype/description.h"
#include "word/expression.h"

namespace hedge::convert {

struct SameType {
  std::size_t operator()(const datatype::DatatypeRef& type) const { return type->hash(); }
  bool operator()(const datatype::DatatypeRef& left, const datatype::DatatypeRef& right) const {
    return *left == *right;
  }
};
using TypeNames = std::unordered_map<datatype::DatatypeRef, std::string, SameType, SameType>;

// The facets on bounds, digits and length that make a difference. They can all be given in one
// restriction, in this order.
std::vector<datatype::Facet> measures_of(const datatype::Description& type);
// The patterns that still make a difference once `values_of` has been applied.
std::vector<std::string> patterns_of(const datatype::Description& type);
// The members of the type's enumeration that its other facets leave; none if it has none.
std::vector<datatype::Literal> values_of(const datatype::Datatype& type);

// A token pattern as an expression, in which letter n stands for the token of node n.
word::ExprId to_expression(const datatype::TokenPattern& pattern, word::Expressions& store);
const datatype::DatatypeRef& token_of(const datatype::TokenPattern& pattern, word::LetterId letter);

}  // namespace hedge::convert
