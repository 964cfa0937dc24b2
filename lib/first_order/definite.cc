// From a generalised-definite language to a sentence without quantifiers.
//
// In the minimal automaton of such a language every long word ends in a component that has no way
// out. A bounded prefix decides which one, and within it a bounded suffix decides the state. That
// describes all but finitely many words correctly, and the short ones are then put right.
#include <map>
#include <utility>

#include "base/scc.h"
#include "first_order/quantifier_free.h"
#include "word/classify.h"
#include "word/operations.h"

namespace hedge::first_order {
namespace {

using word::Alphabet;
using word::Nfa;
using word::StateId;
using States = SortedSet<StateId>;
using Pattern = std::vector<Alphabet>;

// Walks a finite tree whose branches are sets of letters. `visit(key, pattern)` returns the keys
// that come next, each with the letters that lead to it.
template <class Key, class Visit>
void walk(Key root, Budget& budget, Visit visit) {
  std::vector<std::pair<Key, Pattern>> open{{std::move(root), {}}};
  while (!open.empty()) {
    const std::pair<Key, Pattern> node = std::move(open.back());
    open.pop_back();
    budget.add_states();
    const std::map<Key, Alphabet> branches = visit(node.first, node.second);
    for (auto branch = branches.rbegin(); branch != branches.rend(); ++branch) {
      open.emplace_back(branch->first, node.second).second.push_back(branch->second);
    }
  }
}

std::map<StateId, Alphabet> branches_of(const Nfa& dfa, StateId state) {
  std::map<StateId, Alphabet> branches;
  for (const auto [letter, target] : dfa.edges(state)) branches[target].insert(letter);
  return branches;
}

Distance at_least(std::size_t length) {
  return {kFirst, kLast, static_cast<std::int64_t>(length) - 1};
}

class EndsDescriber {
 public:
  EndsDescriber(const Nfa& nfa, const Alphabet& alphabet, Budget& budget)
      : dfa_(word::minimize(nfa, budget)), alphabet_(alphabet), budget_(budget) {}

  QuantifierFree describe() && {
    if (dfa_.state_count() == 0) return {};
    describe_long_words();
    Nfa described;
    for (const Case& one : cases_) {
      const Nfa ends = word::reverse(beginning_with(one.back));
      described = word::minimize(
          word::unite(described, word::intersect(beginning_with(one.front), ends, budget_)),
          budget_);
    }
    std::size_t least_length = 0;
    for_each_word(without(described, dfa_), [&](const Pattern& wrong) {
      least_length = std::max(least_length, wrong.size() + 1);
    });
    for (Case& one : cases_) {
      if (least_length > std::max(one.front.size(), one.back.size())) {
        one.distances.push_back(at_least(least_length));
      }
    }
    described =
        word::intersect(described, beginning_with(Pattern(least_length, alphabet_)), budget_);
    for_each_word(without(dfa_, described), [&](const Pattern& missing) {
      Case& one = cases_.emplace_back(Case{{at_least(missing.size() + 1).negated()}, missing});
      if (!missing.empty()) one.distances.push_back(at_least(missing.size()));
      while (!one.front.empty() && one.front.back() == alphabet_) one.front.pop_back();
    });
    return std::move(cases_);
  }

 private:
  // For each state, the component that all long words lead it to; none if that is not yet decided.
  // The dead state is left out of the automaton, so a missing edge also leaves it undecided.
  [[nodiscard]] IdVector<StateId, std::optional<States>> destinies() const {
    IdVector<StateId, std::vector<StateId>> successors(dfa_.state_count());
    for (const StateId state : dfa_.states()) {
      for (const word::Edge& edge : dfa_.edges(state)) successors[state].push_back(edge.target);
    }
    IdVector<StateId, std::optional<States>> destiny(dfa_.state_count());
    for (const std::vector<StateId>& component : strongly_connected_components(successors)) {
      const States members(component);
      const std::vector<StateId>& next = successors[component.front()];
      if (next.size() < alphabet_.size() || next.empty()) continue;
      std::optional<States> common =
          members.contains(next.front()) ? members : destiny[next.front()];
      for (const StateId target : next) {
        if (!members.contains(target) && destiny[target] != common) common.reset();
      }
      for (const StateId member : component) destiny[member] = common;
    }
    return destiny;
  }

  void describe_long_words() {
    const IdVector<StateId, std::optional<States>> destiny = destinies();
    walk(*dfa_.initial_states().begin(), budget_, [&](StateId state, const Pattern& front) {
      if (!destiny[state]) return branches_of(dfa_, state);
      describe_endings(front, *destiny[state]);
      return std::map<StateId, Alphabet>();
    });
  }

  // Goes back from the final states until a suffix is accepted from all the component or from none.
  void describe_endings(const Pattern& front, const States& component) {
    States accepting;
    for (const StateId state : component) {
      if (dfa_.is_final(state)) accepting.insert(state);
    }
    walk(accepting, budget_, [&](const States& goals, const Pattern& back) {
      std::map<States, Alphabet> branches;
      if (goals == component) cases_.push_back({{}, front, back});
      if (goals == component || goals.empty()) return branches;
      for (const word::LetterId letter : alphabet_) {
        States sources;
        for (const StateId state : component) {
          if (goals.contains(dfa_.edges_on(state, letter).front().target)) sources.insert(state);
        }
        branches[sources].insert(letter);
      }
      return branches;
    });
  }

  [[nodiscard]] Nfa beginning_with(const Pattern& pattern) const {
    Nfa nfa;
    StateId last = nfa.add_state();
    nfa.make_initial(last);
    for (const Alphabet& letters : pattern) {
      const StateId next = nfa.add_state();
      for (const word::LetterId letter : letters) nfa.add_edge(last, letter, next);
      last = next;
    }
    for (const word::LetterId letter : alphabet_) nfa.add_edge(last, letter, last);
    nfa.make_final(last);
    return nfa;
  }

  [[nodiscard]] Nfa without(const Nfa& words, const Nfa& excluded) const {
    return word::minimize(
        word::intersect(words, word::complement(excluded, alphabet_, budget_), budget_), budget_);
  }

  // `finite` is the minimal automaton of a finite language.
  template <class Use>
  void for_each_word(const Nfa& finite, Use use) const {
    if (finite.state_count() == 0) return;
    walk(*finite.initial_states().begin(), budget_, [&](StateId state, const Pattern& pattern) {
      if (finite.is_final(state)) use(pattern);
      return branches_of(finite, state);
    });
  }

  Nfa dfa_;
  const Alphabet& alphabet_;
  Budget& budget_;
  QuantifierFree cases_;
};

}  // namespace

std::optional<QuantifierFree> to_quantifier_free(const Nfa& nfa, const Alphabet& alphabet,
                                                 Budget& budget) {
  if (word::why_not_generalized_definite(word::Monoid::syntactic(nfa, alphabet, budget), budget)) {
    return std::nullopt;
  }
  return EndsDescriber(nfa, alphabet, budget).describe();
}

}  // namespace hedge::first_order
