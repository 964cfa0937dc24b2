#include "tree/subsets.h"

#include <algorithm>

namespace hedge::tree {

Subsets::Subsets(const RankedAutomaton& automaton, Budget& budget)
    : automaton_(automaton), budget_(budget), uses_(automaton.state_count()) {
  intern(StateSet());
  intern(BitSet<RankId>());
  for (const Symbol& symbol : automaton.alphabet()) symbols_.intern(symbol);
  IdVector<SymbolId, std::vector<RuleId>> rules_of_symbol(symbols_.size());
  for (const RuleId id : automaton.rules()) {
    rules_of_symbol[symbols_.find(automaton.rule(id).symbol())].push_back(id);
  }
  std::size_t slot_count = 0;
  for (const SymbolId symbol : symbols_.ids()) {
    for (const RuleId id : rules_of_symbol[symbol]) {
      const Rule rule = automaton.rule(id);
      const RankId rank = target_of_rule_.add(rule.target);
      rule_builder_.insert(rank);
      std::size_t slot = slot_count;
      for (const StateId child : rule.children) uses_[child].emplace_back(SlotId(slot++), rank);
    }
    const bool is_used = !rules_of_symbol[symbol].empty();
    symbol_facts_.add({is_used ? SlotId(slot_count) : SlotId(), intern(rule_builder_.take())});
    if (is_used) slot_count += symbols_[symbol].arity;
  }
  gathered_.resize(slot_count);
}

SubsetId Subsets::intern(StateSet states) {
  const auto [subset, is_new] = subsets_.insert(std::move(states));
  if (!is_new) return subset;
  budget_.add_states();
  SubsetFacts facts;
  for (const StateId member : subsets_[subset]) {
    ++facts.size;
    facts.is_final |= automaton_.is_final(member);
  }
  return facts_.add(std::move(facts));
}

RuleSetId Subsets::intern(BitSet<RankId> rules) {
  budget_.tick();
  return rule_sets_.intern(std::move(rules));
}

SlotId Subsets::first_slot(Symbol symbol) const {
  const SymbolId known = symbols_.find(symbol);
  return known.valid() ? symbol_facts_[known].first_slot : SlotId();
}

std::span<const Subsets::Enabled> Subsets::enabled_by(SubsetId subset) {
  SubsetFacts& facts = facts_[subset];
  if (facts.is_swept) return facts.enabled;
  for (const StateId member : subsets_[subset]) {
    for (const auto& [slot, rank] : uses_[member]) {
      if (gathered_[slot].empty()) facts.enabled.emplace_back(slot, kNoRules);
      gathered_[slot].push_back(rank);
    }
  }
  std::sort(facts.enabled.begin(), facts.enabled.end());
  for (auto& [slot, rules] : facts.enabled) {
    for (const RankId rank : gathered_[slot]) rule_builder_.insert(rank);
    gathered_[slot].clear();
    rules = intern(rule_builder_.take());
  }
  facts.is_swept = true;
  return facts.enabled;
}

RuleSetId Subsets::enabled_at(SlotId first_slot, std::size_t position, SubsetId subset) {
  if (!first_slot.valid()) return kNoRules;
  const SlotId slot(first_slot.index() + position);
  const std::span<const Enabled> all = enabled_by(subset);
  const auto found = std::partition_point(
      all.begin(), all.end(), [slot](const Enabled& entry) { return entry.first < slot; });
  return found != all.end() && found->first == slot ? found->second : kNoRules;
}

RuleSetId Subsets::meet(RuleSetId left, RuleSetId right) {
  if (right < left) std::swap(left, right);
  if (left == kNoRules || left == right) return left;
  const auto [known, is_new] = meets_.insert({left, right});
  if (is_new) meet_results_.add(intern(rule_sets_[left] & rule_sets_[right]));
  return meet_results_[known];
}

SubsetId Subsets::targets(RuleSetId rules) {
  if (!targets_.grow_to(rules).valid()) {
    for (const RankId rank : rule_sets_[rules]) state_builder_.insert(target_of_rule_[rank]);
    targets_[rules] = intern(state_builder_.take());
  }
  return targets_[rules];
}

SubsetId Subsets::next(LabelId label, std::span<const SubsetId> children) {
  budget_.tick();
  const SymbolId symbol = symbols_.find(Symbol{label, children.size()});
  if (!symbol.valid()) return kNoStates;
  RuleSetId rules = symbol_facts_[symbol].rules;
  for (std::size_t position = 0; position < children.size(); ++position) {
    rules = meet(rules, enabled_at(symbol_facts_[symbol].first_slot, position, children[position]));
  }
  return targets(rules);
}

}  // namespace hedge::tree
