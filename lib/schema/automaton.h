// The element structure of a schema as a hedge automaton, so that the algorithms of the tree module
// apply to any schema. Counters and interleave are expanded, so this is slower than the comparisons
// on the compiled form, and independent of them.
#pragma once

#include <span>
#include <vector>

#include "base/budget.h"
#include "schema/schema.h"
#include "tree/hedge.h"

namespace hedge::schema {

// Splits the element names into the classes that some schemas can tell apart, and makes each class
// a label: a name that they mention, the rest of a namespace that has a wildcard (spelled
// `{uri}*`), or all that is left (`*`).
class ElementLabels {
 public:
  explicit ElementLabels(std::span<const Schema* const> schemas);

  // `names` is a name class of one of the schemas.
  [[nodiscard]] tree::LabelSet labels_of(const NameClass& names) const;
  [[nodiscard]] tree::LabelId label_of(const ExpandedName& name) const;
  [[nodiscard]] NameClass names_of(const tree::LabelSet& labels) const;
  [[nodiscard]] const tree::LabelNames& spellings() const { return spellings_; }

 private:
  tree::LabelNames spellings_;
  // The labels of the mentioned names come first, in this order.
  Interner<tree::LabelId, ExpandedName> mentioned_;
  IdVector<tree::LabelId, NameClass> classes_;
};

// The sequences of child elements that `content` allows. A letter is the index of an ElementId.
[[nodiscard]] word::Nfa child_sequences(const Schema& schema, ContentId content, Budget& budget);

// Accepts what is left of the valid documents without their attributes and text, taking every
// datatype to have a value and every identity constraint to hold. A state is an element type, with
// the same index. The alphabet is the labels that the schema's own element types allow.
[[nodiscard]] tree::HedgeAutomaton element_structure(const Schema& schema,
                                                     const ElementLabels& labels, Budget& budget);

// Whether element_structure loses nothing: the schema allows no attribute and no text but blanks.
[[nodiscard]] bool has_only_elements(const Schema& schema);

// The way back: a schema with an element type for each rule.
[[nodiscard]] Schema to_schema(const tree::HedgeAutomaton& automaton, const ElementLabels& labels,
                               Budget& budget);

}  // namespace hedge::schema
