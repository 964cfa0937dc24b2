// Satisfiability of formulas without quantifiers, by integer programming under clause learning.
//
// The search for truth values asserts bounds, and the simplex method checks them over the
// rationals. Where its vertex is not whole, branching and the Omega test take turns with growing
// allowances: the first is quick on large systems, and the second always ends.
#pragma once

#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "arith/simplex.h"
#include "arith/walk.h"
#include "base/sat.h"

namespace hedge::arith {

class Solver : private sat::Theory {
 public:
  Solver(Formulas& formulas, Budget& budget);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  void require(FormulaId formula);
  // A model of what is required and of `assumptions`, which count for this question only.
  std::optional<Model> solve(const std::vector<FormulaId>& assumptions = {});

 private:
  using Literal = sat::Literal;

  // What a propositional variable stands for: column <= bound, or else a conjunction.
  struct Meaning {
    Column column;
    Integer bound;
    std::vector<Literal> conjuncts;
  };
  struct Form {
    Term term;
    std::map<Integer, Literal> at_most;
  };
  // A formula that has yet to be encoded, and the literal that is to equal it, if any.
  struct Deferred {
    FormulaId formula;
    Literal literal;
  };

  Literal encode(FormulaId formula);
  Literal encode_parts(FormulaId formula);
  Literal encode_node(const Formula& node);
  Literal add_literal(Meaning meaning);
  Literal define(Literal literal, std::vector<Literal> conjuncts);
  void add_root(Literal literal);
  Column column_of(const Term& form);
  Literal at_most(Column column, const Integer& bound);

  void check(sat::Assignment assignment) override;
  void backtrack(std::size_t kept) override;
  std::optional<Literal> decide(Literal proposed) override;

  std::optional<Simplex::Conflict> assert_bounds();
  void reject(std::vector<Literal> literals);
  void make_whole();
  void branch(Column column);
  bool settle_by_omega_test();
  [[nodiscard]] std::vector<Literal> needed_bounds() const;

  Formulas& formulas_;
  Budget& budget_;
  sat::Solver search_;
  Simplex simplex_;

  Walk walk_;
  std::unordered_map<FormulaId, Literal> literals_;
  std::vector<Deferred> deferred_;
  IdVector<sat::Variable, Meaning> meanings_;
  std::vector<Literal> roots_;
  std::vector<Literal> assumptions_;

  std::unordered_map<Term, Column, Hash> columns_;
  IdVector<Column, Form> forms_;
  std::vector<std::pair<VariableId, Column>> variables_;
  std::vector<std::size_t> marks_;  // Of the simplex, before each literal of the trail.

  Count branches_ = 0;
  Count next_omega_test_ = 0;  // In branches.
  Count omega_failures_ = 0;
  Model model_;
};

}  // namespace hedge::arith
