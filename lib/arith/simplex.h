// Whether bounds on linear forms can be met over the rationals, incrementally: the simplex method
// of Dutertre and de Moura (2006).
//
// Every variable and form is a column, and a row gives a basic column in terms of the others.
// Bounds are integers, and so is the value of each column that is not basic. Only a row has a
// denominator, so there is no need for rational numbers.
#pragma once

#include <optional>
#include <vector>

#include "arith/term.h"
#include "base/budget.h"
#include "base/sat.h"

namespace hedge::arith {

// The terms of this class are over its own variables.
using Column = VariableId;

class Simplex {
 public:
  enum class Side : std::uint8_t { kLower, kUpper };
  // The reasons of bounds that cannot hold together.
  using Conflict = std::vector<sat::Literal>;

  explicit Simplex(Budget& budget) : budget_(budget) {}

  Column add_column() { return columns_.add({}); }
  // One that always equals `form`, which has no constant.
  Column add_column(const Term& form);

  std::optional<Conflict> restrict(Column column, Side side, const Integer& bound,
                                   sat::Literal reason);
  // Bounds are taken back by returning to an earlier mark.
  [[nodiscard]] std::size_t mark() const { return changes_.size(); }
  void return_to(std::size_t mark);

  // Moves the values within the bounds.
  std::optional<Conflict> repair();

  [[nodiscard]] Integer rounded_down(Column column) const;
  [[nodiscard]] bool is_whole(Column column) const;
  // For a column that is not whole, the form of Gomory's split: its value is not whole either, and
  // changes little along the edges that leave the present vertex.
  [[nodiscard]] Term split(Column column) const;

 private:
  using RowId = Id<struct SimplexRowTag>;

  struct Bound {
    Integer value;
    sat::Literal reason;  // Invalid if there is no bound.
  };
  struct ColumnState {
    Bound lower;
    Bound upper;
    Integer value;  // Unless it is basic.
    RowId row;      // If it is basic.
    std::size_t uses = 0;

    Bound& bound(Side side) { return side == Side::kLower ? lower : upper; }
  };
  // scale * basic = term, which now comes to `value`.
  struct Row {
    Column basic;
    Integer scale;
    Term term;
    Integer value;
  };
  struct Change {
    Column column;
    Side side;
    Bound before;
  };
  enum class Rule : std::uint8_t { kSparsest, kBland };

  [[nodiscard]] std::optional<Side> broken_side(const Row& row) const;
  [[nodiscard]] RowId choose_row(Rule rule) const;
  [[nodiscard]] const Bound& obstacle(const Summand& summand, Side broken) const;
  [[nodiscard]] Column choose_entering(const Row& row, Side broken, Rule rule) const;
  void move(Column column, const Integer& value);
  void pivot(RowId id, Column entering, const Integer& leaving_value);
  void eliminate(Row& row, const Row& definition, const Integer& coefficient);
  void attach(Row& row);
  void detach(const Row& row);

  Budget& budget_;
  IdVector<Column, ColumnState> columns_;
  IdVector<RowId, Row> rows_;
  std::vector<Change> changes_;
  bool may_be_broken_ = false;
};

}  // namespace hedge::arith
