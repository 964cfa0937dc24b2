// What can be told of an expression without a document: the types of its terms, and what each of
// them depends on.
#pragma once

#include <cstdint>

#include "xpath/syntax.h"

namespace hedge::xpath {

enum class Type : std::uint8_t { kNodes, kBoolean, kNumber, kString, kUnknown };

// Each includes those before it.
enum class Dependence : std::uint8_t { kNothing, kNode, kPosition };

struct TermFacts {
  Type type = Type::kUnknown;
  Dependence dependence = Dependence::kNothing;
  // A node-set that steps lead to, rather than a variable or a function such as id().
  bool is_traceable = false;
};

struct TypedExpression : Expression {
  IdVector<TermId, TermFacts> facts;

  [[nodiscard]] Type type_of(TermId id) const { return facts[id].type; }
  [[nodiscard]] bool is_constant(TermId id) const {
    return facts[id].dependence == Dependence::kNothing;
  }
  // Throws SyntaxError unless the term may be a node-set. `user` names what needs one.
  void require_nodes(TermId id, std::string_view user) const;
};

// Throws SyntaxError for a misuse of a function or of a type. The functions are those of XPath and
// XSLT 1.0, and any that has a prefix.
TypedExpression check_types(Expression expression);

}  // namespace hedge::xpath
