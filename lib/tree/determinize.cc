// Writes out the subset construction of tree/subsets.h as an automaton.
#include "base/tuples.h"
#include "tree/operations.h"
#include "tree/subsets.h"

namespace hedge::tree {
namespace {

// The subset numbered n is the state n - 1: the empty one is left out.
StateId state_of(SubsetId subset) { return StateId(subset.index() - 1); }

class Determinizer {
 public:
  Determinizer(const RankedAutomaton& automaton, Budget& budget)
      : subsets_(automaton, budget), budget_(budget), result_(automaton.alphabet()) {
    for (const Symbol& symbol : automaton.alphabet()) {
      if (symbol.arity == 0) {
        add_rule(symbol.label, {}, subsets_.next(symbol.label, {}));
      } else if (subsets_.first_slot(symbol).valid()) {
        for (std::size_t at = 0; at < symbol.arity; ++at) slots_.add({symbol, at, {}});
      }
    }
  }

  RankedAutomaton build() && {
    for (std::size_t next = 1; next < subsets_.count(); ++next) {
      const SubsetId newest(next);
      // The tuples in which `newest` first occurs at this slot have it at no earlier one.
      const std::span<const Subsets::Enabled> enabled = subsets_.enabled_by(newest);
      for (auto entry = enabled.rbegin(); entry != enabled.rend(); ++entry) {
        slots_[entry->first].fillers.push_back({state_of(newest), entry->second});
        add_rules_through(entry->first);
      }
    }
    return std::move(result_);
  }

 private:
  struct Filler {
    StateId state;
    RuleSetId rules;
  };
  struct Slot {
    Symbol symbol;
    std::size_t position;
    std::vector<Filler> fillers;  // The states so far that enable some rule here.
  };
  struct Prefix {
    std::vector<StateId> children;
    RuleSetId rules;
  };

  // Adds the rules that have the slot's last filler there.
  void add_rules_through(SlotId id) {
    const Slot& fixed = slots_[id];
    std::vector<Prefix> prefixes{{{}, fixed.fillers.back().rules}};
    for (std::size_t position = 0; position < fixed.symbol.arity; ++position) {
      std::span<const Filler> fillers =
          slots_[SlotId(id.index() - fixed.position + position)].fillers;
      if (position == fixed.position) fillers = fillers.last(1);
      std::vector<Prefix> longer;
      for (const Prefix& prefix : prefixes) {
        for (const Filler& filler : fillers) {
          budget_.tick();
          const RuleSetId rules = subsets_.meet(prefix.rules, filler.rules);
          if (rules == kNoRules) continue;
          longer.push_back({prefix.children, rules});
          longer.back().children.push_back(filler.state);
        }
      }
      prefixes = std::move(longer);
    }
    for (const Prefix& tuple : prefixes) {
      add_rule(fixed.symbol.label, tuple.children, subsets_.targets(tuple.rules));
    }
  }

  void add_rule(LabelId label, std::span<const StateId> children, SubsetId target) {
    if (target == kNoStates) return;
    budget_.add_states();
    result_.add_rule(label, children, result_.ensure_state(state_of(target)));
    if (subsets_.is_final(target)) result_.make_final(state_of(target));
  }

  Subsets subsets_;
  Budget& budget_;
  RankedAutomaton result_;
  IdVector<SlotId, Slot> slots_;
};

}  // namespace

RankedAutomaton determinize(const RankedAutomaton& automaton, Budget& budget) {
  return Determinizer(automaton, budget).build();
}

RankedAutomaton complement(const RankedAutomaton& automaton, Budget& budget) {
  const RankedAutomaton dfa = minimize(automaton, budget);
  const StateId sink(dfa.state_count());
  RankedAutomaton result(dfa.alphabet(), dfa.state_count() + 1);
  std::vector<StateId> states;
  for (const StateId state : result.states()) {
    states.push_back(state);
    if (state == sink || !dfa.is_final(state)) result.make_final(state);
  }
  Interner<RuleId, std::pair<LabelId, std::vector<StateId>>> left_sides;
  for (const RuleId id : dfa.rules()) {
    const Rule rule = dfa.rule(id);
    left_sides.intern({rule.label, {rule.children.begin(), rule.children.end()}});
  }
  for (const Symbol& symbol : dfa.alphabet()) {
    const std::vector options(symbol.arity, std::span<const StateId>(states));
    for (Tuples<StateId> children(options); children; ++children) {
      budget.add_states();
      const RuleId known = left_sides.find({symbol.label, *children});
      result.add_rule(symbol.label, *children, known.valid() ? dfa.rule(known).target : sink);
    }
  }
  return result;
}

}  // namespace hedge::tree
