#include "validate/start_tag.h"

#include <algorithm>

#include "base/unicode.h"
#include "datatype/description.h"

namespace hedge::validate {
namespace {

bool is_id(const datatype::Datatype& type) {
  return type.may_have(datatype::Role::kId) && type.description().role == datatype::Role::kId;
}

}  // namespace

StartTagReader::StartTagReader(Automaton& automaton, Names& names, OpenElements& open,
                               Reporter& reporter, IdChecker& ids)
    : automaton_(automaton),
      schema_(automaton.schema()),
      names_(names),
      open_(open),
      reporter_(reporter),
      ids_(ids),
      declarations_are_attributes_(schema_.name_matching == schema::NameMatching::kLiteral) {}

void StartTagReader::start_document() {
  xsi_ = reporter_.context().intern(kXsiNamespace);
  xmlns_ = reporter_.context().intern("xmlns");
}

// Only the rare cases put an Item in memory.
[[gnu::always_inline]] inline State& StartTagReader::step(State& state, const Spelling& spelling,
                                                          std::string_view text,
                                                          std::size_t index) {
  const AttributeEdge& edge = automaton_.attribute_edge(state, spelling.name);
  const NamespaceScope& scope = reporter_.context();
  if (!edge.has_one_type || !(edge.type->accepts_everything() || edge.type->accepts(text, scope)))
      [[unlikely]] {
    return step_among_rules(state, edge, {spelling, text, index});
  }
  record({edge.name, edge.is_declared, {edge.type, text, &scope}});
  if (ids_.minds(*edge.type)) add_tokens({spelling, text, index}, attributes().back().value);
  return *edge.next;
}

State& StartTagReader::read_attributes(const xml::StartTag& tag, State& start) {
  tag_ = &tag;
  wildcard_ids_ = 0;
  attribute_count_ = 0;
  // A misspelt attribute is also recorded under the name that was meant.
  make_room(2 * (tag.attributes.size() + tag.namespaces.size()));
  if (!tag.namespaces.empty()) reporter_.note_prefixes(tag.namespaces);
  State* state = &start;
  if (start.reads_xsi) {
    for (const xml::Attribute attribute : tag.attributes) {
      if (attribute.name.uri != xsi_) continue;
      state = &read_xsi(start);
      break;
    }
  }
  if (!state->has_content) state = &reject_empty_type(*state);

  before_attributes_ = state;
  std::size_t index = 0;
  for (const xml::Attribute attribute : tag.attributes) {
    state = &step(*state, names_.spelling_of(attribute.name), attribute.value, index++);
  }
  if (declarations_are_attributes_ && !tag.namespaces.empty()) state = &read_declarations(*state);

  if (state->tag_closed != nullptr || automaton_.close_tag(*state) != nullptr) {
    return *state->tag_closed;
  }
  return reject_incomplete_tag(*state);
}

State& StartTagReader::read_declarations(State& start) {
  State* state = &start;
  std::size_t index = tag_->attributes.size();
  for (const auto [prefix, uri] : tag_->namespaces) {
    const xml::Name name = prefix == nullptr ? xml::Name{xmlns_} : xml::Name{prefix, xmlns_};
    state = &step(*state, names_.spelling_of(name), xml::view(uri), index++);
  }
  return *state;
}

State& StartTagReader::step_among_rules(State& state, const AttributeEdge& edge, const Item& item) {
  TypedValue value{nullptr, item.value, &reporter_.context()};
  passed_rules_.clear();
  for (const word::LetterId rule : edge.rules) {
    const datatype::Datatype& type = *schema_.attributes[schema::attribute_of(rule)].type;
    if (!type.accepts(item.value, *value.scope)) continue;
    passed_rules_.push_back(rule);
    if (value.type == nullptr) value.type = &type;
  }
  State* next = passed_rules_.size() == edge.rules.size()
                    ? edge.next
                    : automaton_.after_attribute(state, edge.name, passed_rules_);
  if (next == nullptr && is_supplied_by_doctype(item)) return state;
  if (next == nullptr) {
    next = edge.next == nullptr ? &reject_name(state, item) : &reject_value(edge, item);
  }
  record({edge.name, edge.is_declared, value});
  if (value.type == nullptr) {
    if (reporter_.has_error_since(1)) ids_.excuse(item.value);
  } else if (ids_.minds(*value.type)) {
    add_tokens(item, value);
  }
  return *next;
}

void StartTagReader::add_tokens(const Item& item, const TypedValue& value) {
  const bool is_attribute = item.index < tag_->attributes.size();
  ids_.add(value, is_attribute ? item.index : IdChecker::kElement);
  if (schema_.id_rules == schema::IdRules::kOnePerElement && is_id(*value.type) &&
      is_second_id(item)) {
    reporter_.error(position_of(item), "multiple-ids",
                    "element " + Reporter::name_of(open_.top()) +
                        " may have only one attribute of type ID, written or declared");
  }
}

// A legal type declares at most one ID attribute, so only one from a wildcard can be a second.
bool StartTagReader::is_second_id(const Item& item) {
  const Candidate& candidate = before_attributes_->candidates.front();
  if (automaton_.find_use(candidate, item.spelling.name) != nullptr) return false;
  return ++wildcard_ids_ > 1 ||
         std::ranges::any_of(schema_.contents[candidate.content].attributes,
                             [&](const schema::AttributeUse& use) {
                               return is_id(*schema_.attributes[use.rule].type);
                             });
}

State& StartTagReader::read_xsi(State& start) {
  const auto index_of = [&](std::string_view local) {
    std::size_t index = 0;
    for (const xml::Attribute attribute : tag_->attributes) {
      if (attribute.name.uri == xsi_ && attribute.name.local == local) break;
      ++index;
    }
    return index;
  };
  State* state = &start;
  if (const std::size_t index = index_of("type"); index < tag_->attributes.size()) {
    state = &read_xsi_type(*state, index);
  }
  if (const std::size_t index = index_of("nil");
      index < tag_->attributes.size() && state->reads_xsi) {
    state = &read_xsi_nil(*state, index);
  }
  return *state;
}

State& StartTagReader::read_xsi_type(State& state, std::size_t index) {
  const std::optional<PrefixedName> name = split_qname(trim_space(tag_->attributes[index].value));
  const std::optional<std::string_view> uri =
      name ? reporter_.context().uri_of(name->prefix) : std::nullopt;
  // No type has the empty name, so a value that is no name leaves those that ignore it.
  State* next = automaton_.with_xsi_type(
      state, uri ? names_.intern(*uri, name->local) : names_.intern({}, {}));
  return next != nullptr ? *next : reject_xsi_type(state, index);
}

State& StartTagReader::read_xsi_nil(State& state, std::size_t index) {
  const std::string_view text = trim_space(tag_->attributes[index].value);
  NilValue value = NilValue::kMalformed;
  if (text == "true" || text == "1") value = NilValue::kTrue;
  if (text == "false" || text == "0") value = NilValue::kFalse;
  State* next = automaton_.with_xsi_nil(state, value);
  return next != nullptr ? *next : reject_xsi_nil(state, index, value);
}

bool StartTagReader::was_read(NameId name) const {
  return std::ranges::any_of(
      attributes(), [&](const TypedAttribute& attribute) { return attribute.name == name; });
}

std::span<const TypedAttribute> StartTagReader::with_defaults(const xml::StartTag& tag,
                                                              State& content) {
  if (tag.attributes.empty() && tag.namespaces.empty()) attribute_count_ = 0;
  const std::vector<DefaultedAttribute>& defaults = automaton_.defaults(content);
  make_room(attribute_count_ + defaults.size());
  for (const auto& [name, rule] : defaults) {
    if (was_read(name)) continue;
    const TypedValue value = default_value(rule->type.get(), *rule->value);
    record({name, true, value});
    if (ids_.minds(*value.type) && value.type->accepts(value.text, *value.scope)) {
      ids_.add(value, IdChecker::kElement);
    }
  }
  return attributes();
}

}  // namespace hedge::validate
