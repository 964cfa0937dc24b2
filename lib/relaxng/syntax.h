// The tree that both syntaxes are parsed into: one file of the specification's full syntax, with
// annotations dropped and every name, namespace and datatype library spelled out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "datatype/description.h"
#include "schema/schema.h"
#include "xml/resolver.h"

namespace hedge::relaxng {

inline constexpr std::string_view kStructureNamespace = "http://relaxng.org/ns/structure/1.0";
inline constexpr std::string_view kXsdLibrary = "http://www.w3.org/2001/XMLSchema-datatypes";
inline constexpr std::string_view kCompatibilityLibrary =
    "http://relaxng.org/ns/compatibility/datatypes/1.0";
// The specification spells it without the final slash.
inline constexpr std::string_view kReservedAttributeNamespace = "http://www.w3.org/2000/xmlns";

enum class Tag : std::uint8_t {
  kError,  // Stands for something that has been reported.

  kElement,    // A name class, then patterns.
  kAttribute,  // A name class, then at most one pattern.
  kGroup,
  kInterleave,
  kChoice,  // Of patterns or of name classes.
  kOptional,
  kZeroOrMore,
  kOneOrMore,
  kList,
  kMixed,
  kRef,
  kParentRef,
  kEmpty,
  kText,
  kNotAllowed,
  kValue,
  kData,  // Parameters, then the patterns that it excepts.
  kParam,
  kExternalRef,
  kGrammar,

  kDefine,  // `start` is a definition without a name.
  kDiv,
  kInclude,

  kName,
  kAnyName,  // The children of these two are the name classes that they except.
  kNsName,
};

enum class Combine : std::uint8_t { kNone, kChoice, kInterleave };

// Trees are no deeper than Limit::kNesting.
struct Node {
  Tag tag = Tag::kError;
  SourcePosition position;
  std::vector<Node> children;
  std::string name;  // A local name, or that of a definition, datatype or parameter.
  std::string uri;   // A name's namespace, a datatype's library, or the namespace a file inherits.
  datatype::Literal literal;             // Of a value or parameter.
  std::unique_ptr<xml::Reference> link;  // Of an include or externalRef.
  Combine combine = Combine::kNone;
};

struct SyntaxFile {
  Node root;
  std::vector<schema::PrefixBinding> prefixes;
  std::optional<SourcePosition> schematron;  // Of the first embedded rule.
  std::size_t bytes = 0;
};

struct ParseContext {
  std::string inherited_namespace;
  const xml::Resolver& resolver;
  Budget& budget;
  Diagnostics& diagnostics;
};

// Both report the errors that they can read past, and throw SyntaxError for the others.
SyntaxFile parse_xml_syntax(const xml::Source& source, const ParseContext& context);
SyntaxFile parse_compact_syntax(const xml::Source& source, const ParseContext& context);

// RELAX NG rests on the second edition of XML, where no mark or digit of any script starts a name.
bool is_schema_ncname(std::string_view text);
bool is_schematron_namespace(std::string_view uri);

// These report a URI that is not fit for its purpose. The second then gives null.
void check_library_uri(std::string_view uri, const SourcePosition& position,
                       Diagnostics& diagnostics);
std::unique_ptr<xml::Reference> checked_link(xml::Reference reference, Diagnostics& diagnostics);

// The text of a value, with the one declaration that it needs if its type reads it as a QName.
datatype::Literal value_literal(std::string text, std::string_view default_namespace,
                                const NamespaceScope& scope);

}  // namespace hedge::relaxng
