#include "compare/grammar.h"

#include <algorithm>

#include "datatype/build.h"

namespace hedge::compare {
namespace {

using datatype::DatatypeRef;
using schema::Presence;

DatatypeRef either(const DatatypeRef& one, const DatatypeRef& other) {
  return datatype::any_of(std::vector{one, other});
}

DatatypeRef truth_value(std::string_view text) {
  return datatype::single_value(datatype::builtin("boolean"), text);
}

DatatypeRef qname_value(const schema::Schema& schema, const ExpandedName& name) {
  std::string prefix = name.uri.empty() ? "" : name.uri == kXsdNamespace ? "xs" : "t";
  for (const schema::PrefixBinding& known : schema.prefixes) {
    if (known.uri == name.uri && !known.prefix.empty() && known.prefix != "xsi") {
      prefix = known.prefix;
    }
  }
  datatype::Bindings bindings;
  bindings.bind(prefix, name.uri);
  return datatype::single_value(datatype::builtin("QName"),
                                prefix.empty() ? name.local : prefix + ':' + name.local, bindings);
}

}  // namespace

bool is_xsi(const ExpandedName& name, std::string_view local) {
  if (name.uri == kXsiNamespace) return name.local == local;
  return name.uri.empty() && name.local.starts_with("xsi:") &&
         std::string_view(name.local).substr(4) == local;
}

const Use* Body::find(NameId name) const {
  const auto place = std::lower_bound(uses.begin(), uses.end(), name,
                                      [](const Use& use, NameId key) { return use.name < key; });
  return place != uses.end() && place->name == name ? &*place : nullptr;
}

Grammar::Grammar(const schema::Schema& schema, Regard xsi_type, Vocabulary& vocabulary,
                 Budget& budget)
    : schema_(schema),
      xsi_type_(xsi_type),
      vocabulary_(vocabulary),
      budget_(budget),
      store_(schema.expressions),
      bodies_of_(schema.elements.size()),
      element_names_(schema.elements.size()) {
  const auto has_tokens = [&](const auto& own) {
    return checks(*own.type, datatype::Role::kId) || checks(*own.type, datatype::Role::kIdRef) ||
           checks(*own.type, datatype::Role::kEntity);
  };
  has_identity_constraints_ =
      !schema.constraints.empty() ||
      std::any_of(schema.attributes.begin(), schema.attributes.end(), has_tokens) ||
      std::any_of(schema.texts.begin(), schema.texts.end(), has_tokens);
}

const schema::AttributeRule& Grammar::rule(AttributeId id) const {
  const std::size_t own = schema_.attributes.size();
  return id.index() < own ? schema_.attributes[id] : added_attributes_[id.index() - own];
}

const schema::TextRule& Grammar::rule(TextId id) const {
  const std::size_t own = schema_.texts.size();
  return id.index() < own ? schema_.texts[id] : added_texts_[id.index() - own];
}

NameId Grammar::single_name(const schema::NameClass& names, NameId& cached) {
  if (!cached.valid() && names.single() != nullptr) cached = vocabulary_.intern(*names.single());
  return cached;
}

word::LetterFilter Grammar::children_called(NameId name) {
  if (!name.valid()) return {{}, schema::kTextLetters};
  return {[this, name](LetterId letter) { return matches(schema::element_of(letter), name); },
          schema::kElementLetters};
}

ExprId Grammar::any_of(const std::vector<ElementId>& types) {
  std::vector<ExprId> letters;
  letters.reserve(types.size());
  for (const ElementId type : types) letters.push_back(letter(type));
  return store_.choice(letters);
}

const std::vector<BodyId>& Grammar::bodies(ElementId id) {
  if (bodies_of_[id]) return *bodies_of_[id];
  std::vector<BodyId> found;
  const schema::ElementType& type = rule(id);
  add_bodies(id, type.content, {}, found);
  if (xsi_type_ == Regard::kCounted && type.instance && type.instance->types.valid()) {
    for (const schema::NamedContent& choice : schema_.type_choices[type.instance->types]) {
      add_bodies(id, choice.content, vocabulary_.intern(choice.name), found);
    }
  }
  return bodies_of_[id].emplace(std::move(found));
}

std::vector<BodyId> Grammar::bodies_against(ElementId id, const Grammar& others,
                                            const Body& other) {
  const schema::ElementType& type = rule(id);
  std::vector<BodyId> found;
  if (type.instance && other.nil == Body::Nil::kOrdinary) {
    // If `xsi:type` can be any string it fails anyway, and no type needs to be looked at.
    const ExpandedName name{std::string(kXsiNamespace), "type"};
    std::vector<AttributeId> rules;
    if (const Use* use = other.find(vocabulary_.intern(name))) rules.push_back(use->rule);
    for (const LetterId letter : others.store_.letters(other.model, schema::kAttributeLetters)) {
      rules.push_back(schema::attribute_of(letter));
    }
    if (std::any_of(rules.begin(), rules.end(), [&](AttributeId own) {
          return others.rule(own).names.contains(name) && !others.rule(own).type->accepts("0");
        })) {
      return bodies(id);
    }
  }
  if (!type.instance || !other.xsi_type.valid()) {
    add_bodies(id, type.content, {}, found);
  } else if (type.instance->types.valid()) {
    const std::vector<schema::NamedContent>& choices = schema_.type_choices[type.instance->types];
    const ExpandedName& wanted = vocabulary_.name(other.xsi_type);
    const auto choice = std::partition_point(choices.begin(), choices.end(),
                                             [&](const auto& own) { return own.name < wanted; });
    if (choice != choices.end() && choice->name == wanted) {
      add_bodies(id, choice->content, other.xsi_type, found);
    }
  }
  if (found.size() == 2 && other.nil != Body::Nil::kOrdinary && other.nil != Body::Nil::kEither) {
    return {other.nil == Body::Nil::kTrue ? found.back() : found.front()};
  }
  return found;
}

// Adds the body for `content`, and after it the nil one if there is one.
void Grammar::add_bodies(ElementId id, schema::ContentId content, NameId xsi_type,
                         std::vector<BodyId>& found) {
  if (!content.valid()) return;
  const schema::ElementType& type = rule(id);
  const auto add = [&](Body::Nil nil) {
    const BodyKey key{content, xsi_type, nil, type.value ? id : ElementId()};
    const auto [body_id, is_new] = body_keys_.insert(key);
    if (is_new) bodies_.push_back(make_body(key));
    found.push_back(body_id);
    budget_.tick();
  };
  if (!type.instance) return add(Body::Nil::kOrdinary);
  if (type.instance->nil == schema::Nil::kForbidden) return add(Body::Nil::kForbidden);
  if (type.instance->nil == schema::Nil::kIgnored) return add(Body::Nil::kEither);
  add(Body::Nil::kFalse);
  if (!type.value || type.value->kind != schema::ValueConstraint::Kind::kFixed) {
    add(Body::Nil::kTrue);
  }
}

Body Grammar::make_body(const BodyKey& key) {
  const auto [content_id, xsi_type, nil, valued] = key;
  const schema::Content& content = schema_.contents[content_id];
  Body body{{}, content.model, content.blanks, content_id, xsi_type, nil};
  for (const schema::AttributeUse& use : content.attributes) {
    body.uses.push_back({name_of(use.rule), use.rule, use.presence});
  }
  if (nil != Body::Nil::kOrdinary) add_instance_attributes(body);
  std::sort(body.uses.begin(), body.uses.end(),
            [](const Use& left, const Use& right) { return left.name < right.name; });
  if (nil == Body::Nil::kTrue) {
    // Even a model without any word leaves the attributes.
    body.model = attributes_of(body.model);
    if (body.model == word::kNothing) body.model = word::kEmptyWord;
    body.blanks = schema::Blanks::kForbidden;
  } else if (valued.valid()) {
    apply_value(body, *rule(valued).value);
  }
  return body;
}

Use Grammar::instance_use(const char* local, const DatatypeRef& type, Presence presence) {
  const ExpandedName name{std::string(kXsiNamespace), local};
  const NameId name_id = vocabulary_.intern(name);
  const auto [entry, is_new] = instance_rules_.try_emplace(
      {name_id, vocabulary_.intern(type)}, schema_.attributes.size() + added_attributes_.size());
  if (is_new) added_attributes_.push_back({schema::NameClass::of(name), type});
  return {name_id, entry->second, presence};
}

void Grammar::add_instance_attributes(Body& body) {
  std::erase_if(body.uses, [&](const Use& use) {
    return is_xsi(vocabulary_.name(use.name), "type") || is_xsi(vocabulary_.name(use.name), "nil");
  });
  body.uses.push_back(body.xsi_type.valid()
                          ? instance_use("type",
                                         qname_value(schema_, vocabulary_.name(body.xsi_type)),
                                         Presence::kRequired)
                          : instance_use("type", datatype::nothing(), Presence::kOptional));
  static const DatatypeRef yes = truth_value("true");
  static const DatatypeRef no = truth_value("false");
  const DatatypeRef nil = body.nil == Body::Nil::kTrue     ? yes
                          : body.nil == Body::Nil::kFalse  ? no
                          : body.nil == Body::Nil::kEither ? datatype::builtin("boolean")
                                                           : datatype::nothing();
  body.uses.push_back(instance_use(
      "nil", nil, body.nil == Body::Nil::kTrue ? Presence::kRequired : Presence::kOptional));
}

ExprId Grammar::add_text(const Body& body, const DatatypeRef& type) {
  const TextId text(schema_.texts.size() + added_texts_.size());
  added_texts_.push_back({type, schema_.contents[body.content].position});
  return letter(text);
}

ExprId Grammar::attributes_of(ExprId model) {
  return replace(model, schema::kElementLetters | schema::kTextLetters,
                 [](LetterId) { return word::kEmptyWord; });
}

// The value stands in for the text of an empty element, so it decides whether one is valid.
void Grammar::apply_value(Body& body, const schema::ValueConstraint& value) {
  const bool is_fixed = value.kind == schema::ValueConstraint::Kind::kFixed;
  const ExprId children = close(body.model);
  const DatatypeRef base = vocabulary_.type(bare_text(children, body.blanks).allowed);
  const NamespaceScope& scope = value.scope ? *value.scope : datatype::no_namespaces();
  const DatatypeRef only = datatype::single_value(base, value.text, scope);
  if (!is_fixed && base->accepts("") == (only != nullptr)) return;

  DatatypeRef type = !is_fixed ? base : only ? only : datatype::nothing();
  if (only && !type->accepts("")) type = either(type, datatype::empty_string());
  if (!only && type->accepts("")) type = datatype::except(type, datatype::empty_string());
  std::vector<ExprId> options{add_text(body, type)};
  if (!is_fixed && (store_.signature(children) & schema::kElementLetters) != 0) {
    for (const word::Step& step : derivatives_.steps(children)) {
      options.push_back(store_.sequence(store_.letter(step.letter), step.rest));
    }
  }
  body.model = store_.sequence(attributes_of(body.model), store_.choice(options));
}

const BareText& Grammar::bare_text(ExprId model, schema::Blanks blanks) {
  const auto key = std::pair(model, blanks);
  if (const auto known = bare_texts_.find(key); known != bare_texts_.end()) return known->second;
  BareText bare;
  std::vector<DatatypeRef> types;
  for (const word::Step& step : derivatives_.steps(model, {{}, schema::kTextLetters})) {
    if (!store_.nullable(step.rest)) continue;
    bare.rule = schema::text_of(step.letter);
    types.push_back(rule(bare.rule).type);
  }
  if (!types.empty()) bare.by_rules = types.size() == 1 ? types.front() : datatype::any_of(types);
  DatatypeRef allowed = bare.by_rules ? bare.by_rules : datatype::nothing();
  if (store_.nullable(model) && !allowed->accepts_everything()) {
    const DatatypeRef blank =
        blanks == schema::Blanks::kIgnored ? datatype::blank_strings() : datatype::empty_string();
    allowed = bare.by_rules ? either(allowed, blank) : blank;
  }
  bare.allowed = vocabulary_.intern(allowed);
  return bare_texts_[key] = std::move(bare);
}

ExprId Grammar::replace(ExprId model, word::Signature kinds,
                        word::Substitution::Replace replacement) {
  if ((store_.signature(model) & kinds) == 0) return model;
  return word::Substitution(store_, kinds, std::move(replacement))(model);
}

ExprId Grammar::without(ExprId model, word::Signature kinds) {
  return replace(model, kinds, [](LetterId) { return word::kNothing; });
}

bool Grammar::checks(const datatype::Datatype& type, datatype::Role role) const {
  return type.may_have(role) &&
         (role == datatype::Role::kEntity || schema_.id_rules != schema::IdRules::kUnchecked);
}

}  // namespace hedge::compare
