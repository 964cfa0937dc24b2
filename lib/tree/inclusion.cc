#include "tree/inclusion.h"

#include <queue>
#include <tuple>

#include "base/antichain.h"
#include "tree/operations.h"
#include "tree/subsets.h"

namespace hedge::tree {
namespace {

class DifferenceSearch {
 public:
  DifferenceSearch(const RankedAutomaton& smaller, const RankedAutomaton& larger, Budget& budget)
      : smaller_(smaller),
        uses_(uses_of_states(smaller)),
        subsets_(larger, budget),
        budget_(budget),
        minimal_(smaller.state_count(), Pairs({&subsets_})),
        offered_(smaller.state_count()) {
    for (const RuleId id : smaller.rules()) {
      first_slots_.add(subsets_.first_slot(smaller.rule(id).symbol()));
    }
  }

  std::optional<SharedTree> run() && {
    for (const RuleId id : smaller_.rules()) {
      const Rule rule = smaller_.rule(id);
      if (rule.children.empty()) offer(rule, subsets_.next(rule.label, {}), {});
    }
    while (!agenda_.empty() && !witness_.root.valid()) {
      const PairId id = std::get<PairId>(agenda_.top());
      agenda_.pop();
      if (pairs_[id].status == Status::kDropped) continue;
      pairs_[id].status = Status::kExpanded;
      for (const Use& use : uses_[pairs_[id].state]) expand(id, use);
    }
    if (!witness_.root.valid()) return std::nullopt;
    return std::move(witness_);
  }

 private:
  using PairId = Id<struct TreePairTag>;
  using PrefixId = Id<struct TuplePrefixTag>;
  using Pairs = Antichain<SubsetId, PairId, IsSubsetIn>;
  using Task = std::tuple<std::size_t, Count, PairId>;  // By the sizes of the set and the tree.

  enum class Status : std::uint8_t { kWaiting, kExpanded, kDropped };
  struct Pair {
    StateId state;
    SubsetId subset;
    TreeId tree;
    Status status = Status::kWaiting;
  };
  // A choice of pairs for the first children of a rule, and the rules of `larger` that it leaves.
  struct Prefix {
    RuleSetId rules;
    PairId last;
    PrefixId shorter;
  };

  // Applies a rule to `newest` at one position, and to the expanded pairs at the others. Choices
  // that leave the same rules are merged child by child, which keeps high arities cheap.
  void expand(PairId newest, Use use) {
    const Rule rule = smaller_.rule(use.rule);
    const SlotId first_slot = first_slots_[use.rule];
    prefixes_.clear();
    prefixes_.add({subsets_.enabled_at(first_slot, use.position, pairs_[newest].subset), {}, {}});
    std::size_t first = 0;
    for (std::size_t position = 0; position < rule.children.size(); ++position) {
      const std::size_t end = prefixes_.size();
      ++round_;
      if (position == use.position) {
        for (std::size_t at = first; at < end; ++at) {
          prefixes_.add({prefixes_[PrefixId(at)].rules, newest, PrefixId(at)});
        }
      } else {
        for (const auto& [subset, other] : minimal_[rule.children[position]]) {
          if (pairs_[other].status != Status::kExpanded) continue;
          const RuleSetId enabled = subsets_.enabled_at(first_slot, position, subset);
          for (std::size_t at = first; at < end; ++at) extend(PrefixId(at), other, enabled);
        }
      }
      first = end;
    }
    for (; first < prefixes_.size(); ++first) {
      offer(rule, subsets_.targets(prefixes_[PrefixId(first)].rules), PrefixId(first));
    }
  }

  void extend(PrefixId prefix, PairId next, RuleSetId enabled) {
    budget_.tick();
    const RuleSetId rules = subsets_.meet(prefixes_[prefix].rules, enabled);
    if (std::exchange(seen_in_round_.grow_to(rules), round_) != round_) {
      prefixes_.add({rules, next, prefix});
    }
  }

  void offer(const Rule& rule, SubsetId subset, PrefixId children) {
    if (witness_.root.valid() || offered_[rule.target].contains(subset)) return;
    offered_[rule.target].insert(subset);
    const PairId id(pairs_.size());
    const auto drop = [this](const Pairs::Entry& entry) {
      pairs_[entry.payload].status = Status::kDropped;
    };
    if (!minimal_[rule.target].insert(subset, id, drop)) return;
    budget_.add_states();
    std::vector<TreeId> subtrees(rule.children.size());
    for (auto subtree = subtrees.rbegin(); subtree != subtrees.rend(); ++subtree) {
      *subtree = pairs_[prefixes_[children].last].tree;
      children = prefixes_[children].shorter;
    }
    const TreeId tree = witness_.forest.add(rule.label, std::move(subtrees));
    pairs_.add({rule.target, subset, tree});
    agenda_.emplace(subsets_.member_count(subset), witness_.forest.size(tree), id);
    if (smaller_.is_final(rule.target) && !subsets_.is_final(subset)) witness_.root = tree;
  }

  const RankedAutomaton& smaller_;
  IdVector<StateId, std::vector<Use>> uses_;
  Subsets subsets_;
  Budget& budget_;
  IdVector<RuleId, SlotId> first_slots_;

  IdVector<PairId, Pair> pairs_;
  IdVector<StateId, Pairs> minimal_;
  IdVector<StateId, BitSet<SubsetId>> offered_;
  std::priority_queue<Task, std::vector<Task>, std::greater<>> agenda_;
  SharedTree witness_;

  IdVector<PrefixId, Prefix> prefixes_;
  IdVector<RuleSetId, Count> seen_in_round_;
  Count round_ = 0;
};

}  // namespace

std::optional<SharedTree> find_difference(const RankedAutomaton& smaller,
                                          const RankedAutomaton& larger, Budget& budget) {
  return DifferenceSearch(trim(smaller), trim(larger), budget).run();
}

}  // namespace hedge::tree
