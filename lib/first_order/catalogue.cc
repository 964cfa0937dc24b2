#include "first_order/catalogue.h"

#include "word/classify.h"
#include "word/operations.h"

namespace hedge::first_order {

using word::Nfa;
using word::StateId;

Catalogue::Catalogue(const word::Alphabet& alphabet, Budget& budget)
    : store_(alphabet), budget_(budget) {
  enter(Nfa(), kNothing);
  enter(word::all_words(alphabet), kEverything);
  // Over no letters the last two are the same language, which still needs both ids.
  if (enter(word::all_words({}), kEmptyWord) != kOnlyEmptyWord) {
    fingerprints_.intern(std::vector<std::size_t>{SIZE_MAX});
    entries_.add({word::all_words({}), kEmptyWord});
  }
}

LanguageId Catalogue::letters(const word::Alphabet& letters) {
  Nfa nfa;
  const StateId before = nfa.add_state();
  const StateId after = nfa.add_state();
  nfa.make_initial(before);
  nfa.make_final(after);
  for (const word::LetterId letter : letters) nfa.add_edge(before, letter, after);
  return enter(nfa, store_.letters(letters));
}

LanguageId Catalogue::apply(Op op, LanguageId left, LanguageId right) {
  budget_.tick();
  if (const auto found = results_.find({op, left, right}); found != results_.end()) {
    return found->second;
  }
  const ExprId first = entries_[left].expression;
  const ExprId expression = op == Op::kComplement
                                ? store_.complement(first)
                                : store_.join(op, {first, entries_[right].expression});
  const LanguageId result =
      enter(automaton_of(op, entries_[left].automaton, entries_[right].automaton), expression);
  if (op == Op::kComplement) offer(left, store_.complement(entries_[result].expression));
  return results_[{op, left, right}] = result;
}

Nfa Catalogue::automaton_of(Op op, const Nfa& left, const Nfa& right) {
  if (op == Op::kComplement) return word::complement(left, store_.alphabet(), budget_);
  if (op == Op::kUnion) return word::unite(left, right);
  if (op == Op::kIntersection) return word::intersect(left, right, budget_);
  return word::concatenate(left, right, budget_);
}

LanguageId Catalogue::enter(const Nfa& nfa, ExprId expression) {
  Nfa minimal = word::minimize(nfa, budget_);
  std::vector<std::size_t> fingerprint;
  for (const StateId state : minimal.states()) {
    fingerprint.push_back(2 * minimal.edges(state).size() + (minimal.is_final(state) ? 1 : 0));
    for (const auto [letter, target] : minimal.edges(state)) {
      fingerprint.insert(fingerprint.end(), {letter.index(), target.index()});
    }
  }
  const auto [language, is_new] = fingerprints_.insert(std::move(fingerprint));
  if (!is_new) {
    offer(language, expression);
    return language;
  }
  const bool is_letters = minimal.state_count() == 2 && !minimal.is_final(StateId(0)) &&
                          minimal.edges(StateId(1)).empty() &&
                          !word::why_not_finite(minimal, budget_);
  if (is_letters) expression = store_.letters(minimal.letters());
  return entries_.add({std::move(minimal), expression});
}

void Catalogue::offer(LanguageId language, ExprId expression) {
  ExprId& best = entries_[language].expression;
  if (store_.length(expression) < store_.length(best)) best = expression;
}

}  // namespace hedge::first_order
