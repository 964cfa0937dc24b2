// Parts of an automaton's graph: their components, cycles and paths.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "base/interner.h"
#include "omega/automaton.h"

namespace hedge::omega {

// An edge with its source. It points into the automaton.
struct Arc {
  StateId source;
  const Edge* edge = nullptr;
};
using Arcs = std::vector<Arc>;

Arcs arcs_of(const Automaton& automaton);
Arcs arcs_from(const Automaton& automaton, std::span<const StateId> sources);
Marks marks_of(const Arcs& arcs);
// A letter of each.
Word word_along(const Arcs& path, const Alphabet& alphabet);

// The graph of some arcs. Its cost depends on their number alone.
class Subgraph {
 public:
  explicit Subgraph(const Arcs& arcs);

  // The inner arcs of each strongly connected component that has some.
  [[nodiscard]] std::vector<Arcs> cyclic_components() const;

  // Shortest paths, which must exist. The first ends with a wanted arc; the second may be empty.
  [[nodiscard]] Arcs path_through(std::span<const StateId> sources,
                                  const std::function<bool(const Arc&)>& is_wanted) const;
  [[nodiscard]] Arcs path_to(std::span<const StateId> sources,
                             const std::function<bool(StateId)>& is_wanted) const;
  [[nodiscard]] Arcs path_between(StateId source, StateId target) const;
  // A cycle from `start` that sees all of `marks`. The graph is strongly connected and has them.
  [[nodiscard]] Arcs tour(StateId start, const Marks& marks) const;

  [[nodiscard]] bool has(StateId state) const { return vertices_.find(state).valid(); }

 private:
  using Vertex = Id<struct SubgraphVertexTag>;

  Interner<Vertex, StateId> vertices_;
  // These two run in parallel.
  IdVector<Vertex, Arcs> leaving_;
  IdVector<Vertex, std::vector<Vertex>> successors_;
};

// Within `component`, which is strongly connected, a strongly connected part whose marks together
// satisfy `condition`. There is one if any cycle does.
std::optional<Arcs> accepting_part(const Arcs& component, const Acceptance& condition,
                                   Budget& budget);

// The strongly connected components of a whole automaton, each after those that it can reach.
class Components {
 public:
  using ComponentId = Id<struct ComponentTag>;

  Components(const Automaton& automaton, Budget& budget);

  [[nodiscard]] IdRange<ComponentId> ids() const { return components_.ids(); }
  [[nodiscard]] std::size_t size() const { return components_.size(); }
  [[nodiscard]] ComponentId of(StateId state) const { return numbers_[state]; }
  [[nodiscard]] bool is_inner(StateId source, const Edge& edge) const {
    return of(source) == of(edge.target);
  }
  [[nodiscard]] const std::vector<StateId>& states(ComponentId id) const {
    return components_[id].states;
  }
  [[nodiscard]] const Arcs& inner_arcs(ComponentId id) const { return components_[id].arcs; }

  // Whether it has such a cycle.
  [[nodiscard]] bool can_accept(ComponentId id) const;
  [[nodiscard]] bool can_reject(ComponentId id) const;
  // A condition that its cycles satisfy when they satisfy the automaton's: constant if it can be.
  [[nodiscard]] Acceptance own_condition(ComponentId id) const;

 private:
  struct Component {
    std::vector<StateId> states;
    Arcs arcs;
  };

  Acceptance accepting_;
  Acceptance rejecting_;
  Budget& budget_;
  IdVector<ComponentId, Component> components_;
  IdVector<StateId, ComponentId> numbers_;
};

// States of a Büchi automaton such that each accepting cycle leaves one of them by an accepting
// edge: `for (Anchors anchors(arcs); anchors.advance();)`. Each is given with its component, in the
// graph without the accepting edges of those before it.
class Anchors {
 public:
  explicit Anchors(const Arcs& arcs) : waiting_(Subgraph(arcs).cyclic_components()) {}

  // False if there are no more.
  bool advance();

  [[nodiscard]] StateId state() const { return departures_.front().source; }
  // The component's accepting arcs from the state, and all its others.
  [[nodiscard]] const Arcs& departures() const { return departures_; }
  [[nodiscard]] const Arcs& other_arcs() const { return other_arcs_; }

 private:
  std::vector<Arcs> waiting_;
  Arcs departures_;
  Arcs other_arcs_;
};

// How to give an automaton a state that rejects everything.
struct Sink {
  Acceptance acceptance;  // To replace its own.
  Marks marks;            // For the sink's loop.
  Marks other_marks;      // To add to all other edges.
};
Sink rejecting_sink(const Acceptance& condition);

// The part that can be reached from `state`, which is the initial one.
Automaton started_at(const Automaton& automaton, StateId state, Budget& budget);

// The same states, with each edge replaced by its image, whose label may be empty.
Automaton map_edges(const Automaton& automaton, Acceptance acceptance,
                    const std::function<Edge(StateId, const Edge&)>& image);

// Letters that some arcs do not tell apart.
struct LetterClass {
  Label letters;
  Arcs arcs;  // Those that read them, sorted by source.
};
// The classes partition the alphabet, so one may have no arcs.
std::vector<LetterClass> split_letters(const Arcs& arcs, Alphabet& alphabet);

// For Büchi's condition.
inline bool is_accepting(const Edge& edge) { return edge.marks.contains(Mark(0)); }
inline Marks mark_if(bool condition) { return condition ? Marks{Mark(0)} : Marks(); }

}  // namespace hedge::omega
