#include "claims/counting.h"

#include <algorithm>

#include "arith/parikh.h"
#include "base/horn.h"

namespace hedge::claims {
namespace {

using arith::NonterminalId;
using arith::RuleId;
using word::ExprId;
using word::LetterId;
using xpath::NodeKind;
using xpath::SymbolId;
using Kind = Part::Kind;

// What a node adds to the counts.
struct Tally {
  SortedSet<PathId> paths;
  bool is_id = false;

  bool operator==(const Tally&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(is_id, paths); }
};

constexpr LetterId kUncounted{0};

// The node that a rule makes, if it has a letter.
struct Origin {
  SymbolId symbol;
  compare::BodyId body;
};

struct CountingGrammar {
  arith::Grammar grammar;
  IdVector<RuleId, Origin> origins;
  Interner<LetterId, Tally> tallies;
};

// A nonterminal is a part of a model, together with the steps that the paths have reached there.
class GrammarMaker {
 public:
  GrammarMaker(const Claim& claim, xpath::Alphabet& alphabet)
      : claim_(claim), alphabet_(alphabet) {}

  CountingGrammar make() && {
    made_.tallies.intern(Tally());
    Progress beginning;
    for (const PathId path : claim_.paths.ids()) beginning.insert({path, 0});
    keys_.intern({ExprId(), ProgressId()});
    for (const xpath::Filling& filling : alphabet_.fillings(xpath::Alphabet::kDocument)) {
      add({arith::Grammar::kStart, {}, {item(filling.model, progresses_.intern(beginning))}});
    }
    for (std::size_t next = 1; next < keys_.size(); ++next) define(NonterminalId(next));
    made_.grammar.nonterminal_count = keys_.size();
    return std::move(made_);
  }

 private:
  using Progress = SortedSet<std::pair<PathId, std::size_t>>;
  using ProgressId = Id<struct ProgressTag>;

  void add(arith::Rule rule, Origin origin = {}) {
    alphabet_.budget().add_states();
    made_.grammar.rules.add(std::move(rule));
    made_.origins.add(origin);
  }

  arith::Item item(ExprId model, ProgressId progress) {
    const word::Expressions& store = alphabet_.store();
    if (store.op(model) != word::Op::kRepeat) return {keys_.intern({model, progress})};
    return {keys_.intern({store.body(model), progress}), store.bounds(model)};
  }

  std::vector<arith::Item> items(ExprId model, ProgressId progress) {
    const word::Op op = alphabet_.store().op(model);
    if (op == word::Op::kEmptyWord) return {};
    if (op != word::Op::kSequence && op != word::Op::kInterleave) return {item(model, progress)};
    std::vector<arith::Item> found;
    for (const ExprId part : alphabet_.store().parts(model)) found.push_back(item(part, progress));
    return found;
  }

  void define(NonterminalId head) {
    const auto [model, progress] = keys_[head];
    const word::Expressions& store = alphabet_.store();
    if (store.op(model) == word::Op::kLetter) {
      define_node(head, xpath::Alphabet::symbol_of(store.letter_of(model)), progress);
    } else if (store.op(model) == word::Op::kChoice) {
      for (const ExprId option : store.operands(model)) add({head, {}, items(option, progress)});
    } else if (model != word::kNothing) {
      add({head, {}, items(model, progress)});
    }
  }

  void define_node(NonterminalId head, SymbolId id, ProgressId progress) {
    const xpath::Symbol symbol = alphabet_[id];
    Tally tally{{}, symbol.gives_id};
    Progress below;
    for (const auto& [path, index] : progresses_[progress]) {
      const PathStep& step = claim_.paths[path][index];
      const Pattern& pattern = claim_.patterns[step.pattern];
      if (step.depth == PathStep::Depth::kAny) below.insert({path, index});
      if (symbol.kind != (pattern.is_attribute ? NodeKind::kAttribute : NodeKind::kElement) ||
          !pattern.matches(alphabet_.name_of(id))) {
        continue;
      }
      index + 1 == claim_.paths[path].size() ? tally.paths.insert(path)
                                             : below.insert({path, index + 1});
    }
    const LetterId letter = made_.tallies.intern(std::move(tally));
    if (symbol.kind != NodeKind::kElement) return add({head, letter}, {id});
    for (const xpath::Filling& filling : alphabet_.fillings(id)) {
      add({head, letter, items(filling.model, progresses_.intern(below))}, {id, filling.body});
    }
  }

  const Claim& claim_;
  xpath::Alphabet& alphabet_;
  CountingGrammar made_;
  Interner<ProgressId, Progress> progresses_;
  Interner<NonterminalId, std::pair<ExprId, ProgressId>> keys_;
};

// Leaves the solver only the choices that can change a count. Of the others, the cheapest stays.
class Pruner {
 public:
  explicit Pruner(const CountingGrammar& whole)
      : whole_(whole), rules_of_(whole.grammar.nonterminal_count) {
    HornSystem counting;
    HornSystem sizes;
    for (std::size_t count = 0; count < rules_of_.size(); ++count) {
      counting.add_atom();
      sizes.add_atom();
    }
    for (const RuleId id : whole.grammar.rules.ids()) {
      const arith::Rule& rule = whole.grammar.rules[id];
      rules_of_[rule.head].push_back(id);
      if (is_counted(rule.letter)) counting.add_clause(atom(rule.head), {});
      std::vector<HornSystem::Premise> required;
      for (const arith::Item& item : rule.items) {
        counting.add_clause(atom(rule.head), {{atom(item.nonterminal)}});
        if (item.bounds.min > 0) required.push_back({atom(item.nonterminal), item.bounds.min});
      }
      sizes.add_clause(atom(rule.head), required, rule.letter.valid() ? 1 : 0);
    }
    counting_ = counting.derive_any();
    smallest_ = sizes.derive_cheapest();
  }

  CountingGrammar prune() {
    CountingGrammar pruned{.tallies = whole_.tallies};
    Interner<NonterminalId, NonterminalId> kept;
    kept.intern(arith::Grammar::kStart);
    for (std::size_t next = 0; next < kept.size(); ++next) {
      for (const RuleId id : rules_to_keep(kept[NonterminalId(next)])) {
        arith::Rule rule{NonterminalId(next), whole_.grammar.rules[id].letter};
        for (arith::Item item : whole_.grammar.rules[id].items) {
          if (!can_count(item)) item.bounds.max = item.bounds.min;
          if (item.bounds.max > 0)
            rule.items.push_back({kept.intern(item.nonterminal), item.bounds});
        }
        pruned.grammar.rules.add(std::move(rule));
        pruned.origins.add(whole_.origins[id]);
      }
    }
    pruned.grammar.nonterminal_count = kept.size();
    return pruned;
  }

 private:
  static AtomId atom(NonterminalId id) { return AtomId(id.index()); }
  static bool is_counted(LetterId letter) { return letter.valid() && letter != kUncounted; }
  [[nodiscard]] bool can_count(const arith::Item& item) const {
    return counting_[atom(item.nonterminal)].exists();
  }

  [[nodiscard]] std::vector<RuleId> rules_to_keep(NonterminalId head) const {
    const ClauseId smallest = smallest_[atom(head)].clause;
    if (!smallest.valid()) return {};
    if (!can_count({head})) return {RuleId(smallest.index())};
    std::vector<RuleId> kept;
    std::pair<Count, RuleId> cheapest{kUnbounded, {}};
    for (const RuleId id : rules_of_[head]) {
      const arith::Rule& rule = whole_.grammar.rules[id];
      Count size = 0;
      bool counts = is_counted(rule.letter);
      for (const arith::Item& item : rule.items) {
        size = add_counts(size,
                          multiply_counts(item.bounds.min, smallest_[atom(item.nonterminal)].cost));
        counts |= can_count(item);
      }
      if (counts) kept.push_back(id);
      if (!counts && size < cheapest.first) cheapest = {size, id};
    }
    if (cheapest.second.valid()) kept.push_back(cheapest.second);
    return kept;
  }

  const CountingGrammar& whole_;
  IdVector<NonterminalId, std::vector<RuleId>> rules_of_;
  HornSystem::Solution counting_;
  HornSystem::Solution smallest_;
};

arith::FormulaId translate(const Claim& claim, const IdVector<PathId, arith::Term>& counts,
                           arith::Formulas& formulas) {
  IdVector<PartId, arith::FormulaId> translated;
  for (const Part& part : claim.parts) {
    std::vector<arith::FormulaId> operands;
    operands.reserve(part.operands.size());
    for (const PartId operand : part.operands) operands.push_back(translated[operand]);
    const auto side = [&](std::size_t index) {
      const Sum& sum = part.sums[index];
      arith::Term total;
      for (const auto& [factor, path] : sum.summands)
        total.add(factor, path.valid() ? counts[path] : 1);
      return sum.modulus == 0 ? total : formulas.remainder(total, sum.modulus);
    };
    switch (part.kind) {
      case Kind::kNot: translated.add(formulas.negation(operands[0])); break;
      case Kind::kAnd: translated.add(formulas.conjunction(std::move(operands))); break;
      case Kind::kOr: translated.add(formulas.disjunction(std::move(operands))); break;
      case Kind::kIff: translated.add(formulas.equivalence(operands[0], operands[1])); break;
      case Kind::kEqual: translated.add(formulas.equal(side(0), side(1))); break;
      default: translated.add(formulas.less(side(0), side(1)));
    }
  }
  return translated[claim.top];
}

xpath::Draft to_draft(const arith::Derivation& derivation, const CountingGrammar& made,
                      xpath::Alphabet& alphabet) {
  xpath::Draft draft;
  // The element that each step still to come lies in.
  std::vector<compare::NodeId> parents{{}};
  for (const arith::DerivationStep& step : derivation) {
    compare::NodeId parent = parents.back();
    parents.pop_back();
    const auto [symbol, body] = made.origins[step.rule];
    if (body.valid()) {
      parent = draft.add_element(alphabet, parent, symbol, body);
    } else if (symbol.valid()) {
      draft.add_leaf(alphabet, parent, symbol, {});
    }
    parents.insert(parents.end(), step.arity, parent);
  }
  draft.complete(alphabet.builder());
  return draft;
}

}  // namespace

std::optional<xpath::Draft> draft_against_counts(const Claim& claim, xpath::Alphabet& alphabet) {
  const CountingGrammar whole = GrammarMaker(claim, alphabet).make();
  const CountingGrammar made = Pruner(whole).prune();
  arith::Formulas formulas;
  arith::LetterCounters counters(made.tallies.size());
  IdVector<PathId, arith::Term> counts(claim.paths.size());
  arith::Term ids;
  for (const LetterId letter : made.tallies.ids()) {
    if (letter == kUncounted) continue;
    counters[letter] = formulas.add_variable({}, arith::Sort::kNatural);
    for (const PathId path : made.tallies[letter].paths) counts[path] += counters[letter];
    if (made.tallies[letter].is_id) ids += counters[letter];
  }
  const arith::FormulaId condition = formulas.conjunction(
      {formulas.negation(translate(claim, counts, formulas)),
       alphabet.id_need() == xpath::IdNeed::kSome ? formulas.less(0, ids) : arith::kTrue});
  const std::optional<arith::RuleCounts> uses =
      arith::find_rule_counts(formulas, made.grammar, counters, condition, alphabet.budget());
  if (!uses) return std::nullopt;
  return to_draft(arith::build_derivation(made.grammar, *uses, alphabet.budget()), made, alphabet);
}

}  // namespace hedge::claims
