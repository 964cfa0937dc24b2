#include "omega/operations.h"

#include <algorithm>

#include "omega/graph.h"
#include "omega/lazy.h"

namespace hedge::omega {
namespace {

// With only the marks that its condition mentions, moved up by `offset`, and `extra`.
Automaton with_shifted_marks(const Automaton& automaton, std::size_t offset, const Marks& extra) {
  const Marks mentioned = automaton.acceptance().marks();
  return map_edges(
      automaton, automaton.acceptance().shifted(offset), [&](StateId, const Edge& edge) {
        return Edge{edge.label, edge.target, joined(extra, edge.marks & mentioned, offset)};
      });
}

Automaton side_by_side(Automaton left, const Automaton& right, Acceptance acceptance) {
  const std::size_t offset = left.state_count();
  for (const StateId state : right.states()) {
    const StateId copy = left.add_state();
    for (const Edge& edge : right.edges(state)) {
      left.add_edge(copy, {edge.label, StateId(edge.target.index() + offset), edge.marks});
    }
  }
  for (const StateId state : right.initial_states())
    left.make_initial(StateId(state.index() + offset));
  left.set_acceptance(std::move(acceptance));
  return left;
}

// With its marks moved up by `offset`, and a condition that fails on runs that see none of them.
Automaton needing_marks(const Automaton& automaton, std::size_t offset) {
  if (!automaton.acceptance().accepts({})) return with_shifted_marks(automaton, offset, {});
  const Mark own(offset + automaton.acceptance().mark_count());
  Automaton marked = with_shifted_marks(automaton, offset, {own});
  marked.set_acceptance(marked.acceptance() & Acceptance::inf(own));
  return marked;
}

}  // namespace

Automaton all_words(Alphabet& alphabet) {
  Automaton all(alphabet);
  const StateId state = all.add_state();
  all.make_initial(state);
  all.add_edge(state, {alphabet.all(), state, {Mark(0)}});
  return all;
}

Automaton only_word(const Lasso& lasso, Alphabet& alphabet) {
  Automaton one(alphabet);
  const std::size_t length = lasso.prefix.size() + lasso.cycle.size();
  for (const Word* part : {&lasso.prefix, &lasso.cycle}) {
    for (const Letter& letter : *part) {
      const StateId state = one.add_state();
      const StateId next(one.state_count() < length ? one.state_count() : lasso.prefix.size());
      one.add_edge(state, {alphabet.only(letter), next, {Mark(0)}});
    }
  }
  one.make_initial(StateId(0));
  return one;
}

Automaton trim(const Automaton& automaton, Budget& budget) {
  const Components components(automaton, budget);
  IdVector<Components::ComponentId, bool> is_live(components.size());
  const auto leads_on = [&](const Edge& edge) -> bool {
    return is_live[components.of(edge.target)];
  };
  for (const auto id : components.ids()) {
    for (const StateId state : components.states(id)) {
      const std::span<const Edge> edges = automaton.edges(state);
      if (std::any_of(edges.begin(), edges.end(), leads_on)) is_live[id] = true;
    }
    if (!is_live[id]) is_live[id] = components.can_accept(id);
  }
  Construction<StateId> live(automaton.alphabet(), automaton.acceptance(), budget);
  for (const StateId state : automaton.initial_states()) {
    if (is_live[components.of(state)]) live.start_at(state);
  }
  return live.build([&](StateId state) {
    for (const Edge& edge : automaton.edges(state)) {
      if (leads_on(edge)) live.add_edge(edge.label, edge.target, edge.marks);
    }
  });
}

Automaton complete(const Automaton& automaton, Budget& budget) {
  if (automaton.is_complete()) return automaton;
  const Sink plan = rejecting_sink(automaton.acceptance());
  Automaton result = with_shifted_marks(automaton, 0, plan.other_marks);
  result.set_acceptance(plan.acceptance);
  Alphabet& alphabet = result.alphabet();
  const StateId sink = result.add_state();
  result.add_edge(sink, {alphabet.all(), sink, plan.marks});
  for (const StateId state : automaton.states()) {
    budget.tick();
    // The marks of a sibling keep marks on states where they are so.
    const std::span<const Edge> edges = result.edges(state);
    result.add_edge(state, {alphabet.bdds().subtract(alphabet.all(), result.readable(state)), sink,
                            edges.empty() ? Marks() : edges.front().marks});
  }
  if (result.initial_states().empty()) result.make_initial(sink);
  return result;
}

// In a component where some state's inner edges differ in their marks, each state instead gets the
// marks of the edge that entered it.
Automaton with_marks_on_states(const Automaton& automaton, Budget& budget) {
  if (automaton.has_marks_on_states()) return automaton;
  const Components components(automaton, budget);
  IdVector<StateId, Marks> own(automaton.state_count());
  IdVector<Components::ComponentId, bool> is_split(components.size());
  for (const auto id : components.ids()) {
    for (const Arc& arc : components.inner_arcs(id)) own[arc.source] = arc.edge->marks;
    for (const Arc& arc : components.inner_arcs(id)) {
      if (own[arc.source] != arc.edge->marks) is_split[id] = true;
    }
    if (!is_split[id]) continue;
    for (const Arc& arc : components.inner_arcs(id)) own[arc.edge->target] = arc.edge->marks;
  }
  using Key = std::pair<StateId, Marks>;
  Construction<Key> result(automaton.alphabet(), automaton.acceptance(), budget);
  for (const StateId state : automaton.initial_states()) result.start_at({state, own[state]});
  return result.build([&](const Key& key) {
    for (const Edge& edge : automaton.edges(key.first)) {
      const bool carries =
          is_split[components.of(key.first)] && components.is_inner(key.first, edge);
      result.add_edge(edge.label, {edge.target, carries ? edge.marks : own[edge.target]},
                      key.second);
    }
  });
}

Automaton unite(const Automaton& left, const Automaton& right) {
  if (left.acceptance() == right.acceptance()) return side_by_side(left, right, left.acceptance());
  Automaton first = needing_marks(left, 0);
  const Automaton second = needing_marks(right, first.acceptance().mark_count());
  Acceptance either = first.acceptance() | second.acceptance();
  return side_by_side(std::move(first), second, std::move(either));
}

Automaton unite_in_step(const Automaton& left, const Automaton& right, Budget& budget) {
  const Automaton first = complete(left, budget);
  const Automaton second = complete(right, budget);
  Automaton pairs = intersect(first, second, budget);
  pairs.set_acceptance(first.acceptance() |
                       second.acceptance().shifted(first.acceptance().mark_count()));
  return pairs;
}

Automaton intersect(const AbstractAutomaton& left, const AbstractAutomaton& right, Budget& budget) {
  return explore(ProductAutomaton(left, right, budget), budget);
}

Automaton project(const Automaton& automaton, std::span<const Proposition> propositions) {
  diagram::Bdds& bdds = automaton.alphabet().bdds();
  const Label hidden = bdds.variable_set(propositions);
  return relabel(automaton, automaton.alphabet(),
                 [&](Label label) { return bdds.exists(label, hidden); });
}

Automaton relabel(const Automaton& automaton, Alphabet& alphabet,
                  const std::function<Label(Label)>& image) {
  Automaton result(alphabet, automaton.acceptance());
  for (const StateId state : automaton.states()) {
    result.add_state();
    for (const Edge& edge : automaton.edges(state)) {
      result.add_edge(state, {image(edge.label), edge.target, edge.marks});
    }
  }
  for (const StateId state : automaton.initial_states()) result.make_initial(state);
  return result;
}

}  // namespace hedge::omega
