// The messages about start tags, and the recovery from their errors.
#include <fmt/core.h>

#include "base/unicode.h"
#include "base/wording.h"
#include "validate/recovery.h"
#include "validate/start_tag.h"

namespace hedge::validate {
namespace {

using schema::LetterKind;
using schema::NameClass;

SourcePosition content_position(const schema::Schema& schema, const State& state) {
  const Candidate& first = state.candidates.front();
  return first.content.valid() ? schema.contents[first.content].position
                               : schema.elements[first.type].position;
}

NameClass spelt_out(const NameClass& names) {
  return names & NameClass::of_all(names.listed_names().values());
}

}  // namespace

SourcePosition StartTagReader::position_of(const Item& item) const {
  const std::size_t attributes = tag_->attributes.size();
  return item.index < attributes ? reporter_.context().attribute_position(item.index)
                                 : reporter_.context().namespace_position(item.index - attributes);
}

// A DTD's defaults are checked with its declarations, and another DTD's are none of its business.
bool StartTagReader::is_supplied_by_doctype(const Item& item) const {
  const std::size_t attributes = tag_->attributes.size();
  return declarations_are_attributes_ &&
         !(item.index < attributes ? tag_->attributes.is_specified(item.index)
                                   : tag_->namespaces.is_specified(item.index - attributes));
}

NameClass StartTagReader::allowed_names(const State& state) {
  std::vector<word::LetterId> rules;
  for (const Candidate& candidate : state.candidates) {
    if (!candidate.content.valid()) continue;
    for (const schema::AttributeUse& use : schema_.contents[candidate.content].attributes) {
      rules.push_back(schema::to_letter(use.rule));
    }
    for (const word::LetterId rule :
         automaton_.store().letters(candidate.rest, schema::kAttributeLetters)) {
      rules.push_back(rule);
    }
  }
  return names_of(schema_, rules);
}

NameClass StartTagReader::absent_among(const NameClass& names) {
  std::vector<ExpandedName> present;
  for (const xml::Attribute attribute : tag_->attributes) {
    present.push_back(names_[names_.spelling_of(attribute.name).name]);
  }
  for (const TypedAttribute& attribute : attributes()) present.push_back(names_[attribute.name]);
  return names - NameClass::of_all(std::move(present));
}

State& StartTagReader::reject_name(State& state, const Item& item) {
  const ExpandedName name = names_[item.spelling.name];
  const std::string subject = "attribute " + quote(item.spelling.written.qualified());
  const std::string element = Reporter::name_of(open_.top());
  const auto report = [&](std::string_view rule, std::string message) {
    reporter_.error(position_of(item), rule, std::move(message), content_position(schema_, state));
  };
  if (automaton_.attribute_edge(*before_attributes_, item.spelling.name).next != nullptr) {
    report("conflicting-attribute", fmt::format("{} is not allowed on {} together with {}", subject,
                                                element, rivals_of(item)));
    return state;
  }

  const NameClass allowed = absent_among(allowed_names(state));
  const NameClass named = spelt_out(allowed);
  const ExpandedName* meant = in_other_namespace(name, named);
  if (meant != nullptr) {
    report("wrong-namespace",
           subject + ' ' + reporter_.namespace_fault(name, *meant, LetterKind::kAttribute));
  } else {
    meant = near_miss(name, named);
    std::string advice = ", which takes no attributes";
    if (meant != nullptr) {
      advice = fmt::format("; did you mean {}?", reporter_.show(*meant, LetterKind::kAttribute));
    } else if (!allowed.empty()) {
      advice = "; expected " + list_of(reporter_.show(allowed, LetterKind::kAttribute), "or",
                                       Reporter::kMostListed);
    } else if (!allowed_names(*before_attributes_).empty()) {
      advice = ", which takes no further attributes";
    }
    report("unknown-attribute", fmt::format("{} is not allowed on {}{}", subject, element, advice));
  }
  if (meant == nullptr) return state;
  const AttributeEdge& edge = automaton_.attribute_edge(state, names_.intern(*meant));
  record({edge.name, true, {}});
  return edge.next != nullptr ? *edge.next : state;
}

// The attributes read so far that each rule `item` out, or else all of them.
std::string StartTagReader::rivals_of(const Item& item) {
  std::vector<std::string> rivals;
  for (const auto& [name, is_declared, value] : attributes()) {
    const AttributeEdge& edge = automaton_.attribute_edge(*before_attributes_, name);
    if (edge.next == nullptr || value.type == nullptr) continue;
    std::vector<word::LetterId> passed = edge.rules;
    std::erase_if(passed, [&, text = value.text](word::LetterId rule) {
      return !schema_.attributes[schema::attribute_of(rule)].type->accepts(text,
                                                                           reporter_.context());
    });
    State* alone = automaton_.after_attribute(*before_attributes_, name, passed);
    if (alone == nullptr ||
        automaton_.attribute_edge(*alone, item.spelling.name).rules ==
            automaton_.attribute_edge(*before_attributes_, item.spelling.name).rules) {
      continue;
    }
    const std::string shown = reporter_.show(names_[name], LetterKind::kAttribute);
    rivals.push_back(
        passed == edge.rules ? shown : shown.substr(1, shown.size() - 2) + '=' + quote(value.text));
  }
  return rivals.empty() ? "the other attributes" : list_of(rivals, "and");
}

State& StartTagReader::reject_value(const AttributeEdge& edge, const Item& item) {
  const auto rule_of = [&](word::LetterId letter) -> const schema::AttributeRule& {
    return schema_.attributes[schema::attribute_of(letter)];
  };
  std::vector<datatype::DatatypeRef> types;
  types.reserve(edge.rules.size());
  for (const word::LetterId rule : edge.rules) types.push_back(rule_of(rule).type);
  const bool is_narrowed =
      automaton_.attribute_edge(*before_attributes_, edge.name).rules != edge.rules;
  reporter_.error(
      position_of(item), "invalid-attribute-value",
      fmt::format("invalid value of attribute {}{}: {}", quote(item.spelling.written.qualified()),
                  is_narrowed ? " together with " + rivals_of(item) : "",
                  explain(types, item.value, reporter_.context())),
      rule_of(edge.rules.front()).position);
  return *edge.next;
}

State& StartTagReader::reject_incomplete_tag(State& state) {
  word::Expressions& store = automaton_.store();
  std::vector<word::ExprId> options;
  for (const Candidate& candidate : state.candidates) {
    if (!candidate.content.valid()) continue;
    std::vector<word::ExprId> required;
    for (const schema::AttributeUse& use : schema_.contents[candidate.content].attributes) {
      if (use.presence == schema::Presence::kRequired &&
          !was_read(names_.intern(*schema_.attributes[use.rule].names.single()))) {
        required.push_back(store.letter(schema::to_letter(use.rule)));
      }
    }
    required.push_back(candidate.rest);
    options.push_back(store.sequence(required));
  }
  const std::vector<Need> needs =
      needs_of(automaton_, store.choice(options), LetterKind::kAttribute);
  const std::string element = "element " + Reporter::name_of(open_.top());
  const SourcePosition position = reporter_.context().element_position();
  if (needs.empty()) {
    reporter_.error(position, "impossible-element",
                    element + " can never be valid: the schema allows it no content at all",
                    content_position(schema_, state));
  } else {
    std::string_view what = needs.size() == 1 ? "a required attribute:" : "required attributes:";
    if (needs.size() == 1 && needs.front().names.single() != nullptr)
      what = "the required attribute";
    reporter_.error(position, "missing-attribute",
                    fmt::format("{} is missing {} {}", element, what,
                                reporter_.show(needs, LetterKind::kAttribute)),
                    content_position(schema_, state));
  }
  return automaton_.force_close_tag(state);
}

std::vector<ExpandedName> StartTagReader::xsi_types(const State& state) const {
  std::vector<ExpandedName> types;
  for (const Candidate& candidate : state.candidates) {
    const std::optional<schema::InstanceRules>& rules = schema_.elements[candidate.type].instance;
    if (!rules || !rules->types.valid()) continue;
    for (const schema::NamedContent& named : schema_.type_choices[rules->types]) {
      if (named.content.valid()) types.push_back(named.name);
    }
  }
  return types;
}

std::string StartTagReader::list_types(const NameClass& types) const {
  return list_of(reporter_.show(types, LetterKind::kElement), "or", Reporter::kMostListed);
}

State& StartTagReader::reject_empty_type(State& state) {
  const schema::ElementType& type = schema_.elements[state.candidates.front().type];
  const std::string element = "element " + Reporter::name_of(open_.top());
  const NameClass types = NameClass::of_all(xsi_types(state));
  const auto report = [&](std::string_view rule, const std::string& fault) {
    reporter_.error(reporter_.context().element_position(), rule, element + fault, type.position);
  };
  if (!type.names.is_finite()) {
    report("undeclared-element", " is not declared, and the wildcard here needs a declaration");
  } else if (!type.instance) {
    report("undeclared-element", " is not declared");
  } else if (types.empty()) {
    report("abstract-element", " is abstract, or has an abstract type that nothing can replace");
  } else {
    report("abstract-element",
           " has an abstract type, so it needs an xsi:type of " + list_types(types));
  }
  return automaton_.lax();
}

State& StartTagReader::reject_xsi_type(State& state, std::size_t index) {
  const std::string_view text = trim_space(tag_->attributes[index].value);
  const std::optional<ExpandedName> name = reporter_.context().expand(text);
  const NameClass types = NameClass::of_all(xsi_types(state));
  const ExpandedName* meant = name ? in_other_namespace(*name, types) : nullptr;
  std::string fault;
  if (!name) {
    fault = split_qname(text) ? "has a prefix that is not declared" : "is not a qualified name";
  } else if (meant != nullptr) {
    fault = reporter_.namespace_fault(*name, *meant, LetterKind::kElement);
  } else {
    meant = near_miss(*name, types);
    fault = "is not a type that element " + Reporter::name_of(open_.top()) + " may have";
    if (meant != nullptr) {
      fault += fmt::format("; did you mean {}?", reporter_.show(*meant, LetterKind::kElement));
    } else if (!types.empty()) {
      fault += "; expected " + list_types(types);
    }
  }
  reporter_.error(reporter_.context().attribute_position(index), "invalid-xsi-type",
                  fmt::format("xsi:type {} {}", quote(text), fault),
                  schema_.elements[state.candidates.front().type].position);
  return meant != nullptr ? *automaton_.with_xsi_type(state, names_.intern(*meant))
                          : automaton_.lax();
}

State& StartTagReader::reject_xsi_nil(State& state, std::size_t index, NilValue value) {
  const schema::ElementType& type = schema_.elements[state.candidates.front().type];
  const std::string element = "element " + Reporter::name_of(open_.top());
  std::string message = element + " has a fixed value, so it cannot be nil";
  if (type.instance->nil == schema::Nil::kForbidden) {
    message = element + " is not nillable, so it cannot have xsi:nil";
  } else if (value == NilValue::kMalformed) {
    message = fmt::format(R"(xsi:nil must be "true", "false", "1" or "0", not {})",
                          quote(tag_->attributes[index].value));
  }
  reporter_.error(reporter_.context().attribute_position(index), "invalid-xsi-nil", message,
                  type.position);
  return value == NilValue::kFalse ? state : automaton_.lax();
}

}  // namespace hedge::validate
