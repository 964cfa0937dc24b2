#include "word/inclusion.h"

#include <queue>
#include <tuple>

#include "base/antichain.h"
#include "word/lazy.h"

namespace hedge::word {
namespace {

// An A* search. The pairs of one state leave the agenda in the order of their words' lengths, so a
// pair is only ever dropped for one with a word that is no longer.
class DifferenceSearch {
 public:
  // `distances` may be empty.
  DifferenceSearch(const Automaton& smaller, IdVector<StateId, Count> distances,
                   const Automaton& larger, Budget& budget)
      : smaller_(smaller),
        distances_(std::move(distances)),
        subsets_(larger, budget),
        budget_(budget) {}

  std::optional<Word> run() {
    const StateId start = subsets_.start();
    for (const StateId state : smaller_.initial_states()) offer(state, start, {});
    while (!agenda_.empty()) {
      const PairId pair = std::get<PairId>(agenda_.top());
      agenda_.pop();
      const auto [state, subset] = pairs_[pair];
      while (minimal_.size() <= state.index()) minimal_.add(Subsets({&subsets_}));
      if (!minimal_[state].insert(subset, {})) continue;
      if (smaller_.is_final(state) && !subsets_.is_final(subset)) return word_to(pair);
      for (const Edge& edge : smaller_.edges(state)) {
        offer(edge.target, subsets_.next(subset, edge.letter),
              {arrivals_[pair].length + 1, pair, edge.letter});
      }
    }
    return std::nullopt;
  }

 private:
  using PairId = Id<struct WordPairTag>;
  struct Arrival {
    Count length = 0;
    PairId from;
    LetterId letter;
  };
  struct HasFewerMembers {
    const SubsetAutomaton* subsets;
    bool operator()(StateId left, StateId right) const {
      return subsets->key_of(left).is_subset_of(subsets->key_of(right));
    }
  };
  using Subsets = Antichain<StateId, std::tuple<>, HasFewerMembers>;
  // The least length of a counterexample through the pair, the part of it still to go, and the size
  // of the set.
  using Task = std::tuple<Count, Count, std::size_t, PairId>;

  void offer(StateId state, StateId subset, Arrival arrival) {
    const Count to_go = distances_.empty() ? 0 : distances_[state];
    if (to_go == kUnbounded) return;
    const auto [pair, is_new] = pairs_.insert({state, subset});
    if (!is_new && arrivals_[pair].length <= arrival.length) return;
    budget_.add_states();
    arrivals_.grow_to(pair) = arrival;
    agenda_.emplace(arrival.length + to_go, to_go, subsets_.key_of(subset).size(), pair);
  }

  [[nodiscard]] Word word_to(PairId pair) const {
    Word word;
    for (; arrivals_[pair].from.valid(); pair = arrivals_[pair].from) {
      word.push_back(arrivals_[pair].letter);
    }
    return {word.rbegin(), word.rend()};
  }

  const Automaton& smaller_;
  IdVector<StateId, Count> distances_;
  SubsetAutomaton subsets_;
  Budget& budget_;
  Interner<PairId, std::pair<StateId, StateId>> pairs_;
  IdVector<PairId, Arrival> arrivals_;
  IdVector<StateId, Subsets> minimal_;
  std::priority_queue<Task, std::vector<Task>, std::greater<>> agenda_;
};

}  // namespace

std::optional<Word> find_difference(const Automaton& smaller, const Automaton& larger,
                                    Budget& budget) {
  return DifferenceSearch(smaller, {}, larger, budget).run();
}

std::optional<Word> find_difference(const Nfa& smaller, const Automaton& larger, Budget& budget) {
  return DifferenceSearch(smaller, distances_to_acceptance(smaller), larger, budget).run();
}

}  // namespace hedge::word
