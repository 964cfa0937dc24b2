// A whole schema as one graph of patterns, and the stages that it passes through. A reference is an
// edge to the pattern of its definition, so the graph stays as small as the source.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <vector>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "base/ids.h"
#include "base/interner.h"
#include "relaxng/reader.h"
#include "schema/schema.h"

namespace hedge::relaxng {

using PatternId = Id<struct PatternTag>;
using NamesId = Id<struct NamesTag>;
using DefinitionId = Id<struct DefinitionTag>;

// Those of the specification's simple syntax (section 5), except that the binary ones are n-ary.
enum class Kind : std::uint8_t {
  kNotAllowed,
  kEmpty,
  kText,
  kValue,
  kData,  // Its operand, if any, is what it excepts.
  kList,
  kAttribute,
  kElement,
  kOneOrMore,
  kChoice,
  kGroup,
  kInterleave,
};

class Kinds {
 public:
  constexpr Kinds(std::initializer_list<Kind> kinds = {}) {
    for (const Kind kind : kinds) bits_ |= 1U << static_cast<unsigned>(kind);
  }
  [[nodiscard]] constexpr bool meets(Kinds other) const { return (bits_ & other.bits_) != 0; }
  [[nodiscard]] constexpr bool has(Kind kind) const { return meets({kind}); }
  constexpr void add(Kinds other) { bits_ |= other.bits_; }

 private:
  unsigned bits_ = 0;
};

// A pattern "occurs in" itself, and in those of these kinds in whose operands it occurs.
inline constexpr Kinds kOperators{Kind::kOneOrMore, Kind::kChoice, Kind::kGroup, Kind::kInterleave};

enum class IdType : std::uint8_t { kNone, kId, kIdRef, kIdRefs };

struct Pattern {
  Kind kind = Kind::kNotAllowed;
  SourcePosition position;
  std::vector<PatternId> operands;
  NamesId names;               // Of an element or attribute.
  datatype::DatatypeRef type;  // Of data, or the strings that equal a value.
  IdType id_type = IdType::kNone;
  DefinitionId definition;  // The one that this is the pattern of, or an outermost element of.
  Kinds occurring;          // The kinds that occur in it; set by `simplify`.
};

struct Definition {
  std::string name;  // Empty for `start`.
  PatternId pattern;
};

struct Grammar {
  IdVector<PatternId, Pattern> patterns;
  IdVector<DefinitionId, Definition> definitions;
  Interner<NamesId, schema::NameClass> name_classes;
  PatternId start;
  std::vector<schema::PrefixBinding> prefixes;
  // Set by `simplify`: the patterns in use, each but the elements after its operands.
  std::vector<PatternId> order;

  [[nodiscard]] const schema::NameClass& names_of(PatternId id) const {
    return name_classes[patterns[id].names];
  }
};

// Lists the patterns that occur in another, each once however many paths lead to it.
class Occurrences {
 public:
  Occurrences(const Grammar& grammar, Budget& budget)
      : grammar_(grammar), budget_(budget), last_search_(grammar.patterns.size()) {}

  std::vector<PatternId> of(Kind kind, PatternId within);
  // The operands of nested choices.
  std::vector<PatternId> alternatives(PatternId choice);

 private:
  std::vector<PatternId> search(PatternId root, Kinds through, Kinds wanted);

  const Grammar& grammar_;
  Budget& budget_;
  IdVector<PatternId, std::size_t> last_search_;
  std::size_t searches_ = 0;
};

// The stages, in order. After an error each goes on with `notAllowed` for the faulty part, which
// may hide further errors but causes none.

// Reads the files and resolves includes, references and datatypes (sections 4.5 to 4.18).
Grammar assemble(const xml::Source& source, Syntax syntax, const xml::Resolver& resolver,
                 Budget& budget, Diagnostics& diagnostics);
// Rejects recursion outside elements, and propagates `notAllowed` and `empty` (4.19 to 4.21).
void simplify(Grammar& grammar, Diagnostics& diagnostics);
// Section 7.
void check_restrictions(const Grammar& grammar, Budget& budget, Diagnostics& diagnostics);
// Section 4 of RELAX NG DTD Compatibility.
void check_id_types(const Grammar& grammar, Budget& budget, Diagnostics& diagnostics);
// The grammar must be free of errors.
schema::Schema compile(const Grammar& grammar, Budget& budget);

// Reports an error at one place that conflicts with another, which the message then names too.
void report_conflict(Diagnostics& diagnostics, const SourcePosition& position, std::string rule,
                     const std::string& message, std::string_view other_is,
                     const SourcePosition& other);

}  // namespace hedge::relaxng
