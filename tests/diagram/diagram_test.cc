// Boolean diagrams against truth tables, and automata against runs on every small input.
#include <gtest/gtest.h>

#include <array>
#include <set>

#include "base/interner.h"
#include "diagram/automaton.h"
#include "diagram/bdd.h"
#include "support/property.h"

namespace hedge::diagram {
namespace {

using testing::check_property;
using testing::Choices;

constexpr std::size_t kVariables = 4;
constexpr std::size_t kRows = 1U << kVariables;

Valuation bits_of(std::size_t row) {
  Valuation valuation;
  for (std::size_t bit = 0; bit < kVariables; ++bit) valuation.push_back(((row >> bit) & 1U) != 0);
  return valuation;
}

Bdd random_function(Choices& choices, Bdds& bdds, std::size_t from = 0) {
  if (from == kVariables || choices.one_in(6)) return choices.one_in(2) ? kTrue : kFalse;
  const Bdd low = random_function(choices, bdds, from + 1);
  return bdds.branch(Variable(from), low, random_function(choices, bdds, from + 1));
}

TEST(Bdds, OperationsMatchTruthTables) {
  check_property(200, [](Choices& choices) {
    Budget budget;
    Bdds bdds(budget);
    const Bdd f = random_function(choices, bdds);
    const Bdd g = random_function(choices, bdds);
    const Bdd h = random_function(choices, bdds);
    const Bdd odd = bdds.variable_set(std::array{Variable(3), Variable(1)});
    const Bdd fixed = bdds.cube(Cube{{Variable(2), true}, {Variable(0), false}});
    const Bdd mirrored = bdds.rename(f, [](Variable one) { return Variable(3 - one.index()); });
    const Bdd both = bdds.conjoin(f, g);
    for (std::size_t row = 0; row < kRows; ++row) {
      const auto at = [&](Bdd one, std::size_t where) {
        return bdds.evaluate(one, bits_of(where));
      };
      EXPECT_EQ(at(bdds.ite(f, g, h), row), at(f, row) ? at(g, row) : at(h, row));
      EXPECT_EQ(at(both, row), at(f, row) && at(g, row));
      EXPECT_EQ(at(bdds.disjoin(f, g), row), at(f, row) || at(g, row));
      EXPECT_EQ(at(bdds.restrict(f, fixed), row), at(f, (row | 4U) & ~1U));
      const std::size_t even = row & 5U;
      EXPECT_EQ(at(bdds.and_exists(f, g, odd), row),
                at(both, even) || at(both, even + 2) || at(both, even + 8) || at(both, even + 10));
      const Valuation bits = bits_of(row);
      EXPECT_EQ(bdds.evaluate(mirrored, Valuation(bits.rbegin(), bits.rend())), at(f, row));
    }
    EXPECT_EQ(bdds.intersects(f, g), both != kFalse);
    EXPECT_EQ(bdds.implies(f, g), both == f);
    EXPECT_EQ(bdds.preimage(bdds.store(), f, 0), bdds.negate(f));
  });
}

TEST(Bdds, CubesAndMintermsCoverExactly) {
  check_property(200, [](Choices& choices) {
    Budget budget;
    Bdds bdds(budget);
    const std::array guards{random_function(choices, bdds), random_function(choices, bdds)};
    Bdd covered = kFalse;
    for (const Cube& cube : bdds.cubes(guards[0])) covered = bdds.disjoin(covered, bdds.cube(cube));
    EXPECT_EQ(covered, guards[0]);
    if (covered != kFalse) {
      EXPECT_TRUE(bdds.implies(bdds.cube(bdds.pick(covered)), covered));
      EXPECT_EQ(bdds.store().path_to(covered, 1), bdds.pick(covered));
    }
    std::array unions{kFalse, kFalse};
    Bdd all = kFalse;
    for (const Minterm& minterm : bdds.minterms(guards)) {
      EXPECT_FALSE(bdds.intersects(all, minterm.valuations));
      all = bdds.disjoin(all, minterm.valuations);
      for (const std::size_t guard : minterm.guards) {
        unions[guard] = bdds.disjoin(unions[guard], minterm.valuations);
      }
    }
    EXPECT_EQ(all, kTrue);
    EXPECT_EQ(unions, guards);
  });
}

TEST(Bdds, ThousandsOfVariablesFitOnTheStack) {
  // Even in the frames of an unoptimised build with sanitizers, which are ten times the size.
  constexpr std::size_t kMany = 3000;
  Budget budget;
  Bdds bdds(budget);
  std::vector<Variable> all;
  for (const Variable variable : IdRange<Variable>(kMany)) all.push_back(variable);
  const Bdd conjunction = bdds.variable_set(all);
  EXPECT_EQ(bdds.exists(bdds.negate(conjunction), conjunction), kTrue);
  EXPECT_EQ(bdds.rename(conjunction, [](Variable same) { return same; }), conjunction);
  EXPECT_EQ(bdds.cubes(conjunction).front().size(), kMany);
  EXPECT_THROW(bdds.literal(Variable(kMostVariables)), LimitReached);
}

TEST(Bdds, PrintAsSumsOfProducts) {
  Budget budget;
  Bdds bdds(budget);
  const Bdd first = bdds.subtract(bdds.literal(Variable(0)), bdds.literal(Variable(1)));
  const auto name = [](Variable one) { return std::string(1, "abc"[one.index()]); };
  EXPECT_EQ(bdds.to_string(bdds.disjoin(first, bdds.literal(Variable(2))), name), "a & !b | c");
}

constexpr std::array kTracks{Variable(0), Variable(1)};
constexpr std::size_t kLetters = 4;
constexpr std::array kVerdicts{Verdict::kReject, Verdict::kAccept, Verdict::kUndefined};

Automaton random_automaton(Choices& choices, Input input, Budget& budget) {
  const std::size_t states = choices.between(1, input == Input::kWords ? 5 : 3);
  const std::size_t verdicts = choices.between(2, 3);
  // The last state is often a sink, since those take short cuts.
  const StateId sink = choices.one_in(2) ? StateId(states - 1) : StateId();
  Interner<StateId, StateId> reached;
  reached.intern(StateId(0));
  const auto transition = [&](Sources from, Diagrams& store) {
    const bool is_stuck = reached[from.left] == sink || reached[from.right] == sink;
    const auto successor = [&](std::uint32_t) {
      return reached.intern(is_stuck ? sink : StateId(choices.below(states)));
    };
    return tabulate(kTracks, successor, store);
  };
  return explore(
      input, transition, [&](StateId) { return kVerdicts[choices.below(verdicts)]; }, budget);
}

// Calls `visit` with the values that `step` computes, bottom-up, for all inputs.
template <class Value, class Step, class Visit>
void for_all_inputs(Input input, const Value& empty, Step step, Visit visit) {
  Interner<StateId, Value> values;
  values.intern(empty);
  for (std::size_t place = 0; place < place_count(input, values.size()); ++place) {
    const Sources from = sources_at(input, place);
    for (std::size_t letter = 0; letter < kLetters; ++letter) {
      values.intern(step(values[from.left], values[from.right], letter));
    }
  }
  for (const Value& value : values) visit(value);
}

// By filling in the table of pairs that some context tells apart.
bool is_minimal(const Automaton& automaton) {
  std::set<std::pair<StateId, StateId>> apart;
  const auto differ = [&](StateId one, StateId other) {
    bool found = automaton.verdict(one) != automaton.verdict(other);
    for (const StateId sibling : automaton.states()) {
      for (std::size_t letter = 0; letter < kLetters; ++letter) {
        const auto step = [&](Sources from) { return automaton.step(from, bits_of(letter)); };
        found |= apart.contains({step({one, sibling}), step({other, sibling})}) ||
                 apart.contains({step({sibling, one}), step({sibling, other})});
      }
    }
    return found;
  };
  for (std::size_t before = 1; std::exchange(before, apart.size()) != apart.size();) {
    for (const StateId one : automaton.states()) {
      for (const StateId other : automaton.states()) {
        if (differ(one, other)) apart.insert({one, other});
      }
    }
  }
  return apart.size() == automaton.state_count() * (automaton.state_count() - 1);
}

TEST(Automata, ProductsAreMinimalAndCombineVerdicts) {
  check_property(60, [](Choices& choices) {
    Budget budget;
    const Input input = choices.one_in(2) ? Input::kTrees : Input::kWords;
    const Automaton left = random_automaton(choices, input, budget);
    const Automaton right = random_automaton(choices, input, budget);
    const std::size_t which = choices.below(4);
    const Automaton both = product(left, static_cast<Connective>(which), right, budget);
    EXPECT_TRUE(is_minimal(both));
    using Run = std::array<StateId, 3>;
    const auto step = [&](const Run& one, const Run& other, std::size_t letter) {
      return Run{left.step({one[0], other[0]}, bits_of(letter)),
                 right.step({one[1], other[1]}, bits_of(letter)),
                 both.step({one[2], other[2]}, bits_of(letter))};
    };
    for_all_inputs(input, Run{StateId(0), StateId(0), StateId(0)}, step, [&](const Run& run) {
      const bool p = left.is_accepting(run[0]);
      const bool q = right.is_accepting(run[1]);
      const std::array expected{p && q, p || q, p == q, p && !q};
      const bool is_undefined =
          std::max(left.verdict(run[0]), right.verdict(run[1])) == Verdict::kUndefined;
      EXPECT_EQ(both.verdict(run[2]), kVerdicts[is_undefined ? 2 : expected[which]]);
    });
  });
}

TEST(Automata, ProjectionsTakeTheBestChoice) {
  check_property(150, [](Choices& choices) {
    Budget budget;
    const Input input = choices.one_in(2) ? Input::kTrees : Input::kWords;
    const Automaton source = random_automaton(choices, input, budget);
    const std::size_t hidden = choices.below(2);
    const Automaton result = project(source, std::array{Variable(hidden)}, Padding::kNone, budget);
    EXPECT_TRUE(is_minimal(result));
    using Run = std::pair<std::set<StateId>, StateId>;
    const auto step = [&](const Run& one, const Run& other, std::size_t letter) {
      Run next{{}, result.step({one.second, other.second}, bits_of(letter))};
      for (const StateId left : one.first) {
        for (const StateId right : other.first) {
          next.first.insert(source.step({left, right}, bits_of(letter)));
          next.first.insert(source.step({left, right}, bits_of(letter ^ (1U << hidden))));
        }
      }
      return next;
    };
    for_all_inputs(input, Run{{StateId(0)}, StateId(0)}, step, [&](const Run& run) {
      std::set<Verdict> seen;
      for (const StateId state : run.first) seen.insert(source.verdict(state));
      EXPECT_EQ(result.verdict(run.second),
                seen.contains(Verdict::kAccept) ? Verdict::kAccept : *seen.begin());
    });
  });
}

// Two tracks guess the place, a fixed way from the end, where the third has a 1. That is enough
// work for the two ways of projecting to take turns.
TEST(Automata, ProjectionMayNeedEverySubset) {
  constexpr std::size_t kDistance = 13;
  Budget budget;
  const std::array tracks{Variable(0), Variable(1), Variable(2)};
  const StateId dead(1);
  const auto transition = [&](Sources from, Diagrams& store) {
    const std::size_t state = from.left.index();
    const auto successor = [&](std::uint32_t bits) {
      if (state == 0) return bits == 0b111 ? StateId(2) : StateId(0);
      return from.left == dead || state > kDistance ? dead : StateId(state + 1);
    };
    return tabulate(tracks, successor, store);
  };
  const auto verdict = [](StateId state) { return kVerdicts[state.index() > kDistance ? 1 : 0]; };
  const Automaton source = explore(Input::kWords, transition, verdict, budget);
  const Automaton result = project(source, std::span(tracks).first(2), Padding::kNone, budget);
  EXPECT_EQ(result.state_count(), 1U << kDistance);
  EXPECT_EQ(shortest_word(result, budget)->size(), kDistance);
}

TEST(Automata, ExamplesAreAcceptedAndSmallest) {
  check_property(150, [](Choices& choices) {
    Budget budget;
    const Input input = choices.one_in(2) ? Input::kTrees : Input::kWords;
    const Automaton automaton = random_automaton(choices, input, budget);
    const std::optional<Tree> tree = smallest_tree(automaton, budget);
    ASSERT_EQ(tree.has_value(), automaton.has(Verdict::kAccept));
    if (!tree) return;
    using Run = std::pair<StateId, std::size_t>;  // With the number of nodes.
    constexpr std::size_t kMany = 8;
    const auto step = [&](const Run& left, const Run& right, const Valuation& letter) {
      return Run{automaton.step({left.first, right.first}, letter),
                 std::min(kMany, left.second + right.second + 1)};
    };
    const Run empty{StateId(0), 0};
    Run root = empty;
    IdVector<NodeId, Run> runs;
    for (const TreeNode& node : *tree) {
      root = step(node.left.valid() ? runs[node.left] : empty,
                  node.right.valid() ? runs[node.right] : empty, node.letter);
      runs.add(root);
    }
    EXPECT_TRUE(automaton.is_accepting(root.first));
    for_all_inputs(
        input, empty,
        [&](const Run& left, const Run& right, std::size_t letter) {
          return step(left, right, bits_of(letter));
        },
        [&](const Run& run) {
          EXPECT_FALSE(automaton.is_accepting(run.first) && run.second < root.second);
        });
  });
}

}  // namespace
}  // namespace hedge::diagram
