#include "validate/automaton.h"

#include <algorithm>

#include "base/sorted_set.h"
#include "datatype/build.h"

namespace hedge::validate {
namespace {

using datatype::Role;
using schema::ElementType;
using word::ExprId;
using word::kEmptyWord;
using word::kNothing;
using word::LetterFilter;
using word::LetterId;

// The share of a table's index and of the allocator in one entry.
constexpr std::size_t kEntryOverhead = 96;

std::vector<LetterId> sorted(std::vector<LetterId> letters) {
  return SortedSet(std::move(letters)).values();
}

bool is_text_letter(const word::Expressions& store, ExprId expr) {
  return store.op(expr) == word::Op::kLetter &&
         schema::kind_of(store.letter_of(expr)) == schema::LetterKind::kText;
}

bool refers_by_default(const schema::AttributeRule& rule) {
  return rule.value && (rule.type->may_have(Role::kIdRef) || rule.type->may_have(Role::kEntity));
}

}  // namespace

Automaton::Cache::Cache(const word::Expressions& original)
    : store(original),
      without_attributes(store, schema::kAttributeLetters, [](LetterId) { return kNothing; }) {}

Automaton::Automaton(const schema::Schema& schema, Names& names, std::size_t cache_bytes)
    : schema_(schema),
      names_(names),
      cache_(std::make_unique<Cache>(schema.expressions)),
      cache_bytes_(cache_bytes),
      flush_at_bytes_(cache_bytes) {}

void Automaton::start_document(Budget& budget) {
  budget_ = &budget;
  cache_->derivatives.emplace(cache_->store, budget);
}

State* Automaton::state_of(std::vector<Candidate> candidates) {
  std::sort(candidates.begin(), candidates.end());
  candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
  return &cache_->states.get(candidates, [&] {
    State state{StateId(cache_->states.size()), candidates};
    state.has_content = candidates.empty();
    for (const Candidate& candidate : candidates) {
      state.has_content |= candidate.content.valid();
      state.reads_xsi |= candidate.type.valid() && schema_.elements[candidate.type].instance;
    }
    charge(sizeof(State) + 2 * candidates.size() * sizeof(Candidate));
    return state;
  });
}

State* Automaton::tag_state(std::vector<Candidate> candidates) {
  return candidates.empty() ? nullptr : state_of(std::move(candidates));
}

State* Automaton::content_state_of(std::vector<Candidate> candidates) {
  State* state = state_of(std::move(candidates));
  if (!state->is_settled) settle(*state);
  return state;
}

State* Automaton::content_state(std::vector<Candidate> candidates) {
  std::erase_if(candidates, [](const Candidate& candidate) { return candidate.rest == kNothing; });
  return candidates.empty() ? nullptr : content_state_of(std::move(candidates));
}

void Automaton::settle(State& state) {
  if (state.candidates.empty()) {
    state.text_mode = TextMode::kIgnore;
    state.may_end = true;
  } else if (const Candidate& first = state.candidates.front(); first.type.valid()) {
    const std::vector<schema::AttributeUse>& uses = schema_.contents[first.content].attributes;
    state.concerns_identity =
        !schema_.elements[first.type].constraints.empty() ||
        std::any_of(uses.begin(), uses.end(), [&](const schema::AttributeUse& use) {
          return refers_by_default(schema_.attributes[use.rule]);
        });
    settle_text(state);
  }
  state.is_settled = true;
}

void Automaton::settle_text(State& state) {
  bool needs_value = false;
  bool text_changes_nothing = true;
  state.must_be_empty = true;
  for (const Candidate& candidate : state.candidates) {
    const bool forbids_blanks = candidate.is_nil || schema_.contents[candidate.content].blanks ==
                                                        schema::Blanks::kForbidden;
    state.forbids_blanks |= forbids_blanks;
    state.must_be_empty &= forbids_blanks && candidate.rest == kEmptyWord;
    state.may_end |= store().nullable(candidate.rest);
    needs_value |= schema_.elements[candidate.type].value && !candidate.is_nil;
    for (const LetterId letter :
         derivatives().first_letters(candidate.rest, {nullptr, schema::kTextLetters})) {
      const datatype::Datatype& type = *schema_.texts[schema::text_of(letter)].type;
      needs_value |= !type.accepts_everything() || type.may_have_tokens();
    }
    text_changes_nothing &= derivatives().derive(candidate.rest, any_text()) == candidate.rest;
  }

  const Candidate& first = state.candidates.front();
  if (first.is_simple && is_text_letter(store(), first.rest)) {
    state.simple_type = schema_.texts[schema::text_of(store().letter_of(first.rest))].type.get();
  }
  const bool is_one_value = state.simple_type != nullptr && state.candidates.size() == 1;
  if (needs_value) {
    state.text_mode = TextMode::kBuffer;
    state.may_end = false;
    if (is_one_value && !schema_.elements[first.type].value &&
        !state.simple_type->may_have_tokens()) {
      state.deciding_type = state.simple_type;
    }
  } else if (is_one_value || text_changes_nothing) {
    state.text_mode = TextMode::kIgnore;
    state.may_end |= is_one_value;
  }
}

LetterFilter Automaton::any_text() const {
  return {[this](LetterId letter) {
            return schema_.texts[schema::text_of(letter)].type->accepts_everything();
          },
          schema::kTextLetters};
}

State& Automaton::document() {
  if (cache_->document == nullptr) {
    std::vector<ExprId> roots;
    roots.reserve(schema_.roots.size());
    for (const schema::ElementId root : schema_.roots) {
      roots.push_back(store().letter(schema::to_letter(root)));
    }
    cache_->document = content_state_of({{.rest = store().choice(roots)}});
  }
  return *cache_->document;
}

Candidate Automaton::candidate_for(schema::ElementId type, schema::ContentId content) const {
  if (!content.valid()) return {type, content, kNothing};
  Candidate candidate{type, content, schema_.contents[content].model};
  for (const schema::AttributeUse& use : schema_.contents[content].attributes) {
    if (use.presence == schema::Presence::kRequired) ++candidate.missing_attributes;
  }
  return candidate;
}

State& Automaton::start(Letters types) {
  std::vector<Candidate> candidates;
  for (const LetterId letter : types) {
    const schema::ElementId type = schema::element_of(letter);
    candidates.push_back(candidate_for(type, schema_.elements[type].content));
  }
  return *state_of(std::move(candidates));
}

const ElementEdge& Automaton::add_element_edge(State& parent, NameId name) {
  ElementEdge edge{name};
  if (parent.candidates.empty()) {
    edge.child = &start(names_.types_called(name));
    edge.after = &parent;
  } else {
    const std::vector<LetterId> matching = names_.types_matching(name);
    const LetterFilter filter = LetterFilter::among(matching);
    std::vector<LetterId> types;
    std::vector<Candidate> after = parent.candidates;
    for (Candidate& candidate : after) {
      std::vector<ExprId> rests;
      for (const word::Step& step : derivatives().steps(candidate.rest, filter)) {
        types.push_back(step.letter);
        rests.push_back(step.rest);
      }
      candidate.rest = derivatives().unite(std::move(rests));
    }
    if (!types.empty()) {
      edge.child = &start(types);
      edge.after = content_state(std::move(after));
      edge.is_contested = edge.child->candidates.size() > 1;
    }
  }
  charge(sizeof(edge));
  return cache_->element_edges.add(edge_key(parent, name), edge);
}

template <class Make>
State* Automaton::remembered(Move move, const State& from, std::uint32_t detail, Letters letters,
                             Make make) {
  move_key_.assign({static_cast<std::uint32_t>(move), from.id.index(), detail});
  for (const LetterId letter : letters) move_key_.push_back(letter.index());
  return cache_->moves.get(move_key_, [&] {
    charge(move_key_.size() * sizeof(std::uint32_t));
    return make();
  });
}

std::vector<Candidate> Automaton::derive_each(const State& state, const LetterFilter& filter) {
  std::vector<Candidate> candidates = state.candidates;
  for (Candidate& candidate : candidates) {
    candidate.rest = derivatives().derive(candidate.rest, filter);
  }
  return candidates;
}

State* Automaton::after_child(State& parent, Letters types) {
  return remembered(Move::kChild, parent, 0, types,
                    [&] { return content_state(derive_each(parent, LetterFilter::among(types))); });
}

State* Automaton::after_text(State& state) {
  if (!state.after_text) state.after_text = content_state(derive_each(state, any_text()));
  return *state.after_text;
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

const AttributeEdge& Automaton::add_attribute_edge(State& state, NameId name) {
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
  edge.rules = sorted(std::move(edge.rules));
  edge.next = state.candidates.empty() ? &state : after_attribute(state, name, edge.rules);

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
  return cache_->attribute_edges.add(edge_key(state, name), std::move(edge));
}

State* Automaton::after_attribute(State& state, NameId name, Letters passed_rules) {
  return remembered(Move::kAttribute, state, name.index(), passed_rules, [&] {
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
    return tag_state(std::move(survivors));
  });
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

Letters Automaton::complete_types(State& state) {
  if (!state.complete_types) {
    std::vector<LetterId> types;
    for (const Candidate& candidate : state.candidates) {
      if (store().nullable(candidate.rest) && !has_fixed_value(schema_.elements[candidate.type])) {
        types.push_back(schema::to_letter(candidate.type));
      }
    }
    state.complete_types = std::move(types);
  }
  return *state.complete_types;
}

const std::vector<std::vector<datatype::DatatypeRef>>& Automaton::value_types(State& state) {
  if (!state.value_types) {
    std::vector<std::vector<datatype::DatatypeRef>> all;
    for (const Candidate& candidate : state.candidates) {
      std::vector<datatype::DatatypeRef>& own = all.emplace_back();
      for (const word::Step& step :
           derivatives().steps(candidate.rest, {nullptr, schema::kTextLetters})) {
        if (store().nullable(step.rest)) {
          own.push_back(schema_.texts[schema::text_of(step.letter)].type);
        }
      }
      charge(own.size() * sizeof(datatype::DatatypeRef));
    }
    state.value_types = std::move(all);
  }
  return *state.value_types;
}

const std::vector<DefaultedAttribute>& Automaton::defaults(State& state) {
  if (!state.defaults) {
    std::vector<DefaultedAttribute> found;
    if (!state.candidates.empty()) {
      for (const schema::AttributeUse& use :
           schema_.contents[state.candidates.front().content].attributes) {
        const schema::AttributeRule& rule = schema_.attributes[use.rule];
        if (rule.value) found.push_back({names_.intern(*rule.names.single()), &rule});
      }
    }
    charge(found.size() * sizeof(DefaultedAttribute));
    state.defaults = std::move(found);
  }
  return *state.defaults;
}

std::size_t Automaton::memory_used() const {
  return cache_->bytes + cache_->store.memory_used() - schema_.expressions.memory_used();
}

void Automaton::charge(std::size_t bytes) {
  cache_->bytes += bytes + kEntryOverhead;
  is_full_ = memory_used() > flush_at_bytes_;
  budget_->tick();
}

void Automaton::flush(std::span<State** const> live) {
  const std::unique_ptr<Cache> old =
      std::exchange(cache_, std::make_unique<Cache>(schema_.expressions));
  start_document(*budget_);
  word::Substitution carry(old->store, store(),
                           [&](LetterId letter) { return store().letter(letter); });
  for (State** state : live) {
    std::vector<Candidate> candidates = (*state)->candidates;
    for (Candidate& candidate : candidates) {
      // The schema's own expressions have the same ids in every copy of its store.
      if (candidate.rest.index() >= schema_.expressions.size()) {
        candidate.rest = carry(candidate.rest);
      }
    }
    *state = content_state_of(std::move(candidates));
  }
  // The room grows with what must be carried, so that flushing takes linear time in all.
  flush_at_bytes_ = cache_bytes_ + 2 * memory_used() + live.size() * sizeof(State*);
  is_full_ = false;
}

}  // namespace hedge::validate
