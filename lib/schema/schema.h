// The one compiled form of every schema language: a hedge automaton whose states are element
// types. Readers fill a Schema in; from then on it is immutable and threads may share it.
//
// An element has a type if its name is in the type's name class, and its attributes and children
// match the type's content. A content's model is a regular expression whose letters are element
// types, text rules and attribute rules. Several types may compete for a name. What is not regular
// (defaults, IDs, keys) rides beside the automaton.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "base/ids.h"
#include "base/names.h"
#include "schema/identity_constraint.h"
#include "schema/letters.h"
#include "schema/name_class.h"
#include "word/expression.h"

namespace hedge::datatype {
class Datatype;
using DatatypeRef = std::shared_ptr<const Datatype>;
}  // namespace hedge::datatype

namespace hedge::schema {

using ContentId = Id<struct ContentTag>;
using TypeChoiceId = Id<struct TypeChoiceTag>;

// A default or fixed value, as the schema writes it.
struct ValueConstraint {
  enum class Kind : std::uint8_t { kDefault, kFixed };

  Kind kind = Kind::kDefault;
  std::string text;
  std::shared_ptr<const NamespaceScope> scope;  // For QNames in the text; may be null.
};

struct AttributeRule {
  NameClass names;
  datatype::DatatypeRef type;            // Exactly the allowed values: a fixed value is part of it.
  std::optional<ValueConstraint> value;  // Stands in for an absent attribute in IDREFs and keys.
  SourcePosition position;
};

enum class Presence : std::uint8_t { kOptional, kRequired };

struct AttributeUse {
  AttributeId rule;  // Its name class is a single name.
  Presence presence = Presence::kOptional;
};

// One letter matches a whole run of text between tags; comments and PIs do not divide a run.
//
// A rule whose type does not accept every string never shares a word of the model with an element
// or with other text. Mixed content is `interleave(children, star(any text))`.
struct TextRule {
  datatype::DatatypeRef type;
  SourcePosition position;
};

// Blank text beside a child element is always skipped. This is about an element without children,
// whose text, perhaps empty, is valid if the model accepts it as one letter, or else:
enum class Blanks : std::uint8_t {
  kIgnored,    // if it is blank and the model accepts the empty word;
  kForbidden,  // if it is empty and the model accepts the empty word.
};

struct Content {
  // Attributes that depend on nothing else, with distinct names. An attribute that has one of
  // these names is judged here alone and is never a letter of the model.
  std::vector<AttributeUse> attributes;
  // Its attribute letters (wildcards, co-constraints) match in any order, wherever they stand.
  // Under a repetition of several rounds an attribute letter is a whole round, and one with an
  // infinite name class occurs only under an unbounded repetition.
  word::ExprId model = word::kEmptyWord;
  Blanks blanks = Blanks::kIgnored;
  std::string name;  // Of the type or definition, for messages; may be empty.
  SourcePosition position;
};

// A type that `xsi:type` can name.
struct NamedContent {
  ExpandedName name;
  ContentId content;
};

enum class Nil : std::uint8_t {
  kForbidden,  // `xsi:nil` may not appear.
  kAllowed,    // If it is true, only attributes are checked and there is no text or child.
  kIgnored,    // It may appear with any Boolean value and means nothing.
};

// How an element type reads the four `xsi:` attributes, which its content then never sees. A type
// without these rules treats them as ordinary attributes.
struct InstanceRules {
  TypeChoiceId types;  // What `xsi:type` may put in place of the content; invalid for nothing.
  Nil nil = Nil::kForbidden;
};

struct ElementType {
  NameClass names;
  // Invalid if the type is abstract or the name is undeclared: only `xsi:type` can then help.
  ContentId content;
  std::optional<InstanceRules> instance;
  // Stands in for the text of an element that is empty and not nil. If it is fixed, the element
  // has no child, is not nil, and any text has that value in the type of the content's text rule.
  std::optional<ValueConstraint> value;
  std::vector<ConstraintId> constraints;  // Those that have this element as their scope.
  SourcePosition position;
};

enum class NameMatching : std::uint8_t {
  kExpanded,
  // As in a DTD: a name has no URI, its local part is the name as written, prefix and all, and
  // namespace declarations are attributes.
  kLiteral,
};

// What the ID and IDREF datatypes demand beyond their syntax. An ENTITY is always looked up.
enum class IdRules : std::uint8_t {
  kUnchecked,
  kChecked,
  kOnePerElement,  // Also, an ID that a wildcard matches is its element's only one.
};

struct PrefixBinding {
  std::string prefix;
  std::string uri;
};

struct Schema {
  explicit Schema(const Limits& limits = {}) : expressions(limits) {}

  word::Expressions expressions;
  IdVector<ElementId, ElementType> elements;
  IdVector<ContentId, Content> contents;
  IdVector<AttributeId, AttributeRule> attributes;
  IdVector<TextId, TextRule> texts;
  IdVector<TypeChoiceId, std::vector<NamedContent>> type_choices;  // Each sorted by name.
  IdVector<ConstraintId, IdentityConstraint> constraints;

  std::vector<ElementId> roots;
  // The type of a document element that no root matches, if `xsi:type` can make one valid.
  ElementId undeclared_root;

  NameMatching name_matching = NameMatching::kExpanded;
  IdRules id_rules = IdRules::kUnchecked;
  std::vector<std::string> unparsed_entities;  // A document may declare more.
  std::vector<PrefixBinding> prefixes;  // Those that the source uses, for messages and examples.
  SourceName source;

  // The expression that is this one letter.
  template <class RuleId>
  word::ExprId letter(RuleId rule) {
    return expressions.letter(to_letter(rule));
  }
};

}  // namespace hedge::schema
