// A schema as the analyses see it. `xsi:type`, `xsi:nil` and default and fixed values are spelt
// out: an element type is a union of bodies, each only attributes and a model. Bodies are made when
// they are first asked for.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "compare/inclusion.h"
#include "compare/vocabulary.h"
#include "schema/schema.h"
#include "word/derivative.h"

namespace hedge::compare {

using schema::AttributeId;
using schema::ElementId;
using schema::TextId;
using word::ExprId;
using word::LetterId;
using BodyId = Id<struct BodyTag>;

struct Use {
  NameId name;
  AttributeId rule;
  schema::Presence presence;

  [[nodiscard]] bool is_required() const { return presence == schema::Presence::kRequired; }
};

struct Body {
  enum class Nil : std::uint8_t {
    kOrdinary,  // The `xsi:` attributes mean nothing special.
    kForbidden,
    kFalse,
    kTrue,
    kEither,
  };

  std::vector<Use> uses;  // Sorted by name.
  ExprId model;
  schema::Blanks blanks;
  schema::ContentId content;
  NameId xsi_type;  // Invalid if the attribute is absent.
  Nil nil;

  [[nodiscard]] const Use* find(NameId name) const;
};

// The text of an element that has no children.
struct BareText {
  TypeId allowed;                  // All such texts, the empty one and blanks included.
  datatype::DatatypeRef by_rules;  // Those that a text rule accepts; null if there is no such rule.
  TextId rule;                     // One of those rules.
};

class Grammar {
 public:
  // With `xsi_type` ignored there are no bodies that need the attribute.
  Grammar(const schema::Schema& schema, Regard xsi_type, Vocabulary& vocabulary, Budget& budget);

  [[nodiscard]] const schema::Schema& schema() const { return schema_; }
  word::Expressions& store() { return store_; }
  word::Derivatives& derivatives() { return derivatives_; }
  Vocabulary& vocabulary() { return vocabulary_; }
  Budget& budget() { return budget_; }

  [[nodiscard]] const schema::ElementType& rule(ElementId id) const { return schema_.elements[id]; }
  [[nodiscard]] const schema::AttributeRule& rule(AttributeId id) const;
  [[nodiscard]] const schema::TextRule& rule(TextId id) const;
  [[nodiscard]] const Body& body(BodyId id) const { return bodies_[id.index()]; }
  [[nodiscard]] const SourcePosition& position(BodyId id) const {
    return schema_.contents[body(id).content].position;
  }
  template <class RuleId>
  TypeId type_of(RuleId id) {
    return vocabulary_.intern(rule(id).type);
  }
  template <class RuleId>
  ExprId letter(RuleId id) {
    return store_.letter(schema::to_letter(id));
  }
  // Invalid unless the rule has exactly one name.
  NameId name_of(ElementId id) { return single_name(rule(id).names, element_names_[id]); }
  NameId name_of(AttributeId id) {
    return single_name(rule(id).names, attribute_names_.grow_to(id));
  }
  template <class RuleId>
  bool matches(RuleId id, NameId name) {
    const NameId own = name_of(id);
    return own.valid() ? own == name : rule(id).names.contains(vocabulary_.name(name));
  }
  // The letters that a child called `name` may match; those of text if `name` is invalid.
  word::LetterFilter children_called(NameId name);

  ExprId any_of(const std::vector<ElementId>& types);
  ExprId start() { return any_of(schema_.roots); }

  const std::vector<BodyId>& bodies(ElementId id);
  // Those that can match an element of `other`, a body of another grammar.
  std::vector<BodyId> bodies_against(ElementId id, const Grammar& others, const Body& other);

  const BareText& bare_text(ExprId model, schema::Blanks blanks);

  // `model` with each letter among `kinds` replaced.
  ExprId replace(ExprId model, word::Signature kinds, word::Substitution::Replace replacement);
  // The words of `model` that have no letter among `kinds`.
  ExprId without(ExprId model, word::Signature kinds);
  // What remains of `model` once an element has no further attributes.
  ExprId close(ExprId model) { return without(model, schema::kAttributeLetters); }

  // Whether the tokens of `type` in `role` mean more than their syntax.
  [[nodiscard]] bool checks(const datatype::Datatype& type, datatype::Role role) const;
  [[nodiscard]] bool has_identity_constraints() const { return has_identity_constraints_; }

 private:
  // The element type is there only if it has a default or fixed value.
  using BodyKey = std::tuple<schema::ContentId, NameId, Body::Nil, ElementId>;

  NameId single_name(const schema::NameClass& names, NameId& cached);
  void add_bodies(ElementId id, schema::ContentId content, NameId xsi_type,
                  std::vector<BodyId>& found);
  Body make_body(const BodyKey& key);
  void add_instance_attributes(Body& body);
  ExprId add_text(const Body& body, const datatype::DatatypeRef& type);
  ExprId attributes_of(ExprId model);
  void apply_value(Body& body, const schema::ValueConstraint& value);
  Use instance_use(const char* local, const datatype::DatatypeRef& type, schema::Presence presence);

  const schema::Schema& schema_;
  Regard xsi_type_;
  bool has_identity_constraints_ = false;
  Vocabulary& vocabulary_;
  Budget& budget_;
  word::Expressions store_;
  word::Derivatives derivatives_{store_, budget_};
  std::deque<schema::AttributeRule> added_attributes_;
  std::deque<schema::TextRule> added_texts_;
  std::map<std::pair<NameId, TypeId>, AttributeId> instance_rules_;
  Interner<BodyId, BodyKey> body_keys_;
  std::deque<Body> bodies_;
  IdVector<ElementId, std::optional<std::vector<BodyId>>> bodies_of_;
  IdVector<ElementId, NameId> element_names_;
  IdVector<AttributeId, NameId> attribute_names_;
  std::map<std::pair<ExprId, schema::Blanks>, BareText> bare_texts_;
};

// Whether `name`, expanded or as a DTD writes it, is the `xsi:` attribute called `local`.
bool is_xsi(const ExpandedName& name, std::string_view local);

}  // namespace hedge::compare
