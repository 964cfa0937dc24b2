// Searches for an input with an invalid output: the inverse image of the output schema's complement
// is explored on the fly, together with the input schema. Tasks (typecheck/task.h) are worked on
// until none finds a new outcome or is asked a new question.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <queue>
#include <tuple>

#include "typecheck/attributes.h"
#include "typecheck/task.h"

namespace hedge::typecheck {

class Search {
 public:
  Search(const Transducer& transducer, Workshop& workshop);

  struct Suspect {
    compare::Document input;
    Plan run;
  };
  // Goes on to the next input that seems to fail; nothing when the search is complete.
  std::optional<Suspect> next_suspect();
  // Once the search is complete: those of the rules that some input can use.
  [[nodiscard]] std::vector<Bookkeeper::Entry> ledgers() const;

 private:
  class ChildSearch;
  // A sequence of children that a rule's pattern matches, and what it does to the probes.
  struct Reading {
    ProbeEnds ends;
    std::vector<compare::NodeId> nodes;
    std::vector<PlanStep::Child> steps;
    Count size = 0;
  };

  Task& task(TaskId id) { return tasks_[id.index()]; }
  // The names of the type's elements that the transducer or the output schema can tell apart.
  const std::vector<compare::NameId>& names_of(schema::ElementId type);
  const std::vector<TaskId>& tasks_for(schema::ElementId type, compare::NameId name, StateId state);
  const std::vector<word::Step>& input_steps(word::ExprId model);
  void enqueue(TaskId id);

  void work_on(TaskId id);
  std::vector<Reading> read_children(TaskId id, word::ExprId model);
  std::optional<Answers> evaluate(TaskId id, const Judges& judges, const Opening& opening,
                                  const Reading& reading);
  word::ExprId after_assignment(TaskId id, const Assignment& assignment, const Judge& judge,
                                word::ExprId rest, const Answers& answers);
  // Where writing `items` of the task's rule takes a cursor. If the answers do not tell, the task
  // is asked and the result is invalid.
  CursorId write(TaskId id, std::span<const Item> items, const Answers& answers, CursorId cursor);
  void record(TaskId id, Answers answers, const Opening& opening, const Reading& reading);
  void check_root(TaskId id);

  const Transducer& transducer_;
  Workshop& shop_;
  Patterns patterns_;
  std::vector<const schema::NameClass*> name_classes_;
  CursorId document_start_;

  std::deque<Task> tasks_;
  std::queue<TaskId> agenda_;
  std::unordered_map<std::tuple<schema::ElementId, compare::NameId, StateId>, std::vector<TaskId>,
                     Hash>
      goals_;
  std::map<schema::ElementId, std::vector<compare::NameId>> names_;
  std::map<word::ExprId, std::vector<word::Step>> input_steps_;
  std::map<const std::string*, compare::LiteralId> constants_;

  compare::Forest forest_;
  IdVector<StepId, PlanStep> steps_;
  std::vector<Example> suspects_;
  SortedSet<StepId> suspected_;
};

}  // namespace hedge::typecheck
