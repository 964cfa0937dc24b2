// The subset construction for ranked automata, computed on demand.
//
// A set of states at one position under a symbol enables a set of rules. The state of the node is
// the set of targets of the rules that every position enables. Sets of states and sets of rules are
// both interned and every step is remembered by their ids, so that a tuple costs a few look-ups,
// and tuples that enable the same rules are worked out once.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "tree/ranked.h"

namespace hedge::tree {

using SubsetId = Id<struct SubsetTag>;
using RuleSetId = Id<struct RuleSetTag>;
// A symbol together with the position of one of its children.
using SlotId = Id<struct ChildSlotTag>;

inline constexpr SubsetId kNoStates{0};
inline constexpr RuleSetId kNoRules{0};

class Subsets {
 public:
  using Enabled = std::pair<SlotId, RuleSetId>;

  // Both must outlive the object.
  Subsets(const RankedAutomaton& automaton, Budget& budget);

  // The states of a node with this label over children with these states.
  SubsetId next(LabelId label, std::span<const SubsetId> children);

  [[nodiscard]] const StateSet& members(SubsetId subset) const { return subsets_[subset]; }
  [[nodiscard]] std::size_t member_count(SubsetId subset) const { return facts_[subset].size; }
  [[nodiscard]] bool is_final(SubsetId subset) const { return facts_[subset].is_final; }
  [[nodiscard]] std::size_t count() const { return subsets_.size(); }

  // The slots of a symbol are consecutive. Invalid if the symbol has no rule.
  [[nodiscard]] SlotId first_slot(Symbol symbol) const;
  // The slots at which `subset` enables some rule, in order. They stay valid.
  std::span<const Enabled> enabled_by(SubsetId subset);
  RuleSetId enabled_at(SlotId first_slot, std::size_t position, SubsetId subset);
  RuleSetId meet(RuleSetId left, RuleSetId right);
  SubsetId targets(RuleSetId rules);

 private:
  using SymbolId = Id<struct RankedSymbolTag>;
  using MeetId = Id<struct MeetTag>;
  // Rules are renumbered so that those of a symbol are consecutive, which keeps their sets dense.
  using RankId = Id<struct RankTag>;

  struct SymbolFacts {
    SlotId first_slot;
    RuleSetId rules;
  };
  struct SubsetFacts {
    std::size_t size = 0;
    bool is_final = false;
    bool is_swept = false;
    std::vector<Enabled> enabled;
  };

  SubsetId intern(StateSet states);
  RuleSetId intern(BitSet<RankId> rules);

  const RankedAutomaton& automaton_;
  Budget& budget_;
  Interner<SymbolId, Symbol> symbols_;
  IdVector<SymbolId, SymbolFacts> symbol_facts_;
  IdVector<RankId, StateId> target_of_rule_;
  IdVector<StateId, std::vector<std::pair<SlotId, RankId>>> uses_;

  Interner<SubsetId, StateSet> subsets_;
  IdVector<SubsetId, SubsetFacts> facts_;
  Interner<RuleSetId, BitSet<RankId>> rule_sets_;
  IdVector<RuleSetId, SubsetId> targets_;
  Interner<MeetId, std::pair<RuleSetId, RuleSetId>> meets_;
  IdVector<MeetId, RuleSetId> meet_results_;

  IdVector<SlotId, std::vector<RankId>> gathered_;
  BitSet<RankId>::Builder rule_builder_;
  StateSet::Builder state_builder_;
};

// Orders subsets by inclusion, for an Antichain.
struct IsSubsetIn {
  const Subsets* subsets;

  bool operator()(SubsetId left, SubsetId right) const {
    return left == right || (subsets->member_count(left) < subsets->member_count(right) &&
                             subsets->members(left).is_subset_of(subsets->members(right)));
  }
};

}  // namespace hedge::tree
