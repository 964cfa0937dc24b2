#include "omega/automaton.h"

#include <algorithm>

#include "omega/lazy.h"

namespace hedge::omega {

void Automaton::make_initial(StateId state) {
  const auto place = std::lower_bound(initial_.begin(), initial_.end(), state);
  if (place == initial_.end() || *place != state) initial_.insert(place, state);
}

void Automaton::set_edges(StateId source, std::vector<Edge> edges) {
  std::sort(edges.begin(), edges.end(), [](const Edge& left, const Edge& right) {
    return left.target != right.target ? left.target < right.target
                                       : left.marks.hash() < right.marks.hash();
  });
  std::vector<Edge>& kept = edges_[source];
  kept.clear();
  for (Edge& edge : edges) {
    if (!kept.empty() && kept.back().target == edge.target && kept.back().marks == edge.marks) {
      kept.back().label = alphabet().bdds().disjoin(kept.back().label, edge.label);
    } else {
      add_edge(source, std::move(edge));
    }
  }
}

std::size_t Automaton::edge_count() const {
  std::size_t count = 0;
  for (const std::vector<Edge>& edges : edges_) count += edges.size();
  return count;
}

Label Automaton::readable(StateId state) const {
  Label letters = diagram::kFalse;
  for (const Edge& edge : edges_[state]) letters = alphabet().bdds().disjoin(letters, edge.label);
  return letters;
}

bool Automaton::is_deterministic() const {
  diagram::Bdds& bdds = alphabet().bdds();
  for (const std::vector<Edge>& edges : edges_) {
    Label taken = diagram::kFalse;
    for (const Edge& edge : edges) {
      if (bdds.intersects(taken, edge.label)) return false;
      taken = bdds.disjoin(taken, edge.label);
    }
  }
  return initial_.size() <= 1;
}

bool Automaton::is_complete() const {
  for (const StateId state : states()) {
    if (!alphabet().bdds().implies(alphabet().all(), readable(state))) return false;
  }
  return !initial_.empty();
}

bool Automaton::has_marks_on_states() const {
  for (const std::vector<Edge>& edges : edges_) {
    for (const Edge& edge : edges) {
      if (edge.marks != edges.front().marks) return false;
    }
  }
  return true;
}

Automaton explore(const AbstractAutomaton& automaton, Budget& budget) {
  Construction<StateId> copy(automaton.alphabet(), automaton.acceptance(), budget);
  for (const StateId state : automaton.initial_states()) copy.start_at(state);
  return copy.build([&](StateId state) {
    for (std::size_t at = 0; const Edge* edge = automaton.edge(state, at); ++at) {
      copy.add_edge(edge->label, edge->target, edge->marks);
    }
  });
}

ProductAutomaton::ProductAutomaton(const AbstractAutomaton& left, const AbstractAutomaton& right,
                                   Budget& budget)
    : LazyAutomaton(left.alphabet(), left.acceptance(), budget),
      left_(left),
      right_(right),
      left_marks_(left.acceptance().marks()),
      offset_(left.acceptance().mark_count()) {
  set_acceptance(left.acceptance() & right.acceptance().shifted(offset_));
}

std::vector<StateId> ProductAutomaton::initial_states() const {
  std::vector<StateId> pairs;
  const std::vector<StateId> right_states = right_.initial_states();
  for (const StateId left : left_.initial_states()) {
    for (const StateId right : right_states) pairs.push_back(state_of({left, right}));
  }
  return pairs;
}

std::vector<Edge> ProductAutomaton::expand(StateId state) const {
  const auto [left, right] = key_of(state);
  std::vector<Edge> found;
  for (std::size_t outer = 0; const Edge* one = left_.edge(left, outer); ++outer) {
    for (std::size_t inner = 0; const Edge* other = right_.edge(right, inner); ++inner) {
      budget().tick();
      const Label both = alphabet().bdds().conjoin(one->label, other->label);
      if (both == diagram::kFalse) continue;
      found.push_back({both, state_of({one->target, other->target}),
                       joined(one->marks & left_marks_, other->marks, offset_)});
    }
  }
  return found;
}

}  // namespace hedge::omega
