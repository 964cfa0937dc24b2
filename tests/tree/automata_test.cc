// Each construction on tree automata is compared with its definition on all small trees.
#include "fixture.h"
#include "tree/analysis.h"
#include "tree/hedge.h"
#include "tree/inclusion.h"
#include "tree/operations.h"
#include "tree/timbuk.h"
#include "tree/top_down.h"

namespace hedge::tree {
namespace {

using testing::check_property;
using Ranked = TreeTest;

Tree plug(const Tree& context, const Tree& tree) {
  Tree whole = context;
  const auto hole = whole.erase(std::find(whole.begin(), whole.end(), Symbol{kHole}));
  whole.insert(hole, tree.begin(), tree.end());
  return whole;
}

TEST_F(Ranked, ConstructionsKeepTheirDefinitions) {
  check_property(40, [&](Choices& choices) {
    const RankedAutomaton left = random_automaton(choices);
    const RankedAutomaton right = random_automaton(choices);
    const Predicate in_left = [&](const Tree& tree) { return has(left, tree); };
    expect_language("accepts", left, [&](const Tree& tree) { return accepts(left, tree, budget); });
    expect_language("trim", trim(left), in_left);
    expect_language("determinize", determinize(left, budget), in_left);
    EXPECT_TRUE(determinize(left, budget).is_deterministic());
    expect_language("minimize", minimize(left, budget), in_left);
    expect_language("complement", complement(left, budget), std::not_fn(in_left));
    expect_language("unite", unite(left, right),
                    [&](const Tree& tree) { return has(left, tree) || has(right, tree); });
    expect_language("intersect", intersect(left, right, budget),
                    [&](const Tree& tree) { return has(left, tree) && has(right, tree); });
    expect_language("Timbuk", read_timbuk(to_timbuk(left, names), {}, names, budget), in_left);
    expect_language(
        "top-down",
        to_bottom_up(read_grammar(to_grammar(to_top_down(left), names), {}, names, budget)),
        in_left);
    expect_language("expression",
                    read_expression(to_expression(left, names, budget), {}, names, budget),
                    in_left);
    expect_language("hedge", to_ranked_automaton(to_hedge_automaton(left), left.alphabet(), budget),
                    in_left);

    const auto b_to_a = [&](LabelId label) {
      return label == symbols[1].label ? symbols[0].label : label;
    };
    std::set<Tree> renamed;
    for (Tree tree : trees) {
      if (!has(left, tree)) continue;
      for (Symbol& node : tree) node.label = b_to_a(node.label);
      renamed.insert(tree);
    }
    expect_language("rename", rename(left, b_to_a),
                    [&](const Tree& tree) { return renamed.contains(tree); });
  });
}

TEST_F(Ranked, WitnessesAgreeWithEnumeration) {
  check_property(200, [&](Choices& choices) {
    const RankedAutomaton smaller = random_automaton(choices);
    const RankedAutomaton larger = unite(random_automaton(choices), random_automaton(choices));
    const RankedAutomaton difference = intersect(smaller, complement(larger, budget), budget);
    const Predicate differs = [&](const Tree& tree) {
      return has(smaller, tree) && !has(larger, tree);
    };
    const auto first = std::find_if(trees.begin(), trees.end(), differs);
    const std::optional<SharedTree> found = find_difference(smaller, larger, budget);
    const std::optional<SharedTree> smallest = smallest_tree(difference);
    EXPECT_EQ(found.has_value(), !is_empty(difference));
    EXPECT_EQ(found.has_value(), smallest.has_value());
    EXPECT_TRUE(found || first == trees.end());
    if (!found || !smallest) return;
    EXPECT_TRUE(differs(found->unfold(budget)));
    EXPECT_TRUE(differs(smallest->unfold(budget)));
    EXPECT_TRUE(first == trees.end() || smallest->size() == first->size());
  });
}

TEST_F(Ranked, MinimalAutomataHaveNoEquivalentStates) {
  check_property(60, [&](Choices& choices) {
    const RankedAutomaton minimal = minimize(random_automaton(choices), budget);
    EXPECT_TRUE(minimal.is_deterministic());
    // Two states are equivalent if the language is the same with a new leaf in either.
    std::vector<RankedAutomaton> contexts;
    for (const StateId state : minimal.states()) {
      contexts.push_back(minimal);
      contexts.back().add_rule(names.intern("hole"), {}, state);
      for (const RankedAutomaton& earlier : std::span(contexts).first(state.index())) {
        EXPECT_TRUE(find_difference(earlier, contexts.back(), budget) ||
                    find_difference(contexts.back(), earlier, budget));
      }
    }
  });
}

TEST_F(Ranked, InfiniteLanguagesCanBePumped) {
  check_property(150, [&](Choices& choices) {
    const RankedAutomaton automaton = random_automaton(choices);
    const std::optional<Pump> pump = why_not_finite(automaton);
    if (!pump) {
      // Without a cycle among three states, no tree is more than three nodes high.
      const RankedAutomaton low =
          expression("(a|b|g(x)|f(x,x)) [x := (a|b|g(x)|f(x,x)) [x := a|b]]");
      EXPECT_FALSE(find_difference(automaton, low, budget));
      return;
    }
    EXPECT_GT(pump->loop.size(), 1U);
    Tree inner = pump->inner.unfold(budget);
    for (int loops = 0; loops < 3; ++loops, inner = plug(pump->loop.unfold(budget), inner)) {
      EXPECT_TRUE(has(automaton, plug(pump->outer.unfold(budget), inner)));
    }
  });
}

TEST_F(Ranked, TheYieldGrammarDerivesTheYields) {
  // Without g, a tree of n leaves has 2n - 1 nodes.
  symbols.erase(symbols.begin() + 2);
  trees = testing::small_trees(symbols, 5);
  check_property(60, [&](Choices& choices) {
    using Word = std::vector<LabelId>;
    const RankedAutomaton automaton = random_automaton(choices);
    std::set<Word> yields;
    for (const Tree& tree : trees) {
      if (has(automaton, tree)) yields.insert(yield(tree));
    }
    const WordGrammar grammar = yield(automaton);
    std::set<Word> derived;
    const std::function<void(const std::vector<WordGrammar::Item>&)> derive =
        [&](const auto& form) {
          const auto open = std::find_if(form.begin(), form.end(),
                                         [](const auto& item) { return item.index() == 1; });
          if (form.size() > 3) return;
          if (open == form.end()) {
            Word word;
            for (const auto& item : form) word.push_back(std::get<LabelId>(item));
            derived.insert(word);
            return;
          }
          for (auto next : grammar.productions[std::get<StateId>(*open)]) {
            next.insert(next.begin(), form.begin(), open);
            next.insert(next.end(), open + 1, form.end());
            derive(next);
          }
        };
    for (const StateId start : grammar.starts) derive({start});
    EXPECT_EQ(derived, yields);
  });
}

// Each path from the root to a leaf, as its symbols and the positions between them.
std::set<std::vector<Symbol>> paths_of(const Tree& tree) {
  using Paths = std::set<std::vector<Symbol>>;
  return fold<Paths>(tree, [](Symbol node, std::span<const Paths> below) {
    if (below.empty()) return Paths{{node}};
    Paths paths;
    for (std::size_t position = 0; position < below.size(); ++position) {
      for (std::vector<Symbol> path : below[position]) {
        path.push_back({node.label, position});
        paths.insert(path);
      }
    }
    return paths;
  });
}

TEST_F(Ranked, ThePathClosureHasTheTreesOfKnownPaths) {
  check_property(40, [&](Choices& choices) {
    std::string text = "[]";
    std::set<Tree> members;
    std::set<std::vector<Symbol>> known;
    while (members.size() < 5 && !choices.one_in(6)) {
      const Tree tree = choices.pick(trees);
      text += '|' + to_string(tree, names);
      members.insert(tree);
      known.merge(paths_of(tree));
    }
    const auto has_known_paths = [&](const Tree& tree) {
      const auto paths = paths_of(tree);
      return std::includes(known.begin(), known.end(), paths.begin(), paths.end());
    };
    expect_language("closure", to_bottom_up(path_closure(expression(text), budget)),
                    has_known_paths);
    if (const auto stray = why_not_deterministic_top_down(expression(text), budget)) {
      EXPECT_TRUE(has_known_paths(stray->unfold(budget)) &&
                  !members.contains(stray->unfold(budget)));
    } else {
      expect_language("language", expression(text), has_known_paths);
    }
  });
}

TEST_F(Ranked, SwappedPairsAreNotDeterministicTopDown) {
  const auto stray = why_not_deterministic_top_down(expression("f(x, y) | f(y, x)"), budget);
  const std::string text = stray ? to_string(*stray, names) : "";
  EXPECT_TRUE(text == "f(x, x)" || text == "f(y, y)") << text;
  EXPECT_FALSE(why_not_deterministic_top_down(expression("f(x | y, x | y)"), budget));
}

TEST_F(Ranked, SubstitutionAndIterationReplaceEachLeafOnItsOwn) {
  const auto only = [&](std::set<std::string> terms) {
    return [this, terms = std::move(terms)](const Tree& tree) {
      return terms.contains(to_string(tree, names));
    };
  };
  expect_language("each", expression("f(x, x) [x := a | b]"),
                  only({"f(a, a)", "f(a, b)", "f(b, a)", "f(b, b)"}));
  expect_language("once", expression("g(a) [a := g(a)]"), only({"g(g(a))"}));
  expect_language("scope", expression("f(a, a [a := b])"), only({"f(a, b)"}));
  expect_language("iteration", expression("g(g(a)) *a"), only({"a", "g(g(a))", "g(g(g(g(a))))"}));
  expect_language("all", expression("(b | g(a) | f(a, a)) *a"), [](const Tree&) { return true; });
}

TEST_F(Ranked, HugeAndDeepTreesNeedNoRecursion) {
  RankedAutomaton doubling({}, 101);
  doubling.add_rule(symbols[0].label, {}, StateId(0));
  for (std::size_t level = 1; level <= 100; ++level) {
    doubling.add_rule(symbols[3].label, std::vector(2, StateId(level - 1)), StateId(level));
  }
  doubling.make_final(StateId(100));
  const SharedTree huge = smallest_tree(doubling).value_or(SharedTree());
  EXPECT_TRUE(to_string(huge, names).ends_with("$100 = f($99, $99)"));
  EXPECT_THROW((void)huge.unfold(budget), LimitReached);

  Tree deep(100'000, symbols[2]);
  deep.push_back(symbols[0]);
  EXPECT_TRUE(accepts(expression("g(a) *a"), term(to_string(deep, names)), budget));
}

class Unranked : public TreeTest {
 protected:
  Unranked() { trees = testing::small_unranked_trees(2, 4); }

  static HedgeAutomaton random_hedge_automaton(Choices& choices) {
    HedgeAutomaton automaton({LabelId(0), LabelId(1)});
    automaton.make_final(automaton.add_state());
    automaton.add_state();
    for (std::size_t rules = choices.between(1, 3); rules > 0; --rules) {
      HedgeRule rule{
          {LabelId(choices.below(2)), LabelId(choices.below(2))}, {}, StateId(choices.below(2))};
      const auto some_state = [&] { return word::StateId(choices.below(2)); };
      rule.children.make_initial(rule.children.add_state());
      rule.children.add_state();
      rule.children.make_final(some_state());
      for (std::size_t edges = choices.below(4); edges > 0; --edges) {
        rule.children.add_edge(some_state(), word::LetterId(choices.below(2)), some_state());
      }
      automaton.add_rule(std::move(rule));
    }
    return automaton;
  }

  void expect_hedges(const char* what, const HedgeAutomaton& automaton, const Predicate& wanted) {
    for (const Tree& tree : trees) {
      ASSERT_EQ(accepts(automaton, tree, budget), wanted(tree))
          << what << " on " << to_string(tree, names);
    }
  }
};

// Membership does not use the encoding, and the constructions do.
TEST_F(Unranked, ConstructionsKeepTheirDefinitions) {
  check_property(40, [&](Choices& choices) {
    const HedgeAutomaton left = random_hedge_automaton(choices);
    const HedgeAutomaton right = random_hedge_automaton(choices);
    const Predicate in_left = [&](const Tree& tree) { return accepts(left, tree, budget); };
    const Predicate in_right = [&](const Tree& tree) { return accepts(right, tree, budget); };
    const RankedAutomaton encoding = encode(left, LabelId(0));
    expect_hedges("encode", left,
                  [&](const Tree& tree) { return has(encoding, encode(tree, LabelId(0))); });
    expect_hedges("determinize", determinize(left, budget), in_left);
    expect_hedges("minimize", minimize(left, budget), in_left);
    expect_hedges("complement", complement(left, budget), std::not_fn(in_left));
    expect_hedges("unite", unite(left, right),
                  [&](const Tree& tree) { return in_left(tree) || in_right(tree); });
    expect_hedges("intersect", intersect(left, right, budget),
                  [&](const Tree& tree) { return in_left(tree) && in_right(tree); });

    const auto first = std::find_if(trees.begin(), trees.end(), in_left);
    const std::optional<SharedTree> smallest = smallest_tree(left);
    EXPECT_EQ(is_empty(left), !smallest);
    EXPECT_TRUE(first == trees.end() || (smallest && smallest->size() == first->size()));
    const Predicate differs = [&](const Tree& tree) { return in_left(tree) && !in_right(tree); };
    const std::optional<SharedTree> found = find_difference(left, right, budget);
    EXPECT_TRUE(found ? differs(found->unfold(budget))
                      : std::none_of(trees.begin(), trees.end(), differs));
  });
}

}  // namespace
}  // namespace hedge::tree
