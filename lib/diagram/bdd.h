// Boolean functions as reduced ordered decision diagrams (Bryant, 1986). Two functions of one
// `Bdds` are equal exactly if their handles are, and a handle hashes and sorts.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "base/budget.h"
#include "diagram/diagram.h"

namespace hedge::diagram {

using Bdd = Diagram;
inline constexpr Bdd kFalse = Diagram::leaf(0);
inline constexpr Bdd kTrue = Diagram::leaf(1);

// Valuations that no guard of a family tells apart.
struct Minterm {
  Bdd valuations;
  std::vector<std::size_t> guards;  // The places of the guards that hold on them, ascending.
};

// Whatever makes a diagram may throw LimitReached.
class Bdds {
 public:
  // `budget` must outlive the object.
  explicit Bdds(Budget& budget) : budget_(&budget) {}

  Bdd literal(Variable variable, bool value = true);
  // The literals may be in any order.
  Bdd cube(std::span<const Literal> literals);
  // The conjunction of the variables: the form in which `exists` takes a set of them.
  Bdd variable_set(std::span<const Variable> variables);

  Bdd ite(Bdd condition, Bdd then, Bdd otherwise);
  Bdd negate(Bdd f) { return ite(f, kFalse, kTrue); }
  Bdd conjoin(Bdd f, Bdd g) { return f < g ? ite(f, g, kFalse) : ite(g, f, kFalse); }
  Bdd disjoin(Bdd f, Bdd g) { return f < g ? ite(f, kTrue, g) : ite(g, kTrue, f); }
  Bdd subtract(Bdd f, Bdd g) { return ite(g, kFalse, f); }
  Bdd iff(Bdd f, Bdd g) { return ite(f, g, negate(g)); }
  // These two make no diagrams.
  bool intersects(Bdd f, Bdd g);
  bool implies(Bdd f, Bdd g);

  // `variables` comes from variable_set.
  Bdd exists(Bdd f, Bdd variables) { return and_exists(f, kTrue, variables); }
  Bdd forall(Bdd f, Bdd variables) { return negate(exists(negate(f), variables)); }
  // exists(conjoin(f, g), variables), without making the conjunction.
  Bdd and_exists(Bdd f, Bdd g, Bdd variables);

  // `f` with the variables of `cube`, a satisfiable conjunction of literals, fixed.
  Bdd restrict(Bdd f, Bdd cube);
  // Replaces all variables at once, in any order. `f` may belong to another store, `source`.
  Bdd compose(Bdd f, const std::function<Bdd(Variable)>& replacement) {
    return compose(store_, f, replacement);
  }
  Bdd compose(const Diagrams& source, Bdd f, const std::function<Bdd(Variable)>& replacement);
  Bdd rename(Bdd f, const std::function<Variable(Variable)>& renamed);
  // Where `diagram`, which has any leaves and belongs to `source`, has the value `leaf`.
  Bdd preimage(const Diagrams& source, Diagram diagram, std::uint32_t leaf);

  [[nodiscard]] bool evaluate(Bdd f, const Valuation& valuation) const {
    return store_.evaluate(f, valuation) != 0;
  }
  [[nodiscard]] std::vector<Variable> support(Bdd f) const { return store_.support(f); }
  // A cube that implies `f`, which is not kFalse. It keeps the earliest variables false.
  [[nodiscard]] Cube pick(Bdd f) const;
  // Cubes whose disjunction is `f`, with no cube or literal to spare (Minato and Morreale).
  std::vector<Cube> cubes(Bdd f);
  // Such as `a & !b | c`, `true` or `false`.
  std::string to_string(Bdd f, const std::function<std::string(Variable)>& name);

  // The coarsest partition of `within` of which each guard's share is a union of classes.
  std::vector<Minterm> minterms(std::span<const Bdd> guards, Bdd within = kTrue);

  // To walk a diagram, or to make one from the bottom up.
  [[nodiscard]] const Diagrams& store() const { return store_; }
  Bdd branch(Variable variable, Bdd low, Bdd high) { return store_.branch(variable, low, high); }

 private:
  enum class Operation : std::uint8_t { kNone, kIte, kAndExists, kRestrict, kMeets };
  struct Call {
    Operation operation = Operation::kNone;
    Bdd first;
    Bdd second;
    Bdd third;
    bool operator==(const Call&) const = default;
  };
  struct CachedCall {
    Call call;
    Bdd result;
  };

  CachedCall& cache_line(const Call& call);
  Bdd remember(const Call& call, Bdd result);
  // Whether some valuation makes `f` true and gives `g` the value `wanted`.
  bool meets(Bdd f, Bdd g, Bdd wanted);

  Budget* budget_;
  Diagrams store_;
  // A newer result takes the place of an older one. It grows with the work done.
  std::vector<CachedCall> cache_ = std::vector<CachedCall>(256);
  std::size_t stored_since_growth_ = 0;
};

}  // namespace hedge::diagram
