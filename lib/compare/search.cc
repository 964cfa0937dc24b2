#include "compare/search.h"

#include <algorithm>

namespace hedge::compare {
namespace {

// The types that `model` names itself. A strict or lax wildcard is a choice of one type for the
// undeclared names and of the global types in its namespaces.
SortedSet<ElementId> named_types(Grammar& grammar, ExprId model) {
  const word::Expressions& store = grammar.store();
  const auto type_at = [&](ExprId expr) {
    const bool is_element = store.op(expr) == word::Op::kLetter &&
                            (store.signature(expr) & schema::kElementLetters) != 0;
    return is_element ? schema::element_of(store.letter_of(expr)) : ElementId();
  };
  std::vector<ElementId> named;
  Interner<Id<struct PartTag>, ExprId> parts;
  if (type_at(model).valid()) named.push_back(type_at(model));
  parts.intern(model);
  for (std::size_t next = 0; next < parts.size(); ++next) {
    const ExprId part = *(parts.begin() + static_cast<std::ptrdiff_t>(next));
    schema::NameClass wild;
    for (const ExprId operand : store.operands(part)) {
      const ElementId type = type_at(operand);
      if (type.valid() && store.op(part) == word::Op::kChoice && grammar.rule(type).instance &&
          !grammar.rule(type).names.is_finite()) {
        wild = wild | grammar.rule(type).names;
      }
    }
    for (const ExprId operand : store.operands(part)) {
      const ElementId type = type_at(operand);
      const ExpandedName* name = type.valid() ? grammar.rule(type).names.single() : nullptr;
      if (!type.valid()) parts.intern(operand);
      if (type.valid() && (name == nullptr || !wild.contains_rest_of(name->uri)))
        named.push_back(type);
    }
  }
  std::erase_if(named, [&](ElementId type) { return !grammar.rule(type).names.is_finite(); });
  return SortedSet(std::move(named));
}

}  // namespace

Search::Search(const Sides& sides, Diagnostics& doubts)
    : sides_(sides), doubts_(doubts), child_search_(sides, goals_.forest, doubts) {
  goals_.roots = make_children(match_roots(sides), sides.old_side.start());
}

void Search::advance() {
  const Task task = agenda_.top();
  agenda_.pop();
  route_ = task.route;
  sides_.budget.add_states();
  if (task.goal.valid()) {
    explore(task.goal);
  } else {
    open(task.slot, task.body);
  }
}

std::vector<Child> Search::make_children(const std::vector<ChildMatch>& matches, ExprId model) {
  const SortedSet<ElementId> named = named_types(sides_.old_side, model);
  std::vector<Child> children;
  for (const ChildMatch& match : matches) {
    const Route route = named.contains(match.type) ? Route::kDirect : Route::kWildcard;
    const SlotId slot = match.rivals.empty() ? SlotId() : slot_for(match, std::max(route, route_));
    children.push_back({match.type, match.name, slot, route});
    if (!slot.valid()) ++fault_count_;
  }
  return children;
}

SlotId Search::slot_for(const ChildMatch& match, Route route) {
  const auto [id, is_new] = slot_keys_.insert(std::pair(match.rivals, match.type));
  if (!is_new) return id;
  Slot& slot = goals_.slots.emplace_back(Slot{match.type, match.name, match.rivals});
  Reading smallest{goals_.forest.add(sides_.builder.stub(match.type, match.name)),
                   sides_.builder.cost(schema::to_letter(match.type)), match.name};
  for (const ElementId rival : SortedSet(match.rivals)) {
    smallest.letters.push_back(schema::to_letter(rival));
  }
  slot.outcomes.insert(all_rivals(match.rivals.size()), child_search_.add(std::move(smallest)));
  for (const BodyId body : sides_.old_side.bodies(match.type)) {
    if (!sides_.builder.is_usable(body)) continue;
    const bool is_typed = sides_.old_side.body(body).xsi_type.valid();
    agenda_.push({is_typed ? Route::kXsiType : route, serial_++, id, body});
  }
  return id;
}

BodyGoalId Search::body_goal_for(BodyId body, const std::vector<BodyId>& rivals) {
  const auto [id, is_new] = body_goal_keys_.insert(std::pair(rivals, body));
  if (!is_new) return id;
  BodyGoal& goal = goals_.body_goals.emplace_back();
  AttributeVerdict verdict = compare_attributes(sides_, body, rivals, doubts_);
  fault_count_ += verdict.faults.size();
  goal.rivals = rivals;
  goal.faults = std::move(verdict.faults);
  for (Opening& opening : verdict.openings) {
    BodyGoal::Way way{std::move(opening.attributes)};
    const Model model{opening.old_rest, sides_.old_side.body(body).blanks};
    std::vector<Model> models;
    for (const RivalId rival : opening.new_rests.ids()) {
      if (opening.new_rests[rival] == word::kNothing) continue;
      models.push_back(
          {opening.new_rests[rival], sides_.new_side.body(rivals[rival.index()]).blanks});
      way.survivors.add(rival);
    }
    const auto child = child_goal_keys_.insert(std::pair(models, model));
    way.goal = child.id;
    if (child.is_new) {
      goals_.child_goals.push_back({model, std::move(models)});
      enqueue(child.id);
    }
    goal.ways.push_back(std::move(way));
  }
  return id;
}

void Search::open(SlotId id, BodyId body) {
  Slot& slot = goals_[id];
  Variant variant{body};
  std::vector<BodyId> rivals;
  for (const RivalId rival : IdRange<RivalId>(slot.rivals.size())) {
    for (const BodyId own : sides_.new_side.bodies_against(
             slot.rivals[rival.index()], sides_.old_side, sides_.old_side.body(body))) {
      rivals.push_back(own);
      variant.owners.add(rival);
    }
  }
  if (rivals.empty()) {
    ++fault_count_;
    slot.variants.push_back(std::move(variant));
    return;
  }
  variant.first_new_body = rivals.front();
  variant.goal = body_goal_for(body, rivals);
  const BodyGoal& goal = goals_[variant.goal];
  slot.variants.push_back(std::move(variant));
  for (std::size_t way = 0; way < goal.ways.size(); ++way) {
    const Entrance entrance{id, slot.variants.size() - 1, way};
    ChildGoal& inner = goals_[goal.ways[way].goal];
    inner.entrances.push_back(entrance);
    pass_up(entrance, all_rivals(inner.rivals.size()), nullptr);
    for (const auto& outcome : inner.outcomes) pass_up(entrance, outcome.key, &outcome.payload);
  }
}

void Search::enqueue(ChildGoalId id) {
  if (!std::exchange(goals_[id].is_queued, true)) agenda_.push({route_, serial_++, {}, {}, id});
}

void Search::prepare(ChildGoalId id) {
  ChildGoal& goal = goals_[id];
  std::vector<ExprId> models;
  for (const Model& rival : goal.rivals) models.push_back(rival.expr);
  goal.children = make_children(match_children(sides_, goal.model.expr, models), goal.model.expr);
  for (const Child& child : goal.children) {
    if (child.slot.valid()) goals_[child.slot].parents.push_back(id);
  }
  goal.is_prepared = true;
}

void Search::explore(ChildGoalId id) {
  ChildGoal& goal = goals_[id];
  goal.is_queued = false;
  if (!goal.is_prepared) prepare(id);

  // Of the trees for one old letter, over all its names, only the worst matter.
  std::map<ElementId, Antichain<SortedSet<LetterId>, ChildSearch::ReadingId>> worst;
  for (const Child& child : goal.children) {
    auto& own = worst[child.type];
    if (!child.slot.valid()) continue;
    for (const auto& outcome : goals_[child.slot].outcomes) {
      own.insert(SortedSet(child_search_.reading(outcome.payload).letters), outcome.payload);
    }
  }
  std::vector<ChildSearch::Offer> offers;
  for (const auto& [type, readings] : worst) {
    offers.push_back({type});
    for (const auto& reading : readings) offers.back().readings.push_back(reading.payload);
  }

  ChildVerdict verdict = child_search_.compare(goal.model, goal.rivals, offers);
  if (verdict.faults.size() > goal.faults.size()) ++fault_count_;
  if (verdict.faults.size() >= goal.faults.size()) goal.faults = std::move(verdict.faults);
  for (const auto& outcome : verdict.outcomes) {
    if (!goal.outcomes.insert(outcome.key, outcome.payload)) continue;
    for (const Entrance& entrance : goal.entrances)
      pass_up(entrance, outcome.key, &outcome.payload);
  }
}

// Tells a slot of a tree: with these `children`, or with the cheapest if that is null.
void Search::pass_up(const Entrance& entrance, const Rivals& accepting, const Children* children) {
  Slot& slot = goals_[entrance.slot];
  const Variant& variant = goals_.variant(entrance);
  const BodyGoal::Way& way = goals_.way(entrance);
  Rivals rivals;
  for (const RivalId rival : accepting) rivals.insert(variant.owners[way.survivors[rival]]);
  if (slot.outcomes.covers(rivals)) return;

  Reading reading{goals_.forest.add({.type = slot.type,
                                     .body = variant.body,
                                     .name = slot.name,
                                     .pin = children != nullptr ? Pin::kFrozen : Pin::kKept,
                                     .attributes = way.attributes}),
                  (1 + way.attributes.size()) * Builder::kNodeCost, slot.name};
  if (children != nullptr) {
    goals_.forest[reading.tree].children = children->nodes;
    reading.cost = add_counts(reading.cost, children->cost);
  } else {
    const auto word = sides_.builder.cheapest_word(goals_[way.goal].model.expr);
    sides_.builder.fill(goals_.forest, reading.tree, word);
    for (const auto& item : word)
      reading.cost = add_counts(reading.cost, sides_.builder.cost(item.letter));
  }
  for (const RivalId rival : rivals) {
    reading.letters.push_back(schema::to_letter(slot.rivals[rival.index()]));
  }
  std::sort(reading.letters.begin(), reading.letters.end());
  slot.outcomes.insert(std::move(rivals), child_search_.add(std::move(reading)));
  for (const ChildGoalId parent : slot.parents) enqueue(parent);
}

}  // namespace hedge::compare
