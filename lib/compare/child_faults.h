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
  std::optional<Attribute> attribute;  // In place of the tree, if one was left in the model.
};

using Sequence = std::vector<const Reading*>;

// What remains of `model` after the longest prefix of `children` that it can read.
struct Run {
  std::size_t length = 0;
  ExprId rest;
};
Run run_children(Grammar& grammar, ExprId model, const Sequence& children);

// Gives sequences of the old model that a more lenient new one rejects, with the children called
// one of `overlooked` allowed anywhere.
using FindRejected =
    std::function<std::vector<Sequence>(ExprId lenient, const SortedSet<NameId>& overlooked)>;

// Every name whose number of occurrences is now narrower, and the other faults of `rejected`.
// `find_more` looks for those that the narrower counts hide.
std::vector<Fault> explain_children(const Sides& sides, ExprId old_model, ExprId new_model,
                                    std::span<const Sequence> rejected,
                                    const FindRejected& find_more);

}  // namespace hedge::compare
