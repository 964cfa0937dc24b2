#include "pushdown/analysis.h"

#include <unordered_set>
#include <utility>

#include "ltl/tableau.h"
#include "omega/conversion.h"
#include "pushdown/recurrence.h"

namespace hedge::pushdown {
namespace {

// The system in step with a Büchi automaton for the negated formula: its accepting runs are the
// violations. It has a new symbol at the bottom of the stack, and an idle rule for each head at
// which the system halts.
class Product {
 public:
  Product(const System& system, ltl::FormulaId formula, ltl::Formulas& store, Budget& budget)
      : system_(system),
        budget_(budget),
        monitor_(omega::to_buchi(
            ltl::to_automaton(store.make(ltl::Op::kNot, formula), store, budget), budget)),
        bottom_(system.symbols.size()) {
    const std::vector<omega::Proposition> used = store.propositions(formula);
    for (const Proposition& proposition : system.propositions) {
      for (const omega::Proposition variable : used) {
        if (store.alphabet().name(variable) == proposition.name) {
          observed_.emplace_back(variable, &proposition);
        }
      }
    }
    std::unordered_set<Head, Hash> has_rule;
    for (const RuleId rule : system.rules.ids()) {
      has_rule.insert(system.rules[rule].from);
      add_rules(system.rules[rule], rule);
    }
    for (const ControlId control : system.controls.ids()) {
      for (const Symbol top : IdRange<Symbol>(symbol_count())) {
        if (!has_rule.contains({control, top})) add_rules({{control, top}, {control, {top}}}, {});
      }
    }
  }

  [[nodiscard]] Configurations violating_configurations() const {
    const Configurations paired = recurrence().configurations();
    Configurations set{{}, IdVector<ControlId, word::StateSet>(system_.controls.size())};
    for (const word::StateId state : paired.stacks.states()) {
      set.stacks.add_state();
      for (const auto [symbol, target] : paired.stacks.edges(state)) {
        if (symbol != bottom_) {
          set.stacks.add_edge(state, symbol, target);
        } else if (paired.stacks.is_final(target)) {
          set.stacks.make_final(state);
        }
      }
    }
    for (const ControlId control : system_.controls.ids()) {
      for (const omega::StateId initial : monitor_.initial_states()) {
        set.entries[control].insert(*paired.entries[pair(control, initial)].begin());
      }
    }
    return set;
  }

  [[nodiscard]] std::optional<Run> violation() const {
    const Recurrence runs = recurrence();
    Configuration start = system_.start;
    start.stack.push_back(bottom_);
    for (const omega::StateId initial : monitor_.initial_states()) {
      start.control = pair(system_.start.control, initial);
      if (const std::optional<Run> run = runs.run_from(start)) {
        return Run{originals_of(run->prefix), originals_of(run->cycle)};
      }
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] std::size_t symbol_count() const { return bottom_.index() + 1; }

  [[nodiscard]] ControlId pair(ControlId control, omega::StateId state) const {
    return ControlId(control.index() * monitor_.state_count() + state.index());
  }

  [[nodiscard]] Recurrence recurrence() const {
    return {rules_, system_.controls.size() * monitor_.state_count(), symbol_count(), budget_};
  }

  void add_rules(const Rule& rule, RuleId original) {
    omega::Letter letter(monitor_.alphabet().size());
    const Head seen{rule.from.control, rule.from.top == bottom_ ? Symbol() : rule.from.top};
    for (const auto& [variable, proposition] : observed_) {
      if (proposition->holds_at(seen)) letter[variable.index()] = true;
    }
    for (const omega::StateId state : monitor_.states()) {
      budget_.add_states();
      for (const omega::Edge& edge : monitor_.edges(state)) {
        if (!monitor_.alphabet().bdds().evaluate(edge.label, letter)) continue;
        rules_.add({{pair(rule.from.control, state), rule.from.top},
                    {pair(rule.to.control, edge.target), rule.to.stack},
                    edge.marks.contains(omega::Mark(0))});
        originals_.add(original);
      }
    }
  }

  [[nodiscard]] std::vector<RuleId> originals_of(const std::vector<RuleId>& rules) const {
    std::vector<RuleId> originals;
    for (const RuleId rule : rules) {
      if (originals_[rule].valid()) originals.push_back(originals_[rule]);
    }
    return originals;
  }

  const System& system_;
  Budget& budget_;
  omega::Automaton monitor_;
  Symbol bottom_;
  std::vector<std::pair<omega::Proposition, const Proposition*>> observed_;
  IdVector<RuleId, Rule> rules_;
  IdVector<RuleId, RuleId> originals_;  // Invalid for an idle rule.
};

Recurrence recurrence_of(const System& system, Budget& budget) {
  return {system.rules, system.controls.size(), system.symbols.size(), budget};
}

}  // namespace

Configurations predecessors(const System& system, const Configurations& target, Budget& budget) {
  return Saturation(system.rules, target, budget).predecessors();
}

std::optional<std::vector<RuleId>> find_run(const System& system, const Configurations& target,
                                            Budget& budget) {
  return Saturation(system.rules, target, budget).run_from(system.start);
}

Configurations accepting_configurations(const System& system, Budget& budget) {
  return recurrence_of(system, budget).configurations();
}

std::optional<Run> find_accepting_run(const System& system, Budget& budget) {
  return recurrence_of(system, budget).run_from(system.start);
}

Configurations violating_configurations(const System& system, ltl::FormulaId formula,
                                        ltl::Formulas& store, Budget& budget) {
  return Product(system, formula, store, budget).violating_configurations();
}

std::optional<Run> find_violation(const System& system, ltl::FormulaId formula,
                                  ltl::Formulas& store, Budget& budget) {
  return Product(system, formula, store, budget).violation();
}

}  // namespace hedge::pushdown
