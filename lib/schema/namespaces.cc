#include "schema/namespaces.h"

#include <algorithm>
#include <map>

#include "base/interner.h"
#include "datatype/build.h"
#include "word/derivative.h"

namespace hedge::schema {
namespace {

using Mappings = std::vector<NamespaceMapping>;

constexpr std::string_view kXmlns = "xmlns";

NameClass image_of(const NameClass& names, const Mappings& mappings) {
  if (const ExpandedName* name = names.single()) {
    return NameClass::of({std::string(map_namespace(mappings, name->uri)), name->local});
  }
  NameClass staying = names;
  NameClass moved;
  for (const NamespaceMapping& mapping : mappings) {
    std::vector<ExpandedName> listed;
    for (const ExpandedName& name : names.listed_names()) {
      if (name.uri == mapping.from) listed.push_back({mapping.to, name.local});
    }
    const NameClass exceptions = NameClass::of_all(std::move(listed));
    moved = moved |
            (names.contains_rest_of(mapping.from) ? NameClass::in_namespace(mapping.to) - exceptions
                                                  : exceptions);
    staying = staying - NameClass::in_namespace(mapping.from);
  }
  return staying | moved;
}

datatype::DatatypeRef image_of(datatype::DatatypeRef type, const Mappings& mappings) {
  if (!type->uses_scope()) return type;
  // By way of names that no document can use, so that two namespaces can swap.
  for (const NamespaceMapping& mapping : mappings) {
    type = datatype::rename_namespace(type, mapping.from, '\1' + mapping.to);
  }
  for (const NamespaceMapping& mapping : mappings) {
    type = datatype::rename_namespace(type, '\1' + mapping.to, mapping.to);
  }
  return type;
}

class MappedScope final : public NamespaceScope {
 public:
  MappedScope(std::shared_ptr<const NamespaceScope> inner, Mappings mappings)
      : inner_(std::move(inner)), mappings_(std::move(mappings)) {}

  [[nodiscard]] std::optional<std::string_view> uri_of(std::string_view prefix) const override {
    const std::optional<std::string_view> uri = inner_->uri_of(prefix);
    return uri ? std::optional(map_namespace(mappings_, *uri)) : std::nullopt;
  }

 private:
  std::shared_ptr<const NamespaceScope> inner_;
  Mappings mappings_;
};

void map_value(std::optional<ValueConstraint>& value, const Mappings& mappings) {
  if (value && value->scope) value->scope = std::make_shared<MappedScope>(value->scope, mappings);
}

void map_paths(KeyExpression& expression, const Mappings& mappings) {
  for (KeyPath& path : expression.alternatives) {
    for (NameClass& step : path.children) step = image_of(step, mappings);
    if (path.attribute) path.attribute = image_of(*path.attribute, mappings);
  }
}

class NameExpander {
 public:
  explicit NameExpander(const Schema& literal) : literal_(literal) {
    for (const AttributeRule& rule : literal.attributes) {
      const std::string& name = rule.names.single()->local;
      if (rule.value && name.starts_with("xmlns:")) {
        first_bindings_.try_emplace(name.substr(kXmlns.size() + 1), rule.value->text);
      }
    }
    first_bindings_["xml"] = kXmlNamespace;
  }

  ExpandedSchema run() && {
    Schema& schema = result_.schema;
    schema.texts = literal_.texts;
    schema.id_rules = literal_.id_rules;
    schema.unparsed_entities = literal_.unparsed_entities;
    schema.source = literal_.source;
    for (const auto& [prefix, uri] : first_bindings_) schema.prefixes.push_back({prefix, uri});
    const std::string ambient = ambient_namespace();
    for (const ElementId root : literal_.roots) schema.roots.push_back(type_of(root, ambient));
    while (schema.elements.size() < types_.size()) {
      const auto [source, default_uri] = types_[ElementId(schema.elements.size())];
      schema.elements.add(expand(literal_.elements[source], default_uri));
      result_.literal_element.add(source);
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] const std::string* declared_uri(const ElementType& type,
                                                std::string_view prefix) const {
    const AttributeRule* rule = find_declaration(literal_, type, prefix);
    return rule != nullptr && rule->value ? &rule->value->text : nullptr;
  }

  // The default namespace of a document element that declares none: the one that it would have
  // anywhere else, if the whole DTD lies within one.
  [[nodiscard]] std::string ambient_namespace() const {
    std::vector<ElementId> reached;
    IdVector<ElementId, bool> is_reached(literal_.elements.size());
    std::string uri;
    for (const ElementId id : literal_.elements.ids()) {
      const std::string* own = declared_uri(literal_.elements[id], "");
      if (own == nullptr || (!reached.empty() && *own != uri)) continue;
      uri = *own;
      is_reached[id] = true;
      reached.push_back(id);
    }
    for (std::size_t next = 0; next < reached.size(); ++next) {
      const ContentId content = literal_.elements[reached[next]].content;
      if (!content.valid()) continue;
      for (const word::LetterId child :
           literal_.expressions.letters(literal_.contents[content].model, kElementLetters)) {
        if (!is_reached[element_of(child)]) reached.push_back(element_of(child));
        is_reached[element_of(child)] = true;
      }
    }
    const bool covers_all =
        std::all_of(literal_.roots.begin(), literal_.roots.end(), [&](ElementId root) -> bool {
          return is_reached[root] || declared_uri(literal_.elements[root], "") != nullptr;
        });
    return covers_all ? uri : "";
  }

  ElementId type_of(ElementId source, const std::string& inherited_uri) {
    const std::string* own = declared_uri(literal_.elements[source], "");
    return types_.intern(std::pair(source, own != nullptr ? *own : inherited_uri));
  }

  [[nodiscard]] NameClass expand_name(const NameClass& written, const ElementType& owner,
                                      const std::string& default_uri) const {
    const std::optional<PrefixedName> name = split_qname(written.single()->local);
    if (!name) return {};
    const std::string* uri =
        name->prefix.empty() ? &default_uri : declared_uri(owner, name->prefix);
    if (uri == nullptr) {
      const auto binding = first_bindings_.find(std::string(name->prefix));
      if (binding == first_bindings_.end()) return {};
      uri = &binding->second;
    }
    return NameClass::of({*uri, std::string(name->local)});
  }

  ElementType expand(const ElementType& source, const std::string& default_uri) {
    ElementType type = source;
    type.names = expand_name(source.names, source, default_uri);
    if (!source.content.valid()) return type;
    Schema& schema = result_.schema;
    Content content = literal_.contents[source.content];
    content.model =
        word::Substitution(literal_.expressions, schema.expressions, [&](word::LetterId letter) {
          return kind_of(letter) == LetterKind::kElement
                     ? schema.letter(type_of(element_of(letter), default_uri))
                     : schema.expressions.letter(letter);
        })(content.model);
    content.attributes.clear();
    for (const AttributeUse& use : literal_.contents[source.content].attributes) {
      AttributeRule rule = literal_.attributes[use.rule];
      if (is_namespace_declaration(rule.names.single()->local)) continue;
      rule.names = expand_name(rule.names, source, "");
      if (!rule.names.empty()) {
        content.attributes.push_back({schema.attributes.add(std::move(rule)), use.presence});
        result_.literal_attribute.add(use.rule);
      } else if (use.presence == Presence::kRequired) {
        content.model = word::kNothing;
      }
    }
    type.content = schema.contents.add(std::move(content));
    return type;
  }

  const Schema& literal_;
  std::map<std::string, std::string> first_bindings_;
  Interner<ElementId, std::pair<ElementId, std::string>> types_;
  ExpandedSchema result_{Schema()};
};

}  // namespace

std::string_view map_namespace(const Mappings& mappings, std::string_view uri) {
  for (const NamespaceMapping& mapping : mappings) {
    if (mapping.from == uri) return mapping.to;
  }
  return uri;
}

Schema with_mapped_namespaces(Schema schema, const Mappings& mappings) {
  for (ElementType& type : schema.elements) {
    type.names = image_of(type.names, mappings);
    map_value(type.value, mappings);
  }
  for (AttributeRule& rule : schema.attributes) {
    rule.names = image_of(rule.names, mappings);
    rule.type = image_of(rule.type, mappings);
    map_value(rule.value, mappings);
  }
  for (TextRule& rule : schema.texts) rule.type = image_of(rule.type, mappings);
  for (std::vector<NamedContent>& choices : schema.type_choices) {
    for (NamedContent& choice : choices) {
      choice.name.uri = std::string(map_namespace(mappings, choice.name.uri));
    }
    std::sort(choices.begin(), choices.end(),
              [](const auto& left, const auto& right) { return left.name < right.name; });
  }
  for (IdentityConstraint& constraint : schema.constraints) {
    map_paths(constraint.selector, mappings);
    for (KeyExpression& field : constraint.fields) map_paths(field, mappings);
  }
  for (PrefixBinding& binding : schema.prefixes) {
    binding.uri = std::string(map_namespace(mappings, binding.uri));
  }
  return schema;
}

ExpandedSchema with_expanded_names(const Schema& literal) { return NameExpander(literal).run(); }

bool is_namespace_declaration(std::string_view literal_name) {
  return literal_name == kXmlns || literal_name.starts_with("xmlns:");
}

std::string declaration_of(std::string_view prefix) {
  return prefix.empty() ? std::string(kXmlns) : "xmlns:" + std::string(prefix);
}

const AttributeRule* find_declaration(const Schema& literal, const ElementType& type,
                                      std::string_view prefix) {
  if (!type.content.valid()) return nullptr;
  const std::string name = declaration_of(prefix);
  for (const AttributeUse& use : literal.contents[type.content].attributes) {
    const AttributeRule& rule = literal.attributes[use.rule];
    if (rule.names.single()->local == name) return &rule;
  }
  return nullptr;
}

}  // namespace hedge::schema
