#include "arith/simplex.h"

#include <tuple>

namespace hedge::arith {
namespace {

using Side = Simplex::Side;

Side opposite(Side side) { return side == Side::kLower ? Side::kUpper : Side::kLower; }

// Whether `value` is on the wrong side of a bound.
bool breaks(const Integer& value, Side side, const Integer& bound) {
  return side == Side::kLower ? value < bound : value > bound;
}

}  // namespace

Column Simplex::add_column(const Term& form) {
  Row row{add_column(), 1, form, 0};
  for (const Summand& summand : form.summands()) {
    if (const RowId id = columns_[summand.variable].row; id.valid()) {
      eliminate(row, rows_[id], row.term.coefficient(summand.variable));
    }
  }
  attach(row);
  const Column column = row.basic;
  columns_[column].row = rows_.add(std::move(row));
  return column;
}

std::optional<Simplex::Conflict> Simplex::restrict(Column column, Side side, const Integer& bound,
                                                   sat::Literal reason) {
  ColumnState& state = columns_[column];
  Bound& own = state.bound(side);
  if (own.reason.valid() && !breaks(own.value, side, bound)) return std::nullopt;
  if (const Bound& other = state.bound(opposite(side));
      other.reason.valid() && breaks(other.value, side, bound)) {
    return Conflict{reason, other.reason};
  }
  changes_.push_back({column, side, std::exchange(own, {bound, reason})});
  if (state.row.valid()) {
    may_be_broken_ |= broken_side(rows_[state.row]).has_value();
  } else if (breaks(state.value, side, bound)) {
    move(column, bound);
  }
  return std::nullopt;
}

void Simplex::return_to(std::size_t mark) {
  for (; changes_.size() > mark; changes_.pop_back()) {
    Change& change = changes_.back();
    columns_[change.column].bound(change.side) = std::move(change.before);
  }
}

std::optional<Simplex::Conflict> Simplex::repair() {
  // Bland's rule cannot cycle, but fills the rows.
  const std::size_t patience = 50 + 4 * rows_.size();
  for (std::size_t pivots = 0; may_be_broken_; ++pivots) {
    const Rule rule = pivots < patience ? Rule::kSparsest : Rule::kBland;
    const RowId id = choose_row(rule);
    may_be_broken_ = id.valid();
    if (!may_be_broken_) break;
    const Row& row = rows_[id];
    const Side broken = *broken_side(row);
    const Bound& bound = columns_[row.basic].bound(broken);
    const Column entering = choose_entering(row, broken, rule);
    if (!entering.valid()) {
      Conflict conflict{bound.reason};
      for (const Summand& summand : row.term.summands()) {
        conflict.push_back(obstacle(summand, broken).reason);
      }
      return conflict;
    }
    pivot(id, entering, bound.value);
  }
  return std::nullopt;
}

std::optional<Side> Simplex::broken_side(const Row& row) const {
  const ColumnState& basic = columns_[row.basic];
  if (basic.lower.reason.valid() && row.value < basic.lower.value * row.scale) return Side::kLower;
  if (basic.upper.reason.valid() && row.value > basic.upper.value * row.scale) return Side::kUpper;
  return std::nullopt;
}

Simplex::RowId Simplex::choose_row(Rule rule) const {
  const auto rank = [&](RowId id) {
    return std::pair(rule == Rule::kBland ? 0 : rows_[id].term.summands().size(), rows_[id].basic);
  };
  RowId best;
  for (const RowId id : rows_.ids()) {
    if (broken_side(rows_[id]) && (!best.valid() || rank(id) < rank(best))) best = id;
  }
  return best;
}

// The bound that the summand's column meets if it moves so as to mend its row.
const Simplex::Bound& Simplex::obstacle(const Summand& summand, Side broken) const {
  const ColumnState& state = columns_[summand.variable];
  return (summand.coefficient > 0) == (broken == Side::kLower) ? state.upper : state.lower;
}

Column Simplex::choose_entering(const Row& row, Side broken, Rule rule) const {
  Column best;
  std::tuple<bool, bool, std::size_t> best_rank;
  for (const Summand& summand : row.term.summands()) {
    const ColumnState& state = columns_[summand.variable];
    const Bound& bound = obstacle(summand, broken);
    if (bound.reason.valid() && bound.value == state.value) continue;
    if (rule == Rule::kBland) return summand.variable;
    const std::tuple rank(bound.reason.valid(), abs(summand.coefficient) != 1, state.uses);
    if (best.valid() && best_rank <= rank) continue;
    best = summand.variable;
    best_rank = rank;
  }
  return best;
}

void Simplex::move(Column column, const Integer& value) {
  const Integer step = value - std::exchange(columns_[column].value, value);
  if (columns_[column].uses == 0) return;
  for (Row& row : rows_) row.value += step * row.term.coefficient(column);
  may_be_broken_ = true;
}

void Simplex::pivot(RowId id, Column entering, const Integer& leaving_value) {
  Row& row = rows_[id];
  columns_[row.basic].value = leaving_value;
  columns_[entering].row = std::exchange(columns_[row.basic].row, {});
  detach(row);
  const Integer coefficient = row.term.coefficient(entering);
  row.term.add(-coefficient, entering).add(-row.scale, row.basic) *= -coefficient.sign();
  row.basic = entering;
  row.scale = abs(coefficient);
  attach(row);
  for (Row& other : rows_) {
    if (columns_[entering].uses == 0) break;
    const Integer factor = other.term.coefficient(entering);
    if (factor == 0) continue;
    detach(other);
    eliminate(other, row, factor);
    attach(other);
  }
}

// Takes the basic column of `definition` out of `row`, where it has `coefficient`.
void Simplex::eliminate(Row& row, const Row& definition, const Integer& coefficient) {
  budget_.add_states();
  row.term *= definition.scale;
  row.term.add(coefficient, definition.term - definition.scale * Term(definition.basic));
  row.scale *= definition.scale;
  if (row.scale == 1) return;
  const Integer common = gcd(row.scale, row.term.content());
  row.term.divide(common);
  row.scale = floor_divide(row.scale, common);
}

void Simplex::attach(Row& row) {
  row.value = 0;
  for (const auto& [column, coefficient] : row.term.summands()) {
    ColumnState& state = columns_[column];
    ++state.uses;
    if (state.value.sign() != 0) row.value += coefficient * state.value;
  }
}

void Simplex::detach(const Row& row) {
  for (const Summand& summand : row.term.summands()) --columns_[summand.variable].uses;
}

Integer Simplex::rounded_down(Column column) const {
  const RowId id = columns_[column].row;
  return id.valid() ? floor_divide(rows_[id].value, rows_[id].scale) : columns_[column].value;
}

bool Simplex::is_whole(Column column) const {
  const RowId id = columns_[column].row;
  return !id.valid() || modulo(rows_[id].value, rows_[id].scale) == 0;
}

Term Simplex::split(Column column) const {
  const Row& row = rows_[columns_[column].row];
  std::vector<Summand> summands{{column, 1}};
  for (const auto& [other, coefficient] : row.term.summands()) {
    summands.push_back({other, -nearest_divide(coefficient, row.scale)});
  }
  return Term(std::move(summands));
}

}  // namespace hedge::arith
