// The namespace declarations of a result. They matter twice: a DTD sees them as attributes, and a
// QName in a value, such as that of xsi:type, means nothing without them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "xslt/outputs.h"

namespace hedge::xslt {

class Prefixes {
 public:
  using Scope = std::map<std::string, std::string>;  // URIs by prefix.

  struct Declaration {
    std::string prefix;
    TextSet uri;
    bool is_sure = false;  // It is written if it is not in scope already.
  };

  // `elements` are all the parts that the result can have, and `target` is the output schema.
  Prefixes(Outputs& outputs, const std::vector<PartId>& elements, const schema::Schema& target);

  // The name of an element or attribute as it is written.
  [[nodiscard]] std::string written_name(PartId id, const ExpandedName& name) const;
  // Those that an element may carry. One is sure only on the document element.
  std::vector<Declaration> declarations(PartId element);
  // What is bound within an element, wherever it stands.
  [[nodiscard]] Scope scope_in(PartId element) const;
  // Whether `child` is a copy that has all the declarations of its original around it.
  [[nodiscard]] bool keeps_scope(PartId element, PartId child) const;

 private:
  struct Element {
    SortedSet<PartId> strangers;  // The parts in it that are not of its own node's children.
    std::vector<PartId> children;
    bool follows_parent = true;  // It is a copy, and always in a copy of its parent.
    bool is_faithful = true;     // So are all its ancestors.
    bool is_nested = false;
    std::optional<Scope> outer;
    std::vector<Declaration> own;
  };

  [[nodiscard]] std::string prefix_of(PartId id, const ExpandedName& name) const;
  SortedSet<PartId> find_strangers(PartId element);
  [[nodiscard]] bool is_deep_copy(PartId id) const;
  void trace_copies();
  std::vector<Declaration> needs_of(PartId element);
  void add_input_declarations(FormId form, std::vector<Declaration>& found);
  void spread_scopes();

  Outputs& outputs_;
  const schema::Schema& target_;
  std::map<PartId, Element> elements_;
};

}  // namespace hedge::xslt
