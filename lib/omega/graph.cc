#include "omega/graph.h"

#include <algorithm>
#include <unordered_map>

#include "base/components.h"
#include "omega/lazy.h"

namespace hedge::omega {
namespace {

struct Search {
  Arcs component;
  Acceptance condition;
};

void search_without(const Marks& avoided, Arcs arcs, const Acceptance& condition,
                    std::vector<Search>& searches) {
  std::erase_if(arcs, [&](const Arc& arc) { return arc.edge->marks.intersects(avoided); });
  for (Arcs& component : Subgraph(arcs).cyclic_components()) {
    searches.push_back({std::move(component), condition});
  }
}

// Splits the search for `condition`, which `component` as a whole fails, into smaller ones.
void narrow(const Arcs& component, const Acceptance& condition, std::vector<Search>& searches) {
  const Marks fin = condition.fin_marks();
  if (fin.empty()) return;
  Marks forbidden;
  for (const Mark mark : fin) {
    if (condition.without_fin(mark) == Acceptance::never()) forbidden.insert(mark);
  }
  if (forbidden.empty()) {
    // A cycle either avoids this mark, or does not need to.
    const Mark mark = *fin.begin();
    searches.push_back({component, condition.without_fin(mark)});
    forbidden.insert(mark);
  }
  search_without(forbidden, component, condition, searches);
}

}  // namespace

Arcs arcs_of(const Automaton& automaton) {
  Arcs arcs;
  for (const StateId state : automaton.states()) {
    for (const Edge& edge : automaton.edges(state)) arcs.push_back({state, &edge});
  }
  return arcs;
}

Arcs arcs_from(const Automaton& automaton, std::span<const StateId> sources) {
  Arcs arcs;
  for (const StateId state : sources) {
    for (const Edge& edge : automaton.edges(state)) arcs.push_back({state, &edge});
  }
  return arcs;
}

Marks marks_of(const Arcs& arcs) {
  Marks marks;
  for (const Arc& arc : arcs) marks = joined(std::move(marks), arc.edge->marks);
  return marks;
}

Word word_along(const Arcs& path, const Alphabet& alphabet) {
  Word word;
  for (const Arc& arc : path) word.push_back(alphabet.pick(arc.edge->label));
  return word;
}

Subgraph::Subgraph(const Arcs& arcs) {
  for (const Arc& arc : arcs) {
    const Vertex source = vertices_.intern(arc.source);
    successors_.grow_to(source).push_back(vertices_.intern(arc.edge->target));
    leaving_.grow_to(source).push_back(arc);
  }
  successors_.resize(vertices_.size());
  leaving_.resize(vertices_.size());
}

std::vector<Arcs> Subgraph::cyclic_components() const {
  const IdVector<Vertex, std::size_t> numbers = component_numbers(successors_);
  std::vector<Arcs> components(numbers.size());
  for (const Vertex vertex : numbers.ids()) {
    for (std::size_t at = 0; at < leaving_[vertex].size(); ++at) {
      if (numbers[successors_[vertex][at]] != numbers[vertex]) continue;
      components[numbers[vertex]].push_back(leaving_[vertex][at]);
    }
  }
  std::erase_if(components, [](const Arcs& arcs) { return arcs.empty(); });
  return components;
}

Arcs Subgraph::path_through(std::span<const StateId> sources,
                            const std::function<bool(const Arc&)>& is_wanted) const {
  using Visit = Id<struct VisitTag>;
  Interner<Visit, StateId> visited;
  IdVector<Visit, Arc> entries;
  for (const StateId source : sources) {
    if (has(source) && visited.insert(source).is_new) entries.add({});
  }
  for (std::size_t next = 0; next < visited.size(); ++next) {
    for (const Arc& arc : leaving_[vertices_.find(visited[Visit(next)])]) {
      if (is_wanted(arc)) {
        Arcs path;
        for (Arc step = arc; step.edge != nullptr; step = entries[visited.find(step.source)]) {
          path.push_back(step);
        }
        return {path.rbegin(), path.rend()};
      }
      if (visited.insert(arc.edge->target).is_new) entries.add(arc);
    }
  }
  return {};
}

Arcs Subgraph::path_to(std::span<const StateId> sources,
                       const std::function<bool(StateId)>& is_wanted) const {
  if (std::any_of(sources.begin(), sources.end(), is_wanted)) return {};
  return path_through(sources, [&](const Arc& arc) { return is_wanted(arc.edge->target); });
}

Arcs Subgraph::path_between(StateId source, StateId target) const {
  return path_to({&source, 1}, [target](StateId state) { return state == target; });
}

Arcs Subgraph::tour(StateId start, const Marks& marks) const {
  Arcs cycle;
  Marks seen;
  StateId state = start;
  const auto follow = [&](const Arcs& path) {
    seen = joined(std::move(seen), marks_of(path));
    cycle.insert(cycle.end(), path.begin(), path.end());
    state = cycle.back().edge->target;
  };
  while (!marks.is_subset_of(seen)) {
    follow(path_through({&state, 1}, [&](const Arc& arc) {
      return !(arc.edge->marks & marks).is_subset_of(seen);
    }));
  }
  if (cycle.empty() || state != start) {
    follow(path_through({&state, 1}, [&](const Arc& arc) { return arc.edge->target == start; }));
  }
  return cycle;
}

std::optional<Arcs> accepting_part(const Arcs& component, const Acceptance& condition,
                                   Budget& budget) {
  if (component.empty()) return std::nullopt;
  std::vector<Search> searches{{component, condition}};
  while (!searches.empty()) {
    Search search = std::move(searches.back());
    searches.pop_back();
    for (std::size_t arc = 0; arc < search.component.size(); ++arc) budget.tick();
    const Marks marks = marks_of(search.component);
    if (search.condition.accepts(marks)) return std::move(search.component);
    for (const Acceptance& option : search.condition.restricted_to(marks).disjuncts()) {
      narrow(search.component, option, searches);
    }
  }
  return std::nullopt;
}

Components::Components(const Automaton& automaton, Budget& budget)
    : accepting_(automaton.acceptance()),
      rejecting_(accepting_.negated()),
      budget_(budget),
      numbers_(automaton.state_count()) {
  IdVector<StateId, std::vector<StateId>> successors(automaton.state_count());
  for (const StateId state : automaton.states()) {
    successors[state].reserve(automaton.edges(state).size());
    for (const Edge& edge : automaton.edges(state)) successors[state].push_back(edge.target);
  }
  for (std::vector<StateId>& states : strongly_connected_components(successors)) {
    for (const StateId state : states) numbers_[state] = ComponentId(components_.size());
    Arcs arcs = arcs_from(automaton, states);
    std::erase_if(arcs, [&](const Arc& arc) { return !is_inner(arc.source, *arc.edge); });
    components_.add({std::move(states), std::move(arcs)});
  }
}

bool Components::can_accept(ComponentId id) const {
  return accepting_part(inner_arcs(id), accepting_, budget_).has_value();
}

bool Components::can_reject(ComponentId id) const {
  return accepting_part(inner_arcs(id), rejecting_, budget_).has_value();
}

Acceptance Components::own_condition(ComponentId id) const {
  if (!can_accept(id)) return Acceptance::never();
  if (!can_reject(id)) return Acceptance::always();
  return accepting_.restricted_to(marks_of(inner_arcs(id)));
}

bool Anchors::advance() {
  for (Arcs& component : Subgraph(other_arcs_).cyclic_components())
    waiting_.push_back(std::move(component));
  while (!waiting_.empty() && marks_of(waiting_.back()).empty()) waiting_.pop_back();
  if (waiting_.empty()) return false;
  const Arcs component = std::move(waiting_.back());
  waiting_.pop_back();
  // A state with many arcs lies on many cycles, and leaves few to the others.
  std::unordered_map<StateId, std::size_t> degrees;
  for (const Arc& arc : component) {
    ++degrees[arc.source];
    ++degrees[arc.edge->target];
  }
  StateId best;
  for (const Arc& arc : component) {
    if (is_accepting(*arc.edge) && degrees[arc.source] > degrees[best]) best = arc.source;
  }
  departures_.clear();
  other_arcs_.clear();
  for (const Arc& arc : component) {
    (arc.source == best && is_accepting(*arc.edge) ? departures_ : other_arcs_).push_back(arc);
  }
  return true;
}

Sink rejecting_sink(const Acceptance& condition) {
  if (!condition.accepts({})) return {condition, {}, {}};
  for (const Mark mark : condition.marks()) {
    if (!condition.accepts({mark})) return {condition, {mark}, {}};
  }
  const Mark fresh(condition.mark_count());
  return {condition & Acceptance::inf(fresh), {}, {fresh}};
}

Automaton started_at(const Automaton& automaton, StateId state, Budget& budget) {
  Construction<StateId> result(automaton.alphabet(), automaton.acceptance(), budget);
  result.start_at(state);
  return result.build([&](StateId source) {
    for (const Edge& edge : automaton.edges(source))
      result.add_edge(edge.label, edge.target, edge.marks);
  });
}

Automaton map_edges(const Automaton& automaton, Acceptance acceptance,
                    const std::function<Edge(StateId, const Edge&)>& image) {
  Automaton result(automaton.alphabet(), std::move(acceptance));
  for (const StateId state : automaton.states()) {
    std::vector<Edge> edges;
    for (const Edge& edge : automaton.edges(state)) edges.push_back(image(state, edge));
    result.set_edges(result.add_state(), std::move(edges));
  }
  for (const StateId state : automaton.initial_states()) result.make_initial(state);
  return result;
}

std::vector<LetterClass> split_letters(const Arcs& arcs, Alphabet& alphabet) {
  using LabelId = Id<struct LabelTag>;
  Interner<LabelId, Label> labels;
  IdVector<LabelId, Arcs> readers;
  for (const Arc& arc : arcs) readers.grow_to(labels.intern(arc.edge->label)).push_back(arc);
  std::vector<LetterClass> classes;
  for (const diagram::Minterm& minterm :
       alphabet.bdds().minterms({labels.begin(), labels.end()}, alphabet.all())) {
    Arcs enabled;
    for (const std::size_t label : minterm.guards) {
      enabled.insert(enabled.end(), readers[LabelId(label)].begin(), readers[LabelId(label)].end());
    }
    std::stable_sort(enabled.begin(), enabled.end(),
                     [](const Arc& left, const Arc& right) { return left.source < right.source; });
    classes.push_back({minterm.valuations, std::move(enabled)});
  }
  return classes;
}

}  // namespace hedge::omega
