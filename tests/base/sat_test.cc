#include "base/sat.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "support/property.h"

namespace hedge::sat {
namespace {

using Clause = std::vector<Literal>;
using testing::Choices;

constexpr std::size_t kVariables = 7;

Clause random_literals(Choices& choices, std::size_t count) {
  Clause literals;
  while (literals.size() < count) {
    const Literal positive(Variable(choices.below(kVariables)));
    literals.push_back(choices.one_in(2) ? ~positive : positive);
  }
  return literals;
}

template <class Holds>
bool satisfies(const std::vector<Clause>& clauses, const Clause& units, Holds holds) {
  return std::all_of(units.begin(), units.end(), holds) &&
         std::all_of(clauses.begin(), clauses.end(), [&](const Clause& clause) {
           return std::any_of(clause.begin(), clause.end(), holds);
         });
}

bool has_model(const std::vector<Clause>& clauses, const Clause& units) {
  for (unsigned bits = 0; bits < 1U << kVariables; ++bits) {
    const auto holds = [bits](Literal literal) {
      return ((bits >> literal.variable().index() & 1U) != 0) != literal.negated();
    };
    if (satisfies(clauses, units, holds)) return true;
  }
  return false;
}

// Holds clauses back until at most one of their literals is open, or until the very end.
struct LateClauses : Theory {
  void check(Assignment assignment) override {
    if (assignment == Assignment::kPartial && !eager) return;
    std::erase_if(hidden, [&](const Clause& clause) {
      const auto alive = std::count_if(clause.begin(), clause.end(), [&](Literal literal) {
        return solver->value(literal) != Truth::kFalse;
      });
      if (alive <= 1) solver->add_clause(clause);
      return alive <= 1;
    });
  }
  void backtrack(std::size_t kept) override { EXPECT_EQ(kept, solver->trail().size()); }

  Solver* solver = nullptr;
  std::vector<Clause> hidden;
  bool eager = false;
};

TEST(Sat, AgreesWithTruthTables) {
  testing::check_property(150, [](Choices& choices) {
    Budget budget;
    LateClauses theory;
    Solver solver(budget, &theory);
    theory.solver = &solver;
    theory.eager = choices.one_in(2);
    while (solver.variable_count() < kVariables) solver.add_variable();
    std::vector<Clause> clauses;
    for (int question = 0; question < 8; ++question) {
      for (int added = 0; added < 4; ++added) {
        clauses.push_back(random_literals(choices, choices.between(2, 4)));
        if (choices.one_in(2)) {
          theory.hidden.push_back(clauses.back());
        } else {
          solver.add_clause(clauses.back());
        }
      }
      const Clause assumed = random_literals(choices, choices.below(4));
      if (solver.solve(assumed)) {
        ASSERT_TRUE(satisfies(clauses, assumed, [&](Literal one) { return solver.holds(one); }));
        continue;
      }
      ASSERT_FALSE(has_model(clauses, solver.core()));
      for (const Literal literal : solver.core()) {
        ASSERT_GT(std::count(assumed.begin(), assumed.end(), literal), 0);
      }
    }
  });
}

void add_pigeons(Solver& solver, std::size_t pigeons, std::size_t holes) {
  std::vector<Clause> places(pigeons);
  for (std::size_t pigeon = 0; pigeon < pigeons; ++pigeon) {
    for (std::size_t hole = 0; hole < holes; ++hole) {
      places[pigeon].push_back(solver.add_variable());
      for (std::size_t other = 0; other < pigeon; ++other) {
        solver.add_clause({~places[pigeon][hole], ~places[other][hole]});
      }
    }
    solver.add_clause(places[pigeon]);
  }
}

TEST(Sat, GoesOnAfterGivingUp) {
  Budget budget;
  Solver solver(budget);
  add_pigeons(solver, 8, 8);
  EXPECT_TRUE(solver.solve());
  add_pigeons(solver, 8, 7);
  EXPECT_EQ(solver.solve_within(100), Truth::kUnknown);
  EXPECT_FALSE(solver.solve());
}

TEST(Sat, FollowsPreferences) {
  Budget budget;
  Solver solver(budget);
  const Literal liked = solver.add_variable();
  solver.prefer(liked);
  ASSERT_TRUE(solver.solve(Clause{~liked}));
  ASSERT_TRUE(solver.solve());
  EXPECT_TRUE(solver.holds(liked));
}

}  // namespace
}  // namespace hedge::sat
