// The states and edges of the validator's automaton. A state holds every way in which the open
// element can still be valid, so nothing is ever undone; mostly there is just one.
#pragma once

#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

#include "base/hash.h"
#include "datatype/datatype.h"
#include "schema/schema.h"
#include "validate/names.h"

namespace hedge::validate {

using StateId = Id<struct StateTag>;
// What remains of each candidate's model. States that agree in this share their steps over
// children.
using RestsId = Id<struct RestsTag>;
struct State;

inline bool has_fixed_value(const schema::ElementType& type) {
  return type.value && type.value->kind == schema::ValueConstraint::Kind::kFixed;
}

inline bool is_text_letter(const word::Expressions& store, word::ExprId expr) {
  return store.op(expr) == word::Op::kLetter &&
         schema::kind_of(store.letter_of(expr)) == schema::LetterKind::kText;
}

struct Candidate {
  schema::ElementId type;     // Invalid for the document itself.
  schema::ContentId content;  // The type's own, or the one that `xsi:type` names.
  word::ExprId rest;          // What remains of the content's model.
  // No attribute occurs twice, so counting the required ones is enough.
  std::uint32_t missing_attributes = 0;
  bool is_nil = false;
  bool is_simple = false;  // Whether its whole content is one value.

  [[nodiscard]] auto tie() const {
    return std::tie(type, content, rest, missing_attributes, is_nil, is_simple);
  }
  bool operator==(const Candidate&) const = default;
  bool operator<(const Candidate& other) const { return tie() < other.tie(); }
  [[nodiscard]] std::size_t hash() const { return Hash()(tie()); }
};

// What to do with the pieces of a run of text.
enum class TextMode : std::uint8_t {
  kIgnore,  // No text makes a difference.
  kScan,    // It only matters whether the run is blank.
  kBuffer,  // Its value is needed.
  kSpent,   // The run has been dealt with. Never the mode of a state.
};

struct ElementEdge {
  NameId name;
  State* child = nullptr;  // Null if the element is not allowed.
  State* after = nullptr;  // Of the parent, if the child turns out to have all its candidate types.
  bool is_contested = false;  // Whether it has several.
};

struct AttributeEdge {
  NameId name;
  State* next = nullptr;  // If the value passes all of `rules`; null if the name is not allowed.
  const datatype::Datatype* type = nullptr;  // Of the first rule.
  bool has_one_type = false;                 // Whether `type` alone decides.
  bool is_declared = true;                   // Or else only a wildcard matches it.
  std::vector<word::LetterId> rules;         // Sorted.
};

struct DefaultedAttribute {
  NameId name;
  const schema::AttributeRule* rule;
};

struct State {
  StateId id;
  // Sorted. Empty in the lax state, where anything goes and children are judged by name alone.
  std::vector<Candidate> candidates;

  // For use within a start tag.
  bool has_content = false;  // Whether some candidate is neither abstract nor undeclared.
  bool reads_xsi = false;
  const AttributeEdge* recent_attribute = nullptr;
  State* tag_closed = nullptr;  // Null until it is needed.

  // For use between the tags; worked out when the state is first reached there.
  bool is_settled = false;
  TextMode text_mode = TextMode::kScan;
  bool may_end = false;  // Whether the end tag needs no check.
  bool forbids_blanks = false;
  bool must_be_empty = false;
  bool is_skipped = false;         // Whether a wildcard has excused it from all checks.
  bool concerns_identity = false;  // Whether it has key constraints or defaulted IDREFs.
  const datatype::Datatype* simple_type = nullptr;    // If the content is one value.
  const datatype::Datatype* deciding_type = nullptr;  // The same, if nothing else needs checking.
  RestsId rests;
  ElementEdge recent_element;

  // Filled in on first use.
  std::optional<State*> after_text;
  std::optional<std::vector<word::LetterId>> complete_types;
  std::optional<std::vector<std::vector<datatype::DatatypeRef>>> value_types;
  std::optional<std::vector<DefaultedAttribute>> defaults;
};

}  // namespace hedge::validate
