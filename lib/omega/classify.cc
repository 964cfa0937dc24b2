#include "omega/classify.h"

#include "omega/conversion.h"
#include "omega/determinize.h"
#include "omega/emptiness.h"
#include "omega/graph.h"
#include "omega/operations.h"

namespace hedge::omega {
namespace {

Word operator+(Word left, const Word& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

struct Deviation {
  Word word;  // Its last letter is the first that differs.
  StateId end;
};

// A path from `start`, along the edges that are allowed, whose word does not begin `loop`^ω.
template <class IsAllowed>
std::optional<Deviation> find_deviation(const Automaton& automaton, StateId start, const Word& loop,
                                        IsAllowed is_allowed, Budget& budget) {
  Alphabet& alphabet = automaton.alphabet();
  const Word period = shortened({{}, loop}).cycle;
  using VisitId = Id<struct VisitTag>;
  Interner<VisitId, std::pair<StateId, std::size_t>> visits;  // With the place in the period.
  IdVector<VisitId, std::size_t> lengths;
  visits.insert({start, 0});
  lengths.add(0);
  for (VisitId visit(0); visit.index() < visits.size(); visit = VisitId(visit.index() + 1)) {
    budget.tick();
    const auto [state, place] = visits[visit];
    const Label expected = alphabet.only(period[place]);
    for (const Edge& edge : automaton.edges(state)) {
      if (!is_allowed(state, edge)) continue;
      if (edge.label != expected) {
        Word word;
        while (word.size() < lengths[visit]) word.push_back(period[word.size() % period.size()]);
        word.push_back(alphabet.pick(alphabet.bdds().subtract(edge.label, expected)));
        return Deviation{std::move(word), edge.target};
      }
      if (visits.insert({edge.target, (place + 1) % period.size()}).is_new)
        lengths.add(lengths[visit] + 1);
    }
  }
  return std::nullopt;
}

Word word_leading_to(const Automaton& automaton, StateId state) {
  const auto is_wanted = [state](StateId other) { return other == state; };
  return word_along(Subgraph(arcs_of(automaton)).path_to(automaton.initial_states(), is_wanted),
                    automaton.alphabet());
}

// Deterministic, with the least priorities. So a component of the edges from some priority up has
// that priority, and there is a priority 2 only if an accepting cycle lies within a rejecting one.
Automaton least_parity(const Automaton& automaton, Budget& budget) {
  return to_parity(determinize(automaton, budget), budget);
}

}  // namespace

// If a path from a cycle ever leaves the cycle's word, it can do so after any number of rounds.
std::optional<Pump> why_not_finite(const Automaton& automaton, Budget& budget) {
  const Automaton buchi = to_buchi(automaton, budget);
  const auto any_edge = [](StateId, const Edge&) { return true; };
  for (const Arcs& component : Subgraph(arcs_of(buchi)).cyclic_components()) {
    const StateId state = component.front().source;
    const Word loop = word_along(Subgraph(component).tour(state, {}), buchi.alphabet());
    if (const auto deviation = find_deviation(buchi, state, loop, any_edge, budget)) {
      Lasso rest = find_word(started_at(buchi, deviation->end, budget), budget).value();
      rest.prefix = deviation->word + rest.prefix;
      return Pump{word_leading_to(buchi, state), loop, shortened(std::move(rest))};
    }
  }
  return std::nullopt;
}

// The language is countable if in each accepting component all cycles at a state spell powers of
// one word.
std::optional<TwoLoops> why_not_countable(const Automaton& automaton, Budget& budget) {
  const Automaton buchi = to_buchi(automaton, budget);
  for (const Arcs& arcs : Subgraph(arcs_of(buchi)).cyclic_components()) {
    if (marks_of(arcs).empty()) continue;
    const Subgraph component(arcs);
    const StateId state = arcs.front().source;
    const Word loop = word_along(component.tour(state, {Mark(0)}), buchi.alphabet());
    const auto is_inner = [&](StateId, const Edge& edge) { return component.has(edge.target); };
    if (const auto deviation = find_deviation(buchi, state, loop, is_inner, budget)) {
      const Word back = word_along(component.path_between(deviation->end, state), buchi.alphabet());
      return TwoLoops{word_leading_to(buchi, state), loop, deviation->word + back + loop};
    }
  }
  return std::nullopt;
}

std::optional<TwoLoops> why_not_deterministic_buchi(const Automaton& automaton, Budget& budget) {
  const Automaton parity = least_parity(automaton, budget);
  const auto components_from = [](Arcs arcs, Priority least) {
    std::erase_if(arcs, [least](const Arc& arc) { return priority_of(*arc.edge) < least; });
    return Subgraph(arcs).cyclic_components();
  };
  for (const Arcs& rejecting : components_from(arcs_of(parity), 1)) {
    for (const Arcs& accepting : components_from(rejecting, 2)) {
      const StateId state = accepting.front().source;
      return TwoLoops{word_leading_to(parity, state),
                      word_along(Subgraph(accepting).tour(state, {Mark(2)}), parity.alphabet()),
                      word_along(Subgraph(rejecting).tour(state, {Mark(1)}), parity.alphabet())};
    }
  }
  return std::nullopt;
}

std::optional<TwoLoops> why_not_co_buchi(const Automaton& automaton, Budget& budget) {
  return why_not_deterministic_buchi(complement(automaton, budget), budget);
}

std::optional<Automaton> to_deterministic_buchi(const Automaton& automaton, Budget& budget) {
  const Automaton parity = least_parity(automaton, budget);
  if (parity.acceptance().mark_count() > 2) return std::nullopt;
  return map_edges(parity, Acceptance::buchi(), [](StateId, const Edge& edge) {
    return Edge{edge.label, edge.target, mark_if(priority_of(edge) == 0)};
  });
}

std::optional<Automaton> to_co_buchi(const Automaton& automaton, Budget& budget) {
  const std::optional<Automaton> others =
      to_deterministic_buchi(complement(automaton, budget), budget);
  if (!others) return std::nullopt;
  return trim(complement(*others, budget), budget);
}

}  // namespace hedge::omega
