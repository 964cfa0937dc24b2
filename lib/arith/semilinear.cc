#include "arith/semilinear.h"

#include <algorithm>

#include "arith/cone.h"
#include "arith/decide.h"
#include "arith/effort.h"
#include "arith/refinement.h"
#include "base/interner.h"

namespace hedge::arith {
namespace {

// A store with a variable for each coordinate.
struct Space {
  Space(std::size_t dimension, Sort sort) {
    while (variables.size() < dimension) variables.push_back(formulas.add_variable({}, sort));
  }

  FormulaId membership(const SemilinearSet& set) {
    return to_formula(formulas, set, std::vector<Term>(variables.begin(), variables.end()));
  }
  SemilinearSet solutions(FormulaId formula, Budget& budget) {
    return to_semilinear(formulas, formula, variables, budget);
  }

  Formulas formulas;
  std::vector<VariableId> variables;
};

Vector values_of(std::span<const VariableId> variables, const Model& model) {
  Vector values;
  for (const VariableId variable : variables) values.push_back(model[variable]);
  return values;
}

bool is_origin(const Vector& vector) {
  return std::all_of(vector.begin(), vector.end(), [](const Integer& one) { return one == 0; });
}

Vector difference(const Vector& left, const Vector& right) {
  return added(scaled(right, -1), left);
}

// The linear sets of a cube without disequalities. The periods are the edges of its cone, stretched
// until they keep the congruences. The bases are the members from which no period can be taken.
class Decomposition {
 public:
  Decomposition(Formulas& formulas, std::span<const VariableId> variables, Budget& budget)
      : formulas_(formulas),
        variables_(variables),
        budget_(budget),
        cone_(variables.size(), budget) {}

  void add_parts(const Cube& cube, std::vector<LinearSet>& parts) {
    for (const FormulaId literal : cube) add_literal(literal);
    std::vector<Vector> periods;
    while (!cone_.lines().empty()) {
      const Vector line = stretched(cone_.lines().front());
      periods.insert(periods.end(), {line, scaled(line, -1)});
      confine_across(line);
    }
    Solver solver(formulas_, budget_);
    solver.require(formulas_.conjunction(literals_));
    for (const Vector& ray : cone_.rays()) {
      solver.require(leaves_without(periods.emplace_back(stretched(ray))));
    }
    const SortedSet<Vector> all_periods(std::move(periods));
    while (const std::optional<Model> model = solver.solve()) {
      parts.push_back({values_of(variables_, *model), all_periods});
      std::vector<FormulaId> same;
      for (const VariableId id : variables_) same.push_back(formulas_.equal(id, (*model)[id]));
      solver.require(formulas_.negation(formulas_.conjunction(same)));
    }
  }

 private:
  [[nodiscard]] Vector normal_of(const Term& term) const {
    Vector normal;
    for (const VariableId variable : variables_) normal.push_back(term.coefficient(variable));
    return normal;
  }

  void add_inequality(const Term& slack) {
    cone_.cut(normal_of(slack));
    inequalities_.push_back(slack);
  }

  void add_literal(FormulaId literal) {
    literals_.push_back(literal);
    const auto [core, is_negated] = split_negation(formulas_, literal);
    const Formula& atom = formulas_[core];
    if (atom.op == Op::kCongruent) return congruences_.push_back(&atom);
    add_inequality(is_negated ? atom.form - atom.bound - 1 : atom.bound - atom.form);
    if (atom.op == Op::kEqual) add_inequality(atom.form - atom.bound);
  }

  [[nodiscard]] Vector stretched(Vector direction) const {
    for (const Formula* atom : congruences_) {
      const Integer common = gcd(atom->modulus, dot(normal_of(atom->form), direction));
      direction = scaled(std::move(direction), floor_divide(atom->modulus, common));
    }
    return direction;
  }

  // Keeps one of each row of members that lie whole multiples of `line` apart.
  void confine_across(const Vector& line) {
    std::size_t at = 0;
    while (line[at] == 0) ++at;
    add_literal(formulas_.less_equal(0, variables_[at]));
    add_literal(formulas_.less(variables_[at], abs(line[at])));
  }

  FormulaId leaves_without(const Vector& period) {
    std::vector<FormulaId> ways;
    for (const Term& slack : inequalities_) {
      const Integer loss = dot(normal_of(slack), period);
      if (loss > 0) ways.push_back(formulas_.less(slack, loss));
    }
    return formulas_.disjunction(std::move(ways));
  }

  Formulas& formulas_;
  std::span<const VariableId> variables_;
  Budget& budget_;
  Cone cone_;
  std::vector<FormulaId> literals_;
  std::vector<Term> inequalities_;
  std::vector<const Formula*> congruences_;
};

// If the cube has a disequality, adds its two sides to `cubes`.
bool split_disequality(Formulas& formulas, Cube cube, std::vector<Cube>& cubes) {
  for (FormulaId& literal : cube) {
    const auto [core, is_negated] = split_negation(formulas, literal);
    const Formula& atom = formulas[core];
    if (!is_negated || atom.op != Op::kEqual) continue;
    literal = formulas.less(atom.form, atom.bound);
    cubes.push_back(cube);
    literal = formulas.less(atom.bound, atom.form);
    cubes.push_back(cube);
    return true;
  }
  return false;
}

bool is_natural(const Vector& vector) {
  return std::all_of(vector.begin(), vector.end(), [](const Integer& one) { return one >= 0; });
}

// Takes periods off a vector of naturals in every way. Nothing if there are many ways.
std::optional<bool> generates_by_search(const SortedSet<Vector>& periods, const Vector& vector) {
  constexpr std::size_t kMostRests = 200;
  if (!std::all_of(periods.begin(), periods.end(), is_natural)) return std::nullopt;
  using RestId = Id<struct RestTag>;
  Interner<RestId, Vector> rests;
  rests.intern(vector);
  for (std::vector<RestId> open{RestId(0)}; !open.empty();) {
    if (rests.size() > kMostRests) return std::nullopt;
    const Vector rest = rests[open.back()];
    open.pop_back();
    if (is_origin(rest)) return true;
    std::size_t first = 0;
    while (rest[first] == 0) ++first;
    for (const Vector& period : periods) {
      if (period[first] == 0 ||
          !std::equal(period.begin(), period.end(), rest.begin(), std::less_equal())) {
        continue;
      }
      if (const auto [id, is_new] = rests.insert(difference(rest, period)); is_new)
        open.push_back(id);
    }
  }
  return false;
}

// Whether `vector` is a sum of periods.
bool generates(const SortedSet<Vector>& periods, const Vector& vector, Budget& budget) {
  budget.add_states();
  if (is_origin(vector) || periods.contains(vector)) return true;
  for (std::size_t at = 0; at < vector.size(); ++at) {
    const auto leads_there = [&](const Vector& period) { return period[at] * vector[at] > 0; };
    if (vector[at] != 0 && std::none_of(periods.begin(), periods.end(), leads_there)) return false;
  }
  if (const std::optional<bool> answer = generates_by_search(periods, vector)) return *answer;
  Formulas formulas;
  const SemilinearSet sums{vector.size(), {{Vector(vector.size()), periods}}};
  const FormulaId question =
      to_formula(formulas, sums, std::vector<Term>(vector.begin(), vector.end()));
  return find_model(formulas, question, budget, Method::kProgramming).has_value();
}

bool generates_all(const SortedSet<Vector>& periods, const SortedSet<Vector>& vectors,
                   Budget& budget) {
  return std::all_of(vectors.begin(), vectors.end(),
                     [&](const Vector& vector) { return generates(periods, vector, budget); });
}

// One linear set for the union of the two, if `first` holds `second` or is the edge of it.
std::optional<LinearSet> absorb(const LinearSet& first, const LinearSet& second, Budget& budget) {
  const Vector offset = difference(second.base, first.base);
  if (generates(first.periods, offset, budget) &&
      generates_all(first.periods, second.periods, budget)) {
    return first;
  }
  if (second.periods.contains(offset) && generates_all(second.periods, first.periods, budget) &&
      generates_all(first.periods, second.periods - SortedSet<Vector>{offset}, budget)) {
    return LinearSet{first.base, second.periods};
  }
  return std::nullopt;
}

void drop_needless_periods(LinearSet& part, Budget& budget) {
  for (const Vector& period : SortedSet<Vector>(part.periods)) {
    SortedSet<Vector> others = part.periods - SortedSet<Vector>{period};
    if (generates(others, period, budget)) part.periods = std::move(others);
  }
}

Vector image_of(const LinearMap& map, const Vector& vector) {
  Vector result;
  for (const Vector& row : map.rows) result.push_back(dot(row, vector));
  return result;
}

}  // namespace

SemilinearSet simplify(SemilinearSet set, Budget& budget) {
  std::vector<LinearSet> kept;
  for (LinearSet& part : set.parts) {
    drop_needless_periods(part, budget);
    for (std::size_t at = 0; at < kept.size();) {
      std::optional<LinearSet> both = absorb(kept[at], part, budget);
      if (!both) both = absorb(part, kept[at], budget);
      if (!both) {
        ++at;
        continue;
      }
      part = std::move(*both);
      kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(std::exchange(at, 0)));
    }
    kept.push_back(std::move(part));
  }
  std::sort(kept.begin(), kept.end(), [](const LinearSet& left, const LinearSet& right) {
    return left.base != right.base ? left.base < right.base : left.periods < right.periods;
  });
  return {set.dimension, std::move(kept)};
}

FormulaId to_formula(Formulas& formulas, const SemilinearSet& set,
                     std::span<const Term> coordinates) {
  std::vector<FormulaId> ways;
  for (const LinearSet& part : set.parts) {
    std::vector<Term> member(part.base.begin(), part.base.end());
    VariableSet factors;
    for (const Vector& period : part.periods) {
      const VariableId factor = formulas.add_variable("n", Sort::kNatural);
      factors.insert(factor);
      for (std::size_t at = 0; at < set.dimension; ++at) member[at].add(period[at], factor);
    }
    std::vector<FormulaId> equations;
    for (std::size_t at = 0; at < set.dimension; ++at) {
      equations.push_back(formulas.equal(coordinates[at], member[at]));
    }
    ways.push_back(formulas.exists(factors, formulas.conjunction(equations)));
  }
  return formulas.disjunction(std::move(ways));
}

SemilinearSet to_semilinear(Formulas& formulas, FormulaId formula,
                            std::span<const VariableId> variables, Budget& budget) {
  const VariableSet others = formulas.free_variables(formula) -
                             VariableSet(std::vector(variables.begin(), variables.end()));
  std::vector<Cube> cubes = disjunctive_form(formulas, formulas.exists(others, formula), budget);
  SemilinearSet set{variables.size(), {}};
  while (!cubes.empty()) {
    Cube cube = std::move(cubes.back());
    cubes.pop_back();
    for (const VariableId variable : variables) cube.push_back(formulas[variable].definition);
    const FormulaId whole = formulas.conjunction(cube);
    cube = conjuncts_of(formulas, whole);
    if (whole == kFalse || split_disequality(formulas, cube, cubes)) continue;
    Decomposition(formulas, variables, budget).add_parts(cube, set.parts);
  }
  return simplify(std::move(set), budget);
}

bool contains(const SemilinearSet& set, const Vector& vector, Budget& budget) {
  return std::any_of(set.parts.begin(), set.parts.end(), [&](const LinearSet& part) {
    return generates(part.periods, difference(vector, part.base), budget);
  });
}

std::optional<Vector> find_difference(const SemilinearSet& smaller, const SemilinearSet& larger,
                                      Budget& budget) {
  SemilinearSet doubtful = smaller;
  std::erase_if(doubtful.parts, [&](const LinearSet& part) {
    return std::any_of(larger.parts.begin(), larger.parts.end(), [&](const LinearSet& other) {
      return absorb(other, part, budget) == other;
    });
  });
  if (doubtful.parts.empty()) return std::nullopt;
  Space space(smaller.dimension, Sort::kInteger);
  const FormulaId inside = space.membership(doubtful);
  const FormulaId outside = space.formulas.negation(space.membership(larger));
  const std::optional<Model> model =
      find_model(space.formulas, space.formulas.conjunction({inside, outside}), budget);
  return model ? std::optional(values_of(space.variables, *model)) : std::nullopt;
}

SemilinearSet all_vectors(std::size_t dimension, Sort sort, Budget& budget) {
  return Space(dimension, sort).solutions(kTrue, budget);
}

SemilinearSet unite(const SemilinearSet& left, const SemilinearSet& right, Budget& budget) {
  SemilinearSet both = left;
  both.parts.insert(both.parts.end(), right.parts.begin(), right.parts.end());
  return simplify(std::move(both), budget);
}

SemilinearSet intersect(const SemilinearSet& left, const SemilinearSet& right, Budget& budget) {
  Space space(left.dimension, Sort::kInteger);
  return space.solutions(
      space.formulas.conjunction({space.membership(left), space.membership(right)}), budget);
}

SemilinearSet complement(const SemilinearSet& set, Sort sort, Budget& budget) {
  Space space(set.dimension, sort);
  return space.solutions(space.formulas.negation(space.membership(set)), budget);
}

SemilinearSet sum(const SemilinearSet& left, const SemilinearSet& right, Budget& budget) {
  SemilinearSet sums{left.dimension, {}};
  for (const LinearSet& first : left.parts) {
    charge(budget, right.parts.size());
    for (const LinearSet& second : right.parts) {
      sums.parts.push_back({added(first.base, second.base), first.periods | second.periods});
    }
  }
  return simplify(std::move(sums), budget);
}

SemilinearSet iterate(const SemilinearSet& set, Budget& budget) {
  const LinearSet origin{Vector(set.dimension), {}};
  SemilinearSet result{set.dimension, {origin}};
  for (LinearSet repeated : set.parts) {
    repeated.periods.insert(repeated.base);
    result = sum(result, simplify({set.dimension, {origin, repeated}}, budget), budget);
  }
  return result;
}

SemilinearSet image(const SemilinearSet& set, const LinearMap& map, Budget& budget) {
  SemilinearSet result{map.rows.size(), {}};
  for (const LinearSet& part : set.parts) {
    LinearSet& mapped = result.parts.emplace_back(LinearSet{image_of(map, part.base), {}});
    for (const Vector& period : part.periods) mapped.periods.insert(image_of(map, period));
  }
  return simplify(std::move(result), budget);
}

SemilinearSet preimage(const SemilinearSet& set, const LinearMap& map, Sort sort, Budget& budget) {
  Space space(map.source_dimension, sort);
  std::vector<Term> coordinates;
  for (const Vector& row : map.rows) {
    Term& coordinate = coordinates.emplace_back();
    for (std::size_t at = 0; at < row.size(); ++at) coordinate.add(row[at], space.variables[at]);
  }
  return space.solutions(to_formula(space.formulas, set, coordinates), budget);
}

}  // namespace hedge::arith
