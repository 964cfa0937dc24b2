// From numbers of uses of rules to a tree. Every use is a node with a slot for each child, and each
// slot must get a node of its nonterminal without closing a cycle.
//
// For each nonterminal, the slot by which a search from the start first reaches it is kept for
// last. Until then all its loose nodes are thought of as hanging there, which makes a tree. At most
// one of them lies above any other slot, and any of the rest can move into that slot.
#include <algorithm>

#include "arith/parikh.h"

namespace hedge::arith {
namespace {

using NodeId = Id<struct DerivationNodeTag>;

class Assembly {
 public:
  Assembly(const Grammar& grammar, const RuleCounts& counts, Budget& budget)
      : grammar_(grammar),
        budget_(budget),
        loose_(grammar.nonterminal_count),
        last_slots_(grammar.nonterminal_count) {
    Integer total;
    for (const RuleUse& use : counts.uses) total += use.times;
    const Integer size = std::min<Integer>(total, INT64_MAX);
    budget.require(Limit::kWitnessSize, to_count(size));
    for (const RuleId rule : grammar.rules.ids()) add_nodes(rule, counts.uses[rule]);
  }

  Derivation build() {
    reserve_slots();
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      if (last_slots_[nonterminal_of(slots_[slot])] != slot) fill(slots_[slot]);
    }
    for (const NonterminalId id : last_slots_.ids()) {
      if (last_slots_[id]) slots_[*last_slots_[id]].child = loose_[id].front();
    }
    Derivation derivation;
    for (std::vector<Slot> open{{{}, 0, loose_[Grammar::kStart].front()}}; !open.empty();) {
      const Slot slot = open.back();
      open.pop_back();
      const Node& node = nodes_[slot.child];
      derivation.push_back({node.rule, slot.item, node.end_slot - node.first_slot});
      for (std::size_t at = node.end_slot; at-- > node.first_slot;) open.push_back(slots_[at]);
    }
    return derivation;
  }

 private:
  struct Node {
    RuleId rule;
    NodeId ancestor;  // Invalid while it is loose.
    std::size_t first_slot;
    std::size_t end_slot;
  };
  struct Slot {
    NodeId owner;
    std::size_t item;
    NodeId child;
  };

  static Count to_count(const Integer& number) { return static_cast<Count>(*number.to_int64()); }

  [[nodiscard]] NonterminalId head_of(NodeId node) const {
    return grammar_.rules[nodes_[node].rule].head;
  }
  [[nodiscard]] NonterminalId nonterminal_of(const Slot& slot) const {
    return grammar_.rules[nodes_[slot.owner].rule].items[slot.item].nonterminal;
  }

  // The copies of each item are spread evenly, which keeps them within their bounds.
  void add_nodes(RuleId rule, const RuleUse& use) {
    const Count times = to_count(use.times);
    for (Count copy = 0; copy < times; ++copy) {
      budget_.tick();
      const NodeId node = nodes_.add({rule, {}, slots_.size(), 0});
      for (std::size_t item = 0; item < use.items.size(); ++item) {
        const Count share = (to_count(use.items[item]) + times - 1 - copy) / times;
        slots_.insert(slots_.end(), share, {node, item, {}});
      }
      nodes_[node].end_slot = slots_.size();
      loose_[grammar_.rules[rule].head].push_back(node);
    }
  }

  void reserve_slots() {
    std::vector<NonterminalId> reached{Grammar::kStart};
    for (std::size_t next = 0; next < reached.size();) {
      for (const NodeId node : loose_[reached[next++]]) {
        for (std::size_t slot = nodes_[node].first_slot; slot < nodes_[node].end_slot; ++slot) {
          const NonterminalId target = nonterminal_of(slots_[slot]);
          if (target == Grammar::kStart || last_slots_[target]) continue;
          last_slots_[target] = slot;
          reached.push_back(target);
        }
      }
    }
  }

  // The loose node that `node` is or hangs from.
  NodeId top_of(NodeId node) {
    NodeId top = node;
    while (nodes_[top].ancestor.valid()) top = nodes_[top].ancestor;
    while (node != top) node = std::exchange(nodes_[node].ancestor, top);
    return top;
  }

  void fill(Slot& slot) {
    const NonterminalId wanted = nonterminal_of(slot);
    NodeId above = top_of(slot.owner);
    while (head_of(above) != wanted && head_of(above) != Grammar::kStart) {
      budget_.tick();
      above = top_of(slots_[*last_slots_[head_of(above)]].owner);
    }
    std::vector<NodeId>& loose = loose_[wanted];
    if (loose.back() == above) std::swap(loose.back(), loose[loose.size() - 2]);
    slot.child = loose.back();
    loose.pop_back();
    nodes_[slot.child].ancestor = slot.owner;
  }

  const Grammar& grammar_;
  Budget& budget_;
  IdVector<NodeId, Node> nodes_;
  std::vector<Slot> slots_;
  IdVector<NonterminalId, std::vector<NodeId>> loose_;
  IdVector<NonterminalId, std::optional<std::size_t>> last_slots_;
};

}  // namespace

Derivation build_derivation(const Grammar& grammar, const RuleCounts& counts, Budget& budget) {
  return Assembly(grammar, counts, budget).build();
}

}  // namespace hedge::arith
