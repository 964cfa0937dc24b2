#include "claims/counting.h"

#include "arith/parikh.h"
#include "claims/reduction.h"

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
      case Kind::kAnd: translated.add(formulas.conjunction(operands)); break;
      case Kind::kOr: translated.add(formulas.disjunction(std::move(operands))); break;
      case Kind::kIff: translated.add(formulas.equivalence(operands[0], operands[1])); break;
      case Kind::kEqual: translated.add(formulas.equal(side(0), side(1))); break;
      default: translated.add(formulas.less(side(0), side(1)));
    }
  }
  return translated[claim.top];
}

xpath::Draft to_draft(const arith::Derivation& derivation, const CountingGrammar& made,
                      const Reduction& reduced, xpath::Alphabet& alphabet) {
  xpath::Draft draft;
  // The element that each step still to come lies in.
  std::vector<compare::NodeId> parents{{}};
  for (const arith::DerivationStep& step : derivation) {
    compare::NodeId parent = parents.back();
    parents.pop_back();
    const auto [symbol, body] = made.origins[reduced.sources[step.rule]];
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
  const CountingGrammar made = GrammarMaker(claim, alphabet).make();
  const Reduction reduced = reduce(made.grammar, alphabet.budget());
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
      arith::find_rule_counts(formulas, reduced.grammar, counters, condition, alphabet.budget());
  if (!uses) return std::nullopt;
  return to_draft(arith::build_derivation(reduced.grammar, *uses, alphabet.budget()), made, reduced,
                  alphabet);
}

}  // namespace hedge::claims
