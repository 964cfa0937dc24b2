// Formulas without quantifiers, whose terms are variables, the first and the last position, and
// those plus or minus a number. As sentences they define exactly the generalised-definite
// languages, in which only the two ends of a long word matter. Over one letter they say all that
// FO[<] can.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "logic/formula.h"

namespace hedge::first_order {

struct Point {
  enum class Kind : std::uint8_t { kFirst, kVariable, kLast };
  Kind kind = Kind::kVariable;
  logic::VariableId variable;

  bool operator==(const Point&) const = default;
};
// In the empty word these count as the numbers 0 and -1.
inline constexpr Point kFirst{Point::Kind::kFirst, {}};
inline constexpr Point kLast{Point::Kind::kLast, {}};

// `to` - `from` is at least `least`, which may be negative.
struct Distance {
  Point from;
  Point to;
  std::int64_t least = 0;

  bool operator==(const Distance&) const = default;
  [[nodiscard]] Distance negated() const { return {to, from, 1 - least}; }
};

// A conjunction.
struct Case {
  std::vector<Distance> distances;
  // The letters allowed in the first position, the second and so on, which must all exist.
  std::vector<word::Alphabet> front = {};
  // The same from the last position backwards.
  std::vector<word::Alphabet> back = {};
};

// A disjunction.
using QuantifierFree = std::vector<Case>;

// An equivalent of a first-order `formula`, which may have free variables, on the words that have
// no letter but `only_letter`.
[[nodiscard]] QuantifierFree eliminate_quantifiers(const logic::Formulas& store,
                                                   logic::FormulaId formula,
                                                   word::LetterId only_letter, Budget& budget);

// A sentence for the language; nothing if that is not generalised definite.
[[nodiscard]] std::optional<QuantifierFree> to_quantifier_free(const word::Nfa& nfa,
                                                               const word::Alphabet& alphabet,
                                                               Budget& budget);

// A `.mso` file that declares `alphabet` and `variables`, with one case a line.
[[nodiscard]] std::string to_string(const QuantifierFree& formula, const word::Alphabet& alphabet,
                                    const std::vector<logic::VariableId>& variables,
                                    const logic::Formulas& store, Budget& budget);

}  // namespace hedge::first_order
