// The observer for a formula.
//
// A state lists what must hold at the first node of a list. Knowing that node's label, each formula
// comes down to alternatives, each a set of promises about the first child and the next sibling.
// What a formula asks of a parent or of an earlier sibling has been settled by then: that node
// either made it true, with promises of its own, or withheld it.
#pragma once

#include <unordered_map>

#include "base/bit_set.h"
#include "xpath/formula.h"
#include "xpath/observer.h"

namespace hedge::xpath {

class Tableau final : public Observer {
 public:
  // It accepts the documents at whose document node `goal` can hold.
  Tableau(Formulas& formulas, Formula goal, Budget& budget)
      : formulas_(formulas), goal_(goal), budget_(budget) {}

  StateId start() override;
  LabelId label(NodeKind kind, const ExpandedName& name, Extent extent) override;
  std::vector<Move> moves(StateId state, LabelId label) override;
  ValueCondition condition(ConditionId id) override;
  bool allows_empty(StateId state) override { return !states_[state].needs_node; }
  bool allows_all(StateId state) override {
    return allows_empty(state) && states_[state].duties.empty();
  }

 private:
  using FormulaSet = SortedSet<Formula>;
  class Expansion;

  struct State {
    FormulaSet duties;
    FormulaSet withheld;  // Backward steps, or their negations. The others may be relied on.
    bool needs_node = false;

    bool operator==(const State&) const = default;
    [[nodiscard]] std::size_t hash() const { return Hash::of(needs_node, duties, withheld); }
  };

  // The backward steps that `formula` may come to rely on, at any node.
  const FormulaSet& backward_steps(Formula formula);
  StateId successor(const FormulaSet& promises, Direction direction, const FormulaSet& withheld);

  Formulas& formulas_;
  Formula goal_;
  Budget& budget_;
  Interner<StateId, State> states_;
  Interner<LabelId, std::pair<NodeKind, BitSet<TestId>>> labels_;
  Interner<ConditionId, FormulaSet> conditions_;
  std::unordered_map<Formula, FormulaSet, Hash> backward_steps_;
};

}  // namespace hedge::xpath
