#include "arith/solver.h"

#include <algorithm>

#include "arith/effort.h"
#include "arith/omega_test.h"

namespace hedge::arith {
namespace {

// Both double whenever the Omega test gives up.
constexpr Count kFirstOmegaAllowance = 2000;
constexpr Count kFirstBranches = 16;
constexpr Count kMostDoublings = 40;
// Each of Gomory's splits adds a row, so most branches are on variables.
constexpr Count kBranchesPerSplit = 4;

}  // namespace

Solver::Solver(Formulas& formulas, Budget& budget)
    : formulas_(formulas),
      budget_(budget),
      search_(budget, this),
      simplex_(budget),
      walk_(formulas) {}

void Solver::require(FormulaId formula) {
  for (const FormulaId conjunct : conjuncts_of(formulas_, formula)) add_root(encode(conjunct));
}

std::optional<Model> Solver::solve(const std::vector<FormulaId>& assumptions) {
  assumptions_.clear();
  for (const FormulaId assumption : assumptions) assumptions_.push_back(encode(assumption));
  charge(budget_, meanings_.size());
  if (!search_.solve(assumptions_)) return std::nullopt;
  return std::move(model_);
}

void Solver::add_root(Literal literal) {
  roots_.push_back(literal);
  search_.add_clause({literal});
}

sat::Literal Solver::encode(FormulaId formula) {
  const Literal literal = encode_parts(formula);
  while (!deferred_.empty()) {
    const Deferred next = deferred_.back();
    deferred_.pop_back();
    const Literal encoded = encode_parts(next.formula);
    if (next.literal.valid()) {
      define(next.literal, {encoded});
    } else {
      add_root(encoded);
    }
  }
  return literal;
}

sat::Literal Solver::encode_parts(FormulaId formula) {
  for (const Part part : walk_.reach(formula)) {
    budget_.tick();
    if (!part.is_variable()) {
      literals_.emplace(part.formula, encode_node(formulas_[part.formula]));
      continue;
    }
    const Column column = simplex_.add_column();
    forms_.add({part.variable, {}});
    columns_.emplace(part.variable, column);
    variables_.emplace_back(part.variable, column);
    if (const FormulaId definition = formulas_[part.variable].definition; definition != kTrue) {
      deferred_.push_back({definition, {}});
    }
  }
  return literals_.at(formula);
}

sat::Literal Solver::encode_node(const Formula& node) {
  if (node.op == Op::kNot) return ~literals_.at(node.operands.front());
  if (node.op == Op::kAtMost) return at_most(column_of(node.form), node.bound);
  if (node.op == Op::kCongruent) {
    const Term rest = formulas_.remainder(node.form, node.modulus);
    deferred_.push_back({formulas_.equal(rest, node.bound), add_literal({})});
    return deferred_.back().literal;
  }
  std::vector<Literal> conjuncts;
  if (node.op == Op::kEqual) {
    const Column column = column_of(node.form);
    conjuncts = {at_most(column, node.bound), ~at_most(column, node.bound - 1)};
  }
  for (const FormulaId operand : node.operands) conjuncts.push_back(literals_.at(operand));
  return define(add_literal({}), std::move(conjuncts));
}

sat::Literal Solver::add_literal(Meaning meaning) {
  meanings_.add(std::move(meaning));
  return search_.add_variable();
}

sat::Literal Solver::define(Literal literal, std::vector<Literal> conjuncts) {
  std::vector<Literal> converse{literal};
  for (const Literal conjunct : conjuncts) {
    search_.add_clause({~literal, conjunct});
    converse.push_back(~conjunct);
  }
  search_.add_clause(converse);
  meanings_[literal.variable()].conjuncts = std::move(conjuncts);
  return literal;
}

Column Solver::column_of(const Term& form) {
  if (const auto found = columns_.find(form); found != columns_.end()) return found->second;
  std::vector<Summand> summands;
  for (const auto& [variable, coefficient] : form.summands()) {
    summands.push_back({columns_.at(variable), coefficient});
  }
  forms_.add({form, {}});
  return columns_[form] = simplex_.add_column(Term(std::move(summands)));
}

sat::Literal Solver::at_most(Column column, const Integer& bound) {
  std::map<Integer, Literal>& known = forms_[column].at_most;
  const auto [place, is_new] = known.try_emplace(bound);
  if (!is_new) return place->second;
  const Literal literal = place->second = add_literal({column, bound, {}});
  if (place != known.begin()) search_.add_clause({~std::prev(place)->second, literal});
  if (std::next(place) != known.end()) search_.add_clause({~literal, std::next(place)->second});
  return literal;
}

void Solver::check(sat::Assignment assignment) {
  if (std::optional<Simplex::Conflict> conflict = assert_bounds()) {
    reject(std::move(*conflict));
  } else if (assignment == sat::Assignment::kComplete) {
    make_whole();
  }
}

void Solver::backtrack(std::size_t kept) {
  if (kept >= marks_.size()) return;
  charge(budget_, 1 + (marks_.size() - kept) / 8);
  simplex_.return_to(marks_[kept]);
  marks_.resize(kept);
}

// A bound gets the truth value that it has at the present vertex, which needs no repair.
std::optional<sat::Literal> Solver::decide(Literal proposed) {
  const Meaning& meaning = meanings_[proposed.variable()];
  if (!meaning.column.valid()) return proposed;
  const Literal below(proposed.variable());
  const Integer value = simplex_.rounded_down(meaning.column);
  // Of the two sides of a branch, that towards 0 comes first.
  const bool is_up = value == meaning.bound && value < 0 && !simplex_.is_whole(meaning.column);
  return value > meaning.bound || is_up ? ~below : below;
}

std::optional<Simplex::Conflict> Solver::assert_bounds() {
  const std::vector<Literal>& trail = search_.trail();
  while (marks_.size() < trail.size()) {
    const Literal literal = trail[marks_.size()];
    const std::size_t mark = simplex_.mark();
    if (const Meaning& meaning = meanings_[literal.variable()]; meaning.column.valid()) {
      std::optional<Simplex::Conflict> conflict =
          literal.negated()
              ? simplex_.restrict(meaning.column, Simplex::Side::kLower, meaning.bound + 1, literal)
              : simplex_.restrict(meaning.column, Simplex::Side::kUpper, meaning.bound, literal);
      if (conflict) return conflict;
    }
    marks_.push_back(mark);
  }
  return simplex_.repair();
}

void Solver::reject(std::vector<Literal> literals) {
  for (Literal& literal : literals) literal = ~literal;
  search_.add_lemma(literals);
}

void Solver::make_whole() {
  std::vector<Column> fractional;
  for (const auto& [variable, column] : variables_) {
    if (!simplex_.is_whole(column)) fractional.push_back(column);
  }
  if (fractional.empty()) {
    model_ = {};
    for (const auto& [variable, column] : variables_) {
      model_.set(variable, simplex_.rounded_down(column));
    }
  } else if (branches_ < next_omega_test_ || !settle_by_omega_test()) {
    branch(fractional[mix_hash(0, ++branches_) % fractional.size()]);
  }
}

void Solver::branch(Column column) {
  charge(budget_, variables_.size());
  if (branches_ % kBranchesPerSplit == 0) {
    const Term split = simplex_.split(column);
    Term form;
    for (const auto& [part, factor] : split.summands()) form.add(factor, forms_[part].term);
    column = column_of(form.divide(form.summands().front().coefficient.sign() * form.content()));
  }
  at_most(column, simplex_.rounded_down(column));
}

bool Solver::settle_by_omega_test() {
  const std::vector<Literal> bounds = needed_bounds();
  std::vector<Term> inequalities;
  for (const Literal literal : bounds) {
    const Meaning& meaning = meanings_[literal.variable()];
    const Term excess = forms_[meaning.column].term - meaning.bound;
    inequalities.push_back(literal.negated() ? excess - 1 : -excess);
  }
  OmegaOutcome outcome = omega_test(inequalities, kFirstOmegaAllowance << omega_failures_, budget_);
  if (outcome.is_solvable == sat::Truth::kUnknown) {
    next_omega_test_ = branches_ + (kFirstBranches << omega_failures_);
    omega_failures_ = std::min(omega_failures_ + 1, kMostDoublings);
    return false;
  }
  if (outcome.is_solvable == sat::Truth::kTrue) {
    model_ = std::move(outcome.solution);
  } else {
    std::vector<Literal> core;
    for (const std::size_t place : outcome.core) core.push_back(bounds[place]);
    reject(std::move(core));
  }
  return true;
}

// True bounds that suffice for the roots and assumptions. Branches are not among them.
std::vector<sat::Literal> Solver::needed_bounds() const {
  std::vector<Literal> open = roots_;
  open.insert(open.end(), assumptions_.begin(), assumptions_.end());
  IdVector<sat::Variable, bool> is_seen(meanings_.size());
  std::vector<Literal> bounds;
  while (!open.empty()) {
    const Literal literal = open.back();
    open.pop_back();
    if (is_seen[literal.variable()]) continue;
    is_seen[literal.variable()] = true;
    const Meaning& meaning = meanings_[literal.variable()];
    if (meaning.column.valid()) {
      bounds.push_back(literal);
    } else if (literal.negated()) {
      open.push_back(~*std::find_if(meaning.conjuncts.begin(), meaning.conjuncts.end(),
                                    [&](Literal conjunct) { return search_.holds(~conjunct); }));
    } else {
      open.insert(open.end(), meaning.conjuncts.begin(), meaning.conjuncts.end());
    }
  }
  return bounds;
}

}  // namespace hedge::arith
