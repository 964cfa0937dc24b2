#include "tree/transducer.h"

#include <map>

#include "base/antichain.h"
#include "tree/operations.h"
#include "tree/outputs.h"
#include "tree/saturation.h"
#include "tree/subsets.h"

namespace hedge::tree {
namespace {

// Accepts `tree` alone.
RankedAutomaton singleton(const Tree& tree) {
  Forest forest;
  const TreeId root = forest.add(tree);
  RankedAutomaton automaton({}, std::size_t{root.index()} + 1);
  automaton.make_final(StateId(root.index()));
  for (const TreeId part : forest.subtrees(root)) {
    std::vector<StateId> children;
    for (const TreeId child : forest.children(part)) children.emplace_back(child.index());
    automaton.add_rule(forest.label(part), children, StateId(part.index()));
  }
  return automaton;
}

RankedAutomaton without_epsilon_rules(const RankedAutomaton& automaton, Budget& budget) {
  RankedAutomaton reading =
      states_of(automaton, automaton.alphabet() - RankedAlphabet{{kEpsilon, 1}});
  std::vector<StateInclusion> inclusions;
  for (const RuleId id : automaton.rules()) {
    const Rule rule = automaton.rule(id);
    if (rule.label == kEpsilon) {
      inclusions.push_back({rule.children[0], rule.target});
    } else {
      reading.add_rule(rule.label, rule.children, rule.target);
    }
  }
  return with_inclusions(reading, inclusions, budget);
}

// The states that an automaton reaches on `output`, given those that it reaches on the children's.
SubsetId run_on(Subsets& subsets, const Tree& output, std::span<const SubsetId> children) {
  return evaluate(output, children, [&subsets](LabelId label, std::span<const SubsetId> below) {
    return subsets.next(label, below);
  });
}

}  // namespace

bool is_linear(const Transducer& transducer) {
  for (const RuleId id : transducer.automaton.rules()) {
    for (std::size_t child = 0; child < transducer.automaton.rule(id).children.size(); ++child) {
      if (count_copies(transducer.outputs[id], child) > 1) return false;
    }
  }
  return true;
}

bool is_deterministic(const Transducer& transducer) {
  Interner<RuleId, std::pair<LabelId, std::vector<StateId>>> left_sides;
  for (const RuleId id : transducer.automaton.rules()) {
    const auto [label, children, target] = transducer.automaton.rule(id);
    if (label == kEpsilon ||
        !left_sides.insert({label, {children.begin(), children.end()}}).is_new) {
      return false;
    }
  }
  return true;
}

// Both automata are relabelled with the transducer's rules, so that their product tells which rule
// each of its own comes from.
Transducer restrict_to(const Transducer& transducer, const RankedAutomaton& inputs,
                       Budget& budget) {
  const RankedAutomaton& own = transducer.automaton;
  RankedAutomaton runs = states_of(own, {});
  RankedAutomaton allowed = states_of(inputs, {});
  std::map<Symbol, std::vector<LabelId>> rules_of_symbol;
  for (const RuleId id : own.rules()) {
    const Rule rule = own.rule(id);
    runs.add_rule(LabelId(id.index()), rule.children, rule.target);
    rules_of_symbol[rule.symbol()].emplace_back(id.index());
  }
  const auto allow = [&](const Rule& rule) {
    for (const LabelId name : rules_of_symbol[rule.symbol()]) {
      budget.tick();
      allowed.add_rule(name, rule.children, rule.target);
    }
  };
  for (const RuleId id : inputs.rules()) allow(inputs.rule(id));
  for (const StateId state : inputs.states()) allow({kEpsilon, {&state, 1}, state});

  const RankedAutomaton product = intersect(runs, allowed, budget);
  Transducer result{states_of(product, own.alphabet()), {}};
  for (const RuleId id : product.rules()) {
    const Rule rule = product.rule(id);
    const RuleId origin(rule.label.index());
    result.add_rule(own.rule(origin).label, rule.children, rule.target, transducer.outputs[origin]);
  }
  return result;
}

// A state needs no more than `most` outputs: where they are used at all, they give as many more.
std::vector<SharedTree> apply(const Transducer& transducer, const Tree& input, std::size_t most,
                              Budget& budget) {
  const Transducer runs = restrict_to(transducer, singleton(input), budget);
  Forest forest;
  Saturation<TreeId> saturation(runs.automaton, budget);
  IdVector<StateId, std::size_t> counts(runs.automaton.state_count());
  SortedSet<TreeId> results;
  saturation.run([&](RuleId id, std::span<const ItemId> children) {
    const StateId target = runs.automaton.rule(id).target;
    if (counts[target] == most) return;
    const TreeId output = instantiate(runs.outputs[id], saturation.values_of(children), forest);
    if (saturation.add(target, output).is_new) ++counts[target];
    if (runs.automaton.is_final(target)) results.insert(output);
    if (results.size() == most) saturation.stop();
  });
  std::vector<SharedTree> outputs;
  for (const TreeId output : results) outputs.push_back({forest, output});
  return outputs;
}

RankedAutomaton domain(const Transducer& transducer, Budget& budget) {
  return without_epsilon_rules(transducer.automaton, budget);
}

// The copies of an output must be judged together, which takes the deterministic automaton.
RankedAutomaton inverse_image(const Transducer& transducer, const RankedAutomaton& outputs,
                              Budget& budget) {
  const RankedAutomaton& own = transducer.automaton;
  Subsets subsets(outputs, budget);
  Saturation<SubsetId> saturation(own, budget);
  RankedAutomaton result(own.alphabet());
  saturation.run([&](RuleId id, std::span<const ItemId> children) {
    budget.add_states();
    const Rule rule = own.rule(id);
    const SubsetId states = run_on(subsets, transducer.outputs[id], saturation.values_of(children));
    const StateId target = result.ensure_state(saturation.add(rule.target, states).id);
    if (own.is_final(rule.target) && subsets.is_final(states)) result.make_final(target);
    result.add_rule(rule.label, children, target);
  });
  return without_epsilon_rules(result, budget);
}

// Every state of the restriction has a tree, so a child that is left out needs no check.
RankedAutomaton image(const Transducer& transducer, const RankedAutomaton& inputs, Budget& budget) {
  const Transducer runs = restrict_to(transducer, inputs, budget);
  if (!is_linear(runs)) {
    throw LimitReached({}, "copying-transducer",
                       "the transducer copies a subtree, so its image need not be regular; "
                       "type-checking and the inverse image work for any transducer");
  }
  RankedAutomaton result = states_of(runs.automaton, {});
  const auto add_node = [&](LabelId label, std::span<const StateId> below) {
    const StateId state = result.add_state();
    result.add_rule(label, below, state);
    return state;
  };
  std::vector<StateInclusion> inclusions;
  for (const RuleId id : runs.automaton.rules()) {
    const Rule rule = runs.automaton.rule(id);
    inclusions.push_back({evaluate(runs.outputs[id], rule.children, add_node), rule.target});
  }
  return with_inclusions(result, inclusions, budget);
}

// An output that reaches fewer states fails wherever one that reaches more does, so the items of a
// state form an antichain.
std::optional<TypeError> find_type_error(const Transducer& transducer,
                                         const RankedAutomaton& inputs,
                                         const RankedAutomaton& outputs, Budget& budget) {
  using Minimal = Antichain<SubsetId, ItemId, IsSubsetIn>;
  const Transducer runs = restrict_to(transducer, inputs, budget);
  Subsets subsets(outputs, budget);
  Saturation<SubsetId> saturation(runs.automaton, budget);
  IdVector<StateId, Minimal> minimal(runs.automaton.state_count(), Minimal({&subsets}));
  Forest forest;
  IdVector<ItemId, TreeId> input_of;
  IdVector<ItemId, TreeId> output_of;
  std::optional<TypeError> error;
  saturation.run([&](RuleId id, std::span<const ItemId> children) {
    const Rule rule = runs.automaton.rule(id);
    const SubsetId states = run_on(subsets, runs.outputs[id], saturation.values_of(children));
    const auto drop = [&](const Minimal::Entry& entry) { saturation.drop(entry.payload); };
    if (!minimal[rule.target].insert(states, ItemId(saturation.size()), drop)) return;
    const ItemId item = saturation.add(rule.target, states).id;
    std::vector<TreeId> read;
    std::vector<TreeId> written;
    for (const ItemId child : children) {
      read.push_back(input_of[child]);
      written.push_back(output_of[child]);
    }
    input_of.add(rule.label == kEpsilon ? read[0] : forest.add(rule.label, read));
    output_of.add(instantiate(runs.outputs[id], written, forest));
    if (!runs.automaton.is_final(rule.target) || subsets.is_final(states)) return;
    error = {{forest, input_of[item]}, {forest, output_of[item]}};
    saturation.stop();
  });
  return error;
}

}  // namespace hedge::tree
