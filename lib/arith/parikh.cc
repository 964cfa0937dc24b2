#include "arith/parikh.h"

#include <algorithm>
#include <map>

#include "arith/effort.h"
#include "arith/refinement.h"
#include "base/horn.h"
#include "base/scc.h"

namespace hedge::arith {
namespace {

// The effort that goes into making a solution smaller, in the states of a Budget.
constexpr Count kShrinkingAllowance = 500'000;

Term sum_of(const std::vector<Term>& terms) {
  std::vector<Summand> summands;
  for (const Term& term : terms) {
    summands.insert(summands.end(), term.summands().begin(), term.summands().end());
  }
  return Term(std::move(summands));
}

AtomId atom_of(NonterminalId id) { return AtomId(id.index()); }

// The nonterminals that derive something.
IdVector<NonterminalId, bool> productive_nonterminals(const Grammar& grammar) {
  HornSystem system;
  IdVector<NonterminalId, bool> is_productive;
  while (is_productive.size() < grammar.nonterminal_count) {
    system.add_atom();
    is_productive.add(false);
  }
  for (const Rule& rule : grammar.rules) {
    std::vector<HornSystem::Premise> premises;
    for (const Item& item : rule.items) {
      if (item.bounds.min > 0) premises.push_back({atom_of(item.nonterminal)});
    }
    system.add_clause(atom_of(rule.head), premises);
  }
  const HornSystem::Solution solution = system.derive_any();
  for (const NonterminalId id : is_productive.ids()) {
    is_productive[id] = solution[atom_of(id)].exists();
  }
  return is_productive;
}

// Variables for the uses of rules and items, and all that must hold of them but reachability.
class Flow {
 public:
  // An item, as the way from the head of its rule to its nonterminal.
  struct Edge {
    NonterminalId source;
    Term times;
    Term uses;  // Of the rule.
  };

  Flow(Formulas& formulas, const Grammar& grammar, const LetterCounters& counters)
      : formulas_(formulas),
        is_productive_(productive_nonterminals(grammar)),
        expansions_(grammar.nonterminal_count),
        entrances_(grammar.nonterminal_count) {
    std::map<VariableId, std::vector<Term>> counted;
    for (const VariableId counter : counters) {
      if (counter.valid()) counted[counter];
    }
    for (const Rule& rule : grammar.rules) {
      const Term& times = uses_[add_rule(rule)].times;
      if (!rule.letter.valid()) continue;
      letters_.push_back(times);
      if (rule.letter.index() < counters.size() && counters[rule.letter].valid()) {
        counted[counters[rule.letter]].push_back(times);
      }
    }
    for (const auto& [counter, terms] : counted) {
      conditions_.push_back(formulas.equal(counter, sum_of(terms)));
    }
    for (const NonterminalId id : nonterminals()) {
      std::vector<Term> introductions;
      for (const Edge& edge : entrances_[id]) introductions.push_back(edge.times);
      const int as_root = id == Grammar::kStart ? 1 : 0;
      conditions_.push_back(formulas.equal(expansions(id), sum_of(introductions) + as_root));
    }
  }

  [[nodiscard]] IdRange<NonterminalId> nonterminals() const { return entrances_.ids(); }
  [[nodiscard]] const std::vector<VariableId>& variables() const { return variables_; }
  [[nodiscard]] const std::vector<FormulaId>& conditions() const { return conditions_; }
  // An item stands only where its rule is used. `conditions` lack this if it has no upper bound.
  [[nodiscard]] FormulaId proviso(const Edge& edge) const {
    return formulas_.implication(formulas_.less(0, edge.times), formulas_.less(0, edge.uses));
  }
  [[nodiscard]] const std::vector<Edge>& entrances(NonterminalId id) const {
    return entrances_[id];
  }
  [[nodiscard]] Term expansions(NonterminalId id) const { return sum_of(expansions_[id]); }
  [[nodiscard]] Term letter_count() const { return sum_of(letters_); }

  [[nodiscard]] IdVector<RuleId, RuleUse> uses_in(const Model& model) const {
    IdVector<RuleId, RuleUse> result;
    for (const Use& use : uses_) {
      const RuleId id = result.add({model.value_of(use.times), {}});
      for (const Term& item : use.items) result[id].items.push_back(model.value_of(item));
    }
    return result;
  }

 private:
  struct Use {
    Term times;
    std::vector<Term> items;
  };

  Term add_count() { return variables_.emplace_back(formulas_.add_variable({}, Sort::kNatural)); }

  RuleId add_rule(const Rule& rule) {
    Use use{0, std::vector<Term>(rule.items.size())};
    const bool is_usable = std::all_of(rule.items.begin(), rule.items.end(), [&](const Item& item) {
      return item.bounds.min <= item.bounds.max &&
             (item.bounds.min == 0 || is_productive_[item.nonterminal]);
    });
    if (!is_usable) return uses_.add(std::move(use));
    use.times = expansions_[rule.head].emplace_back(add_count());
    for (std::size_t place = 0; place < rule.items.size(); ++place) {
      const auto& [nonterminal, bounds] = rule.items[place];
      if (!is_productive_[nonterminal] || bounds.max == 0) continue;
      use.items[place] = Integer(bounds.min) * use.times + extra_copies(bounds, use.times);
      entrances_[nonterminal].push_back({rule.head, use.items[place], use.times});
    }
    return uses_.add(std::move(use));
  }

  Term extra_copies(word::Bounds bounds, const Term& times) {
    if (bounds.min == bounds.max) return 0;
    Term extra = add_count();
    if (bounds.max != kUnbounded) {
      conditions_.push_back(formulas_.less_equal(extra, Integer(bounds.max - bounds.min) * times));
    }
    return extra;
  }

  Formulas& formulas_;
  IdVector<NonterminalId, bool> is_productive_;
  IdVector<RuleId, Use> uses_;
  IdVector<NonterminalId, std::vector<Term>> expansions_;
  IdVector<NonterminalId, std::vector<Edge>> entrances_;
  std::vector<Term> letters_;
  std::vector<VariableId> variables_;
  std::vector<FormulaId> conditions_;
};

// Solves for a flow, and adds the conditions of reachability that its solutions break. Those for
// the grammar's own strongly connected components are there from the beginning.
class DerivationSearch {
 public:
  DerivationSearch(Formulas& formulas, const Flow& flow, FormulaId condition, Budget& budget)
      : formulas_(formulas),
        flow_(flow),
        search_(formulas, budget,
                formulas.conjunction({formulas.conjunction(flow.conditions()), condition}), {}) {
    Graph sources;
    for (const NonterminalId id : flow.nonterminals()) {
      sources.add({});
      for (const Flow::Edge& edge : flow.entrances(id)) sources[id].push_back(edge.source);
    }
    for (const std::vector<NonterminalId>& members : strongly_connected_components(sources)) {
      const Region component(members);
      if (members.size() > 1 && !component.contains(Grammar::kStart)) require({cut(component)});
    }
  }

  // Cuts make the search complete, but there are many ways to strand a cycle. So after each round
  // of them it tries to attach the cycles, keeping what it has, until that leads nowhere.
  std::optional<Model> solve(const std::vector<FormulaId>& assumptions = {}) {
    SortedSet<FormulaId> attachments;
    for (;;) {
      std::vector<FormulaId> all = assumptions;
      all.insert(all.end(), attachments.begin(), attachments.end());
      std::optional<Model> model = search_.solve(all);
      if (!model) {
        if (attachments.empty()) return std::nullopt;
        attachments = {};
        continue;
      }
      const std::vector<FormulaId> provisos = broken_provisos(*model);
      const std::vector<FormulaId> cuts = broken_cuts(*model);
      if (provisos.empty() && cuts.empty()) return model;
      require(provisos);
      if (attachments.empty()) require(cuts);
      attachments = attachments | shortest_ways(*model);
    }
  }

 private:
  using Region = SortedSet<NonterminalId>;
  using Graph = IdVector<NonterminalId, std::vector<NonterminalId>>;

  void require(const std::vector<FormulaId>& lemmas) {
    for (const FormulaId lemma : lemmas) search_.exclude(formulas_.negation(lemma));
  }

  // That the items are used which lead from the start to all that the model uses, adding few.
  SortedSet<FormulaId> shortest_ways(const Model& model) {
    HornSystem system;
    IdVector<ClauseId, const Flow::Edge*> edges;
    for (const NonterminalId id : flow_.nonterminals()) {
      const AtomId atom = system.add_atom();
      for (const Flow::Edge& edge : flow_.entrances(id)) {
        system.add_clause(atom, {{atom_of(edge.source)}},
                          model.value_of(edge.times) * model.value_of(edge.uses) > 0 ? 0 : 1);
        edges.add(&edge);
      }
    }
    system.add_clause(atom_of(Grammar::kStart), {});
    const HornSystem::Solution ways = system.derive_cheapest();
    SortedSet<FormulaId> uses;
    for (const Flow::Edge* used : edges) {
      if (model.value_of(used->times) == 0) continue;
      if (!ways[atom_of(used->source)].exists()) return {kFalse};
      if (model.value_of(used->uses) == 0) uses.insert(formulas_.less(0, used->uses));
      for (NonterminalId id = used->source; id != Grammar::kStart;) {
        const Flow::Edge& edge = *edges[ways[atom_of(id)].clause];
        uses.insert(formulas_.less(0, edge.times));
        uses.insert(formulas_.less(0, edge.uses));
        id = edge.source;
      }
    }
    return uses;
  }

  std::vector<FormulaId> broken_provisos(const Model& model) {
    std::vector<FormulaId> broken;
    for (const NonterminalId id : flow_.nonterminals()) {
      for (const Flow::Edge& edge : flow_.entrances(id)) {
        if (model.value_of(edge.times) == 0 || model.value_of(edge.uses) > 0) continue;
        broken.push_back(flow_.proviso(edge));
      }
    }
    return broken;
  }

  // For each cycle that nothing feeds, and for all that the start does not reach.
  std::vector<FormulaId> broken_cuts(const Model& model) {
    Graph feeders;
    for (const NonterminalId id : flow_.nonterminals()) {
      feeders.add({});
      for (const Flow::Edge& edge : flow_.entrances(id)) {
        if (model.value_of(edge.times) > 0) feeders[id].push_back(edge.source);
      }
    }
    std::vector<FormulaId> cuts;
    std::vector<NonterminalId> unreached;
    IdVector<NonterminalId, bool> is_reached(feeders.size());
    for (const std::vector<NonterminalId>& members : strongly_connected_components(feeders)) {
      const Region component(members);
      bool is_fed = component.contains(Grammar::kStart);
      bool is_attached = is_fed;
      for (const NonterminalId member : members) {
        for (const NonterminalId feeder : feeders[member]) {
          is_fed |= !component.contains(feeder);
          is_attached |= is_reached[feeder];
        }
      }
      for (const NonterminalId member : members) is_reached[member] = is_attached;
      if (!is_attached) unreached.insert(unreached.end(), members.begin(), members.end());
      if (!is_fed && !feeders[members.front()].empty()) cuts.push_back(cut(component));
    }
    if (!cuts.empty()) cuts.push_back(cut(Region(std::move(unreached))));
    return cuts;
  }

  // A derivation that uses a region without the start must enter it.
  FormulaId cut(const Region& region) {
    std::vector<Term> inside;
    std::vector<Term> entering;
    for (const NonterminalId member : region) {
      inside.push_back(flow_.expansions(member));
      for (const Flow::Edge& edge : flow_.entrances(member)) {
        if (!region.contains(edge.source)) entering.push_back(edge.times);
      }
    }
    return formulas_.implication(formulas_.less(0, sum_of(inside)),
                                 formulas_.less(0, sum_of(entering)));
  }

  Formulas& formulas_;
  const Flow& flow_;
  Refinement search_;
};

// Bisects on `size`. `best` is a solution whenever this throws.
void shrink(Formulas& formulas, DerivationSearch& search, const Term& size, Model& best) {
  for (Integer least = 0; least < best.value_of(size);) {
    const Integer limit = floor_divide(least + best.value_of(size), 2);
    if (std::optional<Model> smaller = search.solve({formulas.less_equal(size, limit)})) {
      best = std::move(*smaller);
    } else {
      least = limit + 1;
    }
  }
}

}  // namespace

FormulaId parikh_formula(Formulas& formulas, const Grammar& grammar,
                         const LetterCounters& counters) {
  const Flow flow(formulas, grammar, counters);
  std::vector<FormulaId> conjuncts = flow.conditions();
  IdVector<NonterminalId, VariableId> depths(grammar.nonterminal_count);
  for (VariableId& depth : depths) depth = formulas.add_variable();
  for (const NonterminalId id : flow.nonterminals()) {
    for (const Flow::Edge& edge : flow.entrances(id)) conjuncts.push_back(flow.proviso(edge));
    if (id == Grammar::kStart) continue;
    std::vector<FormulaId> ways{formulas.less_equal(flow.expansions(id), 0)};
    for (const Flow::Edge& edge : flow.entrances(id)) {
      ways.push_back(formulas.conjunction(
          {formulas.less(0, edge.times), formulas.less(depths[edge.source], depths[id])}));
    }
    conjuncts.push_back(formulas.disjunction(std::move(ways)));
  }
  std::vector<VariableId> bound = flow.variables();
  bound.insert(bound.end(), depths.begin(), depths.end());
  return formulas.exists(VariableSet(std::move(bound)), formulas.conjunction(conjuncts));
}

std::optional<RuleCounts> find_rule_counts(Formulas& formulas, const Grammar& grammar,
                                           const LetterCounters& counters, FormulaId condition,
                                           Budget& budget) {
  const Flow flow(formulas, grammar, counters);
  Budget effort = budget;
  DerivationSearch search(formulas, flow, condition, effort);
  std::optional<Model> best = search.solve();
  if (!best) return std::nullopt;
  try {
    effort = trial_budget(budget, kShrinkingAllowance);
    shrink(formulas, search, flow.letter_count(), *best);
  } catch (const LimitReached&) {
    // The smallest so far will do.
  }
  return RuleCounts{flow.uses_in(*best), std::move(*best)};
}

}  // namespace hedge::arith
