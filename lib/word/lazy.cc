#include "word/lazy.h"

#include <algorithm>

namespace hedge::word {

std::vector<Edge> ExpressionAutomaton::expand(StateId state) const {
  std::vector<Edge> found;
  for (const Step& step : derivatives_.steps(key_of(state))) {
    found.push_back({step.letter, state_of(step.rest)});
  }
  return found;
}

StateId SubsetAutomaton::next(StateId state, LetterId letter) const {
  const std::span<const Edge> found = edges_on(state, letter);
  return found.empty() ? state_of({}) : found.front().target;
}

std::vector<Edge> SubsetAutomaton::expand(StateId state) const {
  std::vector<Edge> found;
  for (const StateId member : key_of(state)) {
    budget().tick();
    for (const Edge& edge : source_.edges(member)) {
      std::vector<StateId>& targets = targets_.grow_to(edge.letter);
      if (targets.empty()) found.push_back({edge.letter, {}});
      targets.push_back(edge.target);
    }
  }
  // In a large alphabet, neighbouring letters mostly go the same way.
  const Edge* previous = nullptr;
  for (Edge& edge : found) {
    if (previous != nullptr && targets_[edge.letter] == targets_[previous->letter]) {
      edge.target = previous->target;
    } else {
      for (const StateId target : targets_[edge.letter]) builder_.insert(target);
      edge.target = state_of(builder_.take());
    }
    previous = &edge;
  }
  for (const Edge& edge : found) targets_[edge.letter].clear();
  return found;
}

StateSet ProductAutomaton::initial_states() const {
  StateSet pairs;
  const StateSet right_states = right_.initial_states();
  for (const StateId left : left_.initial_states()) {
    for (const StateId right : right_states) pairs.insert(state_of({left, right}));
  }
  return pairs;
}

std::vector<Edge> ProductAutomaton::expand(StateId state) const {
  const auto [left, right] = key_of(state);
  std::vector<Edge> found;
  for (const Edge& one : left_.edges(left)) {
    for (const Edge& other : right_.edges_on(right, one.letter)) {
      budget().tick();
      found.push_back({one.letter, state_of({one.target, other.target})});
    }
  }
  return found;
}

std::vector<Edge> ComplementAutomaton::expand(StateId state) const {
  std::vector<Edge> found;
  for (const LetterId letter : alphabet_) {
    found.push_back({letter, state_of(subsets_.next(key_of(state), letter))});
  }
  return found;
}

}  // namespace hedge::word
