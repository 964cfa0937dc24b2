#include "compare/meetings.h"

namespace hedge::compare {
namespace {

class MeetingFinder {
 public:
  explicit MeetingFinder(const Sides& sides) : sides_(sides) {}

  Meetings run() && {
    meet_all(match_roots(sides_));
    for (std::size_t next = 0; next < found_.elements.size(); ++next) {
      const Meeting meeting = found_.elements[MeetingId(next)];
      for (const BodyId old_body : sides_.old_side.bodies(meeting.old_type)) {
        if (!sides_.builder.is_usable(old_body)) continue;
        for (const BodyId new_body : sides_.new_side.bodies_against(
                 meeting.new_type, sides_.old_side, sides_.old_side.body(old_body))) {
          const BodyMeetingId bodies = meet_bodies(old_body, new_body);
          found_.elements[MeetingId(next)].bodies.push_back(bodies);
        }
      }
    }
    return std::move(found_);
  }

 private:
  std::vector<MeetingId> meet_all(const std::vector<ChildMatch>& matches) {
    std::vector<MeetingId> ids;
    for (const ChildMatch& match : matches) {
      for (const ElementId rival : match.rivals) {
        const auto [id, is_new] = element_keys_.insert(std::pair(match.type, rival));
        if (is_new) found_.elements.add({match.type, rival, match.name});
        ids.push_back(id);
      }
    }
    return ids;
  }

  BodyMeetingId meet_bodies(BodyId old_body, BodyId new_body) {
    const auto [id, is_new] = body_keys_.insert(std::pair(old_body, new_body));
    if (!is_new) return id;
    sides_.budget.add_states();
    const ExprId old_model = sides_.builder.usable_model(old_body);
    const ExprId new_model = sides_.new_side.body(new_body).model;
    BodyMeeting meeting{old_body, new_body};
    meeting.children = meet_all(match_children(sides_, old_model, std::span(&new_model, 1)));
    meet_attributes({sides_.old_side, old_body, old_model}, {sides_.new_side, new_body, new_model},
                    meeting.values);
    for (const LetterId old_text :
         sides_.old_side.store().letters(old_model, schema::kTextLetters)) {
      for (const LetterId new_text :
           sides_.new_side.store().letters(new_model, schema::kTextLetters)) {
        meeting.values.push_back({{},
                                  old_text,
                                  new_text,
                                  sides_.old_side.rule(schema::text_of(old_text)).type,
                                  sides_.new_side.rule(schema::text_of(new_text)).type});
      }
    }
    return found_.bodies.add(std::move(meeting));
  }

  void meet_attributes(const AttributeRules& old_rules, const AttributeRules& new_rules,
                       std::vector<ValueMeeting>& values) {
    for (const NameSample& sample : attribute_names(sides_, old_rules, std::span(&new_rules, 1))) {
      for (const AttributeId old_rule : old_rules.for_name(sample.name)) {
        if (!sides_.builder.is_usable(old_rule)) continue;
        for (const AttributeId new_rule : new_rules.for_name(sample.name)) {
          values.push_back({sample.name, schema::to_letter(old_rule), schema::to_letter(new_rule),
                            sides_.old_side.rule(old_rule).type,
                            sides_.new_side.rule(new_rule).type});
        }
      }
    }
    for (const Use& use : new_rules.body().uses) {
      const schema::AttributeRule& rule = sides_.new_side.rule(use.rule);
      const Use* old_use = old_rules.body().find(use.name);
      const bool is_met = old_use != nullptr && sides_.builder.is_usable(old_use->rule);
      if (rule.value && !is_met) {
        values.push_back({use.name, {}, schema::to_letter(use.rule), nullptr, rule.type});
      }
    }
  }

  const Sides& sides_;
  Interner<MeetingId, std::pair<ElementId, ElementId>> element_keys_;
  Interner<BodyMeetingId, std::pair<BodyId, BodyId>> body_keys_;
  Meetings found_;
};

}  // namespace

Meetings find_meetings(const Sides& sides) { return MeetingFinder(sides).run(); }

}  // namespace hedge::compare
