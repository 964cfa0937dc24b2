#include "convert/plain_schema.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "base/unicode.h"
#include "base/wording.h"
#include "convert/unroll.h"
#include "datatype/build.h"
#include "word/derivative.h"

namespace hedge::convert {
namespace {

using datatype::DatatypeRef;
using schema::Content;
using schema::ContentId;
using schema::ElementType;
using schema::NameClass;
using schema::ValueConstraint;
using word::ExprId;
using word::LetterId;

constexpr word::Signature kChildLetters = schema::kElementLetters | schema::kTextLetters;

ExpandedName xsi(std::string local) { return {std::string(kXsiNamespace), std::move(local)}; }

const NamespaceScope& scope_of(const ValueConstraint& value) {
  return value.scope ? *value.scope : datatype::no_namespaces();
}

// The way in which an element uses a content.
enum class Use : std::uint8_t {
  kOrdinary,
  kInstance,  // The `xsi:` attributes are not the content's business.
  kNil,       // Likewise, and only its attributes count.
};

class Flattener {
 public:
  Flattener(PlainSchema& plain, Budget& budget, Losses& losses)
      : plain_(plain),
        schema_(plain.rules),
        store_(schema_.expressions),
        budget_(budget),
        losses_(losses),
        unroller_(schema_, budget, losses),
        attributes_of_(store_, kChildLetters, [](LetterId) { return word::kEmptyWord; }),
        children_of_(store_, schema::kAttributeLetters, [](LetterId) { return word::kEmptyWord; }),
        no_text_(text(datatype::empty_string(), {})) {}

  void run() {
    admit_undeclared_root();
    Interner<Id<struct VisitTag>, schema::ElementId> reached;
    for (const schema::ElementId root : schema_.roots) reached.insert(root);
    for (std::size_t next = 0; next < reached.size(); ++next) {
      const schema::ElementId id = reached[Id<VisitTag>(next)];
      const ExprId model = model_of(schema_.elements[id]);
      plain_.elements.push_back({id, model});
      for (const schema::ElementId child : unseen_children(model)) reached.insert(child);
    }
  }

 private:
  // It skips the parts that it has seen in other models.
  std::vector<schema::ElementId> unseen_children(ExprId model) {
    std::vector<schema::ElementId> children;
    std::vector<ExprId> pending{model};
    while (!pending.empty()) {
      const ExprId next = pending.back();
      pending.pop_back();
      if (!has(next, schema::kElementLetters) || seen_.grow_to(next)) continue;
      seen_[next] = true;
      if (store_.op(next) == word::Op::kLetter) {
        children.push_back(schema::element_of(store_.letter_of(next)));
      }
      pending.insert(pending.end(), store_.operands(next).rbegin(), store_.operands(next).rend());
    }
    return children;
  }

  void admit_undeclared_root() {
    if (!schema_.undeclared_root.valid()) return;
    ElementType type = schema_.elements[schema_.undeclared_root];
    std::vector<ExpandedName> declared;
    for (const schema::ElementId root : schema_.roots) {
      const NameClass& names = schema_.elements[root].names;
      if (names.single() == nullptr) {
        type.names = type.names - names;
      } else {
        declared.push_back(*names.single());
      }
    }
    type.names = type.names - NameClass::of_all(std::move(declared));
    schema_.roots.push_back(schema_.elements.add(std::move(type)));
  }

  [[nodiscard]] bool has(ExprId model, word::Signature letters) const {
    return (store_.signature(model) & letters) != 0;
  }

  ExprId text(DatatypeRef type, const SourcePosition& position) {
    return schema_.letter(schema_.texts.add({std::move(type), position}));
  }

  // `value` is null for any value of `type`.
  ExprId xsi_attribute(const std::string& local, std::string_view type,
                       const char* value = nullptr) {
    ExprId& letter = xsi_attributes_[local + '=' + (value == nullptr ? "" : value)];
    if (!letter.valid()) {
      const DatatypeRef base = datatype::builtin(type);
      letter = schema_.letter(
          schema_.attributes.add({NameClass::of(xsi(local)),
                                  value == nullptr ? base : datatype::single_value(base, value)}));
    }
    return letter;
  }

  ExprId type_attribute(const ExpandedName& type) {
    ExprId& letter = xsi_attributes_["type=" + to_string(type)];
    if (!letter.valid()) {
      datatype::Bindings scope;
      scope.bind("", type.uri);
      letter = schema_.letter(schema_.attributes.add(
          {NameClass::of(xsi("type")),
           datatype::single_value(datatype::builtin("QName"), type.local, scope)}));
    }
    return letter;
  }

  ExprId model_of(const ElementType& type) {
    budget_.tick();
    for (const schema::ConstraintId id : type.constraints) {
      const schema::IdentityConstraint& constraint = schema_.constraints[id];
      losses_.warn(constraint.position, "identity-constraint-dropped",
                   fmt::format("RELAX NG has no identity constraints, so {} is left out",
                               quote(constraint.name.local)));
    }
    const ValueConstraint* value = type.value ? &*type.value : nullptr;
    if (!type.instance) return content_model(type.content, Use::kOrdinary, value);

    ExprId model = variants(type, Use::kInstance, value);
    if (type.instance->nil == schema::Nil::kIgnored) {
      model = store_.sequence(store_.optional(xsi_attribute("nil", "boolean")), model);
    } else if (type.instance->nil == schema::Nil::kAllowed) {
      model = store_.sequence(store_.optional(xsi_attribute("nil", "boolean", "false")), model);
      if (value == nullptr || value->kind != ValueConstraint::Kind::kFixed) {
        model = store_.choice(model, store_.sequence(xsi_attribute("nil", "boolean", "true"),
                                                     variants(type, Use::kNil, nullptr)));
      }
    }
    const ExprId hints =
        store_.sequence(store_.optional(xsi_attribute("schemaLocation", "string")),
                        store_.optional(xsi_attribute("noNamespaceSchemaLocation", "string")));
    plain_.names.emplace(hints, "schema-location");
    return store_.sequence(hints, model);
  }

  // The type's own content, or `xsi:type` with the content that it names.
  ExprId variants(const ElementType& type, Use use, const ValueConstraint* value) {
    const ExprId own = content_model(type.content, use, value);
    const schema::TypeChoiceId table = type.instance->types;
    if (!table.valid()) return own;
    ExprId& all = variants_[{type.content, table, use, value}];
    if (all.valid()) return all;
    std::vector<ExprId> options;
    bool offers_own = false;
    for (const schema::NamedContent& named : schema_.type_choices[table]) {
      ExprId attribute = type_attribute(named.name);
      if (named.content == type.content && !std::exchange(offers_own, true)) {
        attribute = store_.optional(attribute);
      }
      options.push_back(store_.sequence(attribute, content_model(named.content, use, value)));
    }
    if (!offers_own) options.push_back(own);
    all = store_.choice(options);
    if (options.size() > 1 && type.content.valid() &&
        !schema_.contents[type.content].name.empty()) {
      plain_.names.emplace(all, schema_.contents[type.content].name +
                                    (use == Use::kNil ? ".nil-variants" : ".variants"));
    }
    return all;
  }

  ExprId content_model(ContentId id, Use use, const ValueConstraint* value) {
    if (!id.valid()) return word::kNothing;
    ExprId& known = contents_[{id, use, value}];
    if (known.valid()) return known;
    budget_.tick();
    const Content& content = schema_.contents[id];
    ExprId model = without_taken_names(content, use);
    if (use == Use::kNil) {
      model = store_.sequence(attributes_of_(model), no_text_);
    } else {
      warn_of_required_text(model, content);
      model = with_blanks_rule(model, content);
      if (value != nullptr) model = with_value(model, *value, content);
    }
    std::vector<ExprId> attributes;
    for (const schema::AttributeUse& attribute : content.attributes) {
      if (use != Use::kOrdinary && schema_.attributes[attribute.rule].names.overlaps(xsi_names_)) {
        continue;
      }
      const ExprId letter = schema_.letter(attribute.rule);
      const bool optional = attribute.presence == schema::Presence::kOptional;
      attributes.push_back(optional ? store_.optional(letter) : letter);
    }
    known =
        store_.sequence(store_.sequence(attributes), unroller_.rewrite(model, content.position));
    if (use == Use::kInstance && value == nullptr && !content.name.empty()) {
      plain_.names.emplace(known, content.name);
    }
    return known;
  }

  // RELAX NG lets no two patterns of an element match one attribute.
  ExprId without_taken_names(const Content& content, Use use) {
    if (!has(content.model, schema::kAttributeLetters)) return content.model;
    std::vector<ExpandedName> declared;
    for (const schema::AttributeUse& attribute : content.attributes) {
      declared.push_back(*schema_.attributes[attribute.rule].names.single());
    }
    NameClass taken = NameClass::of_all(std::move(declared));
    if (use != Use::kOrdinary) taken = taken | xsi_names_;
    return word::Substitution(store_, schema::kAttributeLetters, [&](LetterId letter) {
      schema::AttributeRule rule = schema_.attributes[schema::attribute_of(letter)];
      if (!rule.names.overlaps(taken)) return store_.letter(letter);
      rule.names = rule.names - taken;
      if (rule.names.empty()) return word::kNothing;
      return schema_.letter(schema_.attributes.add(std::move(rule)));
    })(content.model);
  }

  [[nodiscard]] bool accepts_text(ExprId model, std::string_view text,
                                  const NamespaceScope& scope) const {
    const std::vector<LetterId> letters = store_.letters(model, schema::kTextLetters);
    return std::any_of(letters.begin(), letters.end(), [&](LetterId letter) {
      return schema_.texts[schema::text_of(letter)].type->accepts(text, scope);
    });
  }

  // `text` also matches no text at all, which matters only if that leaves a different word.
  void warn_of_required_text(ExprId model, const Content& content) {
    if (!has(model, schema::kTextLetters) || !has(model, schema::kElementLetters)) return;
    std::vector<ExprId> pending{model};
    Interner<Id<struct PartTag>, ExprId> seen;
    while (!pending.empty()) {
      const ExprId next = pending.back();
      pending.pop_back();
      if (!has(next, schema::kTextLetters) || !seen.insert(next).is_new) continue;
      const std::span<const ExprId> parts = store_.operands(next);
      pending.insert(pending.end(), parts.begin(), parts.end());
      const bool joins_children =
          store_.op(next) != word::Op::kChoice && store_.op(next) != word::Op::kRepeat &&
          std::count_if(parts.begin(), parts.end(),
                        [&](ExprId part) { return has(part, kChildLetters); }) > 1;
      if (joins_children &&
          std::any_of(parts.begin(), parts.end(), [&](ExprId part) { return needs_text(part); })) {
        losses_.warn(content.position, "text-made-optional",
                     "RELAX NG cannot demand text beside an element; the result makes it optional");
      }
    }
  }

  // Whether some word of `model` is text alone, and none is empty.
  bool needs_text(ExprId model) {
    if (!has(model, schema::kTextLetters) || store_.nullable(model)) return false;
    return store_.nullable(word::Substitution(store_, schema::kTextLetters, [](LetterId) {
      return word::kEmptyWord;
    })(children_of_(model)));
  }

  // A model that matches no child at all lets blanks pass; one that matches the string "" does not.
  ExprId with_blanks_rule(ExprId model, const Content& content) {
    if (content.blanks == schema::Blanks::kIgnored || !store_.nullable(children_of_(model)) ||
        accepts_text(model, " ", datatype::no_namespaces())) {
      return model;
    }
    if (!has(model, kChildLetters)) return store_.sequence(model, no_text_);
    losses_.warn(content.position, "blanks-allowed",
                 "RELAX NG allows blank text wherever a model allows no children");
    return model;
  }

  ExprId with_value(ExprId model, const ValueConstraint& value, const Content& content) {
    if (value.kind == ValueConstraint::Kind::kFixed) return with_fixed_value(model, value);
    if (value.text.empty()) return model;
    const bool is_valid = accepts_text(model, value.text, scope_of(value)) ||
                          (is_blank(value.text) && content.blanks == schema::Blanks::kIgnored);
    if (!is_valid && store_.nullable(children_of_(model))) {
      losses_.warn(content.position, "empty-allowed",
                   "an empty element of this type is invalid because its default is; the result "
                   "allows it");
    }
    return word::Substitution(store_, schema::kTextLetters, [&](LetterId letter) {
      const schema::TextRule rule = schema_.texts[schema::text_of(letter)];
      const bool accepts_default = rule.type->accepts(value.text, scope_of(value));
      if (accepts_default == rule.type->accepts("")) return store_.letter(letter);
      if (accepts_default) return store_.choice(store_.letter(letter), no_text_);
      return text(datatype::except(rule.type, datatype::empty_string()), rule.position);
    })(model);
  }

  ExprId with_fixed_value(ExprId model, const ValueConstraint& value) {
    word::Derivatives derivatives(store_, budget_);
    const ExprId children = children_of_(model);
    std::vector<ExprId> options;
    for (const word::Step& step : derivatives.steps(children, {{}, schema::kTextLetters})) {
      if (!store_.nullable(step.rest)) continue;
      const schema::TextRule rule = schema_.texts[schema::text_of(step.letter)];
      if (DatatypeRef same = datatype::single_value(rule.type, value.text, scope_of(value))) {
        if (!same->accepts("")) options.push_back(no_text_);
        options.push_back(text(std::move(same), rule.position));
      }
    }
    return store_.sequence(attributes_of_(model), store_.choice(options));
  }

  PlainSchema& plain_;
  schema::Schema& schema_;
  word::Expressions& store_;
  Budget& budget_;
  Losses& losses_;
  ModelUnroller unroller_;
  word::Substitution attributes_of_;
  word::Substitution children_of_;
  const ExprId no_text_;
  const NameClass xsi_names_ = NameClass::of_all(
      {xsi("type"), xsi("nil"), xsi("schemaLocation"), xsi("noNamespaceSchemaLocation")});
  std::map<std::string, ExprId> xsi_attributes_;
  std::map<std::tuple<ContentId, Use, const ValueConstraint*>, ExprId> contents_;
  std::map<std::tuple<ContentId, schema::TypeChoiceId, Use, const ValueConstraint*>, ExprId>
      variants_;
  IdVector<ExprId, bool> seen_;
};

}  // namespace

PlainSchema make_plain(schema::Schema schema, Budget& budget, Losses& losses) {
  PlainSchema plain{std::move(schema)};
  Flattener(plain, budget, losses).run();
  return plain;
}

}  // namespace hedge::convert
