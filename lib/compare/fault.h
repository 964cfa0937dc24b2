#pragma once

#include <vector>

#include "compare/causes.h"
#include "compare/document.h"

namespace hedge::compare {

// A way to fill an element that the old schema allows and every rival type of the new one rejects.
struct Fault {
  Cause cause;
  Count cost = 0;  // Roughly that of the content.
  std::vector<Attribute> attributes;
  NameId focus_attribute;

  // The rest of the content: `children` if `rest` is invalid, or else the cheapest word of `rest`,
  // through a child of type `child_type` called `child_name` if those are valid.
  std::vector<NodeId> children;
  ExprId rest;
  ElementId child_type;
  NameId child_name;
  Pin pin = Pin::kFrozen;
};

// A question about values that could not be answered.
inline Diagnostic value_doubt(const SourcePosition& position, const std::string& holder,
                              const std::string& reason) {
  return {Severity::kWarning, position, "undecided-datatype",
          "cannot tell whether " + holder + " still accepts every old value: " + reason};
}

}  // namespace hedge::compare
