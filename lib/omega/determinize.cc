#include "omega/determinize.h"

#include <algorithm>
#include <deque>

#include "base/sorted_set.h"
#include "omega/conversion.h"
#include "omega/graph.h"
#include "omega/lazy.h"
#include "omega/operations.h"
#include "omega/parity.h"
#include "omega/reduction.h"
#include "omega/safra.h"
#include "omega/weak.h"

namespace hedge::omega {
namespace {

// The classes of letters that matter to each set of states. Many trees share one set.
class LetterClasses {
 public:
  explicit LetterClasses(const Automaton& automaton) : automaton_(automaton) {}

  // Those that some of the states can read.
  const std::vector<LetterClass>& of(const std::vector<StateId>& states) {
    const auto [set, is_new] = sets_.insert(states);
    if (is_new) {
      classes_.push_back(split_letters(arcs_from(automaton_, states), automaton_.alphabet()));
      std::erase_if(classes_.back(), [](const LetterClass& one) { return one.arcs.empty(); });
    }
    return classes_[set.index()];
  }

 private:
  const Automaton& automaton_;
  Interner<Id<struct SetTag>, std::vector<StateId>> sets_;
  std::deque<std::vector<LetterClass>> classes_;
};

Automaton by_safra_trees(const Automaton& buchi, Budget& budget) {
  const auto quiet = static_cast<Priority>(2 * buchi.state_count() + 1);
  SafraTrees trees(budget);
  LetterClasses classes(buchi);
  std::vector<Move> moves;
  Construction<SafraTrees::TreeId> result(buchi.alphabet(), Acceptance::never(), budget);
  result.start_at(trees.initial(buchi.initial_states()));
  const auto expand = [&](SafraTrees::TreeId tree) {
    for (const LetterClass& letter : classes.of(trees.states(tree))) {
      const auto moves_of = [&](StateId state) -> std::span<const Move> {
        moves.clear();
        auto arc = std::partition_point(letter.arcs.begin(), letter.arcs.end(),
                                        [state](const Arc& one) { return one.source < state; });
        for (; arc != letter.arcs.end() && arc->source == state; ++arc) {
          moves.push_back({arc->edge->target, is_accepting(*arc->edge)});
        }
        return moves;
      };
      const SafraTrees::Step step = trees.step(tree, moves_of);
      result.add_edge(letter.letters, step.tree, {Mark(std::min(step.priority, quiet))});
    }
  };
  return with_least_priorities(result.build(expand), budget);
}

// In `buchi` an accepting run takes only accepting edges in the end. The construction of Miyano and
// Hayashi follows the runs that have done so since the last breakpoint, where none was left.
Automaton by_breakpoints(const Automaton& buchi, Budget& budget) {
  using States = SortedSet<StateId>;
  using Key = std::pair<States, States>;  // All the states, and those of such runs.
  LetterClasses classes(buchi);
  Construction<Key> result(buchi.alphabet(), Acceptance::co_buchi(), budget);
  result.start_at({States(buchi.initial_states()), {}});
  return result.build([&](const Key& key) {
    const States& followed = key.second.empty() ? key.first : key.second;
    for (const LetterClass& letter : classes.of(key.first.values())) {
      std::vector<StateId> reached;
      std::vector<StateId> surviving;
      for (const auto& [source, edge] : letter.arcs) {
        reached.push_back(edge->target);
        if (is_accepting(*edge) && followed.contains(source)) surviving.push_back(edge->target);
      }
      Marks marks = mark_if(surviving.empty());
      result.add_edge(letter.letters, {States(std::move(reached)), States(std::move(surviving))},
                      std::move(marks));
    }
  });
}

// With any condition.
Automaton make_deterministic(const Automaton& automaton, Budget& budget) {
  Automaton live = trim(automaton, budget);
  if (live.is_deterministic()) return live;
  Automaton buchi = to_buchi(reduce(to_buchi(live, budget), budget), budget);
  if (buchi.is_deterministic()) return buchi;
  return trim(
      is_weak(buchi, budget) ? by_breakpoints(buchi, budget) : by_safra_trees(buchi, budget),
      budget);
}

}  // namespace

Automaton determinize(const Automaton& automaton, Budget& budget) {
  const Automaton deterministic = make_deterministic(automaton, budget);
  if (const auto least = minimize_weak(deterministic, budget)) return to_parity(*least, budget);
  return merge_bisimilar(to_parity(deterministic, budget), budget);
}

Automaton complement(const Automaton& automaton, Budget& budget) {
  Automaton result =
      complete(automaton.is_deterministic() ? automaton : determinize(automaton, budget), budget);
  result.set_acceptance(result.acceptance().negated());
  return result;
}

}  // namespace hedge::omega
