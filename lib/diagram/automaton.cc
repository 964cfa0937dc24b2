#include "diagram/automaton.h"

#include <algorithm>
#include <cmath>

#include "base/horn.h"

namespace hedge::diagram {
namespace {

Diagram tabulate_from(std::span<const Variable> tracks, std::size_t next, std::uint32_t bits,
                      const std::function<StateId(std::uint32_t)>& successor, Diagrams& store) {
  if (next == tracks.size()) return Diagram::leaf(successor(bits).index());
  const Diagram low = tabulate_from(tracks, next + 1, bits, successor, store);
  const Diagram high = tabulate_from(tracks, next + 1, bits | (1U << next), successor, store);
  return store.branch(tracks[next], low, high);
}

// The cheapest input for each state. The atoms are the states and then the branches, and the first
// clauses are the transitions, so a state's derivation is a path through one of them.
class CheapestInputs {
 public:
  CheapestInputs(const Automaton& automaton, Budget& budget) : automaton_(automaton) {
    const std::vector<Branch>& branches = automaton.store().branches();
    for (std::size_t atom = 0; atom < automaton.state_count() + branches.size(); ++atom) {
      system_.add_atom();
    }
    for (std::size_t place = 0; place < automaton.transitions().size(); ++place) {
      budget.tick();
      const Sources from = sources_at(automaton.input(), place);
      system_.add_clause(atom_of(automaton.transitions()[place]),
                         {{AtomId(from.left.index())}, {AtomId(from.right.index())}}, 1);
    }
    system_.add_clause(AtomId(0), {});
    for (std::uint32_t code = 0; code < branches.size(); ++code) {
      budget.tick();
      const AtomId parent = atom_of(Diagram::from_code(code));
      system_.add_clause(atom_of(branches[code].low), {{parent}});
      system_.add_clause(atom_of(branches[code].high), {{parent}});
    }
    solution_ = system_.derive_cheapest();
  }

  [[nodiscard]] Count cost(StateId state) const { return solution_[AtomId(state.index())].cost; }

  // The states before the last letter. `state` is reachable, and not the initial one.
  [[nodiscard]] Sources sources(StateId state) const {
    ClauseId clause = solution_[AtomId(state.index())].clause;
    while (clause.index() >= automaton_.transitions().size()) {
      clause = solution_[system_.premises(clause).front().atom].clause;
    }
    return sources_at(automaton_.input(), clause.index());
  }

 private:
  [[nodiscard]] AtomId atom_of(Diagram diagram) const {
    return AtomId(diagram.is_leaf() ? diagram.value() : automaton_.state_count() + diagram.code());
  }

  const Automaton& automaton_;
  HornSystem system_;
  HornSystem::Solution solution_;
};

}  // namespace

Automaton::Automaton(Input input, Diagrams store, std::vector<Diagram> transitions,
                     IdVector<StateId, Verdict> verdicts)
    : input_(input),
      store_(std::move(store)),
      transitions_(std::move(transitions)),
      verdicts_(std::move(verdicts)) {}

Automaton Automaton::constant(Input input, Verdict verdict) {
  return {input, {}, {Diagram::leaf(0)}, IdVector<StateId, Verdict>(1, verdict)};
}

bool Automaton::has(Verdict verdict) const {
  return std::find(verdicts_.begin(), verdicts_.end(), verdict) != verdicts_.end();
}

StateId Automaton::sink(Verdict verdict) const {
  const IdRange<StateId> partners(input_ == Input::kWords ? 1 : state_count());
  const auto absorbs = [&](StateId state) {
    const Diagram itself = Diagram::leaf(state.index());
    for (const StateId other : partners) {
      if (transition({state, other}) != itself) return false;
      if (input_ == Input::kTrees && transition({other, state}) != itself) return false;
    }
    return true;
  };
  for (const StateId state : states()) {
    if (verdicts_[state] == verdict && absorbs(state)) return state;
  }
  return {};
}

void Automaton::complement() {
  for (Verdict& verdict : verdicts_) {
    if (verdict == Verdict::kUndefined) continue;
    verdict = verdict == Verdict::kAccept ? Verdict::kReject : Verdict::kAccept;
  }
}

Sources sources_at(Input input, std::size_t place) {
  if (input == Input::kWords) return {StateId(place)};
  const auto greater = static_cast<std::size_t>(std::sqrt(static_cast<double>(place)));
  const std::size_t rest = place - greater * greater;
  return rest <= greater ? Sources{StateId(greater), StateId(rest)}
                         : Sources{StateId(rest - greater - 1), StateId(greater)};
}

Automaton explore(Input input, const std::function<Diagram(Sources, Diagrams&)>& transition,
                  const std::function<Verdict(StateId)>& verdict, Budget& budget) {
  Diagrams store;
  std::vector<Diagram> transitions;
  IdVector<StateId, Verdict> verdicts;
  const auto meet = [&](Diagram diagram) {
    while (diagram.is_leaf() && verdicts.size() <= diagram.value()) {
      budget.add_states();
      verdicts.add(verdict(StateId(verdicts.size())));
    }
  };
  meet(Diagram::leaf(0));
  std::size_t branches_met = 0;
  while (transitions.size() < place_count(input, verdicts.size())) {
    budget.tick();
    transitions.push_back(transition(sources_at(input, transitions.size()), store));
    meet(transitions.back());
    for (; branches_met < store.branches().size(); ++branches_met) {
      meet(store.branches()[branches_met].low);
      meet(store.branches()[branches_met].high);
    }
  }
  return minimize({input, std::move(store), std::move(transitions), std::move(verdicts)}, budget);
}

Diagram tabulate(std::span<const Variable> tracks,
                 const std::function<StateId(std::uint32_t)>& successor, Diagrams& store) {
  return tabulate_from(tracks, 0, 0, successor, store);
}

Automaton rename(const Automaton& automaton, const IdVector<Variable, Variable>& renamed) {
  Diagrams store;
  for (const Branch& branch : automaton.store().branches()) {
    store.append(renamed[branch.variable], branch.low, branch.high);
  }
  IdVector<StateId, Verdict> verdicts;
  for (const StateId state : automaton.states()) verdicts.add(automaton.verdict(state));
  return {automaton.input(), std::move(store), automaton.transitions(), std::move(verdicts)};
}

std::optional<Tree> smallest_tree(const Automaton& automaton, Budget& budget) {
  if (!automaton.has(Verdict::kAccept)) return std::nullopt;
  const CheapestInputs cheapest(automaton, budget);
  StateId best;
  for (const StateId state : automaton.states()) {
    const Count to_beat = best.valid() ? cheapest.cost(best) : kUnbounded;
    if (automaton.is_accepting(state) && cheapest.cost(state) < to_beat) best = state;
  }
  if (!best.valid()) return std::nullopt;

  Tree tree;
  IdVector<StateId, NodeId> nodes(automaton.state_count());
  const auto is_missing = [&](StateId state) {
    return state != Automaton::initial() && !nodes[state].valid();
  };
  for (std::vector<StateId> path{best}; !path.empty() && is_missing(best);) {
    const StateId state = path.back();
    const Sources from = cheapest.sources(state);
    if (is_missing(from.left) || is_missing(from.right)) {
      path.push_back(is_missing(from.left) ? from.left : from.right);
      continue;
    }
    const Cube letter = automaton.store().path_to(automaton.transition(from), state.index());
    nodes[state] = tree.add({least_valuation(letter), nodes[from.left], nodes[from.right]});
    path.pop_back();
  }
  return tree;
}

std::optional<std::vector<Valuation>> shortest_word(const Automaton& automaton, Budget& budget) {
  std::optional<Tree> chain = smallest_tree(automaton, budget);
  if (!chain) return std::nullopt;
  std::vector<Valuation> word;
  for (TreeNode& node : *chain) word.push_back(std::move(node.letter));
  return word;
}

}  // namespace hedge::diagram
