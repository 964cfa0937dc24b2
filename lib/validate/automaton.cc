#include "validate/automaton.h"

#include <algorithm>
#include <utility>

namespace hedge::validate {
namespace {

using datatype::Role;
using word::ExprId;
using word::kEmptyWord;
using word::kNothing;
using word::LetterFilter;
using word::LetterId;

// The share of a table's index and of the allocator in one entry.
constexpr std::size_t kEntryOverhead = 96;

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
  std::vector<ExprId> rests;
  rests.reserve(state.candidates.size());
  for (const Candidate& candidate : state.candidates) rests.push_back(candidate.rest);
  state.rests = cache_->rests.intern(std::move(rests));
  charge(state.candidates.size() * sizeof(ExprId));
  if (state.candidates.empty()) {
    state.text_mode = TextMode::kIgnore;
    state.may_end = true;
  } else if (const Candidate& first = state.candidates.front(); first.type.valid()) {
    const std::vector<schema::AttributeUse>& uses = schema_.contents[first.content].attributes;
    const schema::ElementType& type = schema_.elements[first.type];
    state.is_skipped = !type.instance && !type.names.is_finite();
    state.concerns_identity =
        !type.constraints.empty() ||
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
    text_changes_nothing &= derive_text(candidate.rest) == candidate.rest;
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

// Over text that any string would match.
ExprId Automaton::derive_text(ExprId expr) {
  const LetterFilter any_text{
      [this](LetterId letter) {
        return schema_.texts[schema::text_of(letter)].type->accepts_everything();
      },
      schema::kTextLetters};
  const ExprId rest = derivatives().derive(expr, any_text);
  // If `text*, expr` may follow text in `expr`, the two have one language. Saying so spares mixed
  // content a second state, and its text any look at all.
  if (store().op(rest) != word::Op::kSequence || store().operands(rest)[1] != expr) return rest;
  const ExprId head = store().operands(rest)[0];
  const bool is_more_text = store().op(head) == word::Op::kRepeat && store().nullable(head) &&
                            is_text_letter(store(), store().body(head)) &&
                            any_text.accepts(store().letter_of(store().body(head)));
  return is_more_text && store().bounds(head).max == kUnbounded ? expr : rest;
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

void Automaton::find_element_edge(State& parent, NameId name) {
  const ChildStep& step = cache_->child_steps.get(key_of(parent.rests, name),
                                                  [&] { return make_child_step(parent, name); });
  State* after = step.edge.after;
  if (step.rests == parent.rests) {
    after = &parent;
  } else if (step.first_parent != &parent && after != nullptr) {
    after = cache_->successors.get(key_of(parent.id, step.rests), [&] {
      charge(0);
      return with_rests(parent, step.rests);
    });
  }
  parent.recent_element = step.edge;
  parent.recent_element.after = after;
}

Automaton::ChildStep Automaton::make_child_step(State& parent, NameId name) {
  charge(sizeof(ChildStep));
  if (parent.candidates.empty()) {
    return {{name, &start(names_.types_called(name)), &parent}, &parent, parent.rests};
  }
  const std::vector<LetterId> matching = names_.types_matching(name);
  const LetterFilter filter = LetterFilter::among(matching);
  std::vector<LetterId> types;
  std::vector<ExprId> rests;
  for (const Candidate& candidate : parent.candidates) {
    std::vector<ExprId> options;
    for (const word::Step& step : derivatives().steps(candidate.rest, filter)) {
      types.push_back(step.letter);
      options.push_back(step.rest);
    }
    rests.push_back(derivatives().unite(std::move(options)));
  }
  if (types.empty()) return {{name}};
  State& child = start(types);
  const RestsId next = cache_->rests.intern(std::move(rests));
  return {{name, &child, with_rests(parent, next), child.candidates.size() > 1}, &parent, next};
}

State* Automaton::with_rests(const State& state, RestsId rests) {
  std::vector<Candidate> candidates = state.candidates;
  auto rest = cache_->rests[rests].begin();
  for (Candidate& candidate : candidates) candidate.rest = *rest++;
  return content_state(std::move(candidates));
}

State* Automaton::after_child(State& parent, Letters types) {
  return remembered(Move::kChild, parent, 0, types, [&] {
    std::vector<Candidate> candidates = parent.candidates;
    for (Candidate& candidate : candidates) {
      candidate.rest = derivatives().derive(candidate.rest, LetterFilter::among(types));
    }
    return content_state(std::move(candidates));
  });
}

State* Automaton::after_text(State& state) {
  if (!state.after_text) {
    std::vector<Candidate> candidates = state.candidates;
    for (Candidate& candidate : candidates) candidate.rest = derive_text(candidate.rest);
    state.after_text = content_state(std::move(candidates));
  }
  return *state.after_text;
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
  flush_at_bytes_ = cache_bytes_ + 2 * memory_used() + live.size_bytes();
  is_full_ = false;
}

}  // namespace hedge::validate
