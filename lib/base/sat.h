// Propositional satisfiability by conflict-driven clause learning.
//
// The solver is incremental: variables and clauses may be added between questions, a question may
// assume literals, and what was learnt stays. A Theory may follow the search and add clauses while
// it runs, which makes this the core of a solver for a richer logic.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/budget.h"
#include "base/ids.h"

namespace hedge::sat {

using Variable = Id<struct VariableTag>;

// A variable or its negation. It can index an IdVector. A default literal refers to nothing.
class Literal {
 public:
  constexpr Literal() = default;
  // The variable itself; `~` negates.
  constexpr explicit Literal(Variable variable) : code_(2 * variable.index()) {}

  [[nodiscard]] constexpr Variable variable() const { return Variable(code_ / 2); }
  [[nodiscard]] constexpr bool negated() const { return code_ % 2 != 0; }
  [[nodiscard]] constexpr std::uint32_t index() const { return code_; }
  [[nodiscard]] constexpr bool valid() const { return code_ != UINT32_MAX; }
  [[nodiscard]] constexpr std::size_t hash() const { return code_; }

  constexpr Literal operator~() const {
    Literal opposite = *this;
    opposite.code_ ^= 1U;
    return opposite;
  }
  friend constexpr bool operator==(Literal, Literal) = default;
  friend constexpr std::strong_ordering operator<=>(Literal left, Literal right) {
    return left.code_ <=> right.code_;
  }

 private:
  std::uint32_t code_ = UINT32_MAX;
};

enum class Truth : std::uint8_t { kFalse, kTrue, kUnknown };

enum class Assignment : std::uint8_t { kPartial, kComplete };

// Gives the literals a meaning. It reads Solver::trail, and objects by adding clauses.
class Theory {
 public:
  virtual ~Theory() = default;

  // Called whenever propagation ends without a conflict. It may add variables and any clauses: one
  // that is false is a conflict, and one with a single open literal implies that literal. A
  // complete assignment is a model if nothing is added.
  virtual void check(Assignment assignment) = 0;

  // The trail was cut back to its first `kept` literals.
  virtual void backtrack(std::size_t kept) = 0;

  // The open literal to try next, given the solver's own choice. Nothing says that the open
  // variables do not matter: the assignment then counts as complete.
  virtual std::optional<Literal> decide(Literal proposed) { return proposed; }
};

class Solver {
 public:
  // `budget` and `theory` must outlive the solver. After LimitReached it is of no further use.
  explicit Solver(Budget& budget, Theory* theory = nullptr);
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;
  ~Solver();

  // A new variable, as its positive literal. Variables are numbered from 0.
  Literal add_variable();
  [[nodiscard]] std::size_t variable_count() const;

  // A clause takes effect when the search next goes on, so adding one changes no value.
  void add_clause(std::span<const Literal> clause);
  void add_clause(std::initializer_list<Literal> clause) {
    add_clause(std::span(clause.begin(), clause.size()));
  }
  // A clause that the solver may forget, because the theory can derive it again.
  void add_lemma(std::span<const Literal> clause);

  // From now on a decision on this variable makes `literal` true. Without a preference a variable
  // gets the value that it last had, and false at first.
  void prefer(Literal literal);

  // Is there a model in which `assumptions` hold? The work on a prefix that they share with those
  // of the last question is kept.
  bool solve(std::span<const Literal> assumptions = {});
  // The same, but gives up with kUnknown once work() has grown by about `allowance`.
  Truth solve_within(Count allowance, std::span<const Literal> assumptions = {});

  // In the model, after a "yes"; in the current assignment, for a theory.
  [[nodiscard]] Truth value(Literal literal) const;
  [[nodiscard]] bool holds(Literal literal) const { return value(literal) == Truth::kTrue; }
  // The true literals, in the order in which they became so.
  [[nodiscard]] const std::vector<Literal>& trail() const;
  // After a "no": assumptions that cannot hold together. Empty if the clauses have no model at all.
  [[nodiscard]] const std::vector<Literal>& core() const;

  // The steps of propagation so far: a measure of time that is the same on every machine.
  [[nodiscard]] Count work() const;

 private:
  class Search;
  std::unique_ptr<Search> search_;
};

}  // namespace hedge::sat
