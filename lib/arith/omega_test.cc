#include "arith/omega_test.h"

#include <algorithm>
#include <optional>

#include "arith/effort.h"
#include "arith/shadow.h"
#include "base/interner.h"

namespace hedge::arith {
namespace {

// The given inequalities that something follows from. Higher numbers mark dark shadows.
using Origins = SortedSet<std::size_t>;
// Nothing if there is a solution.
using Refutation = std::optional<Origins>;

struct Constraint {
  Term term;
  Origins origins;
};

// Two inequalities that confine a term to the values from 0 to `width`.
struct Strip {
  Constraint constraint;
  Integer width;
};

struct System {
  std::vector<Constraint> inequalities;
  std::vector<Constraint> equations;
  std::optional<Strip> narrowest;
};

// How to find the value of a variable from those that outlived it.
struct Step {
  VariableId variable;
  std::optional<Term> value;
  std::vector<Term> bounds;  // If there is no `value`.
};

struct OutOfAllowance : std::exception {};

bool any_variable(VariableId /*variable*/) { return true; }

class OmegaTest {
 public:
  OmegaTest(std::size_t given, Count allowance, Budget& budget)
      : next_mark_(given), allowance_(allowance), budget_(budget) {}

  Refutation solve(System system) {
    const NestingGuard guard(budget_);
    std::vector<Step> steps;
    while (!system.equations.empty() || !system.inequalities.empty()) {
      if (!system.equations.empty()) {
        if (Refutation refutation = use_equation(system, steps)) return refutation;
        continue;
      }
      if (Refutation refutation = tidy(system)) return refutation;
      if (!system.equations.empty() || system.inequalities.empty()) continue;
      BoundCensus census;
      for (const Constraint& inequality : system.inequalities) census.add(inequality.term);
      const BoundCensus::Choice choice = census.choose(any_variable);
      if (!choice.is_exact) {
        if (Refutation refutation = solve_inexact(system, choice)) return refutation;
        break;
      }
      steps.push_back(step_between_bounds(choice));
      system = cast_shadows(system, choice.variable, dark_shadow, {});
    }
    std::for_each(steps.rbegin(), steps.rend(), [&](const Step& step) { assign(step); });
    return std::nullopt;
  }

  Model take_solution() { return std::move(solution_); }

 private:
  void spend(std::size_t work) {
    if (work > allowance_) throw OutOfAllowance();
    allowance_ -= work;
    charge(budget_, work);
  }

  // Uses up the last equation, or makes its coefficients smaller.
  Refutation use_equation(System& system, std::vector<Step>& steps) {
    spend(system.equations.size() + system.inequalities.size());
    Constraint& equation = system.equations.back();
    const Integer content = equation.term.content();
    if (gcd(content, equation.term.constant()) != content) return equation.origins;
    if (content == 0) {
      system.equations.pop_back();
      return std::nullopt;
    }
    Shear change = euclid_step(equation.term.divide(content), any_variable);
    Origins origins;
    if (const Integer unit = equation.term.coefficient(change.variable); abs(unit) == 1) {
      change.value = change.variable - unit * equation.term;
      origins = std::move(equation.origins);
      system.equations.pop_back();
    }
    for (std::vector<Constraint>* constraints : {&system.equations, &system.inequalities}) {
      for (Constraint& constraint : *constraints) {
        if (constraint.term.coefficient(change.variable) == 0) continue;
        constraint.term.substitute(change.variable, change.value);
        constraint.origins = constraint.origins | origins;
      }
    }
    steps.push_back({change.variable, std::move(change.value), {}});
    return std::nullopt;
  }

  // Rounds the inequalities, keeps the tightest in each direction, and compares opposite ones.
  Refutation tidy(System& system) {
    spend(system.inequalities.size());
    using Direction = Id<struct DirectionTag>;
    Interner<Direction, Term> directions;
    IdVector<Direction, Constraint> tightest;
    system.narrowest.reset();
    for (Constraint& inequality : std::exchange(system.inequalities, {})) {
      Term& term = inequality.term;
      if (term.is_constant()) {
        if (term.constant() < 0) return inequality.origins;
        continue;
      }
      term.divide(term.content());
      const auto [direction, is_new] = directions.insert(term - term.constant());
      if (is_new || term.constant() < tightest[direction].term.constant()) {
        tightest.grow_to(direction) = std::move(inequality);
      }
    }
    for (const Direction direction : directions.ids()) {
      const Constraint& own = tightest[direction];
      system.inequalities.push_back(own);
      const Direction opposite = directions.find(-directions[direction]);
      if (!opposite.valid() || opposite < direction) continue;
      Strip strip{{own.term, own.origins | tightest[opposite].origins},
                  own.term.constant() + tightest[opposite].term.constant()};
      if (strip.width < 0) return strip.constraint.origins;
      if (strip.width == 0) system.equations.push_back(strip.constraint);
      if (!system.narrowest || strip.width < system.narrowest->width) {
        system.narrowest = std::move(strip);
      }
    }
    return std::nullopt;
  }

  System cast_shadows(const System& system, VariableId variable, decltype(&real_shadow) shadow,
                      const Origins& marks) {
    System result;
    std::vector<const Constraint*> lowers;
    std::vector<const Constraint*> uppers;
    for (const Constraint& inequality : system.inequalities) {
      if (const int sign = inequality.term.coefficient(variable).sign(); sign == 0) {
        result.inequalities.push_back(inequality);
      } else {
        (sign > 0 ? lowers : uppers).push_back(&inequality);
      }
    }
    for (const Constraint* lower : lowers) {
      spend(uppers.size());
      for (const Constraint* upper : uppers) {
        result.inequalities.push_back(
            {shadow(lower->term, upper->term, variable), lower->origins | upper->origins | marks});
      }
    }
    return result;
  }

  Refutation solve_inexact(const System& system, const BoundCensus::Choice& choice) {
    const Origins mark{next_mark_++};
    Refutation dark = solve(cast_shadows(system, choice.variable, dark_shadow, mark));
    if (!dark) assign(step_between_bounds(choice));
    if (!dark || !mark.is_subset_of(*dark)) return dark;
    if (Refutation real = solve(cast_shadows(system, choice.variable, real_shadow, {}))) {
      return real;
    }
    std::vector<Strip> strips = splinters(system, choice.variable, 1);
    if (std::vector<Strip> above = splinters(system, choice.variable, -1);
        cases_in(above) < cases_in(strips)) {
      strips = std::move(above);
    }
    if (system.narrowest && system.narrowest->width < cases_in(strips)) {
      return solve_by_cases(system, {*system.narrowest}, {});
    }
    Origins origins = *dark - mark;
    for (const Constraint& inequality : system.inequalities) {
      if (inequality.term.coefficient(choice.variable) != 0) origins = origins | inequality.origins;
    }
    return solve_by_cases(system, strips, std::move(origins));
  }

  // A solution outside the dark shadow lies close to one of the bounds whose sign is `side`.
  static std::vector<Strip> splinters(const System& system, VariableId variable, int side) {
    Integer largest_opposite;
    for (const Constraint& inequality : system.inequalities) {
      largest_opposite = std::max(largest_opposite, -side * inequality.term.coefficient(variable));
    }
    std::vector<Strip> strips;
    for (const Constraint& inequality : system.inequalities) {
      const Integer size = side * inequality.term.coefficient(variable);
      if (size <= 1) continue;
      strips.push_back({inequality, size - 1 - ceiling_divide(size, largest_opposite)});
    }
    return strips;
  }

  static Integer cases_in(const std::vector<Strip>& strips) {
    Integer cases;
    for (const Strip& strip : strips) cases += strip.width + 1;
    return cases;
  }

  // `origins` are why any solution lies in one of the strips.
  Refutation solve_by_cases(const System& system, const std::vector<Strip>& strips,
                            Origins origins) {
    for (const auto& [constraint, width] : strips) {
      for (Integer value = 0; value <= width; value += 1) {
        System narrowed = system;
        narrowed.equations.push_back({constraint.term - value, constraint.origins});
        const Refutation refutation = solve(std::move(narrowed));
        if (!refutation) return std::nullopt;
        origins = origins | *refutation | constraint.origins;
      }
    }
    return origins;
  }

  static Step step_between_bounds(const BoundCensus::Choice& choice) {
    Step step{choice.variable, {}, {}};
    for (const Term* bound : choice.bounds.lowers) step.bounds.push_back(*bound);
    for (const Term* bound : choice.bounds.uppers) step.bounds.push_back(*bound);
    return step;
  }

  // Between bounds, it takes the value that is nearest to 0.
  void assign(const Step& step) {
    solution_.set(step.variable, step.value ? solution_.value_of(*step.value) : 0);
    for (const Term& bound : step.bounds) {
      const Integer lack = -solution_.value_of(bound);
      if (lack <= 0) continue;
      const Integer coefficient = bound.coefficient(step.variable);
      solution_.set(step.variable, solution_[step.variable] +
                                       coefficient.sign() * ceiling_divide(lack, abs(coefficient)));
    }
  }

  std::size_t next_mark_;
  Count allowance_;
  Budget& budget_;
  Model solution_;
};

}  // namespace

OmegaOutcome omega_test(const std::vector<Term>& inequalities, Count allowance, Budget& budget) {
  System system;
  for (const Term& term : inequalities) {
    system.inequalities.push_back({term, {system.inequalities.size()}});
  }
  OmegaTest test(inequalities.size(), allowance, budget);
  try {
    if (Refutation refutation = test.solve(std::move(system))) {
      return {sat::Truth::kFalse, {}, std::move(*refutation)};
    }
  } catch (const OutOfAllowance&) {
    return {};
  }
  return {sat::Truth::kTrue, test.take_solution(), {}};
}

}  // namespace hedge::arith
