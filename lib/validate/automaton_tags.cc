// The automaton's steps within a start tag.
#include <algorithm>

#include "base/sorted_set.h"
#include "datatype/build.h"
#include "validate/automaton.h"

namespace hedge::validate {

using schema::ElementType;
using word::kEmptyWord;
using word::kNothing;
using word::LetterFilter;
using word::LetterId;

State* Automaton::tag_state(std::vector<Candidate> candidates) {
  return candidates.empty() ? nullptr : state_of(std::move(candidates));
}

const schema::AttributeUse* Automaton::find_use(const Candidate& candidate, NameId name) const {
  const ExpandedName& wanted = names_[name];
  for (const schema::AttributeUse& use : schema_.contents[candidate.content].attributes) {
    const ExpandedName& own = *schema_.attributes[use.rule].names.single();
    if (own.local == wanted.local && own.uri == wanted.uri) return &use;
  }
  return nullptr;
}

bool Automaton::is_read_as_xsi(const Candidate& candidate, NameId name) const {
  const auto& [uri, local] = names_[name];
  return uri == kXsiNamespace && schema_.elements[candidate.type].instance &&
         (local == "type" || local == "nil" || local == "schemaLocation" ||
          local == "noNamespaceSchemaLocation");
}

void Automaton::find_attribute_edge(State& state, NameId name) {
  state.recent_attribute = &cache_->attribute_edges.get(
      key_of(state.id, name), [&] { return make_attribute_edge(state, name); });
}

AttributeEdge Automaton::make_attribute_edge(State& state, NameId name) {
  AttributeEdge edge{name};
  bool is_exempt = state.candidates.empty();
  for (const Candidate& candidate : state.candidates) {
    if (!candidate.content.valid()) continue;
    if (is_read_as_xsi(candidate, name)) {
      is_exempt = true;
    } else if (const schema::AttributeUse* use = find_use(candidate, name)) {
      edge.rules.push_back(schema::to_letter(use->rule));
    } else {
      for (const LetterId rule : store().letters(candidate.rest, schema::kAttributeLetters)) {
        if (schema_.attributes[schema::attribute_of(rule)].names.contains(names_[name])) {
          edge.rules.push_back(rule);
        }
      }
    }
  }
  edge.rules = SortedSet(std::move(edge.rules)).values();
  edge.next = derive_attribute(state, name, edge.rules);

  const auto type_of = [&](LetterId rule) {
    return schema_.attributes[schema::attribute_of(rule)].type.get();
  };
  if (edge.rules.empty()) {
    edge.type = datatype::any_string().get();
    edge.has_one_type = is_exempt && !state.candidates.empty();
  } else {
    edge.type = type_of(edge.rules.front());
    edge.is_declared =
        schema_.attributes[schema::attribute_of(edge.rules.front())].names.is_finite();
    edge.has_one_type = std::all_of(edge.rules.begin(), edge.rules.end(),
                                    [&](LetterId rule) { return type_of(rule) == edge.type; });
  }
  edge.has_one_type &= edge.next != nullptr;
  charge(sizeof(edge) + edge.rules.size() * sizeof(LetterId));
  return edge;
}

State* Automaton::after_attribute(State& state, NameId name, Letters passed_rules) {
  return remembered(Move::kAttribute, state, name.index(), passed_rules,
                    [&] { return derive_attribute(state, name, passed_rules); });
}

State* Automaton::derive_attribute(State& state, NameId name, Letters passed_rules) {
  std::vector<Candidate> survivors;
  for (Candidate candidate : state.candidates) {
    if (!candidate.content.valid()) continue;
    if (is_read_as_xsi(candidate, name)) {
      survivors.push_back(candidate);
    } else if (const schema::AttributeUse* use = find_use(candidate, name)) {
      if (use->presence == schema::Presence::kRequired && candidate.missing_attributes > 0) {
        --candidate.missing_attributes;
      }
      if (std::binary_search(passed_rules.begin(), passed_rules.end(),
                             schema::to_letter(use->rule))) {
        survivors.push_back(candidate);
      }
    } else {
      candidate.rest =
          derivatives().derive_anywhere(candidate.rest, LetterFilter::among(passed_rules));
      if (candidate.rest != kNothing) survivors.push_back(candidate);
    }
  }
  return survivors == state.candidates ? &state : tag_state(std::move(survivors));
}

State* Automaton::with_xsi_type(State& state, NameId type_name) {
  return remembered(Move::kXsiType, state, type_name.index(), {}, [&] {
    std::vector<Candidate> survivors;
    for (const Candidate& candidate : state.candidates) {
      const std::optional<schema::InstanceRules>& rules = schema_.elements[candidate.type].instance;
      if (!rules) survivors.push_back(candidate);
      if (!rules || !rules->types.valid()) continue;
      const std::vector<schema::NamedContent>& choices = schema_.type_choices[rules->types];
      const auto choice = std::partition_point(
          choices.begin(), choices.end(),
          [&](const schema::NamedContent& named) { return named.name < names_[type_name]; });
      if (choice != choices.end() && choice->name == names_[type_name] && choice->content.valid()) {
        survivors.push_back(candidate_for(candidate.type, choice->content));
      }
    }
    return tag_state(std::move(survivors));
  });
}

State* Automaton::with_xsi_nil(State& state, NilValue value) {
  return remembered(Move::kXsiNil, state, static_cast<std::uint32_t>(value), {}, [&] {
    std::vector<Candidate> survivors;
    for (Candidate candidate : state.candidates) {
      const ElementType& type = schema_.elements[candidate.type];
      if (type.instance) {
        if (value == NilValue::kMalformed || type.instance->nil == schema::Nil::kForbidden)
          continue;
        candidate.is_nil = value == NilValue::kTrue && type.instance->nil == schema::Nil::kAllowed;
      }
      if (!(candidate.is_nil && has_fixed_value(type))) survivors.push_back(candidate);
    }
    return tag_state(std::move(survivors));
  });
}

State* Automaton::close_with(State& state, word::Substitution& remove_attributes) {
  std::vector<Candidate> candidates;
  for (Candidate candidate : state.candidates) {
    if (!candidate.content.valid() || candidate.missing_attributes > 0) continue;
    candidate.rest = remove_attributes(candidate.rest);
    candidate.is_simple = is_text_letter(store(), candidate.rest);
    // A nil element needs no content, even where none is possible.
    if (candidate.is_nil &&
        (candidate.rest != kNothing || schema_.contents[candidate.content].model == kNothing)) {
      candidate.rest = kEmptyWord;
    }
    candidates.push_back(candidate);
  }
  return content_state(std::move(candidates));
}

State* Automaton::close_tag(State& state) {
  if (state.tag_closed == nullptr) {
    state.tag_closed =
        state.candidates.empty() ? &lax() : close_with(state, cache_->without_attributes);
  }
  return state.tag_closed;
}

State& Automaton::force_close_tag(State& state) {
  State supplied{.candidates = state.candidates};
  for (Candidate& candidate : supplied.candidates) candidate.missing_attributes = 0;
  word::Substitution as_present(store(), schema::kAttributeLetters,
                                [](LetterId) { return kEmptyWord; });
  State* closed = close_with(supplied, as_present);
  return closed != nullptr ? *closed : lax();
}

}  // namespace hedge::validate
