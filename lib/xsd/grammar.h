// The schema for schemas, as tables: which attributes and children each construct may have.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "xsd/enum_set.h"

namespace hedge::xsd {

// One tag may stand for several constructs, which its parent and its `ref` attribute tell apart.
enum class Construct : std::uint8_t {
  kSchema,
  kInclude,
  kImport,
  kRedefine,
  kAnnotation,
  kAnnotationText,
  kNotation,
  kGlobalElement,
  kLocalElement,
  kElementRef,
  kGlobalAttribute,
  kLocalAttribute,
  kAttributeRef,
  kAttributeGroup,
  kAttributeGroupRef,
  kAnyAttribute,
  kGroup,
  kGroupRef,
  kAll,
  kChoiceOrSequence,
  kAllOfGroup,
  kChoiceOrSequenceOfGroup,
  kAny,
  kGlobalComplexType,
  kLocalComplexType,
  kSimpleContent,
  kSimpleContentRestriction,
  kSimpleContentExtension,
  kComplexContent,
  kComplexContentDerivation,
  kGlobalSimpleType,
  kLocalSimpleType,
  kRestriction,
  kList,
  kUnion,
  kFixableFacet,
  kPatternOrEnumeration,
  kUniqueOrKey,
  kKeyRef,
  kSelector,
  kField,
};
using Constructs = EnumSet<Construct>;

inline constexpr Constructs kFacets{Construct::kFixableFacet, Construct::kPatternOrEnumeration};
inline constexpr Constructs kTopParticles{Construct::kGroupRef, Construct::kAll,
                                          Construct::kChoiceOrSequence};

// An attribute of a construct. One name has several entries if its values differ by construct.
enum class Attr : std::uint8_t {
  kAbstract,
  kAttributeFormDefault,
  kBase,
  kBlockDefault,
  kComplexBlock,
  kDefault,
  kElementBlock,
  kElementFormDefault,
  kFacetFixed,
  kFinal,
  kFinalDefault,
  kFixed,
  kForm,
  kId,
  kImportNamespace,
  kItemType,
  kMaxOccurs,
  kMemberTypes,
  kMinOccurs,
  kMixed,
  kName,
  kNillable,
  kProcessContents,
  kPublic,
  kRef,
  kRefer,
  kSchemaLocation,
  kSimpleFinal,
  kSource,
  kSubstitutionGroup,
  kSystem,
  kTargetNamespace,
  kType,
  kUse,
  kValue,
  kVersion,
  kWildcardNamespace,
  kXPath,
};
using Attrs = EnumSet<Attr>;

enum class ValueKind : std::uint8_t {
  kString,
  kKeyword,
  kKeywordsOrAll,
  kNcName,
  kQName,
  kQNames,
  kUri,
  kNamespace,
  kNamespaceConstraint,
  kCount,
  kCountOrUnbounded,
};

struct AttributeSyntax {
  Attr attr;
  std::string_view name;
  ValueKind kind;
  std::string_view keywords{};  // Separated by spaces.
};

// A place among a construct's children.
struct Slot {
  enum class Occurs : std::uint8_t {
    kOptional,
    kOnce,
    kAnyNumber,
    kOneOrMore,
    kInsteadOfRest,  // Optional; if it is filled, the later slots stay empty.
  };

  Constructs options;
  Occurs occurs = Occurs::kOptional;

  [[nodiscard]] bool is_required() const {
    return occurs == Occurs::kOnce || occurs == Occurs::kOneOrMore;
  }
  [[nodiscard]] bool repeats() const {
    return occurs == Occurs::kAnyNumber || occurs == Occurs::kOneOrMore;
  }
};

struct ConstructSyntax {
  static constexpr std::size_t kMostSlots = 5;

  Construct construct;
  std::string_view tags;  // Separated by spaces.
  Attrs required;
  Attrs optional;
  std::array<Slot, kMostSlots> slots{};
  std::string_view qualifier{};  // Tells it from other constructs with its tag, in messages.
};

std::span<const AttributeSyntax> all_attributes();
std::span<const ConstructSyntax> all_constructs();
const AttributeSyntax& syntax_of(Attr attr);
const ConstructSyntax& syntax_of(Construct construct);

// Whether `word` is one of `words`, which single spaces separate.
bool has_word(std::string_view words, std::string_view word);

}  // namespace hedge::xsd
