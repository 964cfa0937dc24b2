// An example under construction: a document of the compare module, and the comments and processing
// instructions that such a document cannot hold.
#pragma once

#include <string>
#include <vector>

#include "xpath/alphabet.h"

namespace hedge::xpath {

enum class Layout : std::uint8_t { kIndented, kCompact };

class Draft {
 public:
  compare::Document document;

  // These add a last child or an attribute to `parent`, which is invalid for the document node. An
  // element without a body gets its smallest content, and a leaf without a value any.
  compare::NodeId add_element(Alphabet& alphabet, compare::NodeId parent, SymbolId symbol,
                              compare::BodyId body);
  void add_leaf(Alphabet& alphabet, compare::NodeId parent, SymbolId symbol,
                compare::LiteralId value);
  // Adds all that is required and was left out.
  void complete(compare::Builder& builder);

  [[nodiscard]] std::string write(compare::Grammar& grammar, const compare::Spelling& spelling,
                                  Layout layout) const;

 private:
  void add_child(compare::NodeId parent, compare::Node child, Budget& budget);

  std::string prolog_;
  std::string epilog_;
};

}  // namespace hedge::xpath
