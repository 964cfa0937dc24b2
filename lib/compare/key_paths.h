// The selectors and fields of identity constraints, applied to a constructed document.
#pragma once

#include <optional>
#include <vector>

#include "compare/builder.h"
#include "compare/document.h"

namespace hedge::compare {

// The elements that the child steps of `expression` reach from `scope`, in no particular order.
std::vector<NodeId> select(const Document& document, NodeId scope,
                           const schema::KeyExpression& expression, const Vocabulary& vocabulary);

// The value of a field of `target`, or null. It lasts until the document changes.
Value* find_field(Document& document, NodeId target, const schema::KeyExpression& field,
                  const Vocabulary& vocabulary);

// Adds what it takes for all of `fields` to have a value, where the grammar allows.
void provide_fields(Document& document, NodeId target,
                    const std::vector<schema::KeyExpression>& fields, Builder& builder);

// Adds an element that `selector` selects from `scope`; invalid if that fails.
NodeId add_target(Document& document, NodeId scope, const schema::KeyExpression& selector,
                  Builder& builder);

}  // namespace hedge::compare
