// Each construction on transducers is compared with running them on all small trees.
#include "tree/transducer.h"

#include "base/tuples.h"
#include "fixture.h"
#include "tree/inclusion.h"
#include "tree/operations.h"

namespace hedge::tree {
namespace {

using testing::check_property;

class Transducers : public TreeTest {
 protected:
  enum class Kind : std::uint8_t { kAny, kLinear, kDeterministic };

  Transducers() { trees = testing::small_trees(symbols, 4); }

  Tree random_output(Choices& choices, std::size_t arity, Kind kind) {
    Tree output = choices.pick(std::span(trees).first(10));
    std::set<std::size_t> used;
    for (Symbol& node : output) {
      if (node.arity > 0 || arity == 0 || choices.one_in(5)) continue;
      const std::size_t child = choices.below(arity);
      if (used.insert(child).second || kind != Kind::kLinear) node.label = variable(child);
    }
    return output;
  }

  // An ε-rule leads from state 0 to state 1, so every tree has finitely many outputs.
  Transducer random_transducer(Choices& choices, Kind kind) {
    Transducer transducer{RankedAutomaton({}, 2), {}};
    transducer.automaton.make_final(StateId(choices.below(2)));
    std::set<std::pair<LabelId, std::vector<StateId>>> left_sides;
    for (const Symbol& symbol : symbols) {
      for (std::size_t left = choices.between(1, 2 + symbol.arity / 2); left > 0; --left) {
        const std::vector<StateId> children = random_states(choices, symbol.arity, 2);
        if (!left_sides.emplace(symbol.label, children).second && kind == Kind::kDeterministic)
          continue;
        const StateId target(choices.below(2));
        transducer.add_rule(symbol.label, children, target,
                            random_output(choices, symbol.arity, kind));
      }
    }
    if (kind != Kind::kDeterministic && choices.one_in(3)) {
      transducer.add_rule(kEpsilon, std::vector{StateId(0)}, StateId(1),
                          random_output(choices, 1, kind));
    }
    return transducer;
  }

  // Tries every rule at every node.
  static std::set<Tree> outputs_of(const Transducer& transducer, const Tree& input) {
    using Results = IdVector<StateId, std::vector<Tree>>;
    const RankedAutomaton& automaton = transducer.automaton;
    const auto fire = [&](RuleId id, std::span<const Results> below, Results& results) {
      std::vector<std::span<const Tree>> options;
      for (const StateId child : automaton.rule(id).children)
        options.emplace_back(below[options.size()][child]);
      std::vector<Tree>& known = results[automaton.rule(id).target];
      for (Tuples<Tree> tuple(options); tuple; ++tuple) {
        Tree output;
        for (const Symbol& node : transducer.outputs[id]) {
          const Tree part = is_variable(node.label) ? (*tuple)[child_of(node.label)] : Tree{node};
          output.insert(output.end(), part.begin(), part.end());
        }
        if (std::find(known.begin(), known.end(), output) == known.end()) known.push_back(output);
      }
    };
    const auto root = fold<Results>(input, [&](Symbol node, std::span<const Results> below) {
      Results results(automaton.state_count());
      for (const RuleId id : automaton.rules()) {
        if (automaton.rule(id).symbol() == node) fire(id, below, results);
      }
      for (const RuleId id : automaton.rules()) {
        if (automaton.rule(id).label == kEpsilon) fire(id, std::vector{results}, results);
      }
      return results;
    });
    std::set<Tree> outputs;
    for (const StateId state : automaton.states()) {
      if (automaton.is_final(state)) outputs.insert(root[state].begin(), root[state].end());
    }
    return outputs;
  }

  std::set<Tree> applied(const Transducer& transducer, const Tree& input,
                         std::size_t most = 100'000) {
    std::set<Tree> outputs;
    for (const SharedTree& output : apply(transducer, input, most, budget))
      outputs.insert(output.unfold(budget));
    return outputs;
  }

  Transducer rules(const std::string& text) {
    return read_transducer("btt 1 " + text, {}, names, budget);
  }
};

TEST_F(Transducers, ApplicationDomainAndInverseImage) {
  check_property(40, [&](Choices& choices) {
    const Transducer transducer = random_transducer(choices, Kind::kAny);
    const Transducer reread = read_transducer(to_btt(transducer, names), {}, names, budget);
    const RankedAutomaton type = random_automaton(choices);
    const Tree input = choices.pick(trees);
    const std::set<Tree> outputs = outputs_of(transducer, input);
    EXPECT_EQ(applied(transducer, input), outputs);
    EXPECT_EQ(applied(reread, input), outputs);
    EXPECT_EQ(applied(transducer, input, 2).size(), std::min<std::size_t>(outputs.size(), 2));
    expect_language("domain", domain(transducer, budget),
                    [&](const Tree& tree) { return !outputs_of(transducer, tree).empty(); });
    expect_language("inverse image", inverse_image(transducer, type, budget),
                    [&](const Tree& tree) {
                      const std::set<Tree> all = outputs_of(transducer, tree);
                      return std::any_of(all.begin(), all.end(),
                                         [&](const Tree& output) { return has(type, output); });
                    });
  });
}

TEST_F(Transducers, TheImageUnderALinearOneIsExact) {
  check_property(60, [&](Choices& choices) {
    const Transducer transducer = random_transducer(choices, Kind::kLinear);
    std::string inputs = "[]";
    std::string outputs = "[]";
    for (int count = 0; count < 4; ++count) {
      const Tree input = choices.pick(trees);
      inputs += '|' + to_string(input, names);
      for (const Tree& output : outputs_of(transducer, input))
        outputs += '|' + to_string(output, names);
    }
    const RankedAutomaton found = image(transducer, expression(inputs), budget);
    EXPECT_FALSE(find_difference(found, expression(outputs), budget));
    EXPECT_FALSE(find_difference(expression(outputs), found, budget));
  });
}

TEST_F(Transducers, CompositionDoesOneAfterTheOther) {
  trees = testing::small_trees(symbols, 3);
  check_property(60, [&](Choices& choices) {
    const bool is_first_linear = choices.one_in(2);
    const Transducer first =
        random_transducer(choices, is_first_linear ? Kind::kLinear : Kind::kAny);
    const Transducer second =
        random_transducer(choices, is_first_linear ? Kind::kAny : Kind::kDeterministic);
    const Transducer both = compose(first, second, budget);
    for (const Tree& input : trees) {
      const std::set<Tree> between = outputs_of(first, input);
      // Long trees have too many outputs to list.
      if (is_first_linear && std::any_of(between.begin(), between.end(),
                                         [](const Tree& tree) { return tree.size() > 5; })) {
        continue;
      }
      std::set<Tree> wanted;
      for (const Tree& tree : between) wanted.merge(outputs_of(second, tree));
      EXPECT_EQ(applied(both, input), wanted) << to_string(input, names);
    }
  });
}

TEST_F(Transducers, TypeCheckingAgreesWithRunning) {
  check_property(100, [&](Choices& choices) {
    const Transducer transducer = random_transducer(choices, Kind::kAny);
    const RankedAutomaton inputs = random_automaton(choices);
    const RankedAutomaton outputs = unite(random_automaton(choices), random_automaton(choices));
    if (const std::optional<TypeError> error =
            find_type_error(transducer, inputs, outputs, budget)) {
      const Tree input = error->input.unfold(budget);
      const Tree output = error->output.unfold(budget);
      EXPECT_TRUE(has(inputs, input) && !has(outputs, output));
      EXPECT_TRUE(accepts(inverse_image(transducer, expression(to_string(output, names)), budget),
                          input, budget));
      return;
    }
    for (const Tree& input : trees) {
      if (!has(inputs, input)) continue;
      for (const Tree& output : outputs_of(transducer, input)) EXPECT_TRUE(has(outputs, output));
    }
  });
}

TEST_F(Transducers, AChoiceIsMadeBeforeItIsCopied) {
  const Transducer twins = rules("final q  a -> p(a)  a -> p(b)  g($x: p) -> q(f($x, $x))");
  EXPECT_FALSE(find_type_error(twins, expression("g(a)"), expression("f(a, a) | f(b, b)"), budget));
  EXPECT_TRUE(find_type_error(twins, expression("g(a)"), expression("f(a, a | b)"), budget));
  EXPECT_THROW((void)image(twins, expression("g(a)"), budget), LimitReached);
  EXPECT_THROW((void)compose(twins, twins, budget), LimitReached);
}

TEST_F(Transducers, TheSecondNeedNotAcceptWhatTheFirstDeletes) {
  const Transducer first = rules("final q  a -> q(a)  b -> q(b)  f($x: q, q) -> q($x)");
  const Transducer second = rules("final q  a -> q(g(a))");
  EXPECT_EQ(applied(compose(first, second, budget), term("f(a, b)")), std::set{term("g(a)")});
}

TEST_F(Transducers, ACycleOfEpsilonRulesGivesEndlessOutputs) {
  const Transducer growing = rules("final q  a -> q(a)  $x: q -> q(g($x))");
  EXPECT_EQ(applied(growing, term("a"), 3), (std::set{term("a"), term("g(a)"), term("g(g(a))")}));
  EXPECT_FALSE(find_type_error(growing, expression("a"), expression("g(a) *a"), budget));
  EXPECT_THROW((void)compose(growing, growing, budget), LimitReached);
}

}  // namespace
}  // namespace hedge::tree
