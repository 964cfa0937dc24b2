#include "xsd/grammar.h"

#include <algorithm>

namespace hedge::xsd {
namespace {

using enum Attr;
using enum Construct;
using enum Slot::Occurs;

constexpr std::string_view kBooleans = "true false 1 0";
constexpr std::string_view kForms = "qualified unqualified";
constexpr std::string_view kDerivations = "extension restriction";
constexpr std::string_view kBlocks = "extension restriction substitution";

constexpr auto kAttributes = std::to_array<AttributeSyntax>({
    {kAbstract, "abstract", ValueKind::kKeyword, kBooleans},
    {kAttributeFormDefault, "attributeFormDefault", ValueKind::kKeyword, kForms},
    {kBase, "base", ValueKind::kQName},
    {kBlockDefault, "blockDefault", ValueKind::kKeywordsOrAll, kBlocks},
    {kComplexBlock, "block", ValueKind::kKeywordsOrAll, kDerivations},
    {kDefault, "default", ValueKind::kString},
    {kElementBlock, "block", ValueKind::kKeywordsOrAll, kBlocks},
    {kElementFormDefault, "elementFormDefault", ValueKind::kKeyword, kForms},
    {kFacetFixed, "fixed", ValueKind::kKeyword, kBooleans},
    {kFinal, "final", ValueKind::kKeywordsOrAll, kDerivations},
    {kFinalDefault, "finalDefault", ValueKind::kKeywordsOrAll, "extension restriction list union"},
    {kFixed, "fixed", ValueKind::kString},
    {kForm, "form", ValueKind::kKeyword, kForms},
    {kId, "id", ValueKind::kNcName},
    {kImportNamespace, "namespace", ValueKind::kNamespace},
    {kItemType, "itemType", ValueKind::kQName},
    {kMaxOccurs, "maxOccurs", ValueKind::kCountOrUnbounded},
    {kMemberTypes, "memberTypes", ValueKind::kQNames},
    {kMinOccurs, "minOccurs", ValueKind::kCount},
    {kMixed, "mixed", ValueKind::kKeyword, kBooleans},
    {kName, "name", ValueKind::kNcName},
    {kNillable, "nillable", ValueKind::kKeyword, kBooleans},
    {kProcessContents, "processContents", ValueKind::kKeyword, "strict lax skip"},
    {kPublic, "public", ValueKind::kString},
    {kRef, "ref", ValueKind::kQName},
    {kRefer, "refer", ValueKind::kQName},
    {kSchemaLocation, "schemaLocation", ValueKind::kString},
    {kSimpleFinal, "final", ValueKind::kKeywordsOrAll, "restriction list union"},
    {kSource, "source", ValueKind::kUri},
    {kSubstitutionGroup, "substitutionGroup", ValueKind::kQName},
    {kSystem, "system", ValueKind::kUri},
    {kTargetNamespace, "targetNamespace", ValueKind::kNamespace},
    {kType, "type", ValueKind::kQName},
    {kUse, "use", ValueKind::kKeyword, "optional required prohibited"},
    {kValue, "value", ValueKind::kString},
    {kVersion, "version", ValueKind::kString},
    {kWildcardNamespace, "namespace", ValueKind::kNamespaceConstraint},
    {kXPath, "xpath", ValueKind::kString},
});

constexpr Attrs kOccurs{kId, kMinOccurs, kMaxOccurs};
constexpr Attrs kTyped{kId, kType, kDefault, kFixed};
constexpr Attrs kWildcard{kId, kWildcardNamespace, kProcessContents};

constexpr Constructs kRedefinable{kAnnotation, kGlobalSimpleType, kGlobalComplexType, kGroup,
                                  kAttributeGroup};

constexpr Slot kNote{{kAnnotation}};
constexpr Slot kInlineType{{kLocalSimpleType}};
constexpr Slot kFacetList{kFacets, kAnyNumber};
constexpr Slot kParticle{kTopParticles};
constexpr Slot kAttributeList{{kLocalAttribute, kAttributeRef, kAttributeGroupRef}, kAnyNumber};
constexpr Slot kAttributeWildcard{{kAnyAttribute}};

using Slots = std::array<Slot, ConstructSyntax::kMostSlots>;

// clang-format off
constexpr Slots kNoteOnly{kNote};
constexpr Slots kInSchema{{
    {{kInclude, kImport, kRedefine, kAnnotation}, kAnyNumber},
    {kRedefinable | Constructs{kGlobalElement, kGlobalAttribute, kNotation}, kAnyNumber}}};
constexpr Slots kInElement{{
    kNote, {{kLocalSimpleType, kLocalComplexType}}, {{kUniqueOrKey, kKeyRef}, kAnyNumber}}};
constexpr Slots kInAll{{kNote, {{kLocalElement, kElementRef}, kAnyNumber}}};
constexpr Slots kInChoiceOrSequence{{
    kNote, {{kLocalElement, kElementRef, kGroupRef, kChoiceOrSequence, kAny}, kAnyNumber}}};
constexpr Slots kInComplexType{{
    kNote, {{kSimpleContent, kComplexContent}, kInsteadOfRest},
    kParticle, kAttributeList, kAttributeWildcard}};
constexpr Slots kInSimpleType{{kNote, {{kRestriction, kList, kUnion}, kOnce}}};
constexpr Slots kInConstraint{{kNote, {{kSelector}, kOnce}, {{kField}, kOneOrMore}}};

// Construct, tags, required and optional attributes, children, qualifier.
constexpr auto kConstructs = std::to_array<ConstructSyntax>({
    {kSchema, "schema", {},
     {kId, kTargetNamespace, kVersion, kFinalDefault, kBlockDefault, kAttributeFormDefault,
      kElementFormDefault}, kInSchema},
    {kInclude, "include", {kSchemaLocation}, {kId}, kNoteOnly},
    {kImport, "import", {}, {kId, kImportNamespace, kSchemaLocation}, kNoteOnly},
    {kRedefine, "redefine", {kSchemaLocation}, {kId}, {{{kRedefinable, kAnyNumber}}}},
    {kAnnotation, "annotation", {}, {kId}, {{{{kAnnotationText}, kAnyNumber}}}},
    {kAnnotationText, "appinfo documentation", {}, {kSource}},
    {kNotation, "notation", {kName}, {kId, kPublic, kSystem}, kNoteOnly},

    {kGlobalElement, "element", {kName},
     kTyped | Attrs{kNillable, kElementBlock, kAbstract, kFinal, kSubstitutionGroup},
     kInElement, "a top-level"},
    {kLocalElement, "element", {kName}, kTyped | kOccurs | Attrs{kNillable, kElementBlock, kForm},
     kInElement, "a local"},
    {kElementRef, "element", {kRef}, kOccurs, kNoteOnly, "a referring"},

    {kGlobalAttribute, "attribute", {kName}, kTyped, {kNote, kInlineType}, "a top-level"},
    {kLocalAttribute, "attribute", {kName}, kTyped | Attrs{kUse, kForm}, {kNote, kInlineType},
     "a local"},
    {kAttributeRef, "attribute", {kRef}, {kId, kUse, kDefault, kFixed}, kNoteOnly, "a referring"},
    {kAttributeGroup, "attributeGroup", {kName}, {kId},
     {kNote, kAttributeList, kAttributeWildcard}, "a top-level"},
    {kAttributeGroupRef, "attributeGroup", {kRef}, {kId}, kNoteOnly, "a referring"},
    {kAnyAttribute, "anyAttribute", {}, kWildcard, kNoteOnly},

    {kGroup, "group", {kName}, {kId},
     {{kNote, {{kAllOfGroup, kChoiceOrSequenceOfGroup}, kOnce}}}, "a top-level"},
    {kGroupRef, "group", {kRef}, kOccurs, kNoteOnly, "a referring"},
    {kAll, "all", {}, kOccurs, kInAll},
    {kChoiceOrSequence, "choice sequence", {}, kOccurs, kInChoiceOrSequence},
    {kAllOfGroup, "all", {}, {kId}, kInAll, "a named group's"},
    {kChoiceOrSequenceOfGroup, "choice sequence", {}, {kId}, kInChoiceOrSequence,
     "a named group's"},
    {kAny, "any", {}, kWildcard | kOccurs, kNoteOnly},

    {kGlobalComplexType, "complexType", {kName}, {kId, kMixed, kAbstract, kFinal, kComplexBlock},
     kInComplexType, "a top-level"},
    {kLocalComplexType, "complexType", {}, {kId, kMixed}, kInComplexType, "a local"},
    {kSimpleContent, "simpleContent", {}, {kId},
     {{kNote, {{kSimpleContentRestriction, kSimpleContentExtension}, kOnce}}}},
    {kSimpleContentRestriction, "restriction", {kBase}, {kId},
     {kNote, kInlineType, kFacetList, kAttributeList, kAttributeWildcard}, "simple content's"},
    {kSimpleContentExtension, "extension", {kBase}, {kId},
     {kNote, kAttributeList, kAttributeWildcard}, "simple content's"},
    {kComplexContent, "complexContent", {}, {kId, kMixed},
     {{kNote, {{kComplexContentDerivation}, kOnce}}}},
    {kComplexContentDerivation, "restriction extension", {kBase}, {kId},
     {kNote, kParticle, kAttributeList, kAttributeWildcard}, "complex content's"},

    {kGlobalSimpleType, "simpleType", {kName}, {kId, kSimpleFinal}, kInSimpleType, "a top-level"},
    {kLocalSimpleType, "simpleType", {}, {kId}, kInSimpleType, "a local"},
    {kRestriction, "restriction", {}, {kId, kBase}, {kNote, kInlineType, kFacetList},
     "a simple type's"},
    {kList, "list", {}, {kId, kItemType}, {kNote, kInlineType}},
    {kUnion, "union", {}, {kId, kMemberTypes}, {{kNote, {{kLocalSimpleType}, kAnyNumber}}}},
    {kFixableFacet,
     "length minLength maxLength whiteSpace minInclusive minExclusive maxInclusive maxExclusive "
     "totalDigits fractionDigits", {kValue}, {kId, kFacetFixed}, kNoteOnly},
    {kPatternOrEnumeration, "pattern enumeration", {kValue}, {kId}, kNoteOnly},

    {kUniqueOrKey, "unique key", {kName}, {kId}, kInConstraint},
    {kKeyRef, "keyref", {kName, kRefer}, {kId}, kInConstraint},
    {kSelector, "selector", {kXPath}, {kId}, kNoteOnly},
    {kField, "field", {kXPath}, {kId}, kNoteOnly},
});
// clang-format on

static_assert(std::ranges::is_sorted(kAttributes, {}, &AttributeSyntax::attr) &&
              kAttributes.size() == static_cast<std::size_t>(kXPath) + 1);
static_assert(std::ranges::is_sorted(kConstructs, {}, &ConstructSyntax::construct) &&
              kConstructs.size() == static_cast<std::size_t>(kField) + 1);

}  // namespace

std::span<const AttributeSyntax> all_attributes() { return kAttributes; }
std::span<const ConstructSyntax> all_constructs() { return kConstructs; }

const AttributeSyntax& syntax_of(Attr attr) { return kAttributes[static_cast<std::size_t>(attr)]; }

const ConstructSyntax& syntax_of(Construct construct) {
  return kConstructs[static_cast<std::size_t>(construct)];
}

bool has_word(std::string_view words, std::string_view word) {
  while (!words.empty()) {
    const std::size_t end = std::min(words.find(' '), words.size());
    if (words.substr(0, end) == word) return true;
    words.remove_prefix(std::min(end + 1, words.size()));
  }
  return false;
}

}  // namespace hedge::xsd
