// The inside of a datatype: its description, with the facets parsed and ready for use.
#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/interner.h"
#include "base/short_text.h"
#include "datatype/datatype.h"
#include "datatype/description.h"
#include "datatype/pattern.h"
#include "datatype/value.h"
#include "word/expression.h"

namespace hedge::datatype {

enum class Side : std::uint8_t { kLower, kUpper };

struct Bound {
  FacetKind kind;
  std::string text;
  OrderedValue value;

  [[nodiscard]] Side side() const {
    return kind >= FacetKind::kMinInclusive ? Side::kLower : Side::kUpper;
  }
  [[nodiscard]] bool inclusive() const {
    return kind == FacetKind::kMinInclusive || kind == FacetKind::kMaxInclusive;
  }
  // Whether it admits a value that stands in `order` to the bound.
  [[nodiscard]] bool admits(std::partial_ordering order) const {
    if (std::is_eq(order)) return inclusive();
    return side() == Side::kLower ? std::is_gt(order) : std::is_lt(order);
  }
  // Whether it admits all that `other`, on the same side, does.
  [[nodiscard]] bool covers(const Bound& other) const {
    const std::partial_ordering order = compare(other.value, value);
    return admits(order) || (std::is_eq(order) && !other.inclusive());
  }
};

inline constexpr word::Bounds kAnyLength{0, kUnbounded};

// All that defines a type. To derive one, copy this, change it and `seal` it.
struct Definition : Description {
  std::string name;
  std::vector<Facet> builtin_facets;
  const Pattern* syntax = nullptr;  // Of a built-in string type, such as Name.
  Numeral numeral = Numeral::kDecimal;

  // The facets in force, built-in ones included.
  word::Bounds length = kAnyLength;
  std::vector<PatternRef> patterns;
  std::optional<Bound> lower;
  std::optional<Bound> upper;
  Count total_digits = kUnbounded;
  Count fraction_digits = kUnbounded;

  [[nodiscard]] const Model& member(std::size_t index) const { return members[index]->model(); }
  [[nodiscard]] bool is_plain_union() const {
    return variety == Variety::kUnion && patterns.empty() && !enumeration;
  }
};

DatatypeRef seal(Definition definition);

// The values of an enumeration, in the order of its literals: canonical forms for an atomic type,
// keys for any other.
using ValueId = Id<struct ValueTag>;
using ValueSet = Interner<ValueId, std::string>;

// A token pattern over the letters 0, 1, ..., which stand for the members of its type.
struct TokenExpression {
  word::Expressions store;
  word::ExprId root;
};

struct ExampleSeries;

struct Model : Definition {
  explicit Model(Definition definition) : Definition(std::move(definition)) {}

  ValueSet values;
  ShortTextSet short_values;  // Those of them that fit, unless there are many.

  std::unique_ptr<const TokenExpression> token_expression;
  std::size_t hash_but_values = 0;
  std::size_t hash = 0;
  std::size_t depth = 1;
  Count weight = 1;  // How many types a walk meets, counting shared ones each time.

  mutable std::mutex mutex;  // For the caches below.
  mutable std::unique_ptr<Deriver> token_deriver;
  mutable std::shared_ptr<ExampleSeries> examples;
};

bool equal_but_for_values(const Model& left, const Model& right);

// Removes the next item of a list from the front of `text`; empty if there is none.
std::string_view take_token(std::string_view& text, WhiteSpace white_space);

// The atomic or list type, below unions and exceptions, that gives an accepted text its value.
const Model& governing_type(const Model& type, std::string_view text, const NamespaceScope& scope);
// The type of the items of a list; those of a token pattern are compared as strings.
const Model& item_type(const Model& list);
// The form of an accepted text that `Model::values` holds.
std::string value_of(const Model& type, std::string_view text, const NamespaceScope& scope);
// An accepted text with the declarations that it needs.
Literal make_literal(const Datatype& type, std::string_view text, const NamespaceScope& scope);

// The first rule that a text breaks.
enum class Fault : std::uint8_t {
  kNone,
  kSyntax,
  kPrefix,
  kTooShort,
  kTooLong,
  kPattern,
  kEnumeration,
  kTooLow,
  kTooHigh,
  kTotalDigits,
  kFractionDigits,
  kItem,
  kNoMember,
  kExcluded,
  kTokenOrder,
};

Fault find_fault(const Model& type, std::string_view text, const NamespaceScope& scope);
// The fastest function that tells whether `type` accepts a text.
Datatype::Check choose_check(const Model& type);
// In the unit of the length facets, for a normalised and well-formed text.
Count length_of(const Model& type, std::string_view text);

}  // namespace hedge::datatype
