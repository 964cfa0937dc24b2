#include "claims/reduction.h"

#include <algorithm>
#include <map>

#include "base/horn.h"
#include "base/interner.h"

namespace hedge::claims {
namespace {

using arith::Item;
using arith::NonterminalId;
using arith::Rule;
using arith::RuleId;

AtomId atom_of(NonterminalId id) { return AtomId(id.index()); }

word::LetterId counted_letter(const Rule& rule) {
  return rule.letter.valid() ? rule.letter : kUncounted;
}

class Reducer {
 public:
  Reducer(const arith::Grammar& grammar, Budget& budget)
      : grammar_(grammar), budget_(budget), rules_of_(grammar.nonterminal_count) {
    HornSystem counting;
    HornSystem sizes;
    for (std::size_t count = 0; count < grammar.nonterminal_count; ++count) {
      counting.add_atom();
      sizes.add_atom();
    }
    for (const RuleId id : grammar.rules.ids()) {
      const Rule& rule = grammar.rules[id];
      rules_of_[rule.head].push_back(id);
      if (counted_letter(rule) != kUncounted) counting.add_clause(atom_of(rule.head), {});
      std::vector<HornSystem::Premise> required;
      for (const Item& item : rule.items) {
        counting.add_clause(atom_of(rule.head), {{atom_of(item.nonterminal)}});
        if (item.bounds.min > 0) required.push_back({atom_of(item.nonterminal), item.bounds.min});
      }
      sizes.add_clause(atom_of(rule.head), required, rule.letter.valid() ? 1 : 0);
    }
    counting_ = counting.derive_any();
    smallest_ = sizes.derive_cheapest();
    find_classes();
  }

  Reduction reduce() {
    Reduction reduced;
    Interner<NonterminalId, NonterminalId> kept;
    kept.intern(arith::Grammar::kStart);
    for (std::size_t next = 0; next < kept.size(); ++next) {
      for (const RuleId id : rules_to_keep(kept[NonterminalId(next)])) {
        Rule rule{NonterminalId(next), grammar_.rules[id].letter};
        for (Item item : grammar_.rules[id].items) {
          if (!can_count(item.nonterminal)) item.bounds.max = item.bounds.min;
          if (item.bounds.max > 0)
            rule.items.push_back({kept.intern(item.nonterminal), item.bounds});
        }
        reduced.grammar.rules.add(std::move(rule));
        reduced.sources.add(id);
      }
    }
    reduced.grammar.nonterminal_count = kept.size();
    return reduced;
  }

 private:
  using ClassId = Id<struct ClassTag>;
  // A rule's letter, and the class and bounds of each item that can count.
  using Effect = std::pair<word::LetterId, std::vector<std::tuple<ClassId, Count, Count>>>;

  [[nodiscard]] bool can_count(NonterminalId id) const { return counting_[atom_of(id)].exists(); }

  [[nodiscard]] Effect effect_of(const Rule& rule) const {
    Effect effect{counted_letter(rule), {}};
    for (const auto& [nonterminal, bounds] : rule.items) {
      if (can_count(nonterminal))
        effect.second.emplace_back(classes_[nonterminal], bounds.min, bounds.max);
    }
    std::sort(effect.second.begin(), effect.second.end());
    return effect;
  }

  // For each effect that a nonterminal can have, the size and the id of the cheapest rule.
  [[nodiscard]] std::map<Effect, std::pair<Count, RuleId>> effects_of(NonterminalId head) const {
    std::map<Effect, std::pair<Count, RuleId>> effects;
    for (const RuleId id : rules_of_[head]) {
      budget_.tick();
      Count size = 0;
      for (const auto& [nonterminal, bounds] : grammar_.rules[id].items) {
        size = add_counts(size, multiply_counts(bounds.min, smallest_[atom_of(nonterminal)].cost));
      }
      if (size == kUnbounded) continue;
      auto& best = effects.try_emplace(effect_of(grammar_.rules[id]), size, id).first->second;
      best = std::min(best, {size, id});
    }
    return effects;
  }

  // The coarsest classes in which all members have the same effects.
  void find_classes() {
    classes_ = IdVector<NonterminalId, ClassId>(grammar_.nonterminal_count, ClassId(0));
    for (std::size_t known = 0;;) {
      Interner<ClassId, std::vector<Effect>> kinds;
      IdVector<NonterminalId, ClassId> finer(classes_.size());
      for (const NonterminalId id : classes_.ids()) {
        if (!can_count(id)) continue;
        std::vector<Effect> effects;
        for (const auto& entry : effects_of(id)) effects.push_back(entry.first);
        finer[id] = kinds.intern(std::move(effects));
      }
      classes_ = std::move(finer);
      if (std::exchange(known, kinds.size()) == kinds.size()) return;
    }
  }

  [[nodiscard]] std::vector<RuleId> rules_to_keep(NonterminalId head) const {
    const ClauseId smallest = smallest_[atom_of(head)].clause;
    if (!smallest.valid()) return {};
    if (!can_count(head)) return {RuleId(smallest.index())};
    std::vector<RuleId> kept;
    for (const auto& entry : effects_of(head)) kept.push_back(entry.second.second);
    return kept;
  }

  const arith::Grammar& grammar_;
  Budget& budget_;
  IdVector<NonterminalId, std::vector<RuleId>> rules_of_;
  HornSystem::Solution counting_;
  HornSystem::Solution smallest_;
  IdVector<NonterminalId, ClassId> classes_;
};

}  // namespace

Reduction reduce(const arith::Grammar& grammar, Budget& budget) {
  return Reducer(grammar, budget).reduce();
}

}  // namespace hedge::claims
