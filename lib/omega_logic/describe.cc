// From an automaton to a formula. A run is spelled out by sets: position x is in the i-th if the
// number of the state that reads x has bit i.
#include <functional>

#include "omega/conversion.h"
#include "omega/determinize.h"
#include "omega/graph.h"
#include "omega_logic/monadic.h"

namespace hedge::omega_logic {
namespace {

using logic::FormulaId;
using logic::Sort;
using logic::VariableId;

class Runs {
 public:
  // The sets of the run are of sort `sets`.
  Runs(const omega::Automaton& automaton, Sort sets, logic::Formulas& store, Budget& budget)
      : automaton_(automaton), store_(store), budget_(budget) {
    for (const omega::Proposition proposition : automaton.alphabet().propositions()) {
      free_.push_back(store.named_variable(automaton.alphabet().name(proposition), Sort::kSet));
    }
    while ((std::size_t{1} << bits_.size()) < automaton.state_count()) {
      bits_.push_back(store.add_variable("Q" + std::to_string(bits_.size()), sets));
    }
  }

  // Some edge is read at `at`, and `condition(edge)` holds.
  FormulaId takes_edge(VariableId at,
                       const std::function<FormulaId(const omega::Edge&)>& condition) {
    std::vector<FormulaId> states;
    for (const omega::StateId state : automaton_.states()) {
      std::vector<FormulaId> edges;
      for (const omega::Edge& edge : automaton_.edges(state)) {
        budget_.tick();
        edges.push_back(store_.conjoin(reads(edge.label, at), condition(edge)));
      }
      states.push_back(store_.conjoin(is_in(state, at), store_.any_of(std::move(edges))));
    }
    return store_.any_of(std::move(states));
  }

  FormulaId is_in(omega::StateId state, VariableId at) {
    std::vector<FormulaId> literals;
    for (std::size_t bit = 0; bit < bits_.size(); ++bit) {
      literals.push_back(literal(at, bits_[bit], ((state.index() >> bit) & 1U) != 0));
    }
    return store_.all_of(std::move(literals));
  }

  // There are sets that start a run and satisfy `condition`.
  FormulaId some_run(FormulaId condition) {
    const VariableId start = store_.add_variable("s", Sort::kPosition);
    std::vector<FormulaId> initial;
    for (const omega::StateId state : automaton_.initial_states()) {
      initial.push_back(is_in(state, start));
    }
    const FormulaId starts = store_.conjoin(store_.at(start, 0), store_.any_of(std::move(initial)));
    FormulaId formula = store_.conjoin(store_.exists(start, starts), condition);
    for (const VariableId bit : bits_) formula = store_.exists(bit, formula);
    return formula;
  }

  [[nodiscard]] logic::Specification specification(FormulaId formula) const {
    return {logic::Structure::kS1s, formula, logic::Formulas::truth(), free_, {}};
  }

 private:
  FormulaId literal(VariableId at, VariableId set, bool value) {
    const FormulaId member = store_.in(at, set);
    return value ? member : store_.negate(member);
  }

  FormulaId reads(omega::Label label, VariableId at) {
    std::vector<FormulaId> cubes;
    for (const diagram::Cube& cube : automaton_.alphabet().bdds().cubes(label)) {
      std::vector<FormulaId> literals;
      for (const auto [proposition, value] : cube) {
        literals.push_back(literal(at, free_[proposition.index()], value));
      }
      cubes.push_back(store_.all_of(std::move(literals)));
    }
    return store_.any_of(std::move(cubes));
  }

  const omega::Automaton& automaton_;
  logic::Formulas& store_;
  Budget& budget_;
  std::vector<VariableId> free_;
  std::vector<VariableId> bits_;
};

FormulaId truth_of(bool value) {
  return value ? logic::Formulas::truth() : logic::Formulas::falsity();
}

// Infinitely many values of `at` satisfy `formula`.
FormulaId recurs(VariableId at, FormulaId formula, logic::Formulas& store) {
  const VariableId bound = store.add_variable("n", Sort::kPosition);
  return store.forall(bound, store.exists(at, store.conjoin(store.less(bound, at), formula)));
}

}  // namespace

logic::Specification to_formula(const omega::Automaton& automaton, logic::Formulas& store,
                                Budget& budget) {
  const omega::Automaton buchi = omega::to_buchi(automaton, budget);
  Runs runs(buchi, Sort::kSet, store, budget);
  const VariableId accepting = store.add_variable("F", Sort::kSet);
  const VariableId here = store.add_variable("x", Sort::kPosition);
  const VariableId next = store.add_variable("y", Sort::kPosition);
  const FormulaId is_claimed = store.in(here, accepting);
  const FormulaId step = runs.takes_edge(here, [&](const omega::Edge& edge) {
    return store.conjoin(runs.is_in(edge.target, next),
                         store.implies(is_claimed, truth_of(omega::is_accepting(edge))));
  });
  const FormulaId steps =
      store.forall(here, store.forall(next, store.implies(store.plus(here, 1, next), step)));
  return runs.specification(runs.some_run(
      store.exists(accepting, store.conjoin(steps, recurs(here, is_claimed, store)))));
}

logic::Specification to_weak_formula(const omega::Automaton& automaton, logic::Formulas& store,
                                     Budget& budget) {
  const omega::Automaton parity = omega::determinize(automaton, budget);
  Runs runs(parity, Sort::kFiniteSet, store, budget);
  const VariableId end = store.add_variable("z", Sort::kPosition);
  const VariableId here = store.add_variable("x", Sort::kPosition);
  const VariableId next = store.add_variable("y", Sort::kPosition);
  const FormulaId step =
      runs.takes_edge(here, [&](const omega::Edge& edge) { return runs.is_in(edge.target, next); });
  const FormulaId is_due = store.conjoin(store.plus(here, 1, next), store.less(here, end));
  const FormulaId steps = store.forall(here, store.forall(next, store.implies(is_due, step)));
  // Some priority from `least` to `greatest` recurs.
  const auto some_recurs = [&](omega::Priority least, omega::Priority greatest) {
    const FormulaId last_step = runs.takes_edge(end, [&](const omega::Edge& edge) {
      return truth_of(least <= omega::priority_of(edge) && omega::priority_of(edge) <= greatest);
    });
    if (last_step == logic::Formulas::falsity()) return last_step;
    return recurs(end, runs.some_run(store.conjoin(steps, last_step)), store);
  };
  std::vector<FormulaId> cases{some_recurs(0, 0)};
  for (omega::Priority even = 2; even < parity.acceptance().mark_count(); even += 2) {
    cases.push_back(store.conjoin(some_recurs(even, even), store.negate(some_recurs(0, even - 1))));
  }
  return runs.specification(store.any_of(std::move(cases)));
}

}  // namespace hedge::omega_logic
