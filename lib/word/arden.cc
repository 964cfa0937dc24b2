// From an automaton to an expression. Each state has an equation X = A X | B Y | ... | C, which
// Arden's lemma solves as X = A* (B Y | ... | C). The solution is put into the other equations,
// first for the states that add the fewest terms.
#include <map>
#include <set>

#include "word/operations.h"

namespace hedge::word {
namespace {

class Equations {
 public:
  Equations(const Nfa& nfa, Expressions& store, Budget& budget)
      : store_(store),
        budget_(budget),
        whole_(nfa.state_count()),
        end_(nfa.state_count() + 1),
        terms_(nfa.state_count() + 2),
        users_(nfa.state_count() + 2) {
    for (const StateId state : nfa.initial_states()) add_term(whole_, kEmptyWord, state);
    for (const StateId state : nfa.states()) {
      if (nfa.is_final(state)) add_term(state, kEmptyWord, end_);
      std::map<StateId, std::vector<ExprId>> letters;
      for (const Edge& edge : nfa.edges(state)) {
        letters[edge.target].push_back(store.letter(edge.letter));
      }
      for (const auto& [target, options] : letters) add_term(state, store.choice(options), target);
    }
  }

  ExprId solve() {
    // Later states first among equals, so that a chain grows at its head.
    const auto sooner = [](const auto& left, const auto& right) {
      return left.first != right.first ? left.first < right.first : right.second < left.second;
    };
    std::set<std::pair<std::size_t, StateId>, decltype(sooner)> agenda;
    for (const StateId state : IdRange<StateId>(whole_.index())) agenda.emplace(cost(state), state);
    while (!agenda.empty()) {
      const auto [promised, state] = agenda.extract(agenda.begin()).value();
      if (cost(state) > promised) {
        agenda.emplace(cost(state), state);
      } else {
        eliminate(state);
      }
    }
    return take_term(whole_, end_);
  }

 private:
  [[nodiscard]] std::size_t cost(StateId state) const {
    return terms_[state].size() * users_[state].size();
  }

  void add_term(StateId left_side, ExprId factor, StateId unknown) {
    budget_.tick();
    ExprId& known = terms_[left_side].try_emplace(unknown, kNothing).first->second;
    known = store_.choice(known, factor);
    users_[unknown].insert(left_side);
  }

  ExprId take_term(StateId left_side, StateId unknown) {
    users_[unknown].erase(left_side);
    const auto term = terms_[left_side].extract(unknown);
    return term.empty() ? kNothing : term.mapped();
  }

  // Keeps sequences flat, and writes `e e*` as `e+`.
  ExprId join(ExprId head, ExprId tail) {
    if (tail == kEmptyWord) return head;
    const bool is_sequence = store_.op(tail) == Op::kSequence;
    const ExprId first = is_sequence ? store_.operands(tail)[0] : tail;
    if (store_.op(first) == Op::kRepeat && first == store_.star(head)) {
      return store_.sequence(store_.plus(head),
                             is_sequence ? store_.operands(tail)[1] : kEmptyWord);
    }
    std::vector<ExprId> items = store_.items(head);
    items.push_back(tail);
    return store_.sequence(items);
  }

  void eliminate(StateId state) {
    const ExprId loop = store_.star(take_term(state, state));
    while (!users_[state].empty()) {
      const StateId user = *users_[state].begin();
      const ExprId entry = take_term(user, state);
      for (const auto& [unknown, factor] : terms_[state]) {
        add_term(user, join(entry, store_.sequence(loop, factor)), unknown);
      }
    }
    while (!terms_[state].empty()) take_term(state, terms_[state].begin()->first);
  }

  Expressions& store_;
  Budget& budget_;
  StateId whole_;  // The unknown that stands for the language.
  StateId end_;    // Stands for the empty word.
  IdVector<StateId, std::map<StateId, ExprId>> terms_;
  IdVector<StateId, std::set<StateId>> users_;
};

}  // namespace

ExprId to_expression(const Nfa& nfa, Expressions& store, Budget& budget) {
  return Equations(trim(nfa, budget), store, budget).solve();
}

}  // namespace hedge::word
