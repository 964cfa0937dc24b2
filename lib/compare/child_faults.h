// Puts into words why a new model rejects sequences of children that an old one allows.
#pragma once

#include <span>
#include <vector>

#include "compare/fault.h"
#include "compare/pairing.h"

namespace hedge::compare {

// A child as the new side sees it.
struct Reading {
  NodeId tree;
  Count cost;
  NameId name;  // Invalid for text.
  // The new letters that accept the tree, sorted. With none, the child is at fault itself and the
  // model passes over it.
  std::vector<LetterId> letters;
};

using Sequence = std::vector<const Reading*>;

// What remains of `model` after the longest prefix of `children` that it can read.
struct Run {
  std::size_t length = 0;
  ExprId rest;
};
Run run_children(Grammar& grammar, ExprId model, const Sequence& children);

// Every name whose number of occurrences is now narrower, and the other faults of `rejected`.
std::vector<Fault> explain_children(const Sides& sides, ExprId old_model, ExprId new_model,
                                    std::span<const Sequence> rejected);

}  // namespace hedge::compare
