#include "convert/rng_datatypes.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/unicode.h"
#include "convert/unroll.h"
#include "datatype/analysis.h"
#include "datatype/build.h"

namespace hedge::convert {
namespace {

using datatype::Datatype;
using datatype::DatatypeRef;
using datatype::Description;
using datatype::FacetKind;
using datatype::Literal;
using datatype::Variety;
using datatype::WhiteSpace;

Node parameter(FacetKind kind, std::string value) {
  return {.tag = Tag::kParam, .name = std::string(to_string(kind)), .literal = {std::move(value)}};
}

std::vector<Node> parameters_of(const Description& type) {
  std::vector<Node> parameters;
  if (!type.enumeration) {
    for (const datatype::Facet& facet : measures_of(type)) {
      parameters.push_back(parameter(facet.kind, facet.value));
    }
  }
  for (const std::string& regex : patterns_of(type)) {
    parameters.push_back(parameter(FacetKind::kPattern, regex));
  }
  return parameters;
}

word::Bounds length_of(const Description& list) {
  word::Bounds bounds{list.builtin.empty() ? Count{0} : Count{1}, kUnbounded};
  for (const datatype::Facet& facet : list.facets) {
    const std::string_view digits =
        std::string_view(facet.value)
            .substr(facet.value.starts_with('+') || facet.value.starts_with('-') ? 1 : 0);
    Count count = kLargestCount;
    std::from_chars(digits.data(), digits.data() + digits.size(), count);
    if (facet.kind == FacetKind::kLength || facet.kind == FacetKind::kMinLength) {
      bounds.min = std::max(bounds.min, count);
    }
    if (facet.kind == FacetKind::kLength || facet.kind == FacetKind::kMaxLength) {
      bounds.max = std::min(bounds.max, count);
    }
  }
  return bounds;
}

std::string as_regex(std::string_view tokens) {
  std::string regex;
  for (const char byte : tokens) {
    if (std::string_view(R"(\|.?*+(){}[])").find(byte) != std::string_view::npos) regex += '\\';
    regex += byte;
    if (byte == ' ') regex += '+';
  }
  return regex;
}

bool is_short(const Node& pattern) {
  constexpr std::size_t kMostValuesInPlace = 3;
  if (pattern.tag != Tag::kChoice) return pattern.children.empty();
  return pattern.children.size() <= kMostValuesInPlace &&
         std::all_of(pattern.children.begin(), pattern.children.end(), is_short);
}

}  // namespace

Node DatatypeWriter::write(const DatatypeRef& type, std::string_view owner,
                           const SourcePosition& position) {
  if (type->accepts_everything()) return {.tag = Tag::kText};
  if (const auto known = defined_.find(type); known != defined_.end()) {
    return reference_to(known->second);
  }
  position_ = position;
  Node written = pattern(type, {});
  if (is_short(written)) return written;
  const std::string name = definitions_.names.give(
      type->name().empty() ? fmt::format("{}.value", owner) : type->name(), "value");
  defined_.emplace(type, name);
  definitions_.add(name, std::move(written));
  return reference_to(name);
}

// Types nest at most datatype::kDeepestNesting deep.
Node DatatypeWriter::pattern(const DatatypeRef& type, Demands demands) {
  budget_.tick();
  const Description& parts = type->description();
  if (parts.variety == Variety::kUnion) return union_pattern(type, std::move(demands));
  if (parts.variety == Variety::kExcept) {
    if (contains_list(parts.members[1]->description())) {
      widen("a list as an exception");
    } else {
      demands.excluded.push_back(parts.members[1]);
    }
    if (parts.enumeration) widen("an enumeration of a difference of types");
    return pattern(parts.members[0], std::move(demands));
  }
  if (parts.white_space == WhiteSpace::kCollapseSpaces) return dtd_pattern(*type, demands);
  return needs_list(parts) ? list_pattern(*type, demands) : atomic_pattern(*type, demands);
}

Node DatatypeWriter::union_pattern(const DatatypeRef& type, Demands demands) {
  const Description& parts = type->description();
  for (const std::string& regex : patterns_of(parts)) demands.patterns.push_back(regex);
  std::vector<Node> options;
  if (parts.enumeration) {
    for (const Literal& value : values_of(*type)) add_union_value(type, value, demands, options);
  } else {
    for (const DatatypeRef& member : parts.members) options.push_back(pattern(member, demands));
  }
  return combine(Tag::kChoice, std::move(options));
}

// A string has the value that the first member to accept it gives it, so a member's spellings of
// `literal` count only where no earlier member reads them as something else.
void DatatypeWriter::add_union_value(const DatatypeRef& type, const Literal& literal,
                                     const Demands& demands, std::vector<Node>& options) {
  const std::string key = type->key(literal.text, literal.bindings);
  const std::vector<DatatypeRef>& members = type->description().members;
  for (auto member = members.begin(); member != members.end(); ++member) {
    DatatypeRef value = datatype::single_value(*member, literal.text, literal.bindings);
    if (value == nullptr || value->key(literal.text, literal.bindings) != key) continue;
    for (auto earlier = members.begin(); earlier != member; ++earlier) {
      const std::vector<DatatypeRef> both{value, *earlier};
      if (!std::holds_alternative<datatype::None>(
              datatype::find_string(both, {&type, 1}, budget_))) {
        value = datatype::except(value, *earlier);
      }
    }
    options.push_back(pattern(value, demands));
  }
}

Node DatatypeWriter::atomic_pattern(const Datatype& type, const Demands& demands) {
  const Description& parts = type.description();
  const std::string_view builtin = builtin_for(parts);
  if (!parts.enumeration) return data(builtin, parameters_of(parts), demands);
  std::vector<Node> values;
  for (Literal& value : values_of(type)) {
    values.push_back(
        {.tag = Tag::kValue, .name = std::string(builtin), .literal = std::move(value)});
  }
  Node choice = combine(Tag::kChoice, std::move(values));
  if (choice.tag == Tag::kNotAllowed ||
      (patterns_of(parts).empty() && demands.patterns.empty() && demands.excluded.empty())) {
    return choice;
  }
  // An intersection is a difference of differences.
  std::vector<Node> allowed;
  allowed.push_back(std::move(choice));
  std::vector<Node> others;
  others.push_back(data(builtin, {}, {}, std::move(allowed)));
  return data(builtin, parameters_of(parts), demands, std::move(others));
}

// A DTD's types treat only spaces as white space, which no type of XML Schema does.
Node DatatypeWriter::dtd_pattern(const Datatype& type, const Demands& demands) {
  const Description& parts = type.description();
  if (!parts.facets.empty() || !demands.patterns.empty()) widen("a restriction of a DTD's type");
  const auto matching = [&](std::string regex, const Demands& further) {
    std::vector<Node> parameters;
    parameters.push_back(parameter(FacetKind::kPattern, std::move(regex)));
    return data("string", std::move(parameters), further);
  };
  const Demands exclusions{.excluded = demands.excluded};
  if (!parts.enumeration && id_types_ == IdTypes::kKept && parts.builtin.starts_with("ID")) {
    std::vector<Node> other_space;
    other_space.push_back(matching(R"([\s\S]*[\t\n\r][\s\S]*)", {}));
    return data(parts.builtin, {}, exclusions, std::move(other_space));
  }
  std::string regex = parts.builtin.starts_with("NMTOKEN") ? R"(\c+)" : R"([\i-[:]][\c-[:]]*)";
  if (parts.variety == Variety::kList) regex = fmt::format("{0}( +{0})*", regex);
  if (parts.enumeration) {
    std::vector<std::string> options;
    for (const Literal& value : values_of(type)) options.push_back(as_regex(value.text));
    if (options.empty()) return {.tag = Tag::kNotAllowed};
    regex = fmt::format("({})", join(options, "|"));
  }
  return matching(fmt::format(" *{} *", regex), exclusions);
}

Node DatatypeWriter::list_pattern(const Datatype& type, const Demands& demands) {
  const Description& parts = type.description();
  if (demands.place == Place::kToken) {
    widen("a list inside a list");
    return data("token", {}, demands);
  }
  if (!demands.excluded.empty()) widen("an exception to a list");
  if (!demands.patterns.empty() || parts.find(FacetKind::kPattern) != nullptr) {
    widen("a pattern for a whole list");
  }
  word::Expressions store(budget_.limits());
  if (parts.variety == Variety::kTokens) {
    if (parts.enumeration) widen("an enumeration of a list of this kind");
    return tokens(store, to_expression(parts.tokens, store),
                  [&](word::LetterId letter) { return token_of(parts.tokens, letter); });
  }
  IdVector<word::LetterId, DatatypeRef> items;
  const auto letter = [&](DatatypeRef item) { return store.letter(items.add(std::move(item))); };
  std::vector<word::ExprId> options;
  if (!parts.enumeration) {
    options = {unroll(store, letter(parts.members[0]), length_of(parts), 1, position_, losses_)};
  }
  for (const Literal& value : values_of(type)) {
    std::vector<word::ExprId> letters;
    for (const std::string_view token : split_at_space(value.text)) {
      letters.push_back(letter(datatype::single_value(parts.members[0], token, value.bindings)));
    }
    options.push_back(store.sequence(letters));
  }
  return tokens(store, store.choice(options), [&](word::LetterId item) { return items[item]; });
}

Node DatatypeWriter::tokens(const word::Expressions& store, word::ExprId expr,
                            const std::function<DatatypeRef(word::LetterId)>& type_of) {
  PatternWriter writer(store, {&expr, 1}, {}, definitions_, [&](word::LetterId letter) {
    return pattern(type_of(letter), {.place = Place::kToken});
  });
  return wrap(Tag::kList, writer.write(expr));
}

Node DatatypeWriter::data(std::string_view builtin, std::vector<Node> parameters,
                          const Demands& demands, std::vector<Node> exceptions) {
  Node node{.tag = Tag::kData, .children = std::move(parameters), .name = std::string(builtin)};
  for (const std::string& regex : demands.patterns) {
    node.children.push_back(parameter(FacetKind::kPattern, regex));
  }
  for (const DatatypeRef& excluded : demands.excluded) exceptions.push_back(pattern(excluded, {}));
  Node exception = combine(Tag::kChoice, std::move(exceptions));
  if (exception.tag != Tag::kNotAllowed) node.children.push_back(std::move(exception));
  return node;
}

std::string_view DatatypeWriter::builtin_for(const Description& type) const {
  if (id_types_ == IdTypes::kAsNames && (type.builtin == "ID" || type.builtin == "IDREF")) {
    return "NCName";
  }
  if (type.builtin != "string" && type.builtin != "normalizedString" &&
      type.builtin != "anySimpleType") {
    return type.builtin;
  }
  if (type.white_space == WhiteSpace::kCollapse) return "token";
  return type.white_space == WhiteSpace::kReplace ? "normalizedString" : "string";
}

bool DatatypeWriter::needs_list(const Description& type) const {
  if (type.variety != Variety::kList) return type.variety == Variety::kTokens;
  return type.builtin.empty() || (id_types_ == IdTypes::kAsNames && type.builtin == "IDREFS");
}

bool DatatypeWriter::contains_list(const Description& type) const {
  budget_.tick();
  return needs_list(type) ||
         std::any_of(type.members.begin(), type.members.end(), [&](const DatatypeRef& member) {
           return contains_list(member->description());
         });
}

void DatatypeWriter::widen(std::string_view what) {
  losses_.warn(position_, "datatype-widened",
               fmt::format("RELAX NG cannot express {}; the result allows more strings", what));
}

}  // namespace hedge::convert
