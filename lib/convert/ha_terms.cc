#include "convert/ha_terms.h"

#include <fmt/core.h>

#include "base/lexer.h"
#include "convert/rng_patterns.h"
#include "datatype/build.h"
#include "word/model_syntax.h"

namespace hedge::convert {
namespace {

using datatype::Description;
using datatype::Variety;
using datatype::WhiteSpace;

constexpr std::size_t kLongestInPlace = 32;

std::string one_of(const std::vector<std::string>& options) {
  return options.size() == 1 ? options.front() : '(' + join(options, " | ") + ')';
}

// Single quotes spare a pattern's backslashes.
std::string pattern_literal(const std::string& regex) {
  return regex.find_first_of("'\n\r") == std::string::npos ? '\'' + regex + '\''
                                                           : string_literal(regex);
}

bool is_dtd_enumeration(const Description& type) {
  return type.white_space == WhiteSpace::kCollapseSpaces && type.builtin == "token";
}

}  // namespace

HaTerms::HaTerms(const schema::Schema& schema, Budget& budget)
    : budget_(budget), matching_(schema.name_matching), prefixes_(schema.prefixes) {
  if (!schema.roots.empty()) {
    const ExpandedName* root = schema.elements[schema.roots.front()].names.single();
    if (root != nullptr) default_namespace_ = root->uri;
  }
  for (const std::string& taken : datatype::builtin_names()) type_names_.give(taken, {});
  for (const char* taken : {"any", "empty", "blank", "nothing"}) type_names_.give(taken, {});
}

std::string HaTerms::name(const ExpandedName& name, NameRole role) {
  const std::string_view unprefixed =
      role == NameRole::kElement ? default_namespace_ : std::string_view();
  if (name.uri.empty() && (!unprefixed.empty() || !split_qname(name.local)))
    return "{}" + name.local;
  return prefixes_.spell(name, unprefixed);
}

std::string HaTerms::names(const schema::NameClass& names, NameRole role) {
  return names.empty() ? "(* - *)" : this->names(name_class_node(names), role);
}

std::string HaTerms::names(const Node& node, NameRole role) {
  if (node.tag == Tag::kName) return name({node.uri, node.name}, role);
  std::vector<std::string> parts;
  parts.reserve(node.children.size());
  for (const Node& child : node.children) parts.push_back(names(child, role));
  if (node.tag == Tag::kChoice) return one_of(parts);
  std::string wildcard = node.tag == Tag::kAnyName ? "*"
                         : node.uri.empty()        ? "{}*"
                                                   : prefixes_.of(node.uri) + ":*";
  return parts.empty() ? wildcard : fmt::format("({} - {})", wildcard, one_of(parts));
}

std::string HaTerms::value(std::string_view text, const datatype::Datatype& type,
                           const NamespaceScope& scope) {
  if (!type.uses_scope()) return string_literal(text);
  return string_literal(prefixes_.respell(text, scope, default_namespace_));
}

// Types nest at most datatype::kDeepestNesting deep.
std::string HaTerms::type(const datatype::DatatypeRef& type, std::string_view owner) {
  if (const auto known = spelled_.find(type); known != spelled_.end()) return known->second;
  budget_.tick();
  const std::string hint = type->name().empty() ? fmt::format("{}.value", owner) : type->name();
  std::string text = define(restricted(*type, owner), hint);
  spelled_.emplace(type, text);
  return text;
}

std::string HaTerms::restricted(const datatype::Datatype& type, std::string_view owner) {
  const Description& parts = type.description();
  std::string text;
  std::vector<std::string> items;
  if (parts.enumeration) {
    for (const datatype::Literal& literal : values_of(type)) {
      items.push_back(value(literal.text, type, literal.bindings));
    }
    if (items.empty()) return "nothing";
    if (is_dtd_enumeration(parts)) return fmt::format("dtd:enumeration({})", join(items, ", "));
    const std::string of = define(base(parts, owner), fmt::format("{}.base", owner));
    for (std::string& item : items) item.insert(0, of == "token" ? "" : of + ' ');
    text = items.size() == 1 && !patterns_of(parts).empty() ? '(' + items[0] + ')' : one_of(items);
  } else {
    for (const datatype::Facet& facet : measures_of(parts)) {
      items.push_back(fmt::format("{} = {}", to_string(facet.kind), facet.value));
    }
    text = base(parts, owner);
    if (!items.empty()) text += '[' + join(items, ", ") + ']';
  }
  for (const std::string& regex : patterns_of(parts)) {
    text += fmt::format("[pattern = {}]", pattern_literal(regex));
  }
  return text;
}

std::string HaTerms::base(const Description& type, std::string_view owner) {
  if (type.white_space == WhiteSpace::kCollapseSpaces) return fmt::format("dtd:{}", type.builtin);
  if (!type.builtin.empty()) {
    if (type.white_space == datatype::builtin(type.builtin)->description().white_space) {
      return std::string(type.builtin);
    }
    return fmt::format("{}[whiteSpace = {}]", type.builtin, to_string(type.white_space));
  }
  if (type.variety == Variety::kTokens) {
    word::Expressions store(budget_.limits());
    const word::ExprId model = to_expression(type.tokens, store);
    const auto spell = [&](word::LetterId letter) {
      return '<' + this->type(token_of(type.tokens, letter), owner) + '>';
    };
    return fmt::format("tokens({})", word::to_text(store, model, spell, budget_));
  }
  std::vector<std::string> members;
  members.reserve(type.members.size());
  for (const datatype::DatatypeRef& member : type.members)
    members.push_back(this->type(member, owner));
  if (type.variety == Variety::kExcept) return '(' + join(members, " - ") + ')';
  if (members.empty()) return "nothing";
  return fmt::format("{}({})", type.variety == Variety::kList ? "list" : "union",
                     join(members, ", "));
}

std::string HaTerms::define(const std::string& text, std::string_view hint) {
  if (text.size() <= kLongestInPlace) return text;
  std::string name = type_names_.give(hint, "value");
  definitions_ += fmt::format("datatype {} = {}\n", name, text);
  return name;
}

std::string HaTerms::declarations() const {
  std::string text = matching_ == schema::NameMatching::kLiteral ? "names literal\n" : "";
  if (!default_namespace_.empty()) {
    text += fmt::format("default namespace = {}\n", string_literal(default_namespace_));
  }
  for (const auto& [prefix, uri] : prefixes_.used()) {
    text += fmt::format("namespace {} = {}\n", prefix, string_literal(uri));
  }
  return definitions_.empty() ? text : text + '\n' + definitions_;
}

}  // namespace hedge::convert
