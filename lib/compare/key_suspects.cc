#include <algorithm>

#include "compare/key_paths.h"
#include "compare/mending.h"
#include "compare/suspects.h"
#include "datatype/analysis.h"

namespace hedge::compare {
namespace {

using schema::IdentityConstraint;
using schema::KeyExpression;
using schema::KeyPath;
using word::Marks;
using Kind = IdentityConstraint::Kind;
using MeetingSet = SortedSet<MeetingId>;

bool selects_all_of(const KeyPath& wide, const KeyPath& narrow) {
  const bool is_deep = wide.start == KeyPath::Start::kSelfOrDescendant;
  const bool fits =
      is_deep ? wide.children.size() <= narrow.children.size()
              : narrow.start == wide.start && wide.children.size() == narrow.children.size();
  return fits && wide.attribute == narrow.attribute &&
         std::equal(wide.children.rbegin(), wide.children.rend(), narrow.children.rbegin(),
                    [](const auto& all, const auto& some) { return (some - all).empty(); });
}

bool selects_all_of(const KeyExpression& wide, const KeyExpression& narrow) {
  return std::all_of(
      narrow.alternatives.begin(), narrow.alternatives.end(), [&](const KeyPath& path) {
        return std::any_of(wide.alternatives.begin(), wide.alternatives.end(),
                           [&](const KeyPath& own) { return selects_all_of(own, path); });
      });
}

bool are_same(const KeyExpression& left, const KeyExpression& right) {
  return selects_all_of(left, right) && selects_all_of(right, left);
}

bool have_same_fields(const IdentityConstraint& left, const IdentityConstraint& right) {
  return std::equal(left.fields.begin(), left.fields.end(), right.fields.begin(),
                    right.fields.end(), are_same);
}

// How a document tries to break a constraint.
enum class Attempt : std::uint8_t {
  kLoneTarget,      // With no optional field, or with a reference that leads nowhere.
  kEqualTargets,    // Two, with the same strings.
  kRespeltTargets,  // Two, whose strings only the new types take for the same value.
};

struct Trial {
  ElementId scope;
  SortedSet<LetterId> targets;
  const IdentityConstraint* constraint;
  std::vector<datatype::DatatypeRef> new_types;  // Of the fields.
  Attempt attempt;
};

// Gives `second` another spelling of the value of `first`, if one is equal only as a new type.
void respell(Vocabulary& vocabulary, const Trial& trial, const Value& first, Value& second) {
  const std::string text = vocabulary.literal(first.literal).text;
  const datatype::DatatypeRef was = vocabulary.type(second.type);
  for (const std::string& other : {'0' + text, '+' + text, text + ".0", ' ' + text}) {
    for (const datatype::DatatypeRef& now : trial.new_types) {
      if (was->accepts(text) && was->accepts(other) && was->key(text) != was->key(other) &&
          now->accepts(text) && now->accepts(other) && now->key(text) == now->key(other)) {
        second.literal = vocabulary.keep({other});
        return;
      }
    }
  }
}

// The smallest document with the scope, and in it one or two targets.
Document grow_targets(const Sides& sides, const Trial& trial) {
  Builder& builder = sides.builder;
  Document document;
  document.focus = document.root = builder.marked_tree(
      document.nodes, sides.old_side.letter(trial.scope), marking_of(trial.targets, trial.targets),
      trial.attempt == Attempt::kLoneTarget ? Marks::kFirst : Marks::kBoth);
  if (!document.root.valid() || !embed(document, sides.old_side.schema().roots, builder)) return {};
  builder.expand_stubs(document);
  return document;
}

Document run_trial(const Sides& sides, const Trial& trial) {
  Document document = grow_targets(sides, trial);
  if (!document.root.valid()) return document;
  const IdentityConstraint& constraint = *trial.constraint;
  const std::size_t wanted = trial.attempt == Attempt::kLoneTarget ? 1 : 2;
  const auto selected = [&] {
    return select(document, document.focus, constraint.selector, sides.vocabulary);
  };
  // The cheapest elements of the targets' types may lie off the selector's path.
  for (std::size_t count = selected().size(); count < wanted; ++count) {
    add_target(document, document.focus, constraint.selector, sides.builder);
  }
  const std::vector<NodeId> targets = selected();
  if (targets.size() < wanted || (wanted == 1 && constraint.kind != Kind::kKeyRef)) return document;
  for (const NodeId target : std::span(targets).first(wanted)) {
    provide_fields(document, target, constraint.fields, sides.builder);
  }
  for (const KeyExpression& field : constraint.fields) {
    Value* first = find_field(document, targets[0], field, sides.vocabulary);
    Value* second = find_field(document, targets[wanted - 1], field, sides.vocabulary);
    if (first == nullptr || second == nullptr) continue;
    // Late in the series, so that no key which repairs make up is the same by chance.
    constexpr std::size_t kUnusualExample = 7;
    const LiteralId unusual = sides.vocabulary.nth_example(first->type, kUnusualExample);
    if (wanted == 1 && unusual.valid()) first->literal = unusual;
    if (sides.vocabulary.accepts(second->type, first->literal)) second->literal = first->literal;
    if (trial.attempt == Attempt::kRespeltTargets)
      respell(sides.vocabulary, trial, *first, *second);
    first->pin = second->pin = Pin::kKept;
  }
  return document;
}

class KeySuspects {
 public:
  KeySuspects(const Sides& sides, const Meetings& meetings, Findings& suspects)
      : sides_(sides),
        meetings_(meetings),
        suspects_(suspects),
        old_schema_(sides.old_side.schema()),
        new_schema_(sides.new_side.schema()) {}

  void run() {
    for (const MeetingId scope : meetings_.elements.ids()) {
      for (const auto id : new_schema_.elements[meetings_.elements[scope].new_type].constraints) {
        check(scope, new_schema_.constraints[id]);
      }
    }
  }

 private:
  // A field's rules in both schemas.
  struct FieldSite {
    const Meeting* holder;
    const BodyMeeting* bodies;
    const ValueMeeting* value;  // Null for an element without simple content.
  };

  [[nodiscard]] MeetingSet children_of(const MeetingSet& parents) const {
    std::vector<BodyMeetingId> bodies;
    for (const MeetingId parent : parents) {
      const std::vector<BodyMeetingId>& own = meetings_.elements[parent].bodies;
      bodies.insert(bodies.end(), own.begin(), own.end());
    }
    std::vector<MeetingId> children;
    for (const BodyMeetingId id : SortedSet(std::move(bodies))) {
      sides_.budget.tick();
      const std::vector<MeetingId>& own = meetings_.bodies[id].children;
      children.insert(children.end(), own.begin(), own.end());
    }
    return SortedSet(std::move(children));
  }

  [[nodiscard]] MeetingSet follow(MeetingSet reached, const KeyPath& path) const {
    if (path.start == KeyPath::Start::kSelfOrDescendant) {
      for (MeetingSet fresh = reached; !fresh.empty(); reached = reached | fresh) {
        fresh = children_of(fresh) - reached;
      }
    }
    for (const schema::NameClass& step : path.children) {
      std::vector<MeetingId> next = children_of(reached).values();
      std::erase_if(next, [&](MeetingId id) {
        const Meeting& child = meetings_.elements[id];
        const schema::NameClass& names = old_schema_.elements[child.old_type].names;
        if (names.single() != nullptr) return !step.contains(*names.single());
        return !step.overlaps(names & new_schema_.elements[child.new_type].names);
      });
      reached = SortedSet(std::move(next));
    }
    return reached;
  }

  [[nodiscard]] MeetingSet targets_of(MeetingId scope, const IdentityConstraint& constraint) const {
    MeetingSet targets;
    for (const KeyPath& path : constraint.selector.alternatives)
      targets = targets | follow({scope}, path);
    return targets;
  }

  void add_sites(const Meeting& holder, const KeyPath& path, std::vector<FieldSite>& sites) const {
    for (const BodyMeetingId id : holder.bodies) {
      const BodyMeeting& bodies = meetings_.bodies[id];
      const std::size_t before = sites.size();
      for (const ValueMeeting& value : bodies.values) {
        const bool is_selected =
            value.attribute.valid()
                ? path.attribute &&
                      (path.attribute->contains(sides_.vocabulary.name(value.attribute)) ||
                       sides_.vocabulary.name(value.attribute).local.starts_with(kOtherName))
                : !path.attribute;
        if (is_selected) sites.push_back({&holder, &bodies, &value});
      }
      if (!path.attribute && sites.size() == before) sites.push_back({&holder, &bodies, nullptr});
    }
  }

  [[nodiscard]] std::vector<FieldSite> field_sites(const MeetingSet& targets,
                                                   const IdentityConstraint& constraint) const {
    std::vector<FieldSite> sites;
    for (const KeyExpression& field : constraint.fields) {
      for (const KeyPath& path : field.alternatives) {
        for (const MeetingId holder : follow(targets, path)) {
          add_sites(meetings_.elements[holder], path, sites);
        }
      }
    }
    return sites;
  }

  // Whether a field has a value under one schema exactly if under the other, and compares alike.
  [[nodiscard]] bool reads_alike(const FieldSite& site) const {
    if (site.value != nullptr && site.value->attribute.valid()) {
      return has_same_default(sides_, *site.bodies, *site.value) &&
             datatype::compare_values_alike(*site.value->old_type, *site.value->new_type);
    }
    const schema::ElementType& was = old_schema_.elements[site.holder->old_type];
    const schema::ElementType& now = new_schema_.elements[site.holder->new_type];
    const auto is_simple = [](Grammar& grammar, BodyId body) {
      const ExprId model = grammar.close(grammar.body(body).model);
      return grammar.store().op(model) == word::Op::kLetter;
    };

    return was.instance && now.instance && was.instance->nil == now.instance->nil &&
           has_same_default(sides_, *site.holder) &&
           is_simple(sides_.old_side, site.bodies->old_body) ==
               is_simple(sides_.new_side, site.bodies->new_body) &&
           (site.value == nullptr ||
            datatype::compare_values_alike(*site.value->old_type, *site.value->new_type));
  }

  [[nodiscard]] bool fields_read_alike(MeetingId scope,
                                       const IdentityConstraint& constraint) const {
    const std::vector<FieldSite> sites = field_sites(targets_of(scope, constraint), constraint);
    return std::all_of(sites.begin(), sites.end(),
                       [&](const FieldSite& site) { return reads_alike(site); });
  }

  // Whether the new key's table has every row of the old key's, wherever they are built.
  [[nodiscard]] bool keeps_table(schema::ConstraintId old_key, schema::ConstraintId new_key) const {
    const IdentityConstraint& was = old_schema_.constraints[old_key];
    const IdentityConstraint& now = new_schema_.constraints[new_key];
    if (!selects_all_of(now.selector, was.selector) || !have_same_fields(was, now)) return false;
    for (const MeetingId scope : meetings_.elements.ids()) {
      const auto& before = old_schema_.elements[meetings_.elements[scope].old_type].constraints;
      const auto& after = new_schema_.elements[meetings_.elements[scope].new_type].constraints;
      const bool had = std::find(before.begin(), before.end(), old_key) != before.end();
      const bool has = std::find(after.begin(), after.end(), new_key) != after.end();
      if (had != has || (has && !fields_read_alike(scope, now))) return false;
    }
    return true;
  }

  [[nodiscard]] bool implies(const IdentityConstraint& was, const IdentityConstraint& now) const {
    if (!selects_all_of(was.selector, now.selector)) return false;
    if (now.kind == Kind::kKeyRef) {
      return was.kind == Kind::kKeyRef && have_same_fields(was, now) &&
             keeps_table(was.referenced, now.referenced);
    }
    return (was.kind == now.kind || was.kind == Kind::kKey) &&
           std::is_permutation(was.fields.begin(), was.fields.end(), now.fields.begin(),
                               now.fields.end(), are_same);
  }

  // The attribute that a field is, if it is just one of the target's own.
  static const ExpandedName* plain_attribute(const KeyExpression& field) {
    const KeyPath& path = field.alternatives.front();
    const bool is_plain = field.alternatives.size() == 1 && path.children.empty() &&
                          path.start == KeyPath::Start::kSelf && path.attribute;
    return is_plain ? path.attribute->single() : nullptr;
  }

  // Whether every target has each field at most once, and for a key at least once.
  [[nodiscard]] bool has_plain_fields(const MeetingSet& targets,
                                      const IdentityConstraint& constraint) const {
    return std::all_of(
        constraint.fields.begin(), constraint.fields.end(), [&](const KeyExpression& field) {
          const ExpandedName* name = plain_attribute(field);
          if (name == nullptr) return false;
          for (const MeetingId target : targets) {
            for (const BodyMeetingId id : meetings_.elements[target].bodies) {
              const Use* use = sides_.old_side.body(meetings_.bodies[id].old_body)
                                   .find(sides_.vocabulary.intern(*name));
              if (constraint.kind == Kind::kKey && (use == nullptr || !use->is_required()))
                return false;
            }
          }
          return true;
        });
  }

  // No two targets can be equal: there is only one, or the field is an ID.
  bool cannot_collide(const Trial& trial, const std::vector<FieldSite>& sites) {
    const bool are_ids =
        trial.constraint->fields.size() == 1 &&
        std::all_of(sites.begin(), sites.end(), [&](const FieldSite& site) {
          return reads_alike(site) &&
                 sides_.old_side.checks(*site.value->old_type, datatype::Role::kId) &&
                 site.value->old_type->description().role == datatype::Role::kId;
        });
    Forest scratch;
    return are_ids || !sides_.builder
                           .marked_tree(scratch, sides_.old_side.letter(trial.scope),
                                        marking_of(trial.targets, trial.targets), Marks::kBoth)
                           .valid();
  }

  void check(MeetingId scope, const IdentityConstraint& constraint) {
    const Meeting& meeting = meetings_.elements[scope];
    const MeetingSet targets = targets_of(scope, constraint);
    const auto& before = old_schema_.elements[meeting.old_type].constraints;
    const bool is_implied = std::any_of(before.begin(), before.end(), [&](schema::ConstraintId id) {
      return implies(old_schema_.constraints[id], constraint);
    });
    if (targets.empty() || (is_implied && fields_read_alike(scope, constraint))) return;

    const std::vector<FieldSite> sites = field_sites(targets, constraint);
    if (sites.empty() && constraint.kind != Kind::kKey) return;
    Trial trial{meeting.old_type, {}, &constraint};
    for (const MeetingId target : targets) {
      trial.targets.insert(schema::to_letter(meetings_.elements[target].old_type));
    }
    for (const FieldSite& site : sites) {
      if (site.value != nullptr) trial.new_types.push_back(site.value->new_type);
    }
    if (constraint.kind != Kind::kKeyRef && has_plain_fields(targets, constraint) &&
        cannot_collide(trial, sites)) {
      return;
    }
    Cause cause = cause::constraint_added(constraint);
    cause.old_position = old_schema_.elements[meeting.old_type].position;
    for (const Attempt attempt :
         {Attempt::kLoneTarget, Attempt::kEqualTargets, Attempt::kRespeltTargets}) {
      trial.attempt = attempt;
      suspects_.add(cause, element_label(sides_, meeting.old_type, meeting.name), Route::kDirect, 0,
                    [&] { return [&sides = sides_, trial] { return run_trial(sides, trial); }; });
    }
  }

  const Sides& sides_;
  const Meetings& meetings_;
  Findings& suspects_;
  const schema::Schema& old_schema_;
  const schema::Schema& new_schema_;
};

}  // namespace

void find_key_suspects(const Sides& sides, const Meetings& meetings, Findings& suspects) {
  KeySuspects(sides, meetings, suspects).run();
}

}  // namespace hedge::compare
