// Formulas about a stretch of the word: the positions between two variables.
#pragma once

#include <array>
#include <utility>

#include "logic/formula.h"

namespace hedge::first_order {

// An invalid bound is the end of the word. The lower bound is never in the stretch.
struct Stretch {
  enum class End : std::uint8_t { kOpen, kClosed };

  logic::VariableId after;
  logic::VariableId until;
  End end = End::kOpen;  // Closed if `until` is in the stretch.

  [[nodiscard]] Stretch before(logic::VariableId cut) const { return {after, cut, End::kOpen}; }
  [[nodiscard]] Stretch through(logic::VariableId cut) const { return {after, cut, End::kClosed}; }
  [[nodiscard]] Stretch past(logic::VariableId cut) const { return {cut, until, end}; }

  bool operator==(const Stretch&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(end, after, until); }
};

// Quantifies within stretches. Three variables suffice, since a stretch holds on to two.
class Relativizer {
 public:
  explicit Relativizer(logic::Formulas& store)
      : store_(store),
        variables_{store.add_variable("x", logic::Sort::kPosition),
                   store.add_variable("y", logic::Sort::kPosition),
                   store.add_variable("z", logic::Sort::kPosition)} {}

  // That some position of `stretch` satisfies all the formulas that `conditions` gives for it.
  template <class Conditions>
  logic::FormulaId exists_in(Stretch stretch, Conditions conditions) {
    std::size_t spare = 0;
    while (variables_[spare] == stretch.after || variables_[spare] == stretch.until) ++spare;
    const logic::VariableId cut = variables_[spare];
    std::vector<logic::FormulaId> all;
    if (stretch.after.valid()) all.push_back(store_.less(stretch.after, cut));
    if (stretch.until.valid()) {
      all.push_back(stretch.end == Stretch::End::kOpen
                        ? store_.less(cut, stretch.until)
                        : store_.negate(store_.less(stretch.until, cut)));
    }
    for (const logic::FormulaId condition : conditions(cut)) all.push_back(condition);
    return store_.exists(cut, store_.all_of(std::move(all)));
  }

 private:
  logic::Formulas& store_;
  std::array<logic::VariableId, 3> variables_;
};

}  // namespace hedge::first_order
