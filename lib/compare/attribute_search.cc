#include "compare/attribute_search.h"

#include <algorithm>
#include <set>

#include "compare/attribute_plan.h"
#include "datatype/build.h"

namespace hedge::compare {
namespace {

using word::kNothing;
using Rests = IdVector<RivalId, ExprId>;
using ChoiceId = Id<struct ChoiceTag>;

// The attributes chosen so far, as a list that states share.
struct Choice {
  ChoiceId earlier;
  Attribute attribute;
  std::size_t length;
};

// A state is worse for the new schema than another if it is the same with more rivals out.
struct IsWorse {
  bool operator()(const Rests& worse, const Rests& better) const {
    return std::equal(worse.begin(), worse.end(), better.begin(),
                      [](ExprId one, ExprId other) { return one == other || one == kNothing; });
  }
};

// By what remains of the old model.
using Layer = std::map<ExprId, Antichain<Rests, ChoiceId, IsWorse>>;

// The letters of one side's models that can match no name after a certain one.
class Expiry {
 public:
  Expiry(Grammar& grammar, const std::vector<AttributeId>& rules, const AttributePlan& plan)
      : grammar_(grammar), after_(plan.names.size() + 2) {
    const std::vector<NameSample>& names = plan.names;
    for (const AttributeId rule : rules) {
      if (plan.left_in_place.contains(grammar.name_of(rule))) continue;
      const auto last = std::find_if(names.rbegin(), names.rend(), [&](const NameSample& sample) {
        return grammar.matches(rule, sample.name);
      });
      // A required wildcard that no name matches lasts until the end, where it has a cause.
      const bool lasts = last == names.rend() && !grammar.name_of(rule).valid();
      after_[lasts ? names.size() + 1 : static_cast<std::size_t>(names.rend() - last)].insert(
          schema::to_letter(rule));
    }
  }

  // `model` once `count` names have been dealt with.
  ExprId apply(ExprId model, std::size_t count) {
    const SortedSet<LetterId>& expired = after_[count];
    return grammar_.replace(
        model, word::LetterFilter::among(expired.values()).signature, [&](LetterId letter) {
          return expired.contains(letter) ? kNothing : grammar_.store().letter(letter);
        });
  }

 private:
  Grammar& grammar_;
  std::vector<SortedSet<LetterId>> after_;
};

class AttributeSearch {
 public:
  AttributeSearch(const Sides& sides, BodyId old_body, std::span<const BodyId> rivals,
                  Diagnostics& doubts)
      : sides_(sides),
        doubts_(doubts),
        old_body_(old_body),
        rivals_(rivals),
        old_rules_(sides.old_side, old_body, sides.builder.usable_model(old_body)) {
    for (const BodyId rival : rivals) {
      new_rules_.emplace_back(sides.new_side, rival, sides.new_side.body(rival).model);
    }
  }

  AttributeVerdict run() && {
    const AttributePlan plan = plan_attributes(sides_, old_rules_, new_rules_);
    Rests start;
    std::vector<AttributeId> new_letters;
    for (const AttributeRules& rules : new_rules_) {
      start.add(
          waive(rules.body().model, [&](NameId name) { return is_disregarded(sides_, name); }));
      new_letters.insert(new_letters.end(), rules.in_model().begin(), rules.in_model().end());
    }
    old_expiry_.emplace(sides_.old_side, old_rules_.in_model(), plan);
    new_expiry_.emplace(sides_.new_side, new_letters, plan);

    for (ExprId& rest : start) rest = new_expiry_->apply(rest, 0);
    layer_[old_expiry_->apply(old_rules_.model(), 0)].insert(start, {});
    for (const NameSample& sample : plan.names) pass(sample);
    finish();
    return std::move(verdict_);
  }

 private:
  // One way in which the current name can be present.
  struct Presence {
    Attribute attribute;
    std::vector<LetterId> accepting;  // The new rules that accept the value, sorted.
  };

  // A state after the current name, and the way there.
  struct Move {
    ExprId old_rest;
    Rests new_rests;
    const Rests* before;
    ChoiceId earlier;
    const Presence* presence;  // Null if the attribute is absent.
  };

  // Lets the letters for some names be left out of a new model.
  template <class Predicate>
  ExprId waive(ExprId model, Predicate is_waived) {
    Grammar& grammar = sides_.new_side;
    return grammar.replace(model, schema::kAttributeLetters, [&](LetterId letter) {
      const NameId name = grammar.name_of(schema::attribute_of(letter));
      return name.valid() && is_waived(name) ? word::kEmptyWord : grammar.store().letter(letter);
    });
  }

  std::vector<Presence> presences(NameId name) {
    std::vector<Presence> found;
    const bool is_ignored = is_disregarded(sides_, name);
    if (is_ignored && is_xsi(sides_.vocabulary.name(name), "type")) return found;
    std::vector<AttributeId> judges;
    for (const AttributeRules& rules : new_rules_) {
      for (const AttributeId rule : rules.for_name(name)) judges.push_back(rule);
    }
    judges = is_ignored ? std::vector<AttributeId>() : SortedSet(judges).values();
    std::vector<TypeId> types;
    types.reserve(judges.size());
    for (const AttributeId judge : judges) types.push_back(sides_.new_side.type_of(judge));
    for (const AttributeId rule : old_rules_.for_name(name)) {
      const TypeId type = old_type(rule, name);
      const Vocabulary::ValueOutcomes& values = sides_.vocabulary.outcomes(type, types);
      if (!values.doubt.empty()) {
        doubts_.report(value_doubt(sides_.new_side.rule(judges.front()).position,
                                   "attribute `" + display_name(sides_.vocabulary.name(name)) + '`',
                                   values.doubt));
      }
      for (const auto& outcome : values.outcomes) {
        const Pin pin = outcome.key.size() < judges.size() ? Pin::kKept : Pin::kFree;
        Presence presence{{rule, name, {type, outcome.payload, pin}}};
        for (const RivalId judge : outcome.key) {
          presence.accepting.push_back(schema::to_letter(judges[judge.index()]));
        }
        if (sides_.builder.is_usable(rule)) found.push_back(std::move(presence));
      }
    }
    return found;
  }

  // A DTD may let a prefix be declared as anything, but XML does not allow the empty string.
  TypeId old_type(AttributeId rule, NameId name) {
    const datatype::DatatypeRef& type = sides_.old_side.rule(rule).type;
    if (!sides_.vocabulary.name(name).local.starts_with("xmlns:") || !type->accepts("")) {
      return sides_.old_side.type_of(rule);
    }
    return sides_.vocabulary.intern(datatype::except(type, datatype::blank_strings()));
  }

  void pass(const NameSample& sample) {
    name_ = sample;
    ++passed_;
    const std::vector<Presence> present = presences(sample.name);
    if (sample.extent == NameSample::Extent::kEndless) repeat_endless(present);
    const Use* use = old_rules_.body().find(sample.name);
    std::vector<Move> moves;
    for (const auto& [old_rest, states] : layer_) {
      for (const auto& state : states) {
        const Move stay{old_rest, state.key, &state.key, state.payload, nullptr};
        if (use == nullptr || !use->is_required()) moves.push_back(leave_out(stay));
        if (sample.extent == NameSample::Extent::kEndless) continue;
        for (const Presence& presence : present) moves.push_back(take(stay, presence));
      }
    }
    // The first move to reach a state is the one that its witness shows.
    std::stable_sort(moves.begin(), moves.end(), [&](const Move& left, const Move& right) {
      return length(left) < length(right);
    });
    Layer next;
    for (Move& move : moves) {
      move.old_rest = old_expiry_->apply(move.old_rest, passed_);
      for (ExprId& rest : move.new_rests) rest = new_expiry_->apply(rest, passed_);
      arrive(move, next);
    }
    // What follows a rejected `xsi:nil` would be compared with the wrong content.
    if (next.empty() && !is_xsi(sides_.vocabulary.name(sample.name), "nil")) forgive(moves, next);
    layer_ = std::move(next);
  }

  // Any number of names of this kind may be present.
  void repeat_endless(const std::vector<Presence>& present) {
    bool is_growing = true;
    for (std::size_t number = 0; is_growing; ++number) {
      is_growing = false;
      const Layer before = layer_;
      for (Presence presence : present) {
        presence.attribute.name = sides_.vocabulary.sibling(name_.name, number);
        for (const auto& [old_rest, states] : before) {
          for (const auto& state : states) {
            const Move stay{old_rest, state.key, &state.key, state.payload, nullptr};
            is_growing |= arrive(take(stay, presence), layer_);
          }
        }
      }
    }
  }

  Move leave_out(Move move) {
    if (is_disregarded(sides_, name_.name)) return move;
    for (const RivalId rival : move.new_rests.ids()) {
      const Use* use = new_rules_[rival.index()].body().find(name_.name);
      if (use != nullptr && use->is_required()) move.new_rests[rival] = kNothing;
    }
    return move;
  }

  Move take(Move move, const Presence& presence) {
    move.presence = &presence;
    if (old_rules_.body().find(name_.name) == nullptr) {
      move.old_rest = sides_.old_side.derivatives().derive_anywhere(
          move.old_rest, word::LetterFilter::only(schema::to_letter(presence.attribute.rule)));
    }
    if (move.old_rest == kNothing || is_disregarded(sides_, name_.name)) return move;
    const word::LetterFilter accepting = word::LetterFilter::among(presence.accepting);
    for (const RivalId rival : move.new_rests.ids()) {
      ExprId& rest = move.new_rests[rival];
      if (const Use* use = new_rules_[rival.index()].body().find(name_.name)) {
        if (!accepting.accepts(schema::to_letter(use->rule))) rest = kNothing;
      } else {
        rest = sides_.new_side.derivatives().derive_anywhere(rest, accepting);
      }
    }
    return move;
  }

  ChoiceId record(const Move& move) {
    if (move.presence == nullptr) return move.earlier;
    return choices_.add({move.earlier, move.presence->attribute, length(move)});
  }

  [[nodiscard]] std::size_t length(const Move& move) const {
    return (move.earlier.valid() ? choices_[move.earlier].length : 0) +
           (move.presence != nullptr ? 1 : 0);
  }

  static bool are_all_out(const Rests& rests) {
    return std::all_of(rests.begin(), rests.end(), [](ExprId rest) { return rest == kNothing; });
  }

  // True if the move leads to a new state.
  bool arrive(const Move& move, Layer& layer) {
    if (move.old_rest == kNothing) return false;
    if (are_all_out(move.new_rests)) {
      report(move);
      return false;
    }
    auto& states = layer[move.old_rest];
    if (states.covers(move.new_rests)) return false;
    sides_.budget.add_states();
    return states.insert(move.new_rests, record(move));
  }

  // No document gets past this name. Going on as if it did lets the other changes show.
  void forgive(const std::vector<Move>& moves, Layer& next) {
    for (const Move& move : moves) {
      if (move.old_rest == kNothing) continue;
      Rests rests = *move.before;
      for (ExprId& rest : rests) {
        rest = new_expiry_->apply(waive(rest, [&](NameId name) { return name == name_.name; }),
                                  passed_);
      }
      if (are_all_out(rests)) continue;
      const ChoiceId last = record(move);
      if (move.presence != nullptr) choices_[last].attribute.value.pin = Pin::kFree;
      next[move.old_rest].insert(std::move(rests), last);
    }
  }

  void finish() {
    for (const auto& [old_rest, states] : layer_) {
      for (const auto& state : states) {
        Opening opening{chosen(state.payload), old_expiry_->apply(old_rest, passed_ + 1),
                        state.key};
        if (opening.old_rest == kNothing) continue;
        for (ExprId& rest : opening.new_rests) rest = new_expiry_->apply(rest, passed_ + 1);
        if (!are_all_out(opening.new_rests)) {
          verdict_.openings.push_back(std::move(opening));
          continue;
        }
        verdict_.faults.push_back({.cause = cause::attribute_required({{}, Named::Kind::kWildcard}),
                                   .cost = cost_of(opening.attributes),
                                   .attributes = opening.attributes,
                                   .rest = opening.old_rest});
      }
    }
  }

  [[nodiscard]] std::vector<Attribute> chosen(ChoiceId last) const {
    std::vector<Attribute> attributes;
    for (; last.valid(); last = choices_[last].earlier)
      attributes.push_back(choices_[last].attribute);
    std::reverse(attributes.begin(), attributes.end());
    return attributes;
  }

  Count cost_of(const std::vector<Attribute>& attributes) {
    Count cost = sides_.builder.cost(to_letter(old_body_));
    for (const Attribute& attribute : attributes) {
      const Use* use = old_rules_.body().find(attribute.name);
      if (use != nullptr && use->is_required()) continue;
      cost = add_counts(cost, sides_.builder.cost(schema::to_letter(attribute.rule)));
    }
    return cost;
  }

  void report(const Move& move) {
    Fault fault{.cause = explain(move),
                .attributes = chosen(move.earlier),
                .rest = move.old_rest,
                .pin = Pin::kKept};
    if (!reported_.emplace(fault.cause.rule, name_.name, fault.cause.detail).second) return;
    fault.focus_attribute = move.presence != nullptr ? move.presence->attribute.name : name_.name;
    if (move.presence != nullptr) fault.attributes.push_back(move.presence->attribute);
    fault.cost = cost_of(fault.attributes);
    verdict_.faults.push_back(std::move(fault));
  }

  Cause explain(const Move& move) {
    const Named named{sides_.vocabulary.name(name_.name),
                      name_.extent == NameSample::Extent::kEndless ? Named::Kind::kWildcard
                                                                   : Named::Kind::kListed};
    std::vector<datatype::DatatypeRef> types;
    SourcePosition new_position;
    bool is_required_by_all = true;
    for (const AttributeRules& rules : new_rules_) {
      for (const AttributeId rule : rules.for_name(name_.name)) {
        if (!sides_.vocabulary.example(sides_.new_side.type_of(rule)).valid()) continue;
        types.push_back(sides_.new_side.rule(rule).type);
        new_position = sides_.new_side.rule(rule).position;
      }
      const Use* use = rules.body().find(name_.name);
      is_required_by_all = is_required_by_all && use != nullptr && use->is_required();
    }
    Cause found = cause::attribute_required(named);
    bool is_conditional = !is_required_by_all;
    if (move.presence != nullptr) {
      const Attribute& attribute = move.presence->attribute;
      const schema::AttributeRule& old_rule = sides_.old_side.rule(attribute.rule);
      is_conditional = !move.presence->accepting.empty();
      found =
          types.empty() || is_conditional
              ? cause::attribute_removed(named)
              : cause::attribute_narrowed(named, *old_rule.type,
                                          types.size() == 1 ? *types[0] : *datatype::any_of(types),
                                          sides_.vocabulary.literal(attribute.value.literal));
      found.old_position = old_rule.position;
    }
    found.new_position = new_position;
    return is_conditional
               ? cause::in_combination(std::move(found),
                                       conditions(sides_, old_body_, rivals_, chosen(move.earlier)))
               : found;
  }

  const Sides& sides_;
  Diagnostics& doubts_;
  BodyId old_body_;
  std::span<const BodyId> rivals_;
  AttributeRules old_rules_;
  std::vector<AttributeRules> new_rules_;
  std::optional<Expiry> old_expiry_;
  std::optional<Expiry> new_expiry_;
  NameSample name_;
  std::size_t passed_ = 0;
  Layer layer_;
  IdVector<ChoiceId, Choice> choices_;
  std::set<std::tuple<std::string, NameId, std::string>> reported_;
  AttributeVerdict verdict_;
};

}  // namespace

std::vector<std::string> conditions(const Sides& sides, BodyId old_body,
                                    std::span<const BodyId> rivals,
                                    const std::vector<Attribute>& attributes) {
  std::vector<std::string> names;
  for (const Attribute& attribute : attributes) {
    const auto is_required_in = [&](Grammar& side, BodyId body) {
      const Use* use = side.body(body).find(attribute.name);
      return use != nullptr && use->is_required();
    };
    const bool is_required = is_required_in(sides.old_side, old_body) ||
                             std::all_of(rivals.begin(), rivals.end(), [&](BodyId rival) {
                               return is_required_in(sides.new_side, rival);
                             });
    if (!is_required || attribute.value.pin != Pin::kFree) {
      names.push_back(display_name(sides.vocabulary.name(attribute.name)));
    }
  }
  return names;
}

AttributeVerdict compare_attributes(const Sides& sides, BodyId old_body,
                                    std::span<const BodyId> rivals, Diagnostics& doubts) {
  return AttributeSearch(sides, old_body, rivals, doubts).run();
}

}  // namespace hedge::compare
