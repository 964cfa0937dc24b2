// The built-in types of XML Schema and of DTDs, each made when it is first asked for.
#include <algorithm>
#include <array>
#include <mutex>

#include "datatype/build.h"
#include "datatype/model.h"

namespace hedge::datatype {
namespace {

// The rules of RFC 2396 that still bind once XLink's escaping has been applied: escapes are
// well-formed, there is at most one fragment, and an early colon ends a scheme.
constexpr std::string_view kUriSyntax =
    "([a-zA-Z][a-zA-Z0-9+.\\-]*:([^%#]|%[0-9a-fA-F]{2})+"
    "|([^%#:/?]|%[0-9a-fA-F]{2})*([/?]([^%#]|%[0-9a-fA-F]{2})*)?)(#([^%#]|%[0-9a-fA-F]{2})*)?"
    "|[a-zA-Z][a-zA-Z0-9+.\\-]*:#([^%#]|%[0-9a-fA-F]{2})*";

struct Derived {
  std::string_view name;
  std::string_view base;
  std::string_view least;
  std::string_view most;
  std::string_view syntax;
  std::string_view item;
  Role role = Role::kNone;
};

constexpr std::string_view kAnySimpleType = "anySimpleType";

constexpr Derived kDerived[] = {
    {.name = "normalizedString", .base = "string"},
    {.name = "token", .base = "normalizedString"},
    {.name = "language", .base = "token", .syntax = "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"},
    {.name = "NMTOKEN", .base = "token", .syntax = "\\c+"},
    {.name = "Name", .base = "token", .syntax = "\\i\\c*"},
    {.name = "NCName", .base = "Name", .syntax = "[\\i-[:]][\\c-[:]]*"},
    {.name = "ID", .base = "NCName", .role = Role::kId},
    {.name = "IDREF", .base = "NCName", .role = Role::kIdRef},
    {.name = "ENTITY", .base = "NCName", .role = Role::kEntity},
    {.name = "NMTOKENS", .base = kAnySimpleType, .item = "NMTOKEN"},
    {.name = "IDREFS", .base = kAnySimpleType, .item = "IDREF"},
    {.name = "ENTITIES", .base = kAnySimpleType, .item = "ENTITY"},
    {"integer", "decimal"},
    {"nonPositiveInteger", "integer", "", "0"},
    {"negativeInteger", "nonPositiveInteger", "", "-1"},
    {"long", "integer", "-9223372036854775808", "9223372036854775807"},
    {"int", "long", "-2147483648", "2147483647"},
    {"short", "int", "-32768", "32767"},
    {"byte", "short", "-128", "127"},
    {"nonNegativeInteger", "integer", "0", ""},
    {"unsignedLong", "nonNegativeInteger", "", "18446744073709551615"},
    {"unsignedInt", "unsignedLong", "", "4294967295"},
    {"unsignedShort", "unsignedInt", "", "65535"},
    {"unsignedByte", "unsignedShort", "", "255"},
    {"positiveInteger", "nonNegativeInteger", "1", ""}};

// The built-in types are numbered: first the primitives, then the derived ones.
constexpr std::size_t kPrimitiveCount = static_cast<std::size_t>(Primitive::kNotation) + 1;
constexpr std::size_t kBuiltinCount = kPrimitiveCount + std::size(kDerived);

std::string_view name_at(std::size_t index) {
  return index < kPrimitiveCount ? to_string(static_cast<Primitive>(index))
                                 : kDerived[index - kPrimitiveCount].name;
}

// kBuiltinCount if there is none.
std::size_t index_of(std::string_view name) {
  std::size_t index = 0;
  while (index < kBuiltinCount && name_at(index) != name) ++index;
  return index;
}

struct Slot {
  std::once_flag made;
  std::unique_ptr<const Pattern> syntax;
  DatatypeRef type;

  const Pattern* keep_syntax(std::string_view source) {
    syntax = std::make_unique<const Pattern>(std::string(source));
    return syntax.get();
  }
};

// Later facets hide earlier ones of their kind.
void add_facet(Definition& type, FacetKind kind, std::string_view value) {
  const bool fixed = kind == FacetKind::kFractionDigits;
  type.builtin_facets.insert(type.builtin_facets.begin(), {kind, std::string(value), fixed, {}});
}

Definition define_primitive(Primitive primitive, Slot& slot) {
  Definition type;
  type.primitive = primitive;
  if (primitive > Primitive::kString) type.white_space = WhiteSpace::kCollapse;
  if (primitive == Primitive::kAnyUri) type.syntax = slot.keep_syntax(kUriSyntax);
  if (primitive == Primitive::kNotation) type.role = Role::kNotation;
  return type;
}

Definition define_tokens(DatatypeRef item, WhiteSpace white_space) {
  Definition type;
  type.variety = Variety::kList;
  type.white_space = white_space;
  type.members = {std::move(item)};
  type.length.min = 1;
  add_facet(type, FacetKind::kMinLength, "1");
  return type;
}

Definition define_derived(const Derived& entry, Slot& slot) {
  if (!entry.item.empty()) return define_tokens(builtin(entry.item), WhiteSpace::kCollapse);
  Definition type = static_cast<const Definition&>(builtin(entry.base)->model());
  type.role = entry.role;
  if (entry.name == "normalizedString") type.white_space = WhiteSpace::kReplace;
  if (entry.name == "token") type.white_space = WhiteSpace::kCollapse;
  if (entry.name == "integer") {
    type.numeral = Numeral::kInteger;
    type.fraction_digits = 0;
    add_facet(type, FacetKind::kFractionDigits, "0");
  }
  if (!entry.syntax.empty()) type.syntax = slot.keep_syntax(entry.syntax);
  const auto set_bound = [&](std::optional<Bound>& bound, FacetKind kind, std::string_view text) {
    if (const std::optional<DecimalView> number = parse_decimal(text)) {
      bound = Bound{kind, std::string(text), Decimal(*number)};
    }
  };
  set_bound(type.lower, FacetKind::kMinInclusive, entry.least);
  set_bound(type.upper, FacetKind::kMaxInclusive, entry.most);
  return type;
}

DatatypeRef make_dtd_type(DtdType which) {
  constexpr std::array<std::string_view, 8> kNames = {"string", "ID",       "IDREF",   "IDREFS",
                                                      "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS"};
  const std::string_view name = kNames[static_cast<std::size_t>(which)];
  Definition type = static_cast<const Definition&>(builtin(name)->model());
  type.name = which == DtdType::kCdata ? "CDATA" : name;
  if (which != DtdType::kCdata) type.white_space = WhiteSpace::kCollapseSpaces;
  // Each list type comes right after the type of its items.
  if (type.variety == Variety::kList) {
    type.members = {dtd_type(static_cast<DtdType>(static_cast<int>(which) - 1))};
  }
  return seal(std::move(type));
}

}  // namespace

DatatypeRef builtin(std::string_view name) {
  static std::array<Slot, kBuiltinCount> slots;
  const std::size_t index = index_of(name);
  if (index == kBuiltinCount) return nullptr;
  Slot& slot = slots[index];
  std::call_once(slot.made, [&] {
    Definition type = index < kPrimitiveCount
                          ? define_primitive(static_cast<Primitive>(index), slot)
                          : define_derived(kDerived[index - kPrimitiveCount], slot);
    type.builtin = name_at(index);
    type.name = "xs:" + std::string(name);
    slot.type = seal(std::move(type));
  });
  return slot.type;
}

std::string_view builtin_base(std::string_view name) {
  const std::size_t index = index_of(name);
  if (index == 0 || index == kBuiltinCount) return {};
  return index < kPrimitiveCount ? kAnySimpleType : kDerived[index - kPrimitiveCount].base;
}

std::vector<std::string> builtin_names() {
  std::vector<std::string> names;
  names.reserve(kBuiltinCount);
  for (std::size_t index = 0; index < kBuiltinCount; ++index) names.emplace_back(name_at(index));
  return names;
}

DatatypeRef dtd_type(DtdType type) {
  static std::array<Slot, static_cast<std::size_t>(DtdType::kNmtokens) + 1> slots;
  Slot& slot = slots[static_cast<std::size_t>(type)];
  std::call_once(slot.made, [&] { slot.type = make_dtd_type(type); });
  return slot.type;
}

}  // namespace hedge::datatype
