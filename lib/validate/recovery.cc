#include "validate/recovery.h"

#include <algorithm>

#include "base/wording.h"

namespace hedge::validate {
namespace {

using schema::NameClass;
using word::ExprId;
using word::LetterFilter;
using word::LetterId;

// Each allowance can double the alternatives in a state, so a state with this many gets no more.
constexpr std::size_t kMostAlternatives = 32;
constexpr std::size_t kBytesPerName = 128;

bool is_crowded(const word::Expressions& store, ExprId expr) {
  if (store.op(expr) == word::Op::kRepeat && store.bounds(expr).max == 1) expr = store.body(expr);
  if (store.op(expr) != word::Op::kChoice) return false;
  const std::span<const ExprId> options = store.operands(expr);
  const auto compound = std::count_if(options.begin(), options.end(), [&](ExprId option) {
    return store.op(option) != word::Op::kLetter;
  });
  return static_cast<std::size_t>(compound) > kMostAlternatives;
}

NameClass spelt_out_names(const schema::Schema& schema, std::vector<LetterId> types) {
  std::erase_if(types, [&](LetterId type) {
    return !schema.elements[schema::element_of(type)].names.is_finite();
  });
  return names_of(schema, types);
}

// A DTD's names keep their prefixes.
std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

}  // namespace

const ExpandedName* in_other_namespace(const ExpandedName& name, const NameClass& names) {
  if (names.contains(name)) return nullptr;
  for (const ExpandedName& listed : names.listed_names()) {
    if (listed.local == name.local) return &listed;
  }
  return nullptr;
}

const ExpandedName* near_miss(const ExpandedName& name, const NameClass& names) {
  std::vector<std::string> locals;
  for (const ExpandedName& listed : names.listed_names()) {
    if (listed.local != name.local && without_prefix(listed.local) == without_prefix(name.local)) {
      return &listed;
    }
    locals.push_back(listed.local);
  }
  const std::optional<std::string> nearest = nearest_spelling(name.local, locals);
  const ExpandedName* found = nullptr;
  for (const ExpandedName& listed : names.listed_names()) {
    if (listed.local == nearest && (found == nullptr || listed.uri == name.uri)) found = &listed;
  }
  return found;
}

void Recovery::clear() {
  outlooks_ = {};
  repairs_ = {};
  orders_ = {};
  parents_ = {};
}

const Outlook& Recovery::outlook(State& state) {
  return outlooks_.get(state.id, [&] { return make_outlook(state); });
}

Outlook Recovery::make_outlook(State& state) {
  const schema::Schema& schema = automaton_.schema();
  word::Expressions& store = automaton_.store();
  std::vector<ExprId> rests;
  std::vector<ExprId> models;
  for (const Candidate& candidate : state.candidates) {
    rests.push_back(candidate.rest);
    const bool has_model = candidate.content.valid() && !candidate.is_nil;
    models.push_back(has_model ? schema.contents[candidate.content].model : candidate.rest);
  }
  Outlook outlook{store.choice(rests), store.choice(models)};
  outlook.may_end = store.nullable(outlook.rest);
  outlook.missing = needs_of(automaton_, outlook.rest, schema::LetterKind::kElement);
  outlook.named_in_model =
      spelt_out_names(schema, store.letters(outlook.model, schema::kElementLetters));

  std::vector<LetterId> next;
  std::vector<LetterId> first_missing;
  for (const LetterId letter : automaton_.derivatives().first_letters(outlook.rest)) {
    if (schema::kind_of(letter) == schema::LetterKind::kText) {
      outlook.texts.push_back(schema.texts[schema::text_of(letter)].type);
      continue;
    }
    next.push_back(letter);
    const NameClass& names = schema.elements[schema::element_of(letter)].names;
    if (!outlook.missing.empty() &&
        (!names.is_finite() || (!names.empty() && outlook.missing.front().names.contains(
                                                      *names.listed_names().begin())))) {
      first_missing.push_back(letter);
    }
  }
  outlook.next = names_of(schema, next);
  outlook.named_next = spelt_out_names(schema, std::move(next));

  std::vector<Candidate> stood_in = state.candidates;
  for (Candidate& candidate : stood_in) {
    candidate.rest =
        automaton_.derivatives().derive(candidate.rest, LetterFilter::among(first_missing));
  }
  outlook.after_stand_in = &either(state, stood_in);
  automaton_.charge(sizeof(outlook) +
                    kBytesPerName *
                        (outlook.missing.size() + outlook.named_in_model.listed_names().size() +
                         2 * outlook.next.listed_names().size()));
  return outlook;
}

State& Recovery::either(State& state, const std::vector<Candidate>& alternatives) {
  std::vector<Candidate> candidates = state.candidates;
  for (Candidate& candidate : candidates) {
    for (const Candidate& other : alternatives) {
      if (other.type == candidate.type && !is_crowded(automaton_.store(), candidate.rest)) {
        candidate.rest = automaton_.derivatives().unite({candidate.rest, other.rest});
      }
    }
  }
  State* united = automaton_.content_state(std::move(candidates));
  return united != nullptr ? *united : state;
}

const Repair& Recovery::repair(State& parent, NameId name) {
  return repairs_.get(key_of(parent.id, name), [&] {
    Repair made = make_repair(parent, name);
    automaton_.charge(sizeof(made) + kBytesPerName * made.skipped.size());
    return made;
  });
}

Repair Recovery::make_repair(State& parent, NameId name) {
  const Outlook& expected = outlook(parent);
  const bool is_unknown = names_.types_called(name).empty();
  if (!expected.named_in_model.contains(names_[name])) {
    for (const NameClass* names : {&expected.named_next, &expected.named_in_model}) {
      if (const ExpandedName* meant = in_other_namespace(names_[name], *names)) {
        return {Repair::Fault::kWrongNamespace, names_.intern(*meant)};
      }
    }
  }
  for (const NameClass* names : {&expected.named_next, &expected.named_in_model}) {
    if (const ExpandedName* meant = is_unknown ? near_miss(names_[name], *names) : nullptr) {
      return read_as(parent, names_.intern(*meant));
    }
  }

  const std::vector<LetterId> types = names_.types_matching(name);
  Repair made{.child = &start_by_name(parent, name)};
  if (const std::optional<Leap> leap = leap_to(automaton_, expected.rest, types)) {
    made.fault = Repair::Fault::kPremature;
    made.skipped = needs_of(automaton_, leap->skipped, schema::LetterKind::kElement);
    made.after = &after_leap(parent, types);
    return made;
  }
  made.most_allowed = most_occurrences(automaton_, expected.model, types);
  made.shared_bound = shared_bound(automaton_, expected.model, types);
  if (is_unknown && made.most_allowed == 0) made.fault = Repair::Fault::kUnknown;
  made.after = expected.after_stand_in;
  return made;
}

Repair Recovery::read_as(State& parent, NameId meant) {
  const ElementEdge edge = automaton_.element_edge(parent, meant);
  State* child = edge.child != nullptr ? edge.child : repair(parent, meant).child;
  State* after = edge.child != nullptr ? edge.after : repair(parent, meant).after;
  return {.fault = Repair::Fault::kUnknown,
          .meant = meant,
          .child = child,
          .after = &either(*after, parent.candidates)};
}

// Either the elements before it are missing, or they are still to come.
State& Recovery::after_leap(State& parent, Letters types) {
  word::Expressions& store = automaton_.store();
  const LetterFilter filter = LetterFilter::among(types);
  word::Substitution made_optional(store, filter.signature, [&](LetterId letter) {
    return filter.accepts(letter) ? store.optional(store.letter(letter)) : store.letter(letter);
  });
  std::vector<Candidate> candidates = parent.candidates;
  for (Candidate& candidate : candidates) {
    const std::optional<Leap> leap = leap_to(automaton_, candidate.rest, types);
    if (!leap) continue;
    candidate.rest = is_crowded(store, candidate.rest)
                         ? leap->rest
                         : store.choice(leap->rest, made_optional(candidate.rest));
  }
  return *automaton_.content_state(std::move(candidates));
}

// The types that the name has elsewhere in this parent, or else anywhere.
State& Recovery::start_by_name(State& parent, NameId name) {
  const std::vector<LetterId> matching = names_.types_matching(name);
  std::vector<LetterId> types =
      automaton_.store().letters(outlook(parent).model, LetterFilter::among(matching).signature);
  std::erase_if(types, [&](LetterId type) {
    return !std::binary_search(matching.begin(), matching.end(), type);
  });
  State& state = automaton_.start(types.empty() ? names_.types_called(name) : types);
  return state.has_content ? state : automaton_.lax();
}

const NameClass& Recovery::parents(NameId name) {
  return parents_.get(name, [&] {
    NameClass found = parents_of(automaton_, names_.types_called(name), names_.wildcards());
    automaton_.charge(kBytesPerName * found.listed_names().size());
    return found;
  });
}

Order Recovery::order(State& parent, NameId name, NameId other) {
  if (name == other) return Order::kUnrelated;
  return orders_.get({parent.id, name, other}, [&] {
    automaton_.charge(sizeof(Order));
    const std::vector<LetterId> own = names_.types_matching(name);
    const std::vector<LetterId> others = names_.types_matching(other);
    const std::optional<Leap> past_own = leap_to(automaton_, outlook(parent).model, own);
    const std::optional<Leap> past_other = leap_to(automaton_, outlook(parent).model, others);
    if (!past_own || !past_other || leap_to(automaton_, past_other->rest, own)) {
      return Order::kUnrelated;
    }
    return leap_to(automaton_, past_own->rest, others) ? Order::kOnlyBefore : Order::kExclusive;
  });
}

}  // namespace hedge::validate
