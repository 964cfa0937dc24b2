// Claims about documents: sentences of monadic second-order logic about the elements, or linear
// constraints on how many elements and attributes there are. docs/claims.md gives the syntax.
//
// The parts of a claim lie in one vector, each after its operands, and nest no deeper than a few
// times Limits::nesting.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "arith/integer.h"
#include "base/budget.h"
#include "base/ids.h"
#include "base/interner.h"
#include "base/names.h"

namespace hedge::claims {

using PartId = Id<struct PartTag>;
using VariableId = Id<struct ClaimVariableTag>;
using PatternId = Id<struct PatternTag>;
using PathId = Id<struct PathTag>;

// A name as a claim writes it.
struct Pattern {
  bool is_attribute = false;
  std::optional<std::string> uri;  // Nothing for any.
  std::string local;               // Empty for any.
  SourcePosition position;         // Of its first use.

  [[nodiscard]] bool matches(const ExpandedName& name) const {
    return (!uri || *uri == name.uri) && (local.empty() || local == name.local);
  }
  bool operator==(const Pattern& other) const {
    return is_attribute == other.is_attribute && uri == other.uri && local == other.local;
  }
  [[nodiscard]] std::size_t hash() const { return Hash::of(local, uri, is_attribute); }
};

// The steps of a path start at the document node.
struct PathStep {
  enum class Depth : std::uint8_t { kNext, kAny };

  Depth depth;
  PatternId pattern;

  bool operator==(const PathStep&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(pattern, depth); }
};
using Path = std::vector<PathStep>;

struct Summand {
  arith::Integer factor;
  PathId counted;  // Invalid for a constant.
};

struct Sum {
  std::vector<Summand> summands;
  arith::Integer modulus;  // If it is not 0, the value is the remainder.
};

enum class Sort : std::uint8_t { kElement, kSet };

struct Part {
  enum class Kind : std::uint8_t {
    kNot,
    kAnd,
    kOr,
    kIff,
    kSome,  // Binds `first`.
    // Of the element `first`.
    kIs,   // It matches `pattern`.
    kHas,  // One of its attributes does.
    // Of the element `first`, and `second`.
    kIn,
    kSame,
    kChildOf,
    kInside,
    kBefore,  // Among siblings.
    kJustBefore,
    // Of the two `sums`.
    kEqual,
    kLess,
  };

  Kind kind;
  std::vector<PartId> operands;
  VariableId first;
  VariableId second;
  PatternId pattern;
  std::vector<Sum> sums;
};

struct Claim {
  SourcePosition start;
  IdVector<PartId, Part> parts;
  PartId top;
  IdVector<VariableId, Sort> variables;  // Each is bound once. A claim on counts has none.
  IdVector<PatternId, Pattern> patterns;
  Interner<PathId, Path> paths;

  [[nodiscard]] bool is_about_counts() const { return variables.empty(); }
};

// An element name without a prefix is in the default namespace of `scope`, or is left open if there
// is none. Throws SyntaxError, and LimitReached for a claim that has both counts and quantifiers.
Claim parse(std::string_view text, const NamespaceScope& scope, const SourceName& file,
            Budget& budget);

}  // namespace hedge::claims
