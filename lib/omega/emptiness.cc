#include "omega/emptiness.h"

#include <algorithm>

#include "omega/graph.h"
#include "omega/lazy.h"
#include "omega/operations.h"

namespace hedge::omega {
namespace {

std::vector<Run::Step> steps_of(const Arcs& path) {
  std::vector<Run::Step> steps;
  for (const Arc& arc : path) steps.push_back({arc.source, arc.edge->label});
  return steps;
}

// A run along `arcs` into `part`, whose marks together satisfy `condition`.
Run run_into(const Arcs& part, const Arcs& arcs, std::span<const StateId> sources,
             const Acceptance& condition) {
  const Subgraph cycles(part);
  const auto is_in_part = [&](StateId state) { return cycles.has(state); };
  const Arcs prefix = Subgraph(arcs).path_to(sources, is_in_part);
  const StateId entry = prefix.empty() ? *std::find_if(sources.begin(), sources.end(), is_in_part)
                                       : prefix.back().edge->target;
  return {steps_of(prefix), steps_of(cycles.tour(entry, marks_of(part) & condition.inf_marks()))};
}

class CycleSearch {
 public:
  CycleSearch(const AbstractAutomaton& automaton, Budget& budget)
      : automaton_(automaton),
        condition_(automaton.acceptance()),
        has_fin_(!condition_.fin_marks().empty()),
        budget_(budget) {}

  std::optional<Run> from(StateId start) {
    if (places_.grow_to(start) == kUnseen) enter(start);
    while (!path_.empty()) {
      budget_.tick();
      Visit& visit = path_.back();
      const Edge* edge = automaton_.edge(visit.state, visit.next_edge++);
      if (const auto part = edge != nullptr ? follow({visit.state, edge}) : leave()) {
        return run_into(*part, arcs_, {&start, 1}, condition_);
      }
    }
    return std::nullopt;
  }

 private:
  static constexpr std::size_t kUnseen = 0;
  static constexpr std::size_t kClosed = SIZE_MAX;

  struct Visit {
    StateId state;
    std::size_t next_edge = 0;
  };
  // The first state of a set that is known to be strongly connected.
  struct Root {
    std::size_t place;
    std::size_t first_arc;  // The arc before this one entered the root.
    Marks marks = {};
    bool is_tested = false;  // Whether `marks` are known to fail the condition.
  };

  void enter(StateId state) {
    open_.push_back(state);
    places_[state] = open_.size();
    roots_.push_back({open_.size(), arcs_.size()});
    path_.push_back({state});
  }

  [[nodiscard]] Arcs top_component() const {
    return {arcs_.begin() + static_cast<std::ptrdiff_t>(roots_.back().first_arc), arcs_.end()};
  }

  std::optional<Arcs> follow(Arc arc) {
    const std::size_t place = places_.grow_to(arc.edge->target);
    if (place == kClosed) return std::nullopt;
    arcs_.push_back(arc);
    if (place == kUnseen) {
      enter(arc.edge->target);
      return std::nullopt;
    }
    Marks marks = arc.edge->marks;
    for (; roots_.back().place > place; roots_.pop_back()) {
      marks = joined(joined(std::move(marks), roots_.back().marks),
                     arcs_[roots_.back().first_arc - 1].edge->marks);
    }
    Root& root = roots_.back();
    if (std::exchange(root.is_tested, true) && marks.is_subset_of(root.marks)) return std::nullopt;
    root.marks = joined(std::move(root.marks), marks);
    if (!condition_.accepts(root.marks)) return std::nullopt;
    return top_component();
  }

  std::optional<Arcs> leave() {
    const std::size_t place = places_[path_.back().state];
    path_.pop_back();
    if (place != roots_.back().place) return std::nullopt;
    if (has_fin_) {
      if (auto part = accepting_part(top_component(), condition_, budget_)) return part;
    }
    for (; open_.size() >= place; open_.pop_back()) places_[open_.back()] = kClosed;
    arcs_.resize(path_.empty() ? 0 : roots_.back().first_arc - 1);
    roots_.pop_back();
    return std::nullopt;
  }

  const AbstractAutomaton& automaton_;
  const Acceptance& condition_;
  bool has_fin_;
  Budget& budget_;
  std::vector<Visit> path_;
  std::vector<Root> roots_;
  std::vector<StateId> open_;              // The states whose components are not complete.
  IdVector<StateId, std::size_t> places_;  // In `open_`, from 1.
  Arcs arcs_;                              // Those followed between open states.
};

}  // namespace

std::optional<Run> find_accepting_run(const AbstractAutomaton& automaton, Budget& budget) {
  CycleSearch search(automaton, budget);
  for (const StateId start : automaton.initial_states()) {
    if (std::optional<Run> run = search.from(start)) return run;
  }
  return std::nullopt;
}

std::optional<Run> find_accepting_run(const Automaton& automaton, Budget& budget) {
  const Components components(automaton, budget);
  const std::vector<StateId> initial = automaton.initial_states();
  using Visit = Id<struct VisitTag>;
  Interner<Visit, StateId> nearest_first;
  for (const StateId state : initial) nearest_first.insert(state);
  IdVector<Components::ComponentId, bool> is_searched(components.size());
  for (std::size_t next = 0; next < nearest_first.size(); ++next) {
    const StateId state = nearest_first[Visit(next)];
    for (const Edge& edge : automaton.edges(state)) nearest_first.insert(edge.target);
    if (is_searched[components.of(state)]) continue;
    is_searched[components.of(state)] = true;
    if (const auto part = accepting_part(components.inner_arcs(components.of(state)),
                                         automaton.acceptance(), budget)) {
      return run_into(*part, arcs_of(automaton), initial, automaton.acceptance());
    }
  }
  return std::nullopt;
}

Lasso word_of(const Run& run, const Alphabet& alphabet) {
  Lasso lasso;
  for (const Run::Step& step : run.prefix) lasso.prefix.push_back(alphabet.pick(step.label));
  for (const Run::Step& step : run.cycle) lasso.cycle.push_back(alphabet.pick(step.label));
  return lasso;
}

bool accepts(const AbstractAutomaton& automaton, const Lasso& lasso, Budget& budget) {
  const Automaton word = only_word(lasso, automaton.alphabet());
  return find_accepting_run(ProductAutomaton(automaton, word, budget), budget).has_value();
}

}  // namespace hedge::omega
