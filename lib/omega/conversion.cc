#include "omega/conversion.h"

#include <algorithm>

#include "omega/graph.h"
#include "omega/lazy.h"
#include "omega/operations.h"
#include "omega/parity.h"

namespace hedge::omega {
namespace {

using Clause = Acceptance::Clause;
using ComponentId = Components::ComponentId;

// Copies each component once for each clause of its condition, without that clause's Fin edges.
class FinRemoval {
 public:
  FinRemoval(const Automaton& automaton, Budget& budget)
      : automaton_(automaton),
        components_(automaton, budget),
        result_(automaton.alphabet(), Acceptance::never(), budget) {
    for (const ComponentId id : components_.ids()) {
      clauses_.add(components_.own_condition(id).clauses(budget));
      for (const Clause& clause : clauses_[id])
        mark_count_ = std::max(mark_count_, clause.inf.size());
    }
  }

  Automaton build() {
    for (const StateId state : automaton_.initial_states()) result_.start_at({state, kUnchosen});
    Automaton result = result_.build([&](Key key) {
      for (const Edge& edge : automaton_.edges(key.first)) add_edges(key, edge);
    });
    result.set_acceptance(Acceptance::generalized_buchi(mark_count_));
    return result;
  }

 private:
  using Key = std::pair<StateId, std::size_t>;  // A state and the clause that the run has chosen.
  static constexpr std::size_t kUnchosen = SIZE_MAX;

  void add_edges(Key key, const Edge& edge) {
    const auto [state, chosen] = key;
    const std::vector<Clause>& clauses = clauses_[components_.of(state)];
    const bool is_inner = components_.is_inner(state, edge);
    if (chosen != kUnchosen) {
      if (is_inner) add_within(clauses[chosen], edge, chosen);
    } else if (is_inner && clauses.size() == 1 && clauses[0].fin.empty()) {
      add_within(clauses[0], edge, kUnchosen);
    } else {
      result_.add_edge(edge.label, {edge.target, kUnchosen});
      for (std::size_t place = 0; is_inner && place < clauses.size(); ++place) {
        // The choice can wait for an edge that the clause needs.
        const Marks& inf = clauses[place].inf;
        if (inf.empty() || edge.marks.contains(*inf.begin()))
          add_within(clauses[place], edge, place);
      }
    }
  }

  void add_within(const Clause& clause, const Edge& edge, std::size_t chosen) {
    if (edge.marks.intersects(clause.fin)) return;
    Marks marks;
    std::size_t place = 0;
    for (const Mark mark : clause.inf) {
      if (edge.marks.contains(mark)) marks.insert(Mark(place));
      ++place;
    }
    for (; place < mark_count_; ++place) marks.insert(Mark(place));
    result_.add_edge(edge.label, {edge.target, chosen}, std::move(marks));
  }

  const Automaton& automaton_;
  Components components_;
  IdVector<ComponentId, std::vector<Clause>> clauses_;
  std::size_t mark_count_ = 1;
  Construction<Key> result_;
};

Automaton degeneralize(const Automaton& automaton, Budget& budget) {
  const std::size_t mark_count = automaton.acceptance().mark_count();
  const Components components(automaton, budget);
  using Key = std::pair<StateId, Mark>;  // A state and the mark that the run awaits.
  Construction<Key> result(automaton.alphabet(), Acceptance::buchi(), budget);
  for (const StateId state : automaton.initial_states()) result.start_at({state, Mark(0)});
  return result.build([&](Key key) {
    for (const Edge& edge : automaton.edges(key.first)) {
      std::size_t awaited = 0;
      if (components.is_inner(key.first, edge)) {
        awaited = key.second.index();
        while (awaited < mark_count && edge.marks.contains(Mark(awaited))) ++awaited;
      }
      result.add_edge(edge.label, {edge.target, Mark(awaited % mark_count)},
                      mark_if(awaited == mark_count));
    }
  });
}

Automaton product_with_zielonka_trees(const Automaton& automaton, Budget& budget) {
  const Components components(automaton, budget);
  std::vector<ZielonkaTree> trees;
  for (const ComponentId id : components.ids())
    trees.emplace_back(components.own_condition(id), budget);
  const auto tree_of = [&](StateId state) -> ZielonkaTree& {
    return trees[components.of(state).index()];
  };
  using Key = std::pair<StateId, ZielonkaTree::NodeId>;
  Construction<Key> result(automaton.alphabet(), Acceptance::never(), budget);
  for (const StateId state : automaton.initial_states()) {
    result.start_at({state, tree_of(state).first_leaf()});
  }
  return result.build([&](Key key) {
    for (const Edge& edge : automaton.edges(key.first)) {
      ZielonkaTree& tree = tree_of(edge.target);
      const auto [leaf, priority] = components.is_inner(key.first, edge)
                                        ? tree.step(key.second, edge.marks)
                                        : ZielonkaTree::Step{tree.first_leaf(), 0};
      result.add_edge(edge.label, {edge.target, leaf}, {Mark(priority)});
    }
  });
}

}  // namespace

Automaton to_generalized_buchi(const Automaton& automaton, Budget& budget) {
  return trim(FinRemoval(automaton, budget).build(), budget);
}

Automaton to_buchi(const Automaton& automaton, Budget& budget) {
  Automaton generalized = to_generalized_buchi(automaton, budget);
  if (generalized.acceptance() == Acceptance::buchi()) return generalized;
  return degeneralize(generalized, budget);
}

Automaton to_parity(const Automaton& automaton, Budget& budget) {
  const std::size_t count = automaton.acceptance().marks().size();
  if (automaton.acceptance() != Acceptance::parity(count)) {
    return with_least_priorities(product_with_zielonka_trees(automaton, budget), budget);
  }
  const auto keep_least_mark = [count](StateId, const Edge& edge) {
    const Mark least =
        edge.marks.empty() ? Mark(count) : std::min(Mark(count), *edge.marks.begin());
    return Edge{edge.label, edge.target, {least}};
  };
  return with_least_priorities(map_edges(automaton, automaton.acceptance(), keep_least_mark),
                               budget);
}

// Pair i says that the priority 2i recurs, and no lower one.
Automaton to_rabin(const Automaton& automaton, Budget& budget) {
  const Automaton parity = to_parity(automaton, budget);
  const std::size_t pairs = (parity.acceptance().mark_count() + 1) / 2;
  return map_edges(parity, Acceptance::rabin(pairs), [pairs](StateId, const Edge& edge) {
    Marks marks;
    for (std::size_t pair = 0; pair < pairs; ++pair) {
      if (priority_of(edge) < 2 * pair) marks.insert(Mark(2 * pair));
      if (priority_of(edge) == 2 * pair) marks.insert(Mark(2 * pair + 1));
    }
    return Edge{edge.label, edge.target, std::move(marks)};
  });
}

// Pair i says that if the priority 2i + 1 recurs, so does a lower one.
Automaton to_streett(const Automaton& automaton, Budget& budget) {
  const Automaton parity = to_parity(automaton, budget);
  const std::size_t pairs = parity.acceptance().mark_count() / 2;
  return map_edges(parity, Acceptance::streett(pairs), [pairs](StateId, const Edge& edge) {
    Marks marks;
    for (std::size_t pair = 0; pair < pairs; ++pair) {
      if (priority_of(edge) == 2 * pair + 1) marks.insert(Mark(2 * pair));
      if (priority_of(edge) < 2 * pair + 1) marks.insert(Mark(2 * pair + 1));
    }
    return Edge{edge.label, edge.target, std::move(marks)};
  });
}

// The table need only hold unions of the marks of edges that share a component.
Automaton to_muller(const Automaton& automaton, Budget& budget) {
  const Acceptance& condition = automaton.acceptance();
  const Marks mentioned = condition.marks();
  Automaton result = map_edges(automaton, condition, [&](StateId, const Edge& edge) {
    return Edge{edge.label, edge.target, edge.marks & mentioned};
  });
  using Sets = Interner<Id<struct MarksTag>, Marks>;
  Sets table;
  for (const Arcs& component : Subgraph(arcs_of(result)).cyclic_components()) {
    Sets unions;
    for (const Arc& arc : component) {
      if (!unions.insert(arc.edge->marks).is_new) continue;
      for (const auto known : unions.ids()) {
        budget.add_states();
        unions.insert(joined(unions[known], arc.edge->marks));
      }
    }
    for (const Marks& marks : unions) {
      if (condition.accepts(marks)) table.insert(marks);
    }
  }
  budget.add_states(table.size() * condition.mark_count());
  result.set_acceptance(Acceptance::muller({table.begin(), table.end()}, condition.mark_count()));
  return result;
}

}  // namespace hedge::omega
