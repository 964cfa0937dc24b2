#include "omega/profiles.h"

#include "omega/conversion.h"
#include "omega/determinize.h"
#include "omega/emptiness.h"
#include "omega/lazy.h"
#include "omega/operations.h"
#include "omega/reduction.h"
#include "word/monoid.h"

namespace hedge::omega {
namespace {

using word::LetterId;
using word::MonoidElement;

word::Alphabet first_letters(std::size_t count) {
  word::Alphabet letters;
  for (const LetterId letter : IdRange<LetterId>(count)) letters.insert(letter);
  return letters;
}

// Reads a prefix in the monoid of the congruence, guesses an idempotent for the periods such that
// the pair is rejected, and then reads periods of that class. Pairs (s, e) with s e = s suffice.
class RamseyComplement {
 public:
  RamseyComplement(const Automaton& buchi, Budget& budget)
      : buchi_(buchi),
        budget_(budget),
        classes_(split_letters(arcs_of(buchi), buchi.alphabet())),
        monoid_(word::Monoid::of_transitions(flagged_nfa(buchi.state_count(), classes_),
                                             first_letters(classes_.size()), budget)),
        result_(buchi.alphabet(), Acceptance::buchi(), budget) {
    for (const MonoidElement element : monoid_.proper_elements()) {
      budget.tick();
      if (monoid_.is_idempotent(element)) idempotents_.push_back(element);
    }
  }

  Automaton build() {
    result_.start_at({word::kIdentity, MonoidElement()});
    return result_.build([&](Key key) {
      read_letters(key);
      if (key.second.valid()) return;
      for (const MonoidElement period : idempotents_) {
        budget_.tick();
        if (monoid_.multiply(key.first, period) == key.first && is_rejected(key.first, period)) {
          read_letters({word::kIdentity, period});
        }
      }
    });
  }

 private:
  // The class of the part being read, and that of the periods once it is guessed.
  using Key = std::pair<MonoidElement, MonoidElement>;

  void read_letters(Key key) {
    const auto [part, period] = key;
    for (const LetterId letter : IdRange<LetterId>(classes_.size())) {
      const Label label = classes_[letter.index()].letters;
      const MonoidElement next = monoid_.image({&letter, 1}, part);
      result_.add_edge(label, {next, period});
      if (next == period) result_.add_edge(label, {word::kIdentity, period}, {Mark(0)});
    }
  }

  bool is_rejected(MonoidElement prefix, MonoidElement period) {
    const Lasso lasso{spelled(monoid_.word_of(prefix)), spelled(monoid_.proper_word_of(period))};
    return !accepts(buchi_, lasso, budget_);
  }

  [[nodiscard]] Word spelled(const word::Word& classes) const {
    Word letters;
    for (const LetterId id : classes)
      letters.push_back(buchi_.alphabet().pick(classes_[id.index()].letters));
    return letters;
  }

  const Automaton& buchi_;
  Budget& budget_;
  std::vector<LetterClass> classes_;
  word::Monoid monoid_;
  std::vector<MonoidElement> idempotents_;
  Construction<Key> result_;
};

}  // namespace

word::Nfa flagged_nfa(std::size_t state_count, const std::vector<LetterClass>& classes) {
  const auto plain = [](StateId state) { return word::StateId(std::size_t{2} * state.index()); };
  const auto flagged = [](StateId state) {
    return word::StateId(std::size_t{2} * state.index() + 1);
  };
  word::Nfa nfa;
  while (nfa.state_count() < 2 * state_count) nfa.add_state();
  for (const LetterId letter : IdRange<LetterId>(classes.size())) {
    for (const auto& [source, edge] : classes[letter.index()].arcs) {
      nfa.add_edge(plain(source), letter, plain(edge->target));
      nfa.add_edge(flagged(source), letter, flagged(edge->target));
      if (is_accepting(*edge)) nfa.add_edge(plain(source), letter, flagged(edge->target));
    }
  }
  return nfa;
}

Automaton complement_by_ramsey(const Automaton& automaton, Budget& budget) {
  const Automaton buchi = reduce(to_buchi(automaton, budget), budget);
  return merge_bisimilar(trim(RamseyComplement(buchi, budget).build(), budget), budget);
}

}  // namespace hedge::omega
