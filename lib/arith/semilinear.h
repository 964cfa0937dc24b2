// Semilinear sets: finite unions of sets {base + n1 * period1 + ... + nk * periodk}, where the
// n are natural. They are exactly the sets that formulas define (Ginsburg and Spanier, 1966), and
// the operations that have no direct construction go through formulas.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "arith/formula.h"
#include "arith/grammar.h"
#include "base/budget.h"

namespace hedge::arith {

using Vector = std::vector<Integer>;

struct LinearSet {
  Vector base;
  SortedSet<Vector> periods;

  bool operator==(const LinearSet&) const = default;
};

// The sets and vectors of one operation have the same dimension.
struct SemilinearSet {
  std::size_t dimension = 0;
  std::vector<LinearSet> parts;
};

// Each row has `source_dimension` entries, and gives one coordinate of the image.
struct LinearMap {
  std::size_t source_dimension = 0;
  std::vector<Vector> rows;
};

// That the `coordinates` are a member. It is existential.
[[nodiscard]] FormulaId to_formula(Formulas& formulas, const SemilinearSet& set,
                                   std::span<const Term> coordinates);
// The values of the distinct `variables`, within their sorts, with which the formula has a model.
[[nodiscard]] SemilinearSet to_semilinear(Formulas& formulas, FormulaId formula,
                                          std::span<const VariableId> variables, Budget& budget);
// Coordinate i counts the letter i, for the first `letter_count` letters.
[[nodiscard]] SemilinearSet parikh_image(const Grammar& grammar, std::size_t letter_count,
                                         Budget& budget);

[[nodiscard]] bool contains(const SemilinearSet& set, const Vector& vector, Budget& budget);
// A member of `smaller` that `larger` lacks; nothing if there is none.
[[nodiscard]] std::optional<Vector> find_difference(const SemilinearSet& smaller,
                                                    const SemilinearSet& larger, Budget& budget);

// Every vector whose coordinates are of that sort.
[[nodiscard]] SemilinearSet all_vectors(std::size_t dimension, Sort sort, Budget& budget);
[[nodiscard]] SemilinearSet unite(const SemilinearSet& left, const SemilinearSet& right,
                                  Budget& budget);
[[nodiscard]] SemilinearSet intersect(const SemilinearSet& left, const SemilinearSet& right,
                                      Budget& budget);
// Among the vectors whose coordinates are of that sort.
[[nodiscard]] SemilinearSet complement(const SemilinearSet& set, Sort sort, Budget& budget);
// The sums of a member of each.
[[nodiscard]] SemilinearSet sum(const SemilinearSet& left, const SemilinearSet& right,
                                Budget& budget);
// The sums of any number of members, none included.
[[nodiscard]] SemilinearSet iterate(const SemilinearSet& set, Budget& budget);
[[nodiscard]] SemilinearSet image(const SemilinearSet& set, const LinearMap& map, Budget& budget);
// The vectors with coordinates of that sort whose images are members.
[[nodiscard]] SemilinearSet preimage(const SemilinearSet& set, const LinearMap& map, Sort sort,
                                     Budget& budget);

// The same set without periods that others generate and parts that another holds, and with
// neighbouring parts merged. Every construction ends with this.
[[nodiscard]] SemilinearSet simplify(SemilinearSet set, Budget& budget);

}  // namespace hedge::arith
