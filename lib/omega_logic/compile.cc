// From a formula to an automaton, operands first. In simplified form a negation stands only before
// an atom, which has an automaton for it, or before a quantifier: only there is anything
// complemented.
#include <algorithm>
#include <map>

#include "omega/conversion.h"
#include "omega/determinize.h"
#include "omega/emptiness.h"
#include "omega/operations.h"
#include "omega/reduction.h"
#include "omega_logic/atoms.h"
#include "omega_logic/monadic.h"
#include "omega_tree/emptiness.h"
#include "omega_tree/operations.h"
#include "omega_tree/reduction.h"

namespace hedge::omega_logic {
namespace {

using logic::FormulaId;
using logic::Kind;
using logic::VariableId;

// The two kinds of automata have `intersect`, `project`, `complement`, `relabel` and `reduce` under
// the same names. This is what else the compiler needs.
struct Words {
  using Automaton = omega::Automaton;
  static Automaton adopt(const omega_tree::Automaton& atom) { return on_words(atom); }
  static bool is_empty(const Automaton& automaton, Budget& budget) {
    return !omega::find_accepting_run(automaton, budget);
  }
  // A deterministic automaton is cheap to complement.
  static Automaton unite(const Automaton& left, const Automaton& right, Budget& budget) {
    return left.is_deterministic() && right.is_deterministic()
               ? omega::unite_in_step(left, right, budget)
               : omega::unite(left, right);
  }
};

struct Trees {
  using Automaton = omega_tree::Automaton;
  static Automaton adopt(Automaton atom) { return atom; }
  static bool is_empty(const Automaton& automaton, Budget& budget) {
    return !omega_tree::find_tree(automaton, budget);
  }
  static Automaton unite(const Automaton& left, const Automaton& right, Budget& budget) {
    return omega_tree::unite(left, right, budget);
  }
};

// Unlike logic::to_core, this keeps a distance in one atom, whose automaton can count.
FormulaId without_equivalences(logic::Formulas& store, FormulaId formula,
                               logic::Structure structure, Budget& budget) {
  std::map<FormulaId, FormulaId> images;
  for (const FormulaId part : store.subformulas(formula)) {
    logic::Formula copy = store[part];
    std::vector<FormulaId>& operands = copy.operands;
    for (FormulaId& operand : operands) operand = images.at(operand);
    if (copy.kind == Kind::kIff) {
      images[part] = store.all_of(
          {store.implies(operands[0], operands[1]), store.implies(operands[1], operands[0])});
    } else if (copy.kind == Kind::kEqual && store.sort(copy.first) != logic::Sort::kPosition) {
      images[part] = store.all_of(
          {store.subset(copy.first, copy.second), store.subset(copy.second, copy.first)});
    } else {
      images[part] = store.make(std::move(copy));
    }
  }
  return logic::simplify(store, images.at(formula), structure, budget);
}

template <class Models>
class Compiler {
 public:
  using Automaton = typename Models::Automaton;

  Compiler(logic::Formulas& store, Budget& budget)
      : store_(store), budget_(budget), tracks_(budget) {}

  Automaton compile(const logic::Specification& specification, omega::Alphabet& alphabet) {
    const FormulaId whole = store_.conjoin(specification.assumption, specification.formula);
    const FormulaId core = without_equivalences(
        store_, logic::simplify(store_, whole, specification.structure, budget_),
        specification.structure, budget_);
    const std::vector<FormulaId> parts = store_.subformulas(core);
    const logic::VariableSet free =
        logic::VariableSet(specification.variables) | store_.free_variables(core);
    lay_tracks(parts, free);
    for (const FormulaId part : parts) automata_.emplace(part, settled(part, translate(part)));
    Automaton result = automata_.at(core);
    for (const VariableId variable : free) {
      alphabet.proposition(store_.name(variable));
      result = reduce(with_value(variable, result), budget_);
    }
    return relabel(result, alphabet, [&](omega::Label label) {
      return alphabet.bdds().compose(tracks_.bdds().store(), label, [&](omega::Proposition track) {
        return alphabet.bdds().literal(alphabet.proposition(store_.name(variables_[track])));
      });
    });
  }

 private:
  void lay_tracks(const std::vector<FormulaId>& parts, const logic::VariableSet& free) {
    std::vector<VariableId> used = free.values();
    for (const FormulaId part : parts) {
      for (const VariableId variable : {store_[part].first, store_[part].second}) {
        if (variable.valid()) used.push_back(variable);
      }
    }
    for (const VariableId variable : logic::VariableSet(std::move(used))) {
      tracks_.proposition(std::to_string(variables_.intern(variable).index()));
    }
  }

  omega::Label marked_by(VariableId variable) {
    return variable.valid() ? tracks_.bdds().literal(variables_.find(variable)) : diagram::kFalse;
  }

  Automaton constant(bool value) {
    return Models::adopt(value ? omega_tree::all_trees(tracks_) : omega_tree::Automaton(tracks_));
  }

  // `id` is the atom `formula` or its negation.
  Automaton of_atom(FormulaId id, const logic::Formula& formula, Polarity polarity) {
    budget_.add_states(formula.number);
    const omega::Label second = marked_by(formula.second);
    if (formula.kind == Kind::kIn) {
      tests_[id] = {formula.first,
                    polarity == Polarity::kHolds ? second : tracks_.bdds().negate(second)};
    }
    return Models::adopt(atom(formula, polarity, marked_by(formula.first), second, tracks_));
  }

  Automaton with_value(VariableId variable, const Automaton& automaton) {
    if (store_.sort(variable) == logic::Sort::kSet) return automaton;
    const Automaton values =
        Models::adopt(values_of(store_.sort(variable), marked_by(variable), tracks_));
    return intersect(automaton, values, budget_);
  }

  // The operands that only test the letter at a position become one for each position.
  std::vector<Automaton> operands_of(FormulaId id) {
    const logic::Formula& formula = store_[id];
    diagram::Bdds& bdds = tracks_.bdds();
    std::vector<Automaton> operands;
    std::map<VariableId, omega::Label> letters;
    for (const FormulaId operand : formula.operands) {
      const auto test = tests_.find(operand);
      if (test == tests_.end()) {
        operands.push_back(automata_.at(operand));
        continue;
      }
      const auto [position, more] = test->second;
      omega::Label& label = letters.try_emplace(position, more).first->second;
      label = formula.kind == Kind::kAnd ? bdds.conjoin(label, more) : bdds.disjoin(label, more);
    }
    if (operands.empty() && letters.size() == 1) tests_.emplace(id, *letters.begin());
    for (const auto& [position, label] : letters) {
      operands.push_back(
          Models::adopt(atom({Kind::kIn}, Polarity::kHolds, marked_by(position), label, tracks_)));
    }
    return operands;
  }

  // The smallest operands go first.
  Automaton junction(FormulaId id) {
    std::vector<Automaton> operands = operands_of(id);
    std::stable_sort(operands.begin(), operands.end(), [](const auto& left, const auto& right) {
      return left.state_count() < right.state_count();
    });
    Automaton result = std::move(operands.front());
    for (const Automaton& next : std::span(operands).subspan(1)) {
      result = reduce(store_[id].kind == Kind::kAnd ? intersect(result, next, budget_)
                                                    : Models::unite(result, next, budget_),
                      budget_);
    }
    return result;
  }

  Automaton translate(FormulaId id) {
    const logic::Formula& formula = store_[id];
    switch (formula.kind) {
      case Kind::kTrue:
      case Kind::kFalse: return constant(formula.kind == Kind::kTrue);
      case Kind::kAnd:
      case Kind::kOr: return junction(id);
      case Kind::kExists: {
        const std::array hidden{variables_.find(formula.first)};
        const Automaton& body = automata_.at(formula.operands[0]);
        return reduce(project(with_value(formula.first, body), hidden), budget_);
      }
      case Kind::kNot: {
        const FormulaId operand = formula.operands[0];
        if (store_[operand].operands.empty()) return of_atom(id, store_[operand], Polarity::kFails);
        return reduce(complement(automata_.at(operand), budget_), budget_);
      }
      default: return of_atom(id, formula, Polarity::kHolds);
    }
  }

  // The automaton of a sentence accepts all or nothing, though it may not look so.
  Automaton settled(FormulaId id, Automaton automaton) {
    if (!store_.free_variables(id).empty()) return automaton;
    return constant(!Models::is_empty(automaton, budget_));
  }

  logic::Formulas& store_;
  Budget& budget_;
  omega::Alphabet tracks_;  // It has the bound variables too.
  Interner<omega::Proposition, VariableId> variables_;
  std::map<FormulaId, Automaton> automata_;
  // The formulas that only say which letters a position may have.
  std::map<FormulaId, std::pair<VariableId, omega::Label>> tests_;
};

}  // namespace

omega::Automaton to_buchi(logic::Formulas& store, const logic::Specification& specification,
                          omega::Alphabet& alphabet, Budget& budget) {
  const omega::Automaton models = Compiler<Words>(store, budget).compile(specification, alphabet);
  return omega::reduce(omega::to_buchi(models, budget), budget);
}

omega_tree::Automaton to_tree_automaton(logic::Formulas& store,
                                        const logic::Specification& specification,
                                        omega::Alphabet& alphabet, Budget& budget) {
  return Compiler<Trees>(store, budget).compile(specification, alphabet);
}

}  // namespace hedge::omega_logic
