// Reads the attributes of a start tag, `xsi:type` and `xsi:nil` first.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "validate/automaton.h"
#include "validate/ids.h"
#include "validate/open_elements.h"
#include "validate/reporter.h"

namespace hedge::validate {

struct TypedAttribute {
  NameId name;
  bool is_declared;
  TypedValue value;
};

class StartTagReader {
 public:
  StartTagReader(Automaton& automaton, Names& names, OpenElements& open, Reporter& reporter,
                 IdChecker& ids);

  void start_document();

  // From the state before the top element's attributes to the one before its content.
  State& read(const xml::StartTag& tag, State& start) {
    State* const content = after_bare_tag(tag, start);
    return content != nullptr ? *content : read_attributes(tag, start);
  }
  // The same if the tag has only a name and such a tag has been here before; otherwise null.
  static State* after_bare_tag(const xml::StartTag& tag, const State& start) {
    return tag.attributes.empty() && tag.namespaces.empty() ? start.tag_closed : nullptr;
  }

  // The attributes of the tag that was just read, and the absent ones that `content` gives a value.
  std::span<const TypedAttribute> with_defaults(const xml::StartTag& tag, State& content);

 private:
  // An attribute, or in a DTD a namespace declaration, which is numbered after the attributes.
  struct Item {
    const Spelling& spelling;
    std::string_view value;
    std::size_t index;
  };

  [[nodiscard]] std::span<const TypedAttribute> attributes() const {
    return {attribute_pool_.data(), attribute_count_};
  }
  void record(const TypedAttribute& attribute) { attribute_pool_[attribute_count_++] = attribute; }
  void make_room(std::size_t attributes) {
    if (attribute_pool_.size() < attributes) attribute_pool_.resize(attributes);
  }

  State& read_attributes(const xml::StartTag& tag, State& start);
  State& read_declarations(State& start);
  State& read_xsi(State& start);
  State& read_xsi_type(State& state, std::size_t index);
  State& read_xsi_nil(State& state, std::size_t index);
  State& step(State& state, const Spelling& spelling, std::string_view text, std::size_t index);
  State& step_among_rules(State& state, const AttributeEdge& edge, const Item& item);
  void add_tokens(const Item& item, const TypedValue& value);
  bool is_second_id(const Item& item);

  // These are in start_tag_errors.cc. Each reports an error and returns the state to go on with.
  State& reject_name(State& state, const Item& item);
  State& reject_value(const AttributeEdge& edge, const Item& item);
  State& reject_xsi_type(State& state, std::size_t index);
  State& reject_xsi_nil(State& state, std::size_t index, NilValue value);
  State& reject_empty_type(State& state);
  State& reject_incomplete_tag(State& state);
  [[nodiscard]] SourcePosition position_of(const Item& item) const;
  [[nodiscard]] bool is_supplied_by_doctype(const Item& item) const;
  [[nodiscard]] bool was_read(NameId name) const;
  schema::NameClass allowed_names(const State& state);
  schema::NameClass absent_among(const schema::NameClass& names);
  [[nodiscard]] std::vector<ExpandedName> xsi_types(const State& state) const;
  [[nodiscard]] std::string list_types(const schema::NameClass& types) const;
  std::string rivals_of(const Item& item);

  Automaton& automaton_;
  const schema::Schema& schema_;
  Names& names_;
  OpenElements& open_;
  Reporter& reporter_;
  IdChecker& ids_;
  bool declarations_are_attributes_;
  xml::Symbol xsi_ = nullptr;
  xml::Symbol xmlns_ = nullptr;

  const xml::StartTag* tag_ = nullptr;
  State* before_attributes_ = nullptr;
  std::size_t wildcard_ids_ = 0;
  std::vector<TypedAttribute> attribute_pool_;
  std::size_t attribute_count_ = 0;
  std::vector<word::LetterId> passed_rules_;
};

}  // namespace hedge::validate
