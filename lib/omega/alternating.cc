#include "omega/alternating.h"

#include <algorithm>

#include "base/antichain.h"
#include "omega/graph.h"
#include "omega/lazy.h"
#include "omega/operations.h"
#include "omega/parity.h"
#include "omega/safra.h"
#include "omega/weak.h"

namespace hedge::omega {
namespace {

// The automaton whose runs are the branches of the runs of `automaton`.
Automaton branches_of(const AlternatingAutomaton& automaton) {
  Automaton branches(*automaton.alphabet, automaton.acceptance);
  for (const std::vector<UniversalEdge>& edges : automaton.edges) {
    const StateId state = branches.add_state();
    for (const UniversalEdge& edge : edges) {
      for (const StateId target : edge.targets)
        branches.add_edge(state, {edge.label, target, edge.marks});
    }
  }
  for (const Conjunction& states : automaton.initial) {
    for (const StateId state : states) branches.make_initial(state);
  }
  return branches;
}

bool has_universal_edges(const AlternatingAutomaton& automaton) {
  for (const std::vector<UniversalEdge>& edges : automaton.edges) {
    for (const UniversalEdge& edge : edges) {
      if (edge.targets.size() > 1) return true;
    }
  }
  return std::any_of(automaton.initial.begin(), automaton.initial.end(),
                     [](const Conjunction& states) { return states.size() > 1; });
}

// An edge for each of some states, and the letters that all those edges read.
struct Choice {
  Label letters;
  std::vector<const UniversalEdge*> edges;
};

std::vector<Choice> choices_for(const std::vector<StateId>& states,
                                const AlternatingAutomaton& automaton, Budget& budget) {
  std::vector<Choice> choices{{automaton.alphabet->all(), {}}};
  for (const StateId state : states) {
    for (const Choice& shorter : std::exchange(choices, {})) {
      for (const UniversalEdge& edge : automaton.edges[state]) {
        budget.tick();
        const Label letters = automaton.alphabet->bdds().conjoin(shorter.letters, edge.label);
        if (letters == diagram::kFalse) continue;
        choices.push_back({letters, shorter.edges});
        choices.back().edges.push_back(&edge);
      }
    }
  }
  return choices;
}

// Follows all the branches at once, with those that still owe an accepting edge. When none does,
// that is a breakpoint, and all owe one again.
template <class IsAccepting>
Automaton with_breakpoints(const AlternatingAutomaton& automaton, IsAccepting is_accepting_edge,
                           Budget& budget) {
  using Key = std::pair<Conjunction, SortedSet<StateId>>;
  Construction<Key> result(*automaton.alphabet, Acceptance::buchi(), budget);
  for (const Conjunction& states : automaton.initial) result.start_at({states, {}});
  return result.build([&](const Key& key) {
    const std::vector<StateId>& states = key.first.values();
    for (const Choice& choice : choices_for(states, automaton, budget)) {
      Key next;
      for (std::size_t at = 0; at < states.size(); ++at) {
        const UniversalEdge& edge = *choice.edges[at];
        next.first = next.first | edge.targets;
        const bool owes = key.second.empty() || key.second.contains(states[at]);
        if (owes && !is_accepting_edge(states[at], edge)) next.second = next.second | edge.targets;
      }
      Marks marks = mark_if(next.second.empty());
      result.add_edge(choice.letters, std::move(next), std::move(marks));
    }
  });
}

// The product with a Zielonka tree has a parity condition, so a run may choose its edges by state
// and leaf alone. A Büchi automaton, the refuter, looks for a branch whose least recurring priority
// is odd; its Safra trees show that it finds none.
class RunGuesser {
 public:
  RunGuesser(const AlternatingAutomaton& automaton, Budget& budget)
      : automaton_(automaton),
        budget_(budget),
        zielonka_(automaton.acceptance, budget),
        trees_(budget),
        result_(*automaton.alphabet, Acceptance::never(), budget) {}

  Automaton build() {
    for (const Conjunction& states : automaton_.initial) {
      std::vector<StateId> starts;
      for (const StateId state : states) {
        starts.push_back(
            refuters_.intern({{state, zielonka_.first_leaf()}, zielonka_.least_priority()}));
      }
      result_.start_at(trees_.initial(starts));
    }
    return with_least_priorities(result_.build([&](SafraTrees::TreeId tree) { expand(tree); }),
                                 budget_);
  }

 private:
  using Position = std::pair<StateId, ZielonkaTree::NodeId>;
  using Refuter = std::pair<Position, Priority>;  // And a guess of the least recurring priority.

  void expand(SafraTrees::TreeId tree) {
    Interner<Id<struct PositionTag>, Position> positions;
    std::vector<StateId> states;
    for (const StateId refuter : trees_.states(tree)) {
      const Position position = refuters_[refuter].first;
      if (positions.insert(position).is_new) states.push_back(position.first);
    }
    for (const Choice& choice : choices_for(states, automaton_, budget_)) {
      const SafraTrees::Step step = trees_.step(tree, [&](StateId id) {
        const Refuter refuter = refuters_[id];
        return moves_along(refuter, *choice.edges[positions.find(refuter.first).index()]);
      });
      // Changing the parity of each priority negates the condition.
      const Priority negated =
          step.priority == SafraTrees::kQuiet ? step.priority - 1 : step.priority + 1;
      result_.add_edge(choice.letters, step.tree, {Mark(negated)});
    }
  }

  std::span<const Move> moves_along(Refuter refuter, const UniversalEdge& edge) {
    const Priority guess = refuter.second;
    const auto [leaf, priority] = zielonka_.step(refuter.first.second, edge.marks);
    moves_.clear();
    if (priority < guess) return moves_;
    for (const StateId target : edge.targets) {
      const Position next{target, leaf};
      moves_.push_back({refuters_.intern({next, guess}), priority == guess && guess % 2 == 1});
      // The first guess rules nothing out, and may be replaced.
      if (guess == zielonka_.least_priority() && priority > guess && priority % 2 == 1) {
        moves_.push_back({refuters_.intern({next, priority}), false});
      }
    }
    return moves_;
  }

  const AlternatingAutomaton& automaton_;
  Budget& budget_;
  ZielonkaTree zielonka_;
  Interner<StateId, Refuter> refuters_;
  SafraTrees trees_;
  std::vector<Move> moves_;
  Construction<SafraTrees::TreeId> result_;
};

// The least sets that meet each of `options`: their disjunction with "and" and "or" exchanged.
std::vector<Conjunction> transversals(const std::vector<Conjunction>& options, Budget& budget) {
  std::vector<Conjunction> found(1);
  for (const Conjunction& option : options) {
    Antichain<Conjunction, bool> least;
    for (const Conjunction& set : std::exchange(found, {})) {
      for (const StateId state : option) {
        budget.add_states();
        least.insert(set | Conjunction{state}, true);
      }
    }
    for (const auto& entry : least) found.push_back(entry.key);
  }
  return found;
}

class Dualizer {
 public:
  Dualizer(const AlternatingAutomaton& automaton, Budget& budget)
      : automaton_(automaton),
        budget_(budget),
        mentioned_(automaton.acceptance.marks()),
        sink_(rejecting_sink(automaton.acceptance)),
        result_{automaton.alphabet, sink_.acceptance.negated()} {}

  AlternatingAutomaton build() && {
    std::vector<Conjunction> starts;
    for (const Conjunction& states : automaton_.initial) starts.push_back(copies_of(states, {}));
    result_.initial = dual_of(starts);
    while (result_.edges.size() < keys_.size()) {
      result_.edges.add(edges_of(Key(keys_[StateId(result_.edges.size())])));
    }
    return std::move(result_);
  }

 private:
  using Key = std::pair<StateId, Marks>;  // A state, invalid for the sink, and marks passed to it.

  Conjunction copies_of(const Conjunction& states, const Marks& passed) {
    std::vector<StateId> copies;
    for (const StateId state : states) copies.push_back(keys_.intern({state, passed}));
    return Conjunction(std::move(copies));
  }

  std::vector<Conjunction> dual_of(const std::vector<Conjunction>& options) {
    if (options.empty()) return {copies_of({StateId()}, {})};
    return transversals(options, budget_);
  }

  std::vector<UniversalEdge> edges_of(const Key& key) {
    Alphabet& alphabet = *automaton_.alphabet;
    if (!key.first.valid()) {
      if (alphabet.all() == diagram::kFalse) return {};
      return {{alphabet.all(), copies_of({StateId()}, {}), sink_.marks}};
    }
    const std::vector<UniversalEdge>& edges = automaton_.edges[key.first];
    std::vector<Label> labels;
    bool is_uniform = true;
    for (const UniversalEdge& edge : edges) {
      labels.push_back(edge.label);
      is_uniform = is_uniform && edge.marks == edges.front().marks;
    }
    Marks marks =
        is_uniform && !edges.empty() ? joined(key.second, edges.front().marks) : key.second;
    marks = joined(marks & mentioned_, sink_.other_marks);

    Interner<Id<struct TargetsTag>, Conjunction> known;
    std::vector<UniversalEdge> found;
    for (const diagram::Minterm& minterm : alphabet.bdds().minterms(labels, alphabet.all())) {
      std::vector<Conjunction> options;
      for (const std::size_t at : minterm.guards) {
        options.push_back(copies_of(edges[at].targets, is_uniform ? Marks() : edges[at].marks));
      }
      for (const Conjunction& targets : dual_of(options)) {
        const auto [place, is_new] = known.insert(targets);
        if (is_new) found.push_back({diagram::kFalse, targets, marks});
        Label& label = found[place.index()].label;
        label = alphabet.bdds().disjoin(label, minterm.valuations);
      }
    }
    return found;
  }

  const AlternatingAutomaton& automaton_;
  Budget& budget_;
  Marks mentioned_;
  Sink sink_;
  Interner<StateId, Key> keys_;
  AlternatingAutomaton result_;
};

}  // namespace

AlternatingAutomaton as_alternating(const Automaton& automaton) {
  AlternatingAutomaton result{&automaton.alphabet(), automaton.acceptance()};
  for (const StateId state : automaton.initial_states()) result.initial.push_back({state});
  result.edges.resize(automaton.state_count());
  for (const auto& [source, edge] : arcs_of(automaton)) {
    result.edges[source].push_back({edge->label, {edge->target}, edge->marks});
  }
  return result;
}

AlternatingAutomaton dual(const AlternatingAutomaton& automaton, Budget& budget) {
  return Dualizer(automaton, budget).build();
}

Automaton remove_alternation(const AlternatingAutomaton& automaton, Budget& budget) {
  Automaton branches = branches_of(automaton);
  if (!has_universal_edges(automaton)) return branches;
  if (automaton.acceptance == Acceptance::buchi()) {
    const auto has_mark = [](StateId, const UniversalEdge& edge) {
      return edge.marks.contains(Mark(0));
    };
    return trim(with_breakpoints(automaton, has_mark, budget), budget);
  }
  if (!is_weak(branches, budget)) return trim(RunGuesser(automaton, budget).build(), budget);
  const Components components(branches, budget);
  IdVector<Components::ComponentId, bool> accepts;
  for (const auto id : components.ids()) accepts.add(components.can_accept(id));
  const auto is_in_accepting = [&](StateId source, const UniversalEdge&) -> bool {
    return accepts[components.of(source)];
  };
  return trim(with_breakpoints(automaton, is_in_accepting, budget), budget);
}

}  // namespace hedge::omega
