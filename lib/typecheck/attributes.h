// What the attributes of a task's input do to the elements that its rule makes.
//
// The names are taken in one order, and each is absent or has one of its worst values. Equal states
// merge after each name, so independent attributes cost a step each and no subset is enumerated.
#pragma once

#include <vector>

#include "compare/pairing.h"
#include "typecheck/task.h"

namespace hedge::typecheck {

using JudgeId = Id<struct JudgeTag>;

// One way for a new element to be valid under one of the types that the task is asked about.
struct Judge {
  ConstructorId element;
  schema::ElementId type;
  compare::AttributeRules attributes;
};
using Judges = IdVector<JudgeId, Judge>;

Judges find_judges(const Task& task, Workshop& workshop);

// A state of affairs after all the attributes of the input.
struct Opening {
  word::ExprId input_rest;
  // What each judge's model is after the copied attributes; kNothing for a judge that rejects.
  IdVector<JudgeId, word::ExprId> judge_rests;
  ProbeEnds ends;  // Only the variables for attributes have moved.
  std::vector<compare::Attribute> example;
};

std::vector<Opening> find_openings(Task& task, const Judges& judges, Workshop& workshop);

// What remains of a judge's model after an attribute for which exactly the rules `accepting`, among
// those for its name, accept the value.
word::ExprId after_attribute(const Judge& judge, word::ExprId rest, compare::NameId name,
                             const SortedSet<schema::AttributeId>& accepting, Workshop& workshop);
// The same if the attribute is absent.
word::ExprId without_attribute(const Judge& judge, word::ExprId rest, compare::NameId name);

}  // namespace hedge::typecheck
