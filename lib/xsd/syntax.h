// Checks a schema document against the schema for schemas, and gives the tree of its constructs.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "xml/tree.h"
#include "xsd/grammar.h"

namespace hedge::xsd {

// Annotations, excluded elements and whatever has been reported as wrong are left out, so even a
// required attribute or child may be missing.
struct Node {
  Construct construct = Construct::kSchema;
  const xml::Element* element = nullptr;
  Attrs attributes;  // Those that are present and legal.
  std::vector<Node> children;

  [[nodiscard]] bool has(Attr attr) const { return attributes.contains(attr); }
  // Whether the attribute is there, legal or not.
  [[nodiscard]] bool mentions(Attr attr) const;
  // These are empty or false for a missing attribute. A token has no surrounding white space.
  [[nodiscard]] std::string_view text(Attr attr) const;
  [[nodiscard]] std::string_view token(Attr attr) const;
  [[nodiscard]] bool flag(Attr attr) const;
  // Beyond kLargestCount, numbers are not told apart.
  [[nodiscard]] std::optional<Count> count(Attr attr) const;

  // The first child among `constructs`, or null.
  [[nodiscard]] const Node* child(Constructs constructs) const;

  [[nodiscard]] std::string_view tag() const { return element->local(); }
  [[nodiscard]] SourcePosition position() const { return element->position(); }
  [[nodiscard]] SourcePosition position(Attr attr) const;
};

// `<xs:element>`, with the document's own prefix.
std::string show_tag(const xml::Element& element);

// Nothing if the document is not a schema at all. The nodes point into the tree of `root`.
std::optional<Node> check_syntax(const xml::Element& root, Diagnostics& diagnostics,
                                 Budget& budget);

}  // namespace hedge::xsd
