#include "tree/expression.h"

#include <fmt/core.h>

#include <algorithm>

#include "tree/operations.h"
#include "tree/syntax.h"

namespace hedge::tree {
namespace {

// Gives each subexpression a state as it is read. A leaf gets a state of its own and stays open
// until an operator replaces it, which lets the replacement's trees into that state.
class ExpressionReader {
 public:
  ExpressionReader(std::string_view text, const SourceName& file, LabelNames& names, Budget& budget)
      : lexer_(text, file), names_(names), budget_(budget) {}

  RankedAutomaton read() && {
    lexer_.expect_header("rte", 1);
    automaton_ = RankedAutomaton(read_alphabet(lexer_, names_, budget_));
    automaton_.make_final(choice());
    if (!lexer_.at_end()) lexer_.fail_expecting("an operator");
    for (const OpenLeaf& leaf : open_) automaton_.add_rule(leaf.label, {}, leaf.state);
    return with_inclusions(automaton_, inclusions_, budget_);
  }

 private:
  struct OpenLeaf {
    LabelId label;
    StateId state;
  };

  LabelId label() { return names_.intern(lexer_.name_or_string("a label")); }

  StateId choice() {
    const NestingGuard guard(budget_, lexer_.position());
    const StateId whole = automaton_.add_state();
    do {
      const StateId option = term();
      inclusions_.push_back({option, whole});
    } while (lexer_.accept_mark("|"));
    return whole;
  }

  StateId term() {
    const std::size_t first_leaf = open_.size();
    StateId whole = atom();
    while (lexer_.peek() == '[' || lexer_.peek() == '*') {
      whole = lexer_.peek() == '[' ? substitution(whole, first_leaf) : iteration(whole, first_leaf);
    }
    return whole;
  }

  StateId substitution(StateId operand, std::size_t first_leaf) {
    lexer_.expect_mark("[");
    const StateId replacement = automaton_.add_state();
    close_leaves(first_leaf, label(), replacement);
    lexer_.expect_mark(":=");
    const StateId trees = choice();
    inclusions_.push_back({trees, replacement});
    lexer_.expect_mark("]");
    return operand;
  }

  StateId iteration(StateId operand, std::size_t first_leaf) {
    lexer_.expect_mark("*");
    const LabelId leaf = label();
    const StateId whole = automaton_.add_state();
    close_leaves(first_leaf, leaf, whole);
    inclusions_.push_back({operand, whole});
    open_.push_back({leaf, whole});
    return whole;
  }

  void close_leaves(std::size_t first_leaf, LabelId label, StateId replacement) {
    const auto closed =
        std::partition(open_.begin() + static_cast<std::ptrdiff_t>(first_leaf), open_.end(),
                       [label](const OpenLeaf& leaf) { return leaf.label != label; });
    for (auto leaf = closed; leaf != open_.end(); ++leaf) {
      inclusions_.push_back({replacement, leaf->state});
    }
    open_.erase(closed, open_.end());
  }

  StateId atom() {
    budget_.add_states();
    if (lexer_.accept_mark("[]")) return automaton_.add_state();
    if (lexer_.accept_mark("(")) {
      const StateId inner = choice();
      lexer_.expect_mark(")");
      return inner;
    }
    const LabelId root = label();
    std::vector<StateId> children;
    read_arguments(lexer_, [&] { children.push_back(choice()); });
    const StateId state = automaton_.add_state();
    if (children.empty()) {
      open_.push_back({root, state});
    } else {
      automaton_.add_rule(root, children, state);
    }
    return state;
  }

  Lexer lexer_;
  LabelNames& names_;
  Budget& budget_;
  RankedAutomaton automaton_;
  std::vector<StateInclusion> inclusions_;
  std::vector<OpenLeaf> open_;  // Those of a subexpression are consecutive.
};

// Each state has an equation X = E, in which states are leaves. One by one they are solved as
// X = E *X [X := []] and put into the later equations; the solutions then replace their leaves in
// the choice of the final states, in the same order.
class ExpressionWriter {
 public:
  ExpressionWriter(const RankedAutomaton& automaton, const LabelNames& names, Budget& budget)
      : automaton_(automaton), names_(names), budget_(budget) {
    const auto clashes = [this](const std::string& name) { return name.starts_with(prefix_); };
    while (std::any_of(names.begin(), names.end(), clashes)) prefix_ += '_';
  }

  std::string write() {
    const IdVector<StateId, std::vector<RuleId>> rules = rules_by_target(automaton_);
    IdVector<StateId, Formula> solutions;
    std::vector<StateId> final_states;
    for (const StateId state : automaton_.states()) {
      Formula formula = choice_of(rules[state]);
      substitute(formula, solutions);
      if (formula.leaves.contains(state)) {
        formula.text = fmt::format("{0} *{1} [{1} := []]", formula.text, leaf(state));
        formula.leaves = formula.leaves - SortedSet<StateId>{state};
      }
      solutions.add(std::move(formula));
      if (automaton_.is_final(state)) final_states.push_back(state);
    }
    if (final_states.empty()) return "[]";
    Formula whole{grouped(final_states, [this](StateId state) { return leaf(state); }),
                  SortedSet<StateId>(final_states)};
    substitute(whole, solutions);
    return std::move(whole.text);
  }

 private:
  struct Formula {
    std::string text;  // A postfix operator may follow it.
    SortedSet<StateId> leaves;
  };

  [[nodiscard]] std::string leaf(StateId state) const {
    return prefix_ + std::to_string(state.index());
  }

  template <class Option, class Spell>
  static std::string grouped(const std::vector<Option>& options, Spell spell) {
    return options.size() == 1 ? spell(options[0]) : "(" + joined(options, " | ", spell) + ")";
  }

  Formula choice_of(const std::vector<RuleId>& rules) {
    std::vector<StateId> leaves;
    std::string text = grouped(rules, [&](RuleId id) {
      const Rule rule = automaton_.rule(id);
      leaves.insert(leaves.end(), rule.children.begin(), rule.children.end());
      return name_literal(names_[rule.label]) +
             arguments(rule.children, [this](StateId child) { return leaf(child); });
    });
    return {std::move(text), SortedSet<StateId>(std::move(leaves))};
  }

  // A solution has only later states as leaves.
  void substitute(Formula& formula, const IdVector<StateId, Formula>& solutions) {
    while (!formula.leaves.empty() && formula.leaves.begin()->index() < solutions.size()) {
      const StateId state = *formula.leaves.begin();
      const Formula& solution = solutions[state];
      budget_.tick();
      budget_.require(Limit::kSchemaSize, (written_ += solution.text.size()) >> 20U);
      formula.text = formula.text == leaf(state) ? solution.text
                                                 : std::move(formula.text) + " [" + leaf(state) +
                                                       " := " + solution.text + "]";
      formula.leaves = (formula.leaves - SortedSet<StateId>{state}) | solution.leaves;
    }
  }

  const RankedAutomaton& automaton_;
  const LabelNames& names_;
  Budget& budget_;
  std::string prefix_ = "X";
  Count written_ = 0;
};

}  // namespace

RankedAutomaton read_expression(std::string_view text, const SourceName& file, LabelNames& names,
                                Budget& budget) {
  return ExpressionReader(text, file, names, budget).read();
}

std::string to_expression(const RankedAutomaton& automaton, const LabelNames& names,
                          Budget& budget) {
  return "rte 1\n" + alphabet_statement(automaton.alphabet(), names) +
         ExpressionWriter(trim(automaton), names, budget).write() + '\n';
}

}  // namespace hedge::tree
