// Bottom-up transducers on XML, as `.btt` files give them (docs/transducers.md).
//
// A rule matches the states of an element's children against a regular pattern, whose variables
// collect those children's outputs. It gives the element a state and an output, which is a sequence
// of elements and texts.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "schema/schema.h"

namespace hedge::typecheck {

using StateId = Id<struct TransducerStateTag>;
using RuleId = Id<struct TransducerRuleTag>;
// These two belong to one rule.
using VariableId = Id<struct VariableTag>;
using ConstructorId = Id<struct ConstructorTag>;

// The state of every text, whose output is the text itself.
inline constexpr StateId kText{0};

// A part of an output: a text, the value of a variable, or a new element.
using Item = std::variant<std::string, VariableId, ConstructorId>;

struct Assignment {
  ExpandedName name;
  Item value;  // Not an element. If it is a variable without any text, there is no attribute.
};

struct Constructor {
  std::optional<ExpandedName> name;  // Nothing for the name of the element that was read.
  schema::NameClass copied;          // Attributes of that element; none of those assigned.
  std::vector<Assignment> assignments;
  std::vector<Item> content;  // Its elements have smaller ids than this one.
};

struct AttributeTest {
  ExpandedName name;
  datatype::DatatypeRef allowed;
  schema::Presence presence;
};

// What a letter of a pattern stands for.
struct Capture {
  StateId state;
  VariableId variable;         // Invalid if the child's output is dropped.
  datatype::DatatypeRef type;  // What a text must be; null for an element.
};

struct Rule {
  // An ε-rule reads no new element: its one "child" is an element that already has a state.
  enum class Kind : std::uint8_t { kElement, kEpsilon };

  Kind kind = Kind::kElement;
  schema::NameClass names;
  std::vector<AttributeTest> tests;  // For distinct names.
  word::ExprId pattern;
  IdVector<word::LetterId, Capture> captures;
  // A variable that has a name here holds the value of that attribute, as one text or none.
  IdVector<VariableId, std::optional<ExpandedName>> variables;
  IdVector<ConstructorId, Constructor> constructors;
  std::vector<Item> output;
  StateId target;
  SourcePosition position;

  // How often the output holds the variable, at any depth.
  [[nodiscard]] std::size_t count_uses(VariableId variable) const;
  // Null if there is none.
  [[nodiscard]] const AttributeTest* test_of(const ExpandedName& name) const;
};

struct Transducer {
  word::Expressions patterns;
  IdVector<RuleId, Rule> rules;
  std::size_t state_count = 0;
  std::vector<StateId> final_states;
  std::vector<schema::PrefixBinding> prefixes;
  SourceName source;

  // The prefix that the file declares for `uri`, or the empty string.
  [[nodiscard]] std::string_view prefix_of(std::string_view uri) const;
};

// `text` is UTF-8. Throws SyntaxError where reading cannot go on, and LimitReached. Other errors go
// to `diagnostics`; if there are any, the result must not be used.
[[nodiscard]] Transducer read_transducer(std::string_view text, const SourceName& file,
                                         Diagnostics& diagnostics, Budget& budget);

}  // namespace hedge::typecheck
