// The search for a tree that the old grammar accepts and the new one rejects.
//
// It pairs an old type with the set of new types that accept the same tree, and keeps only the
// smallest such sets: the bottom-up antichain algorithm (Bouajjani, Habermehl, Holík, Touili and
// Vojnar, 2008). Goals are made from the roots down, so that a set holds only types that compete
// in one place; where the new schema has one type for a name, this is a walk over pairs of types.
//
// Every goal starts out assuming that all rivals accept, which a tree can only disprove. A set that
// becomes empty is a fault: the whole document fails, whatever surrounds it. It is recorded where
// it arises and goes no further up, so that one change does not hide another.
#pragma once

#include <queue>

#include "compare/goals.h"

namespace hedge::compare {

class Search {
 public:
  Search(const Sides& sides, Diagnostics& doubts);

  // Does one step of work. What needs a wildcard or `xsi:type` comes last.
  void advance();
  [[nodiscard]] bool is_done() const { return agenda_.empty(); }
  // Grows with every fault.
  [[nodiscard]] std::size_t fault_count() const { return fault_count_; }
  Goals& goals() { return goals_; }

 private:
  // Either a body of a slot or a child goal.
  struct Task {
    Route route;
    std::size_t serial;
    SlotId slot;
    BodyId body;
    ChildGoalId goal;

    bool operator<(const Task& other) const {
      return std::tie(route, serial) > std::tie(other.route, other.serial);
    }
  };

  std::vector<Child> make_children(const std::vector<ChildMatch>& matches, ExprId model);
  SlotId slot_for(const ChildMatch& match, Route route);
  BodyGoalId body_goal_for(BodyId body, const std::vector<BodyId>& rivals);
  void open(SlotId id, BodyId body);
  void enqueue(ChildGoalId id);
  void prepare(ChildGoalId id);
  void explore(ChildGoalId id);
  void pass_up(const Entrance& entrance, const Rivals& accepting, const Children* children);

  const Sides& sides_;
  Diagnostics& doubts_;
  Goals goals_;
  ChildSearch child_search_;
  Interner<SlotId, std::pair<std::vector<ElementId>, ElementId>> slot_keys_;
  Interner<BodyGoalId, std::pair<std::vector<BodyId>, BodyId>> body_goal_keys_;
  Interner<ChildGoalId, std::pair<std::vector<Model>, Model>> child_goal_keys_;
  std::priority_queue<Task> agenda_;
  std::size_t serial_ = 0;
  Route route_ = Route::kDirect;  // Of the task at hand.
  std::size_t fault_count_ = 0;
};

}  // namespace hedge::compare
