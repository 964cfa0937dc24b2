// Makes datatypes, for each of the schema languages. A `name` is only for messages. All of these
// throw LimitReached if types or patterns are nested more than kDeepestNesting deep.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"
#include "base/names.h"
#include "datatype/datatype.h"
#include "datatype/description.h"

namespace hedge::datatype {

inline constexpr std::size_t kDeepestNesting = 200;

// XML Schema.

// The built-in type of XML Schema 1.0 with that local name, anySimpleType included, or null.
DatatypeRef builtin(std::string_view name);
// The name of the built-in type that `name` is derived from; empty for anySimpleType.
std::string_view builtin_base(std::string_view name);
std::vector<std::string> builtin_names();

struct FacetSource {
  FacetKind kind;
  std::string value;  // As written.
  bool fixed = false;
  const NamespaceScope* scope = nullptr;  // Used only during the call; null for no_namespaces().
  SourcePosition position;
};

enum class Dialect : std::uint8_t {
  kXsd,      // The patterns of one restriction are alternatives.
  kRelaxNg,  // All patterns must match, and enumeration and whiteSpace are not allowed.
};

// Checks every rule on facets. A facet that breaks one is reported and left out, so there is
// always a result.
DatatypeRef restrict(const DatatypeRef& base, std::span<const FacetSource> facets,
                     Diagnostics& diagnostics, std::string name = {},
                     Dialect dialect = Dialect::kXsd);

// Whether `item` is atomic, or a union of atomic types, as the items of a list must be.
bool is_item_type(const Datatype& item);
DatatypeRef make_list(DatatypeRef item, std::string name = {});
DatatypeRef make_union(std::vector<DatatypeRef> members, std::string name = {});

// DTDs. These collapse only spaces. As Namespaces in XML demands, only name tokens hold colons.

enum class DtdType : std::uint8_t {
  kCdata,
  kId,
  kIdRef,
  kIdRefs,
  kEntity,
  kEntities,
  kNmtoken,
  kNmtokens,
};

DatatypeRef dtd_type(DtdType type);
// Also for NOTATION attributes.
DatatypeRef dtd_enumeration(std::span<const std::string> tokens);

// RELAX NG, and sets in general. The `string` and `token` of RELAX NG are builtin("string") and
// builtin("token").

DatatypeRef any_string();
DatatypeRef empty_string();
DatatypeRef blank_strings();  // The empty string too.
DatatypeRef nothing();

// The strings of `type` whose value equals that of `text`: a RELAX NG `value`, or a fixed value.
// Null if `type` does not accept `text`.
DatatypeRef single_value(const DatatypeRef& type, std::string_view text,
                         const NamespaceScope& scope = no_namespaces());
// The union of sets. Values of one type are merged into one enumeration.
DatatypeRef any_of(std::span<const DatatypeRef> options);
DatatypeRef except(DatatypeRef type, DatatypeRef excluded);
// The strings whose tokens match `pattern` from its `root`.
DatatypeRef token_list(const TokenPattern& pattern);

DatatypeRef with_name(const DatatypeRef& type, std::string name);
// `type` with `to` for `from` in its QName and NOTATION values; `type` itself if it has none.
DatatypeRef rename_namespace(const DatatypeRef& type, std::string_view from, std::string_view to);

}  // namespace hedge::datatype
