// Questions about content models that only an invalid document raises.
#pragma once

#include <optional>
#include <vector>

#include "validate/automaton.h"

namespace hedge::validate {

// An element or attribute that must still come.
struct Need {
  schema::NameClass names;  // Any of them will do.
  Count times = 1;
};

// Reaching a letter by passing over whatever is required before it.
struct Leap {
  word::ExprId skipped;
  word::ExprId rest;
};

// The names of the element types and attribute rules among `letters`.
schema::NameClass names_of(const schema::Schema& schema, Letters letters);

// The letters of one kind without which no word of `expr` can do, in their order.
std::vector<Need> needs_of(Automaton& automaton, word::ExprId expr, schema::LetterKind kind);

// To the nearest of `letters`; nothing if none occurs.
std::optional<Leap> leap_to(Automaton& automaton, word::ExprId expr, Letters letters);

// How many of `letters` one word can hold.
Count most_occurrences(Automaton& automaton, word::ExprId expr, Letters letters);

// The names of the element types whose models have one of `letters` and none of `wildcards`.
schema::NameClass parents_of(Automaton& automaton, Letters letters, Letters wildcards);

// The finite bound above 1 of a repetition of a choice between `letters` and others, or 0.
Count shared_bound(Automaton& automaton, word::ExprId expr, Letters letters);

}  // namespace hedge::validate
