// The comparisons on the compiled form, the tree algorithms on expanded automata, and the validator
// on all small documents are three independent ways to the same answers.
#include <gtest/gtest.h>

#include <array>

#include "compare/examples.h"
#include "compare/inclusion.h"
#include "ha/reader.h"
#include "schema/automaton.h"
#include "support/property.h"
#include "support/small_trees.h"
#include "validate/validator.h"

namespace hedge::ha {
namespace {

using testing::Choices;
using Rules = std::vector<std::string>;

constexpr std::array kStates{"p", "q", "r"};
constexpr std::array kElements{"a", "b", "c"};

std::string random_model(Choices& choices, int depth) {
  const std::size_t shape = depth == 0 ? 0 : choices.below(5);
  if (shape == 0) return choices.pick(kStates);
  const std::string left = random_model(choices, depth - 1);
  if (shape >= 3)
    return '(' + left + ')' + choices.pick(std::array{"?", "*", "+", "{0,2}", "{2,3}"});
  return '(' + left + choices.pick(std::array{",", "|", "&"}) + random_model(choices, depth - 1) +
         ')';
}

std::string random_rule(Choices& choices, const std::string& state) {
  const std::string names = choices.pick(std::array{"a", "b", "a", "b", "(a|b)", "*", "(* - a)"});
  return state + " = " + names + '(' +
         (choices.one_in(4) ? "" : random_model(choices, choices.one_in(3) ? 2 : 1)) + ")\n";
}

schema::Schema compile(const Rules& rules, Budget& budget) {
  std::string text = "ha 1 root p\n";
  for (const std::string& rule : rules) text += rule;
  Diagnostics diagnostics;
  schema::Schema schema = read_ha(text, {}, diagnostics, budget);
  EXPECT_FALSE(diagnostics.has_errors()) << text;
  return schema;
}

std::string as_xml(const tree::Tree& tree) {
  return tree::fold<std::string>(tree, [](tree::Symbol node, std::span<const std::string> below) {
    const std::string name = kElements[node.label.index()];
    std::string text = '<' + name + '>';
    for (const std::string& child : below) text += child;
    return text + "</" + name + '>';
  });
}

TEST(CrossCheck, InclusionAndEmptinessAgreeThreeWays) {
  const std::vector<tree::Tree> trees = testing::small_unranked_trees(kElements.size(), 3);
  std::array<int, 2> verdicts{};
  testing::check_property(50, [&](Choices& choices) {
    Rules old_rules;
    for (const char* state : kStates) old_rules.push_back(random_rule(choices, state));
    old_rules.push_back(std::string(choices.pick(kStates)) + " = b()\n");
    // A small change makes both answers likely.
    Rules new_rules = old_rules;
    const std::size_t changed = choices.below(kStates.size());
    new_rules[changed] = random_rule(choices, kStates[changed]);
    new_rules.push_back(random_rule(choices, choices.pick(kStates)));
    SCOPED_TRACE(::testing::PrintToString(old_rules) + ::testing::PrintToString(new_rules));

    Budget budget;
    const std::array schemas{compile(old_rules, budget), compile(new_rules, budget)};
    const schema::ElementLabels labels(std::array{&schemas[0], &schemas[1]});
    const std::array automata{schema::element_structure(schemas[0], labels, budget),
                              schema::element_structure(schemas[1], labels, budget)};
    const bool is_included = !tree::find_difference(automata[0], automata[1], budget);
    ++verdicts[is_included ? 1 : 0];
    EXPECT_EQ(compare::check_inclusion(schemas[0], schemas[1], {}, budget).verdict,
              is_included ? compare::Verdict::kIncluded : compare::Verdict::kNotIncluded);
    EXPECT_EQ(!compare::smallest_document(schemas[0], budget), tree::is_empty(automata[0]));

    const schema::Schema rebuilt = schema::to_schema(automata[0], labels, budget);
    std::array validators{validate::Validator(schemas[0]), validate::Validator(schemas[1]),
                          validate::Validator(rebuilt)};
    for (tree::Tree tree : trees) {
      const std::string document = as_xml(tree);
      for (tree::Symbol& node : tree)
        node.label = labels.label_of({"", kElements[node.label.index()]});
      const auto is_valid = [&](std::size_t which) {
        return validators[which].validate_text(document, budget).empty();
      };
      const bool is_old = is_valid(0);
      ASSERT_EQ(tree::accepts(automata[0], tree, budget), is_old) << document;
      ASSERT_EQ(is_valid(2), is_old) << document;
      ASSERT_FALSE(is_old && tree::is_empty(automata[0])) << document;
      ASSERT_FALSE(is_old && is_included && !is_valid(1)) << document;
    }
  });
  EXPECT_GT(std::min(verdicts[0], verdicts[1]), 5);
}

}  // namespace
}  // namespace hedge::ha
