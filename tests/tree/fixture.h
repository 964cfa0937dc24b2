// Random ranked automata over a, b, g(_) and f(_, _), and the obvious way to run them.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <set>

#include "support/property.h"
#include "support/small_trees.h"
#include "tree/expression.h"
#include "tree/ranked.h"

namespace hedge::tree {

class TreeTest : public ::testing::Test {
 protected:
  using Choices = testing::Choices;
  using Predicate = std::function<bool(const Tree&)>;

  static std::vector<StateId> random_states(Choices& choices, std::size_t count,
                                            std::size_t bound) {
    std::vector<StateId> states;
    while (states.size() < count) states.emplace_back(choices.below(bound));
    return states;
  }

  RankedAutomaton random_automaton(Choices& choices) {
    const std::size_t count = choices.between(1, 3);
    RankedAutomaton automaton(RankedAlphabet(symbols), count);
    automaton.make_final(StateId(choices.below(count)));
    for (const Symbol& symbol : symbols) {
      for (std::size_t left = choices.below(2 + symbol.arity) + (symbol == symbols[0]); left > 0;
           --left) {
        const std::vector<StateId> children = random_states(choices, symbol.arity, count);
        automaton.add_rule(symbol.label, children, StateId(choices.below(count)));
      }
    }
    return automaton;
  }

  // Tries every rule at every node.
  static bool has(const RankedAutomaton& automaton, const Tree& tree) {
    using States = std::uint64_t;
    EXPECT_LE(automaton.state_count(), 64U);
    const auto bit = [](StateId state) { return States{1} << (state.index() % 64); };
    const auto root = fold<States>(tree, [&](Symbol node, std::span<const States> below) {
      States states = 0;
      for (const RuleId id : automaton.rules()) {
        const Rule rule = automaton.rule(id);
        if (rule.symbol() == node &&
            std::equal(below.begin(), below.end(), rule.children.begin(),
                       [&](States own, StateId wanted) { return (own & bit(wanted)) != 0; })) {
          states |= bit(rule.target);
        }
      }
      return states;
    });
    for (const StateId state : automaton.states()) {
      if (automaton.is_final(state) && (root & bit(state)) != 0) return true;
    }
    return false;
  }

  // `accepts` is itself compared with `has`.
  void expect_language(const char* what, const RankedAutomaton& automaton,
                       const Predicate& wanted) {
    const bool is_small = automaton.state_count() <= 64;
    for (const Tree& tree : trees) {
      ASSERT_EQ(is_small ? has(automaton, tree) : accepts(automaton, tree, budget), wanted(tree))
          << what << " on " << to_string(tree, names);
    }
  }

  RankedAutomaton expression(const std::string& text) {
    return read_expression("rte 1 " + text, {}, names, budget);
  }
  Tree term(std::string_view text) { return read_tree(text, {}, names); }

  Budget budget;
  LabelNames names;
  std::vector<Symbol> symbols{{names.intern("a"), 0},
                              {names.intern("b"), 0},
                              {names.intern("g"), 1},
                              {names.intern("f"), 2}};
  std::vector<Tree> trees = testing::small_trees(symbols, 5);
};

}  // namespace hedge::tree
