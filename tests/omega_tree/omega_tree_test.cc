#include <gtest/gtest.h>

#include "base/components.h"
#include "omega_tree/emptiness.h"
#include "omega_tree/formats.h"
#include "omega_tree/iteration.h"
#include "omega_tree/marked.h"
#include "omega_tree/operations.h"
#include "omega_tree/reduction.h"
#include "support/property.h"
#include "tree/expression.h"

namespace hedge::omega_tree {
namespace {

using omega::Acceptance;
using omega::Mark;
using omega::Marks;
using testing::check_property;
using testing::Choices;

// Trees over the propositions a and b.
struct World {
  Label random_label(Choices& choices) {
    diagram::Bdds& bdds = alphabet.bdds();
    const Label one = bdds.literal(a, choices.one_in(2));
    return choices.pick(std::array{one, one, diagram::kTrue, bdds.iff(one, bdds.literal(b))});
  }

  Automaton random_automaton(Choices& choices, std::size_t most_states,
                             std::size_t most_priorities = 5) {
    Automaton automaton(alphabet);
    const std::size_t size = choices.between(1, most_states);
    const std::size_t priorities = choices.between(2, most_priorities);
    const std::size_t least = priorities == 2 ? choices.below(2) : 0;
    while (automaton.state_count() < size) automaton.add_state();
    const auto branch = [&] {
      return Branch{StateId(choices.below(size)),
                    static_cast<Priority>(least + choices.below(priorities))};
    };
    for (const StateId state : automaton.states()) {
      std::vector<Rule> rules(choices.between(2, 3));
      for (Rule& rule : rules) rule = {random_label(choices), {branch(), branch()}};
      automaton.set_rules(state, std::move(rules));
    }
    return automaton;
  }

  Automaton read(const std::string& text) { return read_automaton(text, {}, alphabet, budget); }
  bool has(const Automaton& automaton, const RegularTree& tree) {
    return accepts(automaton, tree, budget);
  }

  Budget budget;
  Alphabet alphabet{budget};
  omega::Proposition a = alphabet.proposition("a");
  omega::Proposition b = alphabet.proposition("b");
};

RegularTree random_tree(Choices& choices) {
  RegularTree tree(choices.between(1, 4));
  for (Node& node : tree) {
    node = {{choices.one_in(2), choices.one_in(2)},
            {NodeId(choices.below(tree.size())), NodeId(choices.below(tree.size()))}};
  }
  return tree;
}

TEST(InfiniteTrees, AnAutomatonAndItsComplementSplitEveryRegularTree) {
  check_property(60, [](Choices& choices) {
    World world;
    const Automaton automaton = world.random_automaton(choices, 2, 3);
    const Automaton others = complement(reduce(automaton, world.budget), world.budget);
    for (int round = 0; round < 4; ++round) {
      const RegularTree tree = random_tree(choices);
      EXPECT_NE(world.has(automaton, tree), world.has(others, tree));
    }
    if (const std::optional<RegularTree> tree = find_tree(others, world.budget)) {
      EXPECT_FALSE(world.has(automaton, *tree));
    }
  });
}

TEST(InfiniteTrees, NoTreeIsInAnAutomatonAndItsComplement) {
  check_property(30, [](Choices& choices) {
    World world;
    const Automaton automaton = choices.one_in(2) ? world.random_automaton(choices, 1, 5)
                                                  : world.random_automaton(choices, 2, 2);
    const Automaton others = complement(automaton, world.budget);
    EXPECT_FALSE(find_tree(intersect(automaton, others, world.budget), world.budget));
  });
}

TEST(InfiniteTrees, UnionAndIntersectionAreThoseOfTheLanguages) {
  check_property(30, [](Choices& choices) {
    World world;
    const Automaton left = world.random_automaton(choices, 3);
    const Automaton right = world.random_automaton(choices, 3);
    const Automaton either = unite(left, right, world.budget);
    const Automaton both = intersect(left, right, world.budget);
    for (int round = 0; round < 3; ++round) {
      const RegularTree tree = random_tree(choices);
      const bool in_left = world.has(left, tree);
      const bool in_right = world.has(right, tree);
      EXPECT_EQ(world.has(either, tree), in_left || in_right);
      EXPECT_EQ(world.has(both, tree), in_left && in_right);
    }
  });
}

TEST(InfiniteTrees, ReducingAndWritingKeepTheLanguage) {
  check_property(30, [](Choices& choices) {
    World world;
    const Automaton automaton = world.random_automaton(choices, 5);
    const Automaton copy = world.read(to_ita(reduce(automaton, world.budget), world.budget));
    EXPECT_LE(copy.state_count(), automaton.state_count());
    const std::optional<RegularTree> found = find_tree(copy, world.budget);
    if (found) {
      const std::string text = to_string(*found, world.alphabet);
      EXPECT_TRUE(world.has(automaton, read_tree(text, {}, world.alphabet)));
    }
    for (int round = 0; round < 3; ++round) {
      const RegularTree tree = random_tree(choices);
      EXPECT_EQ(world.has(copy, tree), world.has(automaton, tree));
      EXPECT_TRUE(found || !world.has(automaton, tree));
    }
  });
}

TEST(InfiniteTrees, AProjectionHasTheTreesThatCanBeCompleted) {
  check_property(40, [](Choices& choices) {
    World world;
    const Automaton automaton = world.random_automaton(choices, 3);
    const RegularTree tree = random_tree(choices);
    Automaton completions(world.alphabet);
    while (completions.state_count() < tree.size()) completions.add_state();
    for (const NodeId id : tree.ids()) {
      const auto [left, right] = tree[id].children;
      completions.set_rules(StateId(id.index()),
                            {{world.alphabet.bdds().literal(world.a, tree[id].letter[0]),
                              {{{StateId(left.index())}, {StateId(right.index())}}}}});
    }
    EXPECT_EQ(world.has(project(automaton, std::array{world.b}), tree),
              find_tree(intersect(automaton, completions, world.budget), world.budget).has_value());
  });
}

// Whether some set of branches of the automaton, which has one rule a state, is reachable, can be
// all that recurs on a path, and is rejected.
bool has_rejected_path(const MarkedAutomaton& automaton) {
  const std::size_t size = automaton.rules.size();
  const auto branch = [&](std::size_t id) {
    return automaton.rules[StateId(id / 2)][0].branches[id % 2];
  };
  BitSet<StateId> reachable{StateId(0)};
  for (std::size_t turn = 0; turn < 2 * size * size; ++turn) {
    const std::size_t id = turn % (2 * size);
    if (reachable.contains(StateId(id / 2))) reachable.insert(branch(id).target);
  }
  for (std::size_t set = 1; set < (std::size_t{1} << (2 * size)); ++set) {
    IdVector<StateId, std::vector<StateId>> successors(size);
    Marks marks;
    std::vector<StateId> ends;
    for (std::size_t id = 0; id < 2 * size; ++id) {
      if (((set >> id) & 1U) == 0) continue;
      successors[StateId(id / 2)].push_back(branch(id).target);
      marks = omega::joined(marks, branch(id).marks);
      ends.insert(ends.end(), {StateId(id / 2), branch(id).target});
    }
    const auto components = component_numbers(successors);
    const auto is_joined = [&](StateId end) { return components[end] == components[ends[0]]; };
    if (reachable.contains(ends[0]) && std::all_of(ends.begin(), ends.end(), is_joined) &&
        !automaton.acceptance.accepts(marks)) {
      return true;
    }
  }
  return false;
}

TEST(InfiniteTrees, EveryConditionMeansWhatItSaysOfEachPath) {
  check_property(80, [](Choices& choices) {
    World world;
    MarkedAutomaton automaton;
    automaton.acceptance =
        choices.pick(std::array{Acceptance::buchi(), Acceptance::co_buchi(), Acceptance::rabin(2),
                                Acceptance::streett(2), Acceptance::parity(4)});
    automaton.rules.resize(choices.between(1, 3));
    const auto branch = [&] {
      return MarkedBranch{StateId(choices.below(automaton.rules.size())),
                          {Mark(choices.below(5)), Mark(choices.below(5))}};
    };
    for (auto& rules : automaton.rules) rules.push_back({diagram::kTrue, {branch(), branch()}});
    const Automaton parity = to_parity(automaton, world.alphabet, world.budget);
    EXPECT_NE(world.has(parity, random_tree(choices)), has_rejected_path(automaton));
  });
}

TEST(InfiniteTrees, SomePathWithInfinitelyManyAIsTheComplementOfAllPathsWithFinitelyMany) {
  World world;
  const Automaton some = world.read(R"(ita 1 propositions a acceptance buchi start path
      path [a] {0} -> path, any    path [a] {0} -> any, path
      path [true] -> path, any     path [true] -> any, path
      any [true] {0} -> any, any)");
  const Automaton all = world.read(R"(ita 1 propositions a acceptance rabin 1 start q
      q [a] {0} -> q, q    q [!a] {1} -> q, q)");
  const Automaton others = complement(all, world.budget);
  EXPECT_FALSE(find_difference(some, others, world.budget));
  EXPECT_FALSE(find_difference(others, some, world.budget));
  EXPECT_TRUE(find_difference(some, all, world.budget));
}

TEST(InfiniteTrees, IterationReplacesEachLeafForEver) {
  Budget budget;
  Alphabet alphabet(budget, Alphabet::Kind::kSymbols);
  tree::LabelNames names;
  const auto finite = [&](const std::string& text) {
    return tree::read_expression("rte 1 " + text, {}, names, budget);
  };
  // Each piece has b inside and a just above its leaves; y leads on to x at once, or to nothing.
  const Replacements pieces{{names.intern("x"), finite("(b(h, h) *h) [h := a(x, y)]")},
                            {names.intern("y"), finite("x | y")}};
  const Automaton iterated = iterate(finite("y"), pieces, names, alphabet, budget);
  const Automaton expected = read_automaton(
      "ita 1 symbols a, b acceptance buchi start q  q [a] {0} -> q, q  q [b] -> q, q", {}, alphabet,
      budget);
  EXPECT_FALSE(find_difference(iterated, expected, budget));
  EXPECT_FALSE(find_difference(expected, iterated, budget));
  EXPECT_THROW(std::ignore = iterate(finite("z"), pieces, names, alphabet, budget), AccessError);
  EXPECT_THROW(std::ignore = iterate(finite("f(x)"), pieces, names, alphabet, budget), AccessError);
}

TEST(InfiniteTrees, ErrorsHaveTheirPlace) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"buchi start q\nq [c] -> q, q", R"(2:4: error: "c" is not among the propositions)"},
      {"buchi start q\nq [a] -> q, r", R"(2:13: error: the state "r" is not defined)"},
      {"rabin 1 start q\nq [a] {2} -> q, q", "2:8: error: a mark must be less than 2"},
      {"parity start q\nq [a] -> q {1}, q", "2:17: error: under parity acceptance a branch needs"},
      {"\nmuller", "2:1: error: expected buchi, co-buchi, parity, rabin or streett"},
  };
  for (const auto& [text, message] : cases) {
    try {
      World().read("ita 1 propositions a acceptance " + text);
      ADD_FAILURE() << "read " << text;
    } catch (const SyntaxError& error) {
      const std::string found = to_string(error.diagnostic());
      EXPECT_NE(found.find(message), std::string::npos) << found;
    }
  }
}

}  // namespace
}  // namespace hedge::omega_tree
