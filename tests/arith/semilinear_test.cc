#include "arith/semilinear.h"

#include <gtest/gtest.h>

#include <set>

#include "arith/decide.h"
#include "arith/formats.h"
#include "arith/parikh.h"
#include "support/property.h"
#include "support/small_trees.h"

namespace hedge::arith {
namespace {

using hedge::testing::check_property;
using hedge::testing::Choices;
using Point = std::pair<long, long>;
using Points = std::set<Point>;

// The sets are compared on the points whose coordinates are at most this.
constexpr long kSide = 5;

Point operator+(Point left, Point right) {
  return {left.first + right.first, left.second + right.second};
}
Point point_of(const Vector& vector) { return {*vector[0].to_int64(), *vector[1].to_int64()}; }
bool is_within(Point point, long side) {
  return std::abs(point.first) <= side && std::abs(point.second) <= side;
}

template <class Predicate>
Points points_where(long least, Predicate predicate) {
  Points points;
  for (long x = least; x <= kSide; ++x) {
    for (long y = least; y <= kSide; ++y) {
      if (predicate(Point(x, y))) points.emplace(x, y);
    }
  }
  return points;
}

Points sums(const Points& left, const Points& right, long side = kSide) {
  Points result;
  for (const Point& a : left) {
    for (const Point& b : right) {
      if (is_within(a + b, side)) result.insert(a + b);
    }
  }
  return result;
}

Points closure(Points points, const Points& steps, long side = kSide) {
  for (Points fresh = points; !fresh.empty();) {
    fresh = sums(fresh, steps, side);
    std::erase_if(fresh, [&](Point point) { return !points.insert(point).second; });
  }
  return points;
}

// A way to a near point need not stray further than `side`, as long as the periods are small.
Points members(const SemilinearSet& set, long side = kSide) {
  Points all;
  for (const LinearSet& part : set.parts) {
    Points steps;
    for (const Vector& period : part.periods) steps.insert(point_of(period));
    all.merge(closure({point_of(part.base)}, steps, side));
  }
  std::erase_if(all, [](Point point) { return !is_within(point, kSide); });
  return all;
}

Vector random_vector(Choices& choices, long least) {
  return {least + Integer(choices.below(4)), least + Integer(choices.below(4))};
}

SemilinearSet random_set(Choices& choices, long least) {
  SemilinearSet set{2, {}};
  for (std::size_t parts = choices.between(1, 2); parts > 0; --parts) {
    set.parts.push_back({random_vector(choices, least), {}});
    for (std::size_t periods = choices.below(3); periods > 0; --periods) {
      set.parts.back().periods.insert(random_vector(choices, least));
    }
  }
  return set;
}

std::string text_of(const SemilinearSet& set) {
  return to_string(NamedSet{{Sort::kInteger, {"x", "y"}}, set});
}

TEST(Semilinear, OperationsOnNaturalsAgreeWithEnumeration) {
  check_property(15, [](Choices& choices) {
    const SemilinearSet a = random_set(choices, 0);
    const SemilinearSet b = random_set(choices, 0);
    SCOPED_TRACE(text_of(a) + text_of(b));
    const Points in_a = members(a);
    const Points in_b = members(b);
    Budget budget;
    EXPECT_EQ(points_where(0,
                           [&](Point p) {
                             return contains(a, {p.first, p.second}, budget);
                           }),
              in_a);
    EXPECT_EQ(members(unite(a, b, budget)),
              points_where(0, [&](Point p) { return in_a.contains(p) || in_b.contains(p); }));
    EXPECT_EQ(members(intersect(a, b, budget)),
              points_where(0, [&](Point p) { return in_a.contains(p) && in_b.contains(p); }));
    EXPECT_EQ(members(complement(a, Sort::kNatural, budget)),
              points_where(0, [&](Point p) { return !in_a.contains(p); }));
    EXPECT_EQ(members(sum(a, b, budget)), sums(in_a, in_b));
    EXPECT_EQ(members(iterate(a, budget)), closure({{0, 0}}, in_a));
    if (const std::optional<Vector> found = find_difference(a, b, budget)) {
      EXPECT_TRUE(contains(a, *found, budget) && !contains(b, *found, budget));
    } else {
      EXPECT_TRUE(std::includes(in_b.begin(), in_b.end(), in_a.begin(), in_a.end()));
    }
  });
}

TEST(Semilinear, ComplementsAndMapsOnIntegersAgreeWithEnumeration) {
  constexpr long kFar = 24;
  check_property(8, [](Choices& choices) {
    const SemilinearSet set = random_set(choices, -1);
    const LinearMap map{2, {random_vector(choices, -1), random_vector(choices, -1)}};
    SCOPED_TRACE(text_of(set) + to_string(map.rows[0]) + to_string(map.rows[1]));
    EXPECT_EQ(read_semilinear(text_of(set), {}).set.parts, set.parts);
    Budget budget;
    const Points inside = members(set, kFar);
    EXPECT_EQ(members(complement(set, Sort::kInteger, budget), kFar),
              points_where(-kSide, [&](Point p) { return !inside.contains(p); }));
    const auto mapped = [&](Point p) -> Vector {
      return {map.rows[0][0] * p.first + map.rows[0][1] * p.second,
              map.rows[1][0] * p.first + map.rows[1][1] * p.second};
    };
    EXPECT_EQ(members(preimage(set, map, Sort::kNatural, budget)),
              points_where(0, [&](Point p) { return contains(set, mapped(p), budget); }));
    const SemilinearSet forwards = image(set, map, budget);
    for (const Point& point : inside) EXPECT_TRUE(contains(forwards, mapped(point), budget));
  });
}

TEST(Semilinear, AnImageHasNothingElse) {
  Budget budget;
  const SemilinearSet set{2, {{{1, 0}, {{1, 1}, {0, 2}}}}};
  const SemilinearSet expected{1, {{{2}, {{-2}, {1}}}}};
  EXPECT_EQ(image(set, {2, {{2, -1}}}, budget).parts, expected.parts);
}

Grammar random_grammar(Choices& choices) {
  const std::vector<word::Bounds> bounds{{1, 1}, {1, 1}, {1, 1}, {0, 1}, {2, 3}, {0, kUnbounded}};
  Grammar grammar;
  grammar.nonterminal_count = choices.between(1, 4);
  for (std::size_t rules = choices.between(1, 7); rules > 0; --rules) {
    Rule rule{NonterminalId(choices.below(grammar.nonterminal_count)), {}, {}};
    if (!choices.one_in(3)) rule.letter = word::LetterId(choices.below(2));
    for (std::size_t items = choices.below(3); items > 0; --items) {
      rule.items.push_back(
          {NonterminalId(choices.below(grammar.nonterminal_count)), choices.pick(bounds)});
    }
    grammar.rules.add(std::move(rule));
  }
  return grammar;
}

Point count_of(word::LetterId letter) {
  return {letter.index() == 0 ? 1 : 0, letter.index() == 1 ? 1 : 0};
}

// The small Parikh vectors, as a least fixed point.
Points small_image(const Grammar& grammar) {
  IdVector<NonterminalId, Points> images(grammar.nonterminal_count);
  for (IdVector<NonterminalId, Points> before; before != images;) {
    before = images;
    for (const Rule& rule : grammar.rules) {
      Points points{count_of(rule.letter)};
      for (const auto& [nonterminal, bounds] : rule.items) {
        for (Count copy = 0; copy < std::min<Count>(bounds.max, 2 * kSide); ++copy) {
          Points longer = sums(points, images[nonterminal]);
          if (copy >= bounds.min) longer.merge(points);
          points = std::move(longer);
        }
      }
      images[rule.head].merge(points);
    }
  }
  return images[Grammar::kStart];
}

// Checks that each step has the children that its rule asks for, and counts the letters.
Point check_derivation(const Grammar& grammar, const Derivation& derivation) {
  Point counts;
  const auto check = [&](const DerivationStep& step, std::span<const DerivationStep> children) {
    const Rule& rule = grammar.rules[step.rule];
    counts = counts + count_of(rule.letter);
    std::size_t next = 0;
    for (std::size_t item = 0; item < rule.items.size(); ++item) {
      Count copies = 0;
      for (; next < children.size() && children[next].item == item; ++next, ++copies) {
        EXPECT_EQ(grammar.rules[children[next].rule].head, rule.items[item].nonterminal);
      }
      EXPECT_TRUE(rule.items[item].bounds.includes({copies, copies}));
    }
    EXPECT_EQ(next, children.size());
    return step;
  };
  EXPECT_EQ(grammar.rules[tree::fold<DerivationStep>(derivation, check).rule].head,
            Grammar::kStart);
  return counts;
}

struct Counting {
  Counting() {
    counters.add(first);
    counters.add(second);
  }

  Budget budget;
  Formulas formulas;
  VariableId first = formulas.add_variable();
  VariableId second = formulas.add_variable();
  LetterCounters counters;
};

TEST(Parikh, FormulaAndDerivationsAgreeWithEnumeration) {
  check_property(50, [](Choices& choices) {
    const Grammar grammar = random_grammar(choices);
    const Points expected = small_image(grammar);
    auto [budget, formulas, first, second, counters] = Counting();
    const FormulaId image = parikh_formula(formulas, grammar, counters);
    for (std::size_t trial = 0; trial < 4; ++trial) {
      Point point(choices.below(kSide + 1), choices.below(kSide + 1));
      if (trial % 2 == 0 && !expected.empty()) point = choices.pick(expected);
      const FormulaId there = formulas.conjunction(
          {formulas.equal(first, point.first), formulas.equal(second, point.second)});
      EXPECT_EQ(
          find_model(formulas, formulas.conjunction({image, there}), budget, Method::kProgramming)
              .has_value(),
          expected.contains(point));
      const auto counts = find_rule_counts(formulas, grammar, counters, there, budget);
      ASSERT_EQ(counts.has_value(), expected.contains(point));
      if (!counts) continue;
      EXPECT_EQ(check_derivation(grammar, build_derivation(grammar, *counts, budget)), point);
    }
  });
}

TEST(Parikh, SemilinearImageAgreesWithEnumerationAndTheFormula) {
  check_property(20, [](Choices& choices) {
    const Grammar grammar = random_grammar(choices);
    auto [budget, formulas, first, second, counters] = Counting();
    const SemilinearSet image = parikh_image(grammar, 2, budget);
    EXPECT_EQ(members(image), small_image(grammar));
    const SemilinearSet solutions = to_semilinear(
        formulas, parikh_formula(formulas, grammar, counters), std::vector{first, second}, budget);
    EXPECT_FALSE(find_difference(image, solutions, budget) ||
                 find_difference(solutions, image, budget));
  });
}

TEST(Parikh, CountsTheLabelsOfTheTreesThatAHedgeAutomatonAccepts) {
  const std::vector<tree::Tree> trees = hedge::testing::small_unranked_trees(2, 4);
  check_property(15, [&](Choices& choices) {
    tree::HedgeAutomaton automaton;
    automaton.make_final(automaton.add_state());
    automaton.add_state();
    for (std::size_t rules = choices.between(2, 3); rules > 0; --rules) {
      word::Nfa children;
      children.make_initial(children.add_state());
      children.add_state();
      const auto any = [&] { return choices.below(2); };
      children.make_final(word::StateId(any()));
      for (std::size_t edges = choices.below(3); edges > 0; --edges) {
        const word::Edge edge{word::LetterId(any()), word::StateId(any())};
        children.add_edge(word::StateId(any()), edge.letter, edge.target);
      }
      automaton.add_rule({{tree::LabelId(any())}, children, tree::StateId(any())});
    }
    Budget budget;
    Points expected;
    for (const tree::Tree& tree : trees) {
      Point counts;
      for (const tree::Symbol& node : tree) {
        counts = counts + count_of(word::LetterId(node.label.index()));
      }
      if (tree::accepts(automaton, tree, budget)) expected.insert(counts);
    }
    Points found = members(parikh_image(to_grammar(automaton), 2, budget));
    std::erase_if(found, [](Point point) { return point.first + point.second > 4; });
    EXPECT_EQ(found, expected);
  });
}

// Ruling out the cycles behind the gate one set at a time would take exponentially many rounds.
TEST(Parikh, ManyCyclesBehindOneGateAreRuledOutTogether) {
  constexpr int kNested = 12;
  std::string any = "n0";
  for (int at = 1; at < kNested; ++at) any += " | n" + std::to_string(at);
  std::string text = R"(start "gate" n0 | ()  any -> )" + any;
  for (int at = 0; at < kNested; ++at) text += " n" + std::to_string(at) + R"( -> "x" any*)";
  word::LetterNames names;
  const Grammar grammar = read_grammar(text, {}, names);
  auto [budget, formulas, gates, inner, counters] = Counting();
  budget = Budget({.states = 5000});
  const FormulaId ungated =
      formulas.conjunction({formulas.equal(gates, 0), formulas.less(0, inner)});
  EXPECT_FALSE(find_rule_counts(formulas, grammar, counters, ungated, budget));
}

TEST(Parikh, LargeBoundsAreNotUnrolledAndSolutionsAreSmall) {
  word::LetterNames names;
  const Grammar grammar =
      read_grammar(R"(start order{1,1000000}  order -> "o" "l"{2,1000000})", {}, names);
  auto [budget, formulas, orders, lines, counters] = Counting();
  EXPECT_FALSE(find_rule_counts(formulas, grammar, counters, formulas.less(lines, orders), budget));
  const FormulaId many = formulas.less(2'000'000, lines);
  const RuleCounts counts = find_rule_counts(formulas, grammar, counters, many, budget).value();
  EXPECT_EQ(Vector({counts.model[orders], counts.model[lines]}), Vector({3, 2'000'001}));
  Budget tight({.witness_nodes = 1000});
  EXPECT_THROW((void)build_derivation(grammar, counts, tight), LimitReached);
}

}  // namespace
}  // namespace hedge::arith
