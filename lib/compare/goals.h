// The graph that the inclusion search builds, from the roots down.
//
//   Slot: an old element type, against the new types that have its name in that place
//     -> BodyGoal: one of its bodies, against theirs; settled once, by the attributes
//       -> ChildGoal: what remains of its model, against what remains of theirs
//         -> Slot, for each child
#pragma once

#include <deque>
#include <vector>

#include "compare/attribute_search.h"
#include "compare/child_search.h"

namespace hedge::compare {

using SlotId = Id<struct SlotTag>;
using BodyGoalId = Id<struct BodyGoalTag>;
using ChildGoalId = Id<struct ChildGoalTag>;

struct Variant {
  BodyId body;
  BodyGoalId goal;                    // Invalid if no new body matches.
  BodyId first_new_body;              // For positions.
  IdVector<RivalId, RivalId> owners;  // The slot's rival that each rival of the goal belongs to.
};

struct Slot {
  ElementId type;
  NameId name;
  std::vector<ElementId> rivals;
  std::vector<Variant> variants;  // Those that have been looked at.
  Outcomes<ChildSearch::ReadingId> outcomes;
  std::vector<ChildGoalId> parents;
};

struct BodyGoal {
  struct Way {
    std::vector<Attribute> attributes;
    ChildGoalId goal;
    IdVector<RivalId, RivalId> survivors;  // This goal's rival for each rival of the child goal.
  };

  std::vector<BodyId> rivals;
  std::vector<Way> ways;
  std::vector<Fault> faults;
};

// One way to open the element of a slot.
struct Entrance {
  SlotId slot;
  std::size_t variant = 0;
  std::size_t way = 0;
};

struct Child {
  ElementId type;
  NameId name;
  SlotId slot;  // Invalid if no new type has the name.
  Route route = Route::kDirect;
};

struct ChildGoal {
  Model model;
  std::vector<Model> rivals;
  std::vector<Child> children;
  Outcomes<Children> outcomes;
  std::vector<Fault> faults;
  std::vector<Entrance> entrances;
  bool is_prepared = false;
  bool is_queued = false;
};

// Deques, so that references survive growth.
class Goals {
 public:
  Slot& operator[](SlotId id) { return slots[id.index()]; }
  BodyGoal& operator[](BodyGoalId id) { return body_goals[id.index()]; }
  ChildGoal& operator[](ChildGoalId id) { return child_goals[id.index()]; }
  const Variant& variant(const Entrance& entrance) {
    return (*this)[entrance.slot].variants[entrance.variant];
  }
  const BodyGoal::Way& way(const Entrance& entrance) {
    return (*this)[variant(entrance).goal].ways[entrance.way];
  }

  std::vector<Child> roots;
  std::deque<Slot> slots;
  std::deque<BodyGoal> body_goals;
  std::deque<ChildGoal> child_goals;
  Forest forest;
};

}  // namespace hedge::compare
