// Finds the values that trees have in each state of an automaton, where a node's value depends only
// on its rule and on the values of its children. Each rule meets each tuple of items once.
#pragma once

#include <utility>
#include <vector>

#include "base/tuples.h"
#include "tree/ranked.h"

namespace hedge::tree {

// An item is a state with a value. They are numbered from 0, so they can be the states of a new
// automaton.
using ItemId = StateId;

template <class Value>
class Saturation {
 public:
  Saturation(const RankedAutomaton& automaton, Budget& budget)
      : automaton_(automaton), budget_(budget), finished_(automaton.state_count()) {}

  // Returns the item's id, and whether it is new.
  auto add(StateId state, Value value) {
    const auto insertion = items_.insert({state, value});
    if (insertion.is_new) budget_.add_states();
    return insertion;
  }
  // The item need not be used from now on.
  void drop(ItemId item) { dropped_.insert(item); }
  void stop() { is_stopped_ = true; }

  [[nodiscard]] std::size_t size() const { return items_.size(); }
  [[nodiscard]] std::vector<Value> values_of(std::span<const ItemId> items) const {
    std::vector<Value> values;
    values.reserve(items.size());
    for (const ItemId item : items) values.push_back(items_[item].second);
    return values;
  }

  // Calls `visit(rule, items for its children)`, which adds the items that follow.
  template <class Visit>
  void run(Visit visit) {
    for (const RuleId id : automaton_.rules()) {
      if (automaton_.rule(id).children.empty() && !is_stopped_)
        visit(id, std::span<const ItemId>());
    }
    const IdVector<StateId, std::vector<Use>> uses = uses_of_states(automaton_);
    for (std::size_t next = 0; next < items_.size() && !is_stopped_; ++next) {
      if (dropped_.contains(ItemId(next))) continue;
      const StateId state = items_[ItemId(next)].first;
      std::erase_if(finished_[state], [this](ItemId item) { return dropped_.contains(item); });
      finished_[state].emplace_back(next);
      for (const Use& use : uses[state]) {
        for (Tuples<ItemId> tuple(options(state, use)); tuple && !is_stopped_; ++tuple) {
          budget_.tick();
          visit(use.rule, std::span<const ItemId>(*tuple));
        }
      }
    }
  }

 private:
  // For the tuples in which the last item of `state` first occurs at the position of `use`.
  [[nodiscard]] std::vector<std::span<const ItemId>> options(StateId state, Use use) const {
    std::vector<std::span<const ItemId>> lists;
    for (const StateId child : automaton_.rule(use.rule).children) {
      std::span<const ItemId> items = finished_[child];
      if (child == state && lists.size() < use.position) items = items.first(items.size() - 1);
      lists.push_back(lists.size() == use.position ? items.last(1) : items);
    }
    return lists;
  }

  const RankedAutomaton& automaton_;
  Budget& budget_;
  Interner<ItemId, std::pair<StateId, Value>> items_;
  IdVector<StateId, std::vector<ItemId>> finished_;
  BitSet<ItemId> dropped_;
  bool is_stopped_ = false;
};

}  // namespace hedge::tree
