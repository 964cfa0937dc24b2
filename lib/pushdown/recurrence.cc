#include "pushdown/recurrence.h"

#include <algorithm>
#include <utility>

#include "base/components.h"

namespace hedge::pushdown {

Recurrence::Recurrence(const IdVector<RuleId, Rule>& rules, std::size_t control_count,
                       std::size_t symbol_count, Budget& budget)
    : rules_(rules),
      budget_(budget),
      pops_(rules, {{}, IdVector<ControlId, word::StateSet>(control_count)}, budget),
      approach_(rules, find_repeating_heads(control_count, symbol_count), budget) {}

// Builds the graph. Only the heads that an accepting link of a cycle leaves are needed.
Configurations Recurrence::find_repeating_heads(std::size_t control_count,
                                                std::size_t symbol_count) {
  IdVector<HeadId, std::vector<HeadId>> successors;
  for (const Saturation::FactId id : pops_.facts().ids()) {
    const Saturation::Fact& fact = pops_.facts()[id];
    const Rule& rule = rules_[fact.rule];
    if (fact.matched == rule.to.stack.size()) continue;
    const HeadId source = heads_.intern(rule.from);
    const HeadId target =
        heads_.intern(Head{ControlId(fact.state.index()), rule.to.stack[fact.matched]});
    links_.resize(heads_.size());
    successors.resize(heads_.size());
    links_[source].push_back({target, id});
    successors[source].push_back(target);
  }
  const IdVector<HeadId, std::size_t> component = component_numbers(successors);

  Configurations set;
  for (std::size_t control = 0; control < control_count; ++control) {
    set.entries.add({set.stacks.add_state()});
  }
  const word::StateId below = set.stacks.add_state();
  set.stacks.make_final(below);
  for (const Symbol symbol : IdRange<Symbol>(symbol_count)) {
    set.stacks.add_edge(below, symbol, below);
  }
  for (const HeadId head : heads_.ids()) {
    for (const Link& link : links_[head]) {
      if (pops_.facts()[link.fact].is_accepting && component[link.target] == component[head]) {
        set.stacks.add_edge(*set.entries[heads_[head].control].begin(), heads_[head].top, below);
      }
    }
  }
  return set;
}

std::optional<Run> Recurrence::run_from(const Configuration& start) const {
  std::optional<std::vector<RuleId>> prefix = approach_.run_from(start);
  if (!prefix) return std::nullopt;
  ControlId control = start.control;
  word::Word upside_down(start.stack.rbegin(), start.stack.rend());
  for (const RuleId rule : *prefix) {
    const Configuration& to = rules_[rule].to;
    control = to.control;
    upside_down.pop_back();
    upside_down.insert(upside_down.end(), to.stack.rbegin(), to.stack.rend());
  }
  return Run{std::move(*prefix), cycle_at({control, upside_down.back()})};
}

// A breadth-first search for a way back that begins with an accepting link.
std::vector<RuleId> Recurrence::cycle_at(Head head) const {
  const HeadId home = heads_.find(head);
  IdVector<HeadId, std::pair<HeadId, Saturation::FactId>> origins(heads_.size());
  std::vector<HeadId> queue{home};
  for (std::size_t next = 0; !origins[home].first.valid(); ++next) {
    const HeadId source = queue[next];
    for (const Link& link : links_[source]) {
      budget_.tick();
      if (origins[link.target].first.valid()) continue;
      if (source == home && !pops_.facts()[link.fact].is_accepting) continue;
      origins[link.target] = {source, link.fact};
      queue.push_back(link.target);
    }
  }
  std::vector<Saturation::FactId> facts;
  for (HeadId at = home; facts.empty() || at != home; at = origins[at].first) {
    facts.push_back(origins[at].second);
  }
  std::vector<RuleId> cycle;
  for (auto fact = facts.rbegin(); fact != facts.rend(); ++fact) pops_.unfold(*fact, cycle);
  return cycle;
}

}  // namespace hedge::pushdown
