#include "pushdown/saturation.h"

#include <algorithm>
#include <map>
#include <utility>

namespace hedge::pushdown {
namespace {

using word::StateId;

StateId state_of(ControlId control) { return StateId(control.index()); }

}  // namespace

Saturation::Saturation(const IdVector<RuleId, Rule>& rules, const Configurations& target,
                       Budget& budget)
    : rules_(rules), budget_(budget), control_count_(target.entries.size()) {
  copy_target(target);
  for (const RuleId rule : rules.ids()) {
    agenda_.push({rule, 0, state_of(rules[rule].to.control), rules[rule].is_accepting, 1, {}, {}});
  }
  while (!agenda_.empty()) {
    budget_.tick();
    const Fact fact = agenda_.top();
    agenda_.pop();
    accept(fact);
  }
}

// The state of a control does what its entries do. No edge of the target leads to it.
void Saturation::copy_target(const Configurations& target) {
  const auto shifted = [&](StateId state) { return StateId(control_count_ + state.index()); };
  is_final_.resize(control_count_ + target.stacks.state_count());
  const auto imitate = [&](StateId copy, StateId original) {
    if (target.stacks.is_final(original)) is_final_[copy] = true;
    for (const auto [symbol, next] : target.stacks.edges(original)) {
      budget_.tick();
      add_edge({copy, symbol}, facts_.add({{}, 0, shifted(next), false, 0, {}, {}}));
    }
  };
  for (const StateId state : target.stacks.states()) imitate(shifted(state), state);
  for (const ControlId control : target.entries.ids()) {
    for (const StateId entry : target.entries[control]) imitate(state_of(control), entry);
  }
}

void Saturation::add_edge(Place from, FactId edge) {
  Junction& junction = junctions_[from];
  junction.edges.push_back(edge);
  for (const FactId waiting : junction.waiting) combine(waiting, edge);
}

// A fact is of no use if it is known already, with an accepting rule or as it is.
void Saturation::accept(const Fact& fact) {
  const Rule& rule = rules_[fact.rule];
  const auto is_news = [&fact](auto& known, auto... key) {
    return !known.contains({key..., true}) && known.insert({key..., fact.is_accepting}).second;
  };
  if (fact.matched == rule.to.stack.size()) {
    if (!is_news(known_edges_, rule.from, fact.state)) return;
    add_edge({state_of(rule.from.control), rule.from.top}, facts_.add(fact));
  } else {
    if (!is_news(known_matches_, fact.rule, fact.matched, fact.state)) return;
    Junction& junction = junctions_[{fact.state, rule.to.stack[fact.matched]}];
    junction.waiting.push_back(facts_.add(fact));
    for (const FactId edge : junction.edges) combine(junction.waiting.back(), edge);
  }
  budget_.add_states();
}

void Saturation::combine(FactId waiting, FactId edge) {
  budget_.tick();
  const Fact& first = facts_[waiting];
  const Fact& second = facts_[edge];
  agenda_.push({first.rule, first.matched + 1, second.state,
                first.is_accepting || second.is_accepting, add_counts(first.steps, second.steps),
                waiting, edge});
}

Configurations Saturation::predecessors() const {
  IdVector<StateId, std::vector<word::Edge>> edges(is_final_.size());
  for (const auto& [place, junction] : junctions_) {
    for (const FactId edge : junction.edges) {
      edges[place.first].push_back({place.second, facts_[edge].state});
    }
  }
  Configurations set;
  for (const StateId state : edges.ids()) {
    set.stacks.set_edges(set.stacks.add_state(), std::move(edges[state]));
    if (is_final_[state]) set.stacks.make_final(state);
    if (state.index() < control_count_) set.entries.add({state});
  }
  return set;
}

std::optional<std::vector<RuleId>> Saturation::run_from(const Configuration& start) const {
  struct Arrival {
    Count steps;
    StateId from;
    FactId edge;
  };
  // For each depth in the stack, the cheapest way to each state.
  std::vector<std::map<StateId, Arrival>> layers(start.stack.size() + 1);
  layers[0].emplace(state_of(start.control), Arrival{0, {}, {}});
  for (std::size_t depth = 0; depth < start.stack.size(); ++depth) {
    for (const auto& [state, arrival] : layers[depth]) {
      const auto junction = junctions_.find({state, start.stack[depth]});
      if (junction == junctions_.end()) continue;
      for (const FactId edge : junction->second.edges) {
        budget_.tick();
        const Arrival next{add_counts(arrival.steps, facts_[edge].steps), state, edge};
        Arrival& best = layers[depth + 1].try_emplace(facts_[edge].state, next).first->second;
        if (next.steps < best.steps) best = next;
      }
    }
  }
  StateId state;
  for (const auto& [last, arrival] : layers.back()) {
    if (is_final_[last] && (!state.valid() || arrival.steps < layers.back().at(state).steps)) {
      state = last;
    }
  }
  if (!state.valid()) return std::nullopt;
  std::vector<FactId> edges(start.stack.size());
  for (std::size_t depth = edges.size(); depth > 0; --depth) {
    edges[depth - 1] = layers[depth].at(state).edge;
    state = layers[depth].at(state).from;
  }
  std::vector<RuleId> run;
  for (const FactId edge : edges) unfold(edge, run);
  return run;
}

void Saturation::unfold(FactId fact, std::vector<RuleId>& run) const {
  budget_.require(Limit::kWitnessSize, add_counts(run.size(), facts_[fact].steps));
  for (std::vector<FactId> open{fact}; !open.empty();) {
    budget_.tick();
    const Fact& next = facts_[open.back()];
    open.pop_back();
    if (next.earlier.valid()) {
      open.insert(open.end(), {next.edge, next.earlier});
    } else if (next.rule.valid()) {
      run.push_back(next.rule);
    }
  }
}

}  // namespace hedge::pushdown
