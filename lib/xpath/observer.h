// A property of documents as a nondeterministic automaton that reads them from the top down and
// from left to right. Its states are made when they are first asked for.
//
// A state is a demand on a list of siblings and all below them. Attributes are leaves in the list
// of their element's children, at any place. The first list holds the document node alone.
#pragma once

#include <span>
#include <vector>

#include "datatype/datatype.h"
#include "xpath/alphabet.h"

namespace hedge::xpath {

using StateId = Id<struct ObserverStateTag>;
using LabelId = Id<struct ObserverLabelTag>;
using ConditionId = Id<struct ConditionTag>;

// The string value of a node is in all the types `inside` and in none `outside`.
struct ValueCondition {
  std::vector<datatype::DatatypeRef> inside;
  std::vector<datatype::DatatypeRef> outside;
};

// One way for the first node of a list to meet a demand.
struct Move {
  StateId children;  // Ignored for a leaf.
  StateId siblings;
  ConditionId value;  // Invalid for none.
  Count guesses = 0;  // How many things are taken for true that the automaton cannot tell.
};

class Observer {
 public:
  virtual ~Observer() = default;

  virtual StateId start() = 0;
  // Nodes that have the same label have the same moves. An endless name stands for many.
  virtual LabelId label(NodeKind kind, const ExpandedName& name, Extent extent) = 0;
  virtual std::vector<Move> moves(StateId state, LabelId label) = 0;
  virtual ValueCondition condition(ConditionId id) = 0;
  virtual bool allows_empty(StateId state) = 0;
  // Whether every list will do. False is always safe.
  virtual bool allows_all(StateId state) = 0;
};

}  // namespace hedge::xpath
