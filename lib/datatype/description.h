// What a datatype is made of, for those who write it out in another language or report on it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/diagnostic.h"
#include "base/ids.h"
#include "base/names.h"
#include "datatype/datatype.h"

namespace hedge::datatype {

enum class Variety : std::uint8_t {
  kAtomic,
  kList,    // Any number of tokens of members[0].
  kUnion,   // A string of any member, with the value that the first such member gives it.
  kExcept,  // The strings of members[0] that members[1] does not have.
  kTokens,  // Tokens that match `tokens`, whose leaves are the members.
};

enum class Primitive : std::uint8_t {
  kAnySimpleType,  // Also for every type that is not atomic.
  kString,
  kBoolean,
  kDecimal,
  kFloat,
  kDouble,
  kDuration,
  kDateTime,
  kTime,
  kDate,
  kGYearMonth,
  kGYear,
  kGMonthDay,
  kGDay,
  kGMonth,
  kHexBinary,
  kBase64Binary,
  kAnyUri,
  kQName,
  kNotation,
};

enum class WhiteSpace : std::uint8_t {
  kPreserve,
  kReplace,
  kCollapse,
  kCollapseSpaces,  // As in a DTD: tabs and line breaks are ordinary characters.
};

enum class FacetKind : std::uint8_t {
  kLength,
  kMinLength,
  kMaxLength,
  kPattern,
  kEnumeration,
  kWhiteSpace,
  kMaxInclusive,
  kMaxExclusive,
  kMinInclusive,
  kMinExclusive,
  kTotalDigits,
  kFractionDigits,
};

// As XML Schema spells them.
std::string_view to_string(Primitive primitive);
std::string_view to_string(WhiteSpace white_space);
std::string_view to_string(FacetKind kind);
std::optional<FacetKind> facet_kind(std::string_view name);

// Declarations of prefixes, kept by value. The empty prefix is the default namespace.
class Bindings : public NamespaceScope {
 public:
  struct Binding {
    std::string prefix;
    std::string uri;
    bool operator==(const Binding&) const = default;
  };

  // Replaces any earlier binding of `prefix`.
  void bind(std::string_view prefix, std::string_view uri);
  [[nodiscard]] std::optional<std::string_view> uri_of(std::string_view prefix) const override;

  [[nodiscard]] bool empty() const { return bindings_.empty(); }
  [[nodiscard]] auto begin() const { return bindings_.begin(); }
  [[nodiscard]] auto end() const { return bindings_.end(); }

 private:
  std::vector<Binding> bindings_;
};

// A text with the declarations that its QNames need, if it has any.
struct Literal {
  std::string text;
  Bindings bindings;
};

struct Facet {
  FacetKind kind;
  std::string value;
  bool fixed = false;
  SourcePosition position;
};

// A regular expression over tokens, as in a RELAX NG `list`. Operands come before the nodes that
// use them, and may be shared.
struct TokenPattern {
  using NodeId = Id<struct TokenNodeTag>;
  enum class Kind : std::uint8_t { kToken, kSequence, kChoice, kOneOrMore };
  struct Node {
    Kind kind;
    DatatypeRef type;  // Of a token.
    std::vector<NodeId> operands;
  };

  NodeId token(DatatypeRef type) { return nodes.add({Kind::kToken, std::move(type), {}}); }
  NodeId sequence(std::vector<NodeId> parts) {
    return nodes.add({Kind::kSequence, nullptr, std::move(parts)});
  }
  NodeId choice(std::vector<NodeId> options) {
    return nodes.add({Kind::kChoice, nullptr, std::move(options)});
  }
  NodeId one_or_more(NodeId part) { return nodes.add({Kind::kOneOrMore, nullptr, {part}}); }
  NodeId empty() { return sequence({}); }
  NodeId nothing() { return choice({}); }

  IdVector<NodeId, Node> nodes;
  NodeId root;
};

struct Description {
  Variety variety = Variety::kAtomic;
  Primitive primitive = Primitive::kAnySimpleType;
  WhiteSpace white_space = WhiteSpace::kPreserve;  // kPreserve where the members decide.
  Role role = Role::kNone;                         // Of an atomic type.

  // The nearest built-in type of XML Schema that this one restricts or is, such as "int" or
  // "NMTOKENS"; empty for other lists and for the other varieties.
  std::string_view builtin;
  // The facets in force beyond those of `builtin`, but for enumerations: at most one of a kind,
  // except that there may be several patterns, which must all match.
  std::vector<Facet> facets;
  // If there is one, a value must also equal one of these.
  std::optional<std::vector<Literal>> enumeration;

  std::vector<DatatypeRef> members;
  TokenPattern tokens;

  // The first facet of that kind, or null.
  [[nodiscard]] const Facet* find(FacetKind kind) const;
};

}  // namespace hedge::datatype
