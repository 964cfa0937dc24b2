// The unit of the search for type errors: one rule on the input elements of one kind.
//
// Outputs are never built. All that matters about one is how the output schema judges it, so an
// outcome only answers questions: under which types is a new element valid, and where does the
// value of a variable take a cursor? Questions are added as other tasks, or the task's own
// elements, turn out to ask them. Every copy of a variable is judged within one outcome, which
// makes the search exact for rules that both choose and copy.
#pragma once

#include <string>
#include <vector>

#include "base/antichain.h"
#include "compare/document.h"
#include "typecheck/cursors.h"
#include "typecheck/ledger.h"
#include "typecheck/run.h"

namespace hedge::typecheck {

using TaskId = Id<struct TaskTag>;
using ProbeId = Id<struct ProbeTag>;

// A variable, and a cursor from which its value is written.
using Probe = std::pair<VariableId, CursorId>;
using ProbeEnds = IdVector<ProbeId, CursorId>;

struct Questions {
  TypeSet types;
  Interner<ProbeId, Probe> probes;
};

struct Answers {
  IdVector<ConstructorId, TypeSetId> valid_types;
  ProbeEnds ends;
};

// An input with a run that gives some answers.
struct Example {
  compare::NodeId node;
  StepId step;
  Count size = 0;
};

// Whether the first answers lead to a failure wherever the second do.
struct IsAtLeastAsBad {
  const Cursors* cursors;
  bool operator()(const Answers& left, const Answers& right) const;
};

struct Task {
  schema::ElementId type;
  compare::NameId name;
  compare::BodyId body;  // Invalid for an ε-rule.
  const Rule* rule;
  RuleId rule_id;
  IdVector<ConstructorId, compare::NameId> made_names;

  Questions answered;
  Questions asked;  // Those, and perhaps more.
  Antichain<Answers, Example, IsAtLeastAsBad> outcomes;
  Ledger ledger;
  SortedSet<TaskId> users;
  bool is_root = false;
  bool is_queued = false;
};

// What all tasks work with.
struct Workshop {
  compare::Grammar& input;
  compare::Grammar& output;
  compare::Regard xsi_type;
  Budget& budget;
  Diagnostics& doubts;
  compare::Vocabulary& vocabulary = input.vocabulary();
  Cursors cursors{output};
  Bookkeeper bookkeeper{input, output};

  // The strings of `type` that `test` accepts.
  compare::TypeId narrowed(compare::TypeId type, const datatype::DatatypeRef& test);
  // Strings of `type` such that any other is accepted by all the `rivals` that accept one of them.
  std::vector<compare::LiteralId> worst_texts(compare::TypeId type,
                                              std::vector<compare::TypeId> rivals,
                                              const Rule& rule);
  // Adds the rivals for a text of type `source` that `variable` captures, and notes where it goes.
  void route_text(Task& task, VariableId variable, const ProbeEnds& ends, compare::TypeId source,
                  std::vector<compare::TypeId>& rivals);
  ProbeEnds after_text(const Task& task, VariableId variable, ProbeEnds ends,
                       compare::LiteralId text);
  // A text for an example, which repairs may change unless it was chosen for its faults.
  compare::Value value(compare::TypeId type, compare::LiteralId text);
};

// Where the probes are before any variable has a value.
ProbeEnds probe_starts(const Task& task);

}  // namespace hedge::typecheck
