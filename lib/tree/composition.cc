// The composition runs the second transducer on the output of each rule of the first. Its states
// are pairs, and besides those each state of the first with no partner: for the subtrees that the
// first deletes, which the second never sees and need not accept.
#include <map>

#include "base/components.h"
#include "tree/operations.h"
#include "tree/outputs.h"
#include "tree/saturation.h"
#include "tree/transducer.h"

namespace hedge::tree {
namespace {

constexpr StateId kNoPartner;

bool writes_on_epsilon_cycle(const Transducer& transducer) {
  const RankedAutomaton& automaton = transducer.automaton;
  IdVector<StateId, std::vector<StateId>> moves(automaton.state_count());
  for (const RuleId id : automaton.rules()) {
    const Rule rule = automaton.rule(id);
    if (rule.label == kEpsilon) moves[rule.children[0]].push_back(rule.target);
  }
  const IdVector<StateId, std::size_t> component = component_numbers(moves);
  for (const RuleId id : automaton.rules()) {
    const Rule rule = automaton.rule(id);
    if (rule.label == kEpsilon && component[rule.children[0]] == component[rule.target] &&
        transducer.outputs[id].size() > 1 && count_copies(transducer.outputs[id], 0) > 0) {
      return true;
    }
  }
  return false;
}

class Composer {
 public:
  Composer(const Transducer& first, const Transducer& second, Budget& budget)
      : first_(first),
        second_(second),
        budget_(budget),
        pairs_(first.automaton, budget),
        result_{RankedAutomaton(first.automaton.alphabet()), {}} {
    for (const RuleId id : second.automaton.rules()) {
      const auto [label, children, target] = second.automaton.rule(id);
      second_rules_[{label, {children.begin(), children.end()}}].push_back(id);
    }
  }

  Transducer build() && {
    pairs_.run([this](RuleId id, std::span<const ItemId> children) { visit(id, children); });
    RankedAlphabet read = first_.automaton.alphabet() - RankedAlphabet{{kEpsilon, 1}};
    return restrict_to(result_, all_trees(read), budget_);
  }

 private:
  // A state of the second transducer and its output, in which variables are the first's children.
  using Result = std::pair<StateId, TreeId>;
  using Results = std::vector<Result>;

  void visit(RuleId id, std::span<const ItemId> children) {
    const Rule rule = first_.automaton.rule(id);
    const std::vector<StateId> partners = pairs_.values_of(children);
    if (partners == std::vector(children.size(), kNoPartner)) {
      // This output is never used.
      add_rule(rule, children, kNoPartner, {{children.empty() ? rule.label : variable(0)}});
    }
    std::vector<Results> below;
    for (std::size_t child = 0; child < children.size(); ++child) {
      const bool is_deleted = count_copies(first_.outputs[id], child) == 0;
      if (is_deleted != (partners[child] == kNoPartner)) return;
      below.push_back({{partners[child], terms_.forest.add(variable(child))}});
    }
    const auto run_second = [this](LabelId label, std::span<const Results> options) {
      return results_of_node(label, options);
    };
    for (const auto& [partner, output] : evaluate<Results>(first_.outputs[id], below, run_second)) {
      terms_.root = output;
      add_rule(rule, children, partner, terms_.unfold(budget_));
    }
  }

  Results results_of_node(LabelId label, std::span<const Results> options) {
    Interner<Id<struct ResultTag>, Result> found;
    const auto apply_rules = [&](LabelId read, const Results& children) {
      std::vector<StateId> states;
      std::vector<TreeId> outputs;
      for (const auto& [state, output] : children) {
        states.push_back(state);
        outputs.push_back(output);
      }
      budget_.tick();
      const auto rules = second_rules_.find({read, states});
      if (rules == second_rules_.end()) return;
      for (const RuleId id : rules->second) {
        budget_.add_states();
        found.intern({second_.automaton.rule(id).target,
                      instantiate(second_.outputs[id], outputs, terms_.forest)});
      }
    };
    for (Tuples<Result> tuple({options.begin(), options.end()}); tuple; ++tuple) {
      apply_rules(label, *tuple);
    }
    for (std::size_t next = 0; next < found.size(); ++next) {
      apply_rules(kEpsilon, {found.begin()[static_cast<std::ptrdiff_t>(next)]});
    }
    return {found.begin(), found.end()};
  }

  void add_rule(const Rule& rule, std::span<const ItemId> children, StateId partner, Tree output) {
    const StateId target = result_.automaton.ensure_state(pairs_.add(rule.target, partner).id);
    if (partner != kNoPartner && first_.automaton.is_final(rule.target) &&
        second_.automaton.is_final(partner)) {
      result_.automaton.make_final(target);
    }
    result_.add_rule(rule.label, children, target, std::move(output));
  }

  const Transducer& first_;
  const Transducer& second_;
  Budget& budget_;
  std::map<std::pair<LabelId, std::vector<StateId>>, std::vector<RuleId>> second_rules_;
  Saturation<StateId> pairs_;
  SharedTree terms_;
  Transducer result_;
};

}  // namespace

Transducer compose(const Transducer& first, const Transducer& second, Budget& budget) {
  if (!is_linear(first) && !is_deterministic(second)) {
    throw LimitReached({}, "no-composition",
                       "the first transducer copies and the second is not deterministic: it could "
                       "treat two copies differently, which one bottom-up transducer cannot do");
  }
  if (writes_on_epsilon_cycle(second)) {
    throw LimitReached({}, "no-composition",
                       "the second transducer has a cycle of rules that write without reading: one "
                       "bottom-up transducer cannot run it inside the output of a rule");
  }
  return Composer(first, second, budget).build();
}

}  // namespace hedge::tree
