// The components of a schema, named as in the specification (Part 1, section 3).
//
// `map_components` fills in what the documents say; `complete_components` adds what follows from
// other components, which is marked "completed" below. Components refer to each other by id.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <variant>
#include <vector>

#include "base/interner.h"
#include "base/names.h"
#include "datatype/build.h"
#include "schema/schema.h"
#include "word/expression.h"
#include "xsd/enum_set.h"

namespace hedge::xsd {

using TypeId = Id<struct TypeTag>;
using ElementId = Id<struct ElementDeclarationTag>;
using AttributeId = Id<struct AttributeDeclarationTag>;
using UseId = Id<struct UseTag>;
using GroupId = Id<struct GroupTag>;
using AttributeGroupId = Id<struct AttributeGroupTag>;
using WildcardId = Id<struct WildcardTag>;
using NameId = Id<struct NameTag>;

inline constexpr TypeId kAnyType{0};
inline constexpr TypeId kAnySimpleType{1};

enum class Method : std::uint8_t { kExtension, kRestriction, kSubstitution, kList, kUnion };
using Methods = EnumSet<Method>;

std::string_view to_string(Method method);

// From the weakest to the strongest.
enum class Processing : std::uint8_t { kSkip, kLax, kStrict };

struct Wildcard {
  schema::NameClass names;
  Processing processing = Processing::kStrict;
  SourcePosition position;
};

// That of anyType, for both elements and attributes.
inline constexpr WildcardId kUrWildcard{0};

struct Particle {
  std::variant<ElementId, WildcardId, GroupId> term;
  word::Bounds bounds;  // The maximum is never 0.
  SourcePosition position;
};

enum class Compositor : std::uint8_t { kSequence, kChoice, kAll };

word::ExprId compose(word::Expressions& store, Compositor compositor,
                     std::span<const word::ExprId> parts);

struct ModelGroup {
  Compositor compositor = Compositor::kSequence;
  std::vector<Particle> particles;
  std::string name;    // Empty unless it is a named group's.
  GroupId restricted;  // The group that this one redefines without referring to it.
  SourcePosition position;

  // Completed.
  bool emptiable = true;
  Count expanded_size = 0;  // Its particles, with those of each nested group as often as it occurs.
};

// What element and attribute declarations have in common.
struct Declaration {
  ExpandedName name;
  NameId name_id;
  TypeId type;  // Completed, if it comes from the head of a substitution group.
  std::optional<schema::ValueConstraint> value;
  bool is_global = false;
  SourcePosition position;
};

struct ElementDeclaration : Declaration {
  bool nillable = false;
  bool abstract = false;
  Methods block;
  Methods final;
  ElementId head;
  std::vector<schema::ConstraintId> constraints;
};

using AttributeDeclaration = Declaration;

enum class Use : std::uint8_t { kOptional, kRequired, kProhibited };

struct AttributeUse {
  AttributeId declaration;
  Use use = Use::kOptional;
  std::optional<schema::ValueConstraint> value;  // Given on a reference.
  SourcePosition position;
};

// The attributes of a complex type or attribute group. Once completed, it has those of its groups
// and of its base type too, and no prohibited ones.
struct AttributeSet {
  std::vector<UseId> uses;
  std::vector<AttributeGroupId> groups;
  WildcardId wildcard;
};

struct AttributeGroup {
  std::string name;
  AttributeSet attributes;
  AttributeGroupId restricted;  // The group that this one redefines without referring to it.
  SourcePosition position;
};

enum class ContentKind : std::uint8_t { kEmpty, kSimple, kElementOnly, kMixed };

std::string_view to_string(ContentKind content);

struct TypeDefinition {
  ExpandedName name;  // Empty for an anonymous type.
  bool is_complex = false;
  bool is_global = false;  // Named, and not replaced by a redefinition.
  // An error in it, or in a type that it rests on, has been reported: say no more about it.
  bool is_faulty = false;
  TypeId base;  // Invalid for anyType.
  Method method = Method::kRestriction;
  Methods final;
  SourcePosition position;

  // Of a simple type, or of the restriction of simple content.
  std::vector<datatype::FacetSource> facets;

  // Of a simple type.
  TypeId item;
  std::vector<TypeId> members;     // Completed, for the restriction of a union.
  datatype::DatatypeRef datatype;  // Completed.

  // Of a complex type; all of its content is completed.
  bool abstract = false;
  Methods block;
  ContentKind content = ContentKind::kSimple;
  TypeId text_type;  // Of simple content.
  std::optional<Particle> particle;
  AttributeSet attributes;

  [[nodiscard]] bool is_builtin() const { return is_global && position.line == 0; }
};

struct Components {
  // With the built-in types, in the order of builtin_type_names().
  Components();

  IdVector<TypeId, TypeDefinition> types;
  IdVector<ElementId, ElementDeclaration> elements;
  IdVector<AttributeId, AttributeDeclaration> attributes;
  IdVector<UseId, AttributeUse> uses;
  IdVector<GroupId, ModelGroup> groups;
  IdVector<AttributeGroupId, AttributeGroup> attribute_groups;
  IdVector<WildcardId, Wildcard> wildcards;
  IdVector<schema::ConstraintId, schema::IdentityConstraint> constraints;
  SortedSet<ExpandedName> notations;
  Interner<NameId, ExpandedName> names;

  [[nodiscard]] const AttributeDeclaration& declaration_of(UseId use) const {
    return attributes[uses[use].declaration];
  }
  // That of the use, or else of its declaration.
  [[nodiscard]] const std::optional<schema::ValueConstraint>& value_of(UseId use) const {
    return uses[use].value ? uses[use].value : declaration_of(use).value;
  }
  [[nodiscard]] std::unordered_map<NameId, UseId> uses_by_name(const AttributeSet& set) const;

  // Completes a group whose nested groups are complete.
  void measure(ModelGroup& group) const;

  // These need completed components.
  [[nodiscard]] bool is_emptiable(const Particle& particle) const;
  [[nodiscard]] Count expanded_size(const Particle& particle) const;
  [[nodiscard]] bool may_hold_only_text(const TypeDefinition& type) const {
    return type.content == ContentKind::kMixed && type.particle && is_emptiable(*type.particle);
  }
  // That of a simple type or of simple content; otherwise null.
  [[nodiscard]] datatype::DatatypeRef datatype_of(TypeId type) const;
  [[nodiscard]] bool is_id_type(TypeId type) const;
  // Whether `value`, in `type`, is fixed to the value that `fixed` has in `fixed_type`.
  [[nodiscard]] bool keeps_fixed_value(const std::optional<schema::ValueConstraint>& value,
                                       TypeId type, const schema::ValueConstraint& fixed,
                                       TypeId fixed_type) const;
};

std::vector<std::string> builtin_type_names();

// Such as `xs:int` or `Address`; empty for an anonymous type.
std::string display_name(const TypeDefinition& type);
// Such as `the type "Address"` or `an anonymous type`.
std::string describe(const TypeDefinition& type);
// Such as `the element "item"`, `the wildcard` or `the sequence`.
std::string describe(const Components& components, const Particle& particle);

const NamespaceScope& scope_of(const schema::ValueConstraint& value);
// The constraint if it is a fixed value, or else null.
const schema::ValueConstraint* fixed_value(const std::optional<schema::ValueConstraint>& value);

}  // namespace hedge::xsd
