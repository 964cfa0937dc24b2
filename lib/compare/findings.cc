#include "compare/findings.h"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <queue>

namespace hedge::compare {
namespace {

constexpr std::size_t kMostLeads = 4;

// The cheapest way from a root to a slot.
struct Approach {
  Route route = Route::kXsiType;
  Count cost = kUnbounded;
  Entrance parent;  // Its slot is invalid for a root.
};

Count cost_of(const std::vector<Attribute>& attributes, Builder& builder) {
  Count cost = Builder::kNodeCost;
  for (const Attribute& attribute : attributes) {
    cost = add_counts(cost, builder.cost(schema::to_letter(attribute.rule)));
  }
  return cost;
}

class Collector : public std::enable_shared_from_this<Collector> {
 public:
  Collector(const Sides& sides, Goals& goals)
      : sides_(sides), goals_(goals), approaches_(goals.slots.size()) {}

  Findings run() {
    find_approaches();
    for (const ElementId type : sides_.new_side.schema().elements.ids()) {
      if (sides_.new_side.rule(type).content.valid())
        declared_.insert(sides_.new_side.name_of(type));
    }
    for (const Child& root : goals_.roots) {
      if (!root.slot.valid()) add_removed_root(root);
    }
    for (const SlotId slot : approaches_.ids()) {
      for (std::size_t variant = 0; variant < goals_[slot].variants.size(); ++variant) {
        add_variant({slot, variant});
      }
    }
    return std::move(findings_);
  }

 private:
  Route route_of(const Entrance& entrance) {
    const bool is_typed = sides_.old_side.body(goals_.variant(entrance).body).xsi_type.valid();
    return is_typed ? Route::kXsiType : approaches_[entrance.slot].route;
  }

  Count cost_around(ChildGoalId goal, ElementId child) {
    const auto [entry, is_new] = around_.try_emplace(goal);
    if (is_new) {
      const auto cost = [&](LetterId letter) { return sides_.builder.cost(letter); };
      for (const word::LetterCost& own : word::costs_around(
               sides_.old_side.store(), goals_[goal].model.expr, cost, sides_.budget)) {
        entry->second[own.letter] = own.cost;
      }
    }
    return entry->second.at(schema::to_letter(child));
  }

  // Up to the children of an element.
  Count cost_to(const Entrance& entrance) {
    return add_counts(approaches_[entrance.slot].cost,
                      cost_of(goals_.way(entrance).attributes, sides_.builder));
  }

  void find_approaches() {
    using Ranked = std::tuple<Route, Count, SlotId>;
    std::priority_queue<Ranked, std::vector<Ranked>, std::greater<>> agenda;
    const auto offer = [&](SlotId slot, const Approach& approach) {
      Approach& best = approaches_[slot];
      if (std::tie(approach.route, approach.cost) >= std::tie(best.route, best.cost)) return;
      best = approach;
      agenda.emplace(approach.route, approach.cost, slot);
    };
    for (const Child& root : goals_.roots) {
      if (root.slot.valid()) offer(root.slot, {root.route, 0});
    }
    std::map<ChildGoalId, std::pair<Route, Count>> entered;
    while (!agenda.empty()) {
      const auto [route, cost, slot] = agenda.top();
      agenda.pop();
      if (route != approaches_[slot].route || cost != approaches_[slot].cost) continue;
      for (std::size_t variant = 0; variant < goals_[slot].variants.size(); ++variant) {
        const BodyGoalId body_goal = goals_[slot].variants[variant].goal;
        for (std::size_t way = 0; body_goal.valid() && way < goals_[body_goal].ways.size(); ++way) {
          const Entrance entrance{slot, variant, way};
          const ChildGoalId goal = goals_.way(entrance).goal;
          const std::pair rank(route_of(entrance), cost_to(entrance));
          const auto [known, is_new] = entered.try_emplace(goal, rank);
          if (!is_new && known->second <= rank) continue;
          known->second = rank;
          for (const Child& child : goals_[goal].children) {
            sides_.budget.tick();
            if (!child.slot.valid()) continue;
            offer(child.slot, {std::max(rank.first, child.route),
                               add_counts(rank.second, cost_around(goal, child.type)), entrance});
          }
        }
      }
    }
  }

  Named named(ElementId type, NameId name) {
    const bool is_listed = sides_.old_side.rule(type).names.is_finite() || declared_.contains(name);
    return {sides_.vocabulary.name(name),
            is_listed ? Named::Kind::kListed : Named::Kind::kWildcard};
  }

  // An element that is gone altogether is one cause, wherever it could stand.
  Cause removal(ElementId type, NameId name, Cause (*local_cause)(const Named&)) {
    const Named child = named(type, name);
    const bool is_gone = child.kind == Named::Kind::kListed && !declared_.contains(name);
    Cause found = is_gone ? cause::element_removed(child) : local_cause(child);
    if (is_gone) found.old_position = sides_.old_side.rule(type).position;
    return found;
  }

  void add_removed_root(const Child& root) {
    Cause found = removal(root.type, root.name, cause::root_removed);
    found.old_position = sides_.old_side.rule(root.type).position;
    found.new_position = {sides_.new_side.schema().source};
    const Node stub = sides_.builder.stub(root.type, root.name);
    findings_.add(found, element_label(sides_, root.type, root.name), root.route,
                  sides_.builder.cost(schema::to_letter(root.type)), [&] {
                    return [stub] {
                      Document document;
                      document.focus = document.root = document.nodes.add(stub);
                      return document;
                    };
                  });
  }

  Cause why_no_body(const Slot& slot, const Variant& variant) {
    const NameId xsi_type = sides_.old_side.body(variant.body).xsi_type;
    if (xsi_type.valid()) return cause::xsi_type_removed(sides_.vocabulary.name(xsi_type));
    const ElementId rival = slot.rivals.front();
    if (rival == sides_.new_side.schema().undeclared_root) {
      return removal(slot.type, slot.name, cause::root_removed);
    }
    const bool is_declared =
        sides_.new_side.name_of(rival).valid() && sides_.new_side.rule(rival).instance;
    return is_declared ? cause::made_abstract()
                       : cause::element_removed(named(slot.type, slot.name));
  }

  void add_variant(Entrance entrance) {
    const Slot& slot = goals_[entrance.slot];
    const Variant& variant = goals_.variant(entrance);
    const Count approach = approaches_[entrance.slot].cost;
    if (!variant.goal.valid()) {
      const Fault fault{.cause = why_no_body(slot, variant),
                        .rest = sides_.builder.usable_model(variant.body),
                        .pin = Pin::kKept};
      return add(entrance, fault, {},
                 add_counts(approach, sides_.builder.cost(to_letter(variant.body))));
    }
    const BodyGoal& goal = goals_[variant.goal];
    for (const Fault& fault : goal.faults)
      add(entrance, fault, {}, add_counts(approach, fault.cost));
    for (; entrance.way < goal.ways.size(); ++entrance.way) {
      const BodyGoal::Way& way = goal.ways[entrance.way];
      for (const Fault& fault : goals_[way.goal].faults) {
        add(entrance, fault, way.attributes, add_counts(cost_to(entrance), fault.cost));
      }
      for (const Child& child : goals_[way.goal].children) {
        if (child.slot.valid()) continue;
        const Fault fault{.cause = removal(child.type, child.name, cause::child_removed),
                          .rest = goals_[way.goal].model.expr,
                          .child_type = child.type,
                          .child_name = child.name,
                          .pin = Pin::kKept};
        const Count content = add_counts(cost_around(way.goal, child.type),
                                         sides_.builder.cost(schema::to_letter(child.type)));
        add(entrance, fault, way.attributes, add_counts(cost_to(entrance), content), child.route);
      }
    }
  }

  void add(const Entrance& entrance, const Fault& fault, const std::vector<Attribute>& attributes,
           Count cost, Route route = Route::kDirect) {
    sides_.budget.tick();
    const Slot& slot = goals_[entrance.slot];
    const Variant& variant = goals_.variant(entrance);
    Cause cause = fault.cause;
    if (!attributes.empty()) {
      const std::vector<BodyId>& rivals = goals_[variant.goal].rivals;
      cause = cause::given(std::move(cause), conditions(sides_, variant.body, rivals, attributes));
    }
    if (!sides_.old_side.rule(slot.type).names.is_finite() &&
        sides_.new_side.rule(slot.rivals.front()).names.is_finite()) {
      cause = cause::newly_declared({sides_.vocabulary.name(slot.name)});
      cause.new_position = sides_.new_side.rule(slot.rivals.front()).position;
    } else if (const NameId xsi_type = sides_.old_side.body(variant.body).xsi_type;
               xsi_type.valid()) {
      cause = cause::with_xsi_type(std::move(cause), sides_.vocabulary.name(xsi_type));
    }
    if (cause.old_position.line == 0) cause.old_position = sides_.old_side.position(variant.body);
    if (cause.new_position.line == 0 && variant.first_new_body.valid()) {
      cause.new_position = sides_.new_side.position(variant.first_new_body);
    }
    if (cause.old_position.line == 0) cause.old_position = sides_.old_side.rule(slot.type).position;
    if (cause.new_position.line == 0)
      cause.new_position = sides_.new_side.rule(slot.rivals.front()).position;
    for (const Attribute& attribute : fault.attributes) {
      if (attribute.name != fault.focus_attribute) continue;
      if (!sides_.old_side.rule(attribute.rule).names.is_finite()) route = Route::kWildcard;
    }
    findings_.add(cause, element_label(sides_, slot.type, slot.name),
                  std::max(route, route_of(entrance)), cost, [&] {
                    Fault whole = fault;
                    whole.attributes.insert(whole.attributes.end(), attributes.begin(),
                                            attributes.end());
                    return [self = shared_from_this(), entrance, whole] {
                      return self->document(entrance, whole);
                    };
                  });
  }

  // Adds an element for `entrance` with the content that `fault` describes. If that runs through a
  // certain child, `child` takes its place, or is set to it if invalid.
  NodeId add_element(Document& document, const Entrance& entrance, const Fault& fault,
                     NodeId& child) {
    const Slot& slot = goals_[entrance.slot];
    const NodeId element = document.nodes.add({.type = slot.type,
                                               .body = goals_.variant(entrance).body,
                                               .name = slot.name,
                                               .pin = fault.pin,
                                               .attributes = fault.attributes});
    for (const NodeId tree : fault.children) {
      const NodeId copy = document.copy_in(goals_.forest, tree, sides_.budget);
      document.nodes[element].children.push_back(copy);
    }
    if (!fault.rest.valid()) return element;
    const LetterId through =
        fault.child_type.valid() ? schema::to_letter(fault.child_type) : LetterId();
    sides_.builder.fill(document.nodes, element, sides_.builder.cheapest_word(fault.rest, through));
    for (const NodeId own : document.nodes[element].children) {
      if (document.nodes[own].mark == word::Marks::kNone) continue;
      if (child.valid()) {
        std::vector<NodeId>& children = document.nodes[element].children;
        std::replace(children.begin(), children.end(), NodeId(own), child);
        document.nodes[own] = {};  // Left a stub, it would be expanded for nothing.
      } else {
        child = own;
        document.nodes[own].name = fault.child_name;
        document.nodes[own].pin = Pin::kKept;
      }
      break;
    }
    return element;
  }

  Document document(const Entrance& entrance, const Fault& fault) {
    Document document{.focus_attribute = fault.focus_attribute};
    NodeId child;
    document.root = add_element(document, entrance, fault, child);
    document.focus = child.valid() ? child : document.root;
    for (SlotId slot = entrance.slot; approaches_[slot].parent.slot.valid();
         slot = approaches_[slot].parent.slot) {
      const Entrance& parent = approaches_[slot].parent;
      const BodyGoal::Way& way = goals_.way(parent);
      child = document.root;
      document.root = add_element(document, parent,
                                  {.attributes = way.attributes,
                                   .rest = goals_[way.goal].model.expr,
                                   .child_type = goals_[slot].type,
                                   .pin = Pin::kKept},
                                  child);
    }
    return document;
  }

  const Sides& sides_;
  Goals& goals_;
  IdVector<SlotId, Approach> approaches_;
  std::unordered_map<ChildGoalId, std::unordered_map<LetterId, Count>> around_;
  std::set<NameId> declared_;  // The names that the new schema has a type for.
  Findings findings_;
};

}  // namespace

void Findings::add(const Cause& cause, const ExpandedName& element, Route route, Count cost,
                   const std::function<std::function<Document()>()>& make_lead) {
  Finding& finding = by_cause_[{cause.rule, cause.subject, cause.detail}];
  const Route best = finding.leads.empty() ? route : finding.leads.front().route;
  if (route < best) finding.elements.clear();
  if (route <= best) finding.elements.insert(element);
  const auto place = std::find_if(
      finding.leads.begin(), finding.leads.end(),
      [&](const Lead& lead) { return std::tie(route, cost) < std::tie(lead.route, lead.cost); });
  if (place == finding.leads.end() && finding.leads.size() == kMostLeads) return;
  finding.leads.insert(place, {cause, route, cost, make_lead()});
  if (finding.leads.size() > kMostLeads) finding.leads.pop_back();
}

std::vector<const Finding*> Findings::ranked() const {
  std::vector<const Finding*> all;
  all.reserve(by_cause_.size());
  for (const auto& entry : by_cause_) all.push_back(&entry.second);
  std::stable_sort(all.begin(), all.end(), [](const Finding* left, const Finding* right) {
    return std::tie(left->leads[0].route, left->leads[0].cost) <
           std::tie(right->leads[0].route, right->leads[0].cost);
  });
  return all;
}

std::string key_of(const Cause& cause, const ExpandedName& element) {
  return fmt::format("{}|{}|{}|{}", cause.rule, to_string(element), cause.subject, cause.detail);
}

ExpandedName element_label(const Sides& sides, ElementId type, NameId name) {
  const ExpandedName& own = sides.vocabulary.name(name);
  const bool is_made_up =
      !sides.old_side.rule(type).names.is_finite() && own.local.starts_with(kOtherName);
  return is_made_up ? ExpandedName{"", "*"} : own;
}

Findings collect_findings(const Sides& sides, Goals& goals) {
  return std::make_shared<Collector>(sides, goals)->run();
}

}  // namespace hedge::compare
