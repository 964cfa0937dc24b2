#include <algorithm>

#include "compare/mending.h"
#include "compare/suspects.h"
#include "datatype/build.h"

namespace hedge::compare {
namespace {

using datatype::Role;
using word::Marks;

// The role of every token of every value, or kNone.
Role uniform_role(const datatype::Datatype& type) {
  const datatype::Description* whole = &type.description();
  // A default value adds the empty string to a type, or takes it away.
  if (whole->members.size() == 2 && *whole->members.back() == *datatype::empty_string()) {
    whole = &whole->members.front()->description();
  }
  const datatype::Description& parts = *whole;
  const datatype::Description& item =
      parts.variety == datatype::Variety::kList ? parts.members.front()->description() : parts;
  return item.variety == datatype::Variety::kAtomic ? item.role : Role::kNone;
}

struct Site {
  const Meeting* meeting;
  const BodyMeeting* bodies;
  const ValueMeeting* value;
  ExpandedName element;
};

class IdSuspects {
 public:
  IdSuspects(const Sides& sides, const Meetings& meetings, Findings& suspects)
      : sides_(sides), suspects_(suspects) {
    for (const Meeting& meeting : meetings.elements) {
      for (const BodyMeetingId id : meeting.bodies) {
        for (const ValueMeeting& value : meetings.bodies[id].values) {
          if (value.new_type->may_have_tokens() ||
              (value.old_type && value.old_type->may_have_tokens())) {
            sites_.push_back({&meeting, &meetings.bodies[id], &value,
                              element_label(sides, meeting.old_type, meeting.name)});
          }
        }
      }
    }
  }

  void run() {
    std::vector<LetterId> ids;
    std::vector<LetterId> references;
    for (const Site& site : sites_) {
      if (!site.value->old_type) continue;
      if (is_new(site, Role::kId)) ids.push_back(site.value->old_letter);
      if (is_new(site, Role::kIdRef)) references.push_back(site.value->old_letter);
    }
    const SortedSet<LetterId> new_ids(std::move(ids));
    const SortedSet<LetterId> new_references(std::move(references));
    for (const Site& site : sites_) {
      check_default(site);
      if (!site.value->old_type) continue;
      if (is_new(site, Role::kId) && !follows(site, Role::kId)) {
        suspect_pair(site, cause::made_id(holder(site)), new_ids);
      }
      if (sides_.old_side.checks(*site.value->old_type, Role::kId) && !follows(site, Role::kId)) {
        suspect_pair(site, cause::id_removed(holder(site)), new_references);
      }
      if (is_new(site, Role::kIdRef) && !follows(site, Role::kIdRef)) {
        suspect_value(site, cause::made_reference(holder(site)), "missing");
      }
      if (is_new(site, Role::kEntity)) check_entities(site);
      check_second_id(site);
    }
  }

 private:
  [[nodiscard]] bool is_new(const Site& site, Role role) const {
    return sides_.new_side.checks(*site.value->new_type, role);
  }

  // Whether both schemas find the same tokens in `role` in every value.
  [[nodiscard]] bool follows(const Site& site, Role role) const {
    const datatype::Datatype& was = *site.value->old_type;
    const datatype::Datatype& now = *site.value->new_type;
    const bool can_default = !site.value->attribute.valid() && was.accepts("");
    return (!can_default || has_same_default(sides_, *site.meeting)) &&
           sides_.old_side.checks(was, role) && is_new(site, role) &&
           (was == now || (uniform_role(was) == role && uniform_role(now) == role));
  }

  [[nodiscard]] std::string holder(const Site& site) const {
    const NameId name = site.value->attribute;
    return name.valid() ? display_name(sides_.vocabulary.name(name)) : "";
  }

  static bool is_declared(const Grammar& grammar, const std::string& entity) {
    const std::vector<std::string>& declared = grammar.schema().unparsed_entities;
    return std::find(declared.begin(), declared.end(), entity) != declared.end();
  }

  void check_entities(const Site& site) {
    if (!follows(site, Role::kEntity)) {
      return suspect_value(site, cause::made_entity(holder(site)), "missing");
    }
    for (const std::string& entity : sides_.old_side.schema().unparsed_entities) {
      if (!is_declared(sides_.new_side, entity) && site.value->old_type->accepts(entity)) {
        suspect_value(site, cause::entity_removed(entity), entity);
      }
    }
  }

  static bool allows_one_id(const Grammar& grammar) {
    return grammar.schema().id_rules == schema::IdRules::kOnePerElement;
  }

  static bool declares_id(const Grammar& grammar, const Body& body) {
    return std::any_of(body.uses.begin(), body.uses.end(), [&](const Use& use) {
      return grammar.rule(use.rule).type->description().role == Role::kId;
    });
  }

  // XML Schema lets a wildcard match an ID only if the element has no other, written or declared.
  void check_second_id(const Site& site) {
    const Body& was = sides_.old_side.body(site.bodies->old_body);
    const Body& now = sides_.new_side.body(site.bodies->new_body);
    const auto is_wild_id = [&](const ValueMeeting& value) {
      return value.attribute.valid() && value.old_type && now.find(value.attribute) == nullptr &&
             value.new_type->description().role == Role::kId;
    };
    if (!allows_one_id(sides_.new_side) || !is_wild_id(*site.value)) return;
    const bool was_checked = allows_one_id(sides_.old_side) && follows(site, Role::kId) &&
                             was.find(site.value->attribute) == nullptr;
    if (declares_id(sides_.new_side, now) && !(was_checked && declares_id(sides_.old_side, was))) {
      return suspect_value(site, cause::second_id(holder(site)), "");
    }
    for (const ValueMeeting& other : site.bodies->values) {
      if (was_checked || !is_wild_id(other) || other.attribute <= site.value->attribute) continue;
      add(site, cause::second_id(holder(site)),
          marking_of({site.value->old_letter}, {other.old_letter}), Marks::kBoth, "");
    }
  }

  void check_default(const Site& site) {
    const ValueMeeting& value = *site.value;
    if (!value.attribute.valid()) return;
    const auto& fallback = sides_.new_side.rule(schema::attribute_of(value.new_letter)).value;
    if (!fallback) return;
    const Role role = is_new(site, Role::kIdRef) ? Role::kIdRef : Role::kEntity;
    if (!is_new(site, role) ||
        (role == Role::kEntity && is_declared(sides_.new_side, fallback->text))) {
      return;
    }
    const Use* use = sides_.old_side.body(site.bodies->old_body).find(value.attribute);
    const bool is_vouched_for =
        has_same_default(sides_, *site.bodies, value) &&
        (use->is_required() ||
         (follows(site, role) && !is_declared(sides_.old_side, fallback->text)));
    if (is_vouched_for) return;
    add(site,
        role == Role::kIdRef ? cause::made_reference(holder(site))
                             : cause::made_entity(holder(site)),
        marking_of({to_letter(site.bodies->old_body)}, {}), Marks::kFirst, "");
  }

  void suspect_value(const Site& site, Cause cause, const std::string& text) {
    // Other elements may share the rule, so the tree is grown from this one.
    add(site, std::move(cause),
        marking_of({site.value->old_letter}, {to_letter(site.bodies->old_body)}), Marks::kBoth,
        text, site.meeting);
  }

  // Breaking it takes this value and one of `partners` in one document. Without one, it holds.
  void suspect_pair(const Site& site, Cause cause, const SortedSet<LetterId>& partners) {
    const Marking marking = marking_of({site.value->old_letter}, partners);
    const bool is_list = site.value->new_type->description().variety != datatype::Variety::kAtomic;
    // A cause needs only a few leads, and once it has them no further site can clear it.
    constexpr int kEnoughLeads = 2;
    int& leads = lead_counts_[cause.rule + cause.subject];
    if (leads < kEnoughLeads && !(is_list && is_new(site, Role::kId))) {
      Forest scratch;
      if (partners.empty() ||
          !sides_.builder.marked_tree(scratch, sides_.old_side.start(), marking, Marks::kBoth)
               .valid()) {
        return;
      }
    }
    ++leads;
    add(site, std::move(cause), marking, Marks::kBoth, "same");
  }

  void add(const Site& site, Cause cause, const Marking& marking, Marks marks,
           const std::string& text, const Meeting* top = nullptr) {
    const auto position = [](const Grammar& grammar, LetterId letter) {
      return schema::kind_of(letter) == schema::LetterKind::kText
                 ? grammar.rule(schema::text_of(letter)).position
                 : grammar.rule(schema::attribute_of(letter)).position;
    };
    const ValueMeeting& value = *site.value;
    cause.old_position = value.old_type ? position(sides_.old_side, value.old_letter)
                                        : sides_.old_side.position(site.bodies->old_body);
    cause.new_position = position(sides_.new_side, value.new_letter);
    const bool is_typed = sides_.old_side.body(site.bodies->old_body).xsi_type.valid();
    suspects_.add(cause, site.element, is_typed ? Route::kXsiType : Route::kDirect, 0, [&] {
      return [&sides = sides_, marking, marks, text, value, top] {
        return plant(sides, grow(sides, marking, marks, top), text, value);
      };
    });
  }

  // A document with the marked parts, which lie within an element of `top` if that is given.
  static Document grow(const Sides& sides, const Marking& marking, Marks marks,
                       const Meeting* top) {
    Grammar& grammar = sides.old_side;
    Document document;
    document.root = sides.builder.marked_tree(
        document.nodes, top != nullptr ? grammar.letter(top->old_type) : grammar.start(), marking,
        marks);
    if (top == nullptr || !document.root.valid()) return document;
    document.nodes[document.root].name = top->name;
    return embed(document, grammar.schema().roots, sides.builder) ? document : Document();
  }

  // Unless `text` is empty, gives all marked values that text, or at least the same one.
  static Document plant(const Sides& sides, Document document, const std::string& text,
                        const ValueMeeting& site) {
    if (!document.root.valid()) return document;
    document.focus_attribute = site.attribute;
    std::vector<Value*> marked;
    std::vector<TypeId> types{sides.vocabulary.intern(site.new_type)};
    const auto visit = [&](NodeId element, Value& value) {
      if (value.mark == Marks::kNone) return;
      if (value.mark == Marks::kFirst) document.focus = element;
      marked.push_back(&value);
      types.push_back(value.type);
    };
    for (const NodeId id : document.in_order()) {
      Node& node = document.nodes[id];
      if (node.mark != Marks::kNone) document.focus = id;
      for (Attribute& attribute : node.attributes) {
        if (attribute.value.mark == Marks::kFirst) attribute.name = site.attribute;
        visit(id, attribute.value);
      }
      for (const NodeId child : node.children) visit(id, document.nodes[child].text);
    }
    if (text.empty()) return document;
    LiteralId literal = sides.vocabulary.keep({text});
    if (!std::all_of(types.begin(), types.end(),
                     [&](TypeId type) { return sides.vocabulary.accepts(type, literal); })) {
      literal = sides.vocabulary.common_example(types);
    }
    for (Value* value : marked) {
      if (literal.valid()) value->literal = literal;
      value->pin = Pin::kKept;
    }
    return document;
  }

  const Sides& sides_;
  Findings& suspects_;
  std::vector<Site> sites_;
  std::map<std::string, int> lead_counts_;
};

}  // namespace

void find_id_suspects(const Sides& sides, const Meetings& meetings, Findings& suspects) {
  IdSuspects(sides, meetings, suspects).run();
}

bool has_same_default(const Sides& sides, const BodyMeeting& bodies, const ValueMeeting& value) {
  const auto& now = sides.new_side.rule(schema::attribute_of(value.new_letter)).value;
  const Use* use = sides.old_side.body(bodies.old_body).find(value.attribute);
  if (use == nullptr || !value.old_type) return !now;
  const auto& was = sides.old_side.rule(use->rule).value;
  return use->is_required() || (was && now ? was->text == now->text : !was && !now);
}

bool has_same_default(const Sides& sides, const Meeting& meeting) {
  const auto& was = sides.old_side.rule(meeting.old_type).value;
  const auto& now = sides.new_side.rule(meeting.new_type).value;
  return (was ? was->text : "") == (now ? now->text : "");
}

Marking marking_of(SortedSet<LetterId> first, SortedSet<LetterId> second) {
  return [first = std::move(first), second = std::move(second)](LetterId letter) {
    return (first.contains(letter) ? Marks::kFirst : Marks::kNone) |
           (second.contains(letter) ? Marks::kSecond : Marks::kNone);
  };
}

}  // namespace hedge::compare
