// The schema as a deterministic automaton over tags, attributes and text, built as documents
// explore it. Each step is worked out once, from derivatives, and is a table look-up from then on.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/budget.h"
#include "validate/memo.h"
#include "validate/names.h"
#include "validate/state.h"
#include "word/derivative.h"

namespace hedge::validate {

using Letters = std::span<const word::LetterId>;

enum class NilValue : std::uint8_t { kFalse, kTrue, kMalformed };

// The functions that return a pointer return null if no candidate survives.
class Automaton {
 public:
  Automaton(const schema::Schema& schema, Names& names, std::size_t cache_bytes);

  // Comes before anything else; `budget` pays until the next call.
  void start_document(Budget& budget);

  State& document();
  State& lax() { return *content_state_of({}); }
  // The state at the start of a start tag.
  State& start(Letters types);
  // The state between tags that has these candidates.
  State* content_state(std::vector<Candidate> candidates);

  // Valid until the next call for `parent`.
  const ElementEdge& element_edge(State& parent, NameId name) {
    if (parent.recent_element.name != name) find_element_edge(parent, name);
    return parent.recent_element;
  }
  State* after_child(State& parent, Letters types);

  const AttributeEdge& attribute_edge(State& state, NameId name) {
    if (state.recent_attribute == nullptr || state.recent_attribute->name != name) {
      find_attribute_edge(state, name);
    }
    return *state.recent_attribute;
  }
  State* after_attribute(State& state, NameId name, Letters passed_rules);
  State* with_xsi_type(State& state, NameId type_name);
  State* with_xsi_nil(State& state, NilValue value);
  State* close_tag(State& state);
  // As if the missing attributes were there.
  State& force_close_tag(State& state);

  // After text that is not blank and may have siblings.
  State* after_text(State& state);
  // The types of the candidates that may end here.
  Letters complete_types(State& state);
  // For each candidate, the types of which one value would complete it.
  const std::vector<std::vector<datatype::DatatypeRef>>& value_types(State& state);
  // Those of the first candidate.
  const std::vector<DefaultedAttribute>& defaults(State& state);

  [[nodiscard]] bool is_full() const { return is_full_; }
  // Counts memory that lives and dies with the cache.
  void charge(std::size_t bytes);
  // Drops all states and edges but the content states in `live`, which are replaced by copies.
  void flush(std::span<State** const> live);

  [[nodiscard]] const schema::Schema& schema() const { return schema_; }
  word::Expressions& store() { return cache_->store; }
  word::Derivatives& derivatives() { return *cache_->derivatives; }
  // The independent attribute of that name, or null.
  [[nodiscard]] const schema::AttributeUse* find_use(const Candidate& candidate, NameId name) const;

 private:
  enum class Move : std::uint8_t { kChild, kAttribute, kXsiType, kXsiNil };

  struct ChildStep {
    ElementEdge edge;  // Of the first state that took the step.
    const State* first_parent = nullptr;
    RestsId rests;
  };

  struct Cache {
    explicit Cache(const word::Expressions& original);

    word::Expressions store;
    std::optional<word::Derivatives> derivatives;
    word::Substitution without_attributes;
    Memo<std::vector<Candidate>, State> states;
    Interner<RestsId, std::vector<word::ExprId>> rests;
    Memo<std::uint64_t, ChildStep> child_steps;  // By rests and name.
    Memo<std::uint64_t, State*> successors;      // By state and next rests.
    Memo<std::uint64_t, AttributeEdge> attribute_edges;
    Memo<std::vector<std::uint32_t>, State*> moves;
    State* document = nullptr;
    std::size_t bytes = 0;  // Besides the store's.
  };

  State* state_of(std::vector<Candidate> candidates);
  State* tag_state(std::vector<Candidate> candidates);
  State* content_state_of(std::vector<Candidate> candidates);
  void settle(State& state);
  void settle_text(State& state);
  [[nodiscard]] Candidate candidate_for(schema::ElementId type, schema::ContentId content) const;
  word::ExprId derive_text(word::ExprId expr);
  [[nodiscard]] bool is_read_as_xsi(const Candidate& candidate, NameId name) const;
  State* close_with(State& state, word::Substitution& remove_attributes);

  void find_element_edge(State& parent, NameId name);
  ChildStep make_child_step(State& parent, NameId name);
  State* with_rests(const State& state, RestsId rests);
  void find_attribute_edge(State& state, NameId name);
  AttributeEdge make_attribute_edge(State& state, NameId name);
  State* derive_attribute(State& state, NameId name, Letters passed_rules);
  template <class Make>
  State* remembered(Move move, const State& from, std::uint32_t detail, Letters letters, Make make);
  [[nodiscard]] std::size_t memory_used() const;

  const schema::Schema& schema_;
  Names& names_;
  Budget* budget_ = nullptr;
  std::unique_ptr<Cache> cache_;
  std::size_t cache_bytes_;
  std::size_t flush_at_bytes_;
  bool is_full_ = false;
  std::vector<std::uint32_t> move_key_;
};

template <class Make>
State* Automaton::remembered(Move move, const State& from, std::uint32_t detail, Letters letters,
                             Make make) {
  move_key_.assign({static_cast<std::uint32_t>(move), from.id.index(), detail});
  for (const word::LetterId letter : letters) move_key_.push_back(letter.index());
  return cache_->moves.get(move_key_, [&] {
    charge(move_key_.size() * sizeof(std::uint32_t));
    return make();
  });
}

}  // namespace hedge::validate
