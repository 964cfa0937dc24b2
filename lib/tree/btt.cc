// The ranked part of the `.btt` format (docs/transducers.md).
#include <fmt/core.h>

#include "base/definitions.h"
#include "tree/syntax.h"
#include "tree/transducer.h"

namespace hedge::tree {
namespace {

class TransducerReader {
 public:
  TransducerReader(std::string_view text, const SourceName& file, LabelNames& names, Budget& budget)
      : lexer_(text, file), names_(names), budget_(budget) {}

  Transducer read() && {
    lexer_.expect_header("btt", 1);
    if (!lexer_.accept_keyword("final")) fail_expecting("\"final\"");
    if (!lexer_.accept_keyword("nothing")) {
      do {
        result_.automaton.make_final(used_state());
      } while (lexer_.accept_mark("|"));
    }
    while (!lexer_.at_end()) read_rule();
    Diagnostics first_error = stop_at_first_error();
    states_.report_undefined(first_error);
    return std::move(result_);
  }

 private:
  [[noreturn]] void fail_expecting(std::string_view what) const {
    if (std::string_view("*+?|&@{\"").find(lexer_.peek()) != std::string_view::npos ||
        lexer_.peek_name() == "namespace" || lexer_.peek_name() == "default") {
      lexer_.fail(
          "this is a rule for XML, and the command takes only ranked rules; "
          "use `hedge typecheck`, or `hedge-automata transform`");
    }
    lexer_.fail_expecting(what);
  }

  StateId used_state() {
    const SourcePosition position = lexer_.position();
    if (lexer_.peek() != '\\' && lexer_.peek_name().empty()) fail_expecting("a state");
    return result_.automaton.ensure_state(states_.use(lexer_.name("a state"), position));
  }

  void read_child() {
    const std::size_t start = lexer_.offset();
    std::string_view name;
    if (lexer_.accept("$")) {
      name = lexer_.word("a variable");
      if (std::find(variables_.begin(), variables_.end(), name) != variables_.end()) {
        lexer_.fail_at(start, "in a ranked rule a variable stands for one child");
      }
      lexer_.expect_mark(":");
    }
    variables_.push_back(name);
    children_.push_back(used_state());
    if (std::string_view(",)-").find(lexer_.peek()) == std::string_view::npos) {
      fail_expecting("\",\" or \")\"");
    }
  }

  LabelId read_output_label() {
    const std::size_t start = lexer_.offset();
    if (!lexer_.accept("$")) return names_.intern(lexer_.name_or_string("a label or a variable"));
    const std::string_view name = lexer_.word("a variable");
    const auto bound = std::find(variables_.begin(), variables_.end(), name);
    if (bound == variables_.end()) {
      lexer_.fail_at(start, fmt::format("the rule's left side has no variable ${}", name));
    }
    if (lexer_.peek() == '(') lexer_.fail("a variable has no children");
    return variable(static_cast<std::size_t>(bound - variables_.begin()));
  }

  void read_rule() {
    budget_.tick();
    variables_.clear();
    children_.clear();
    LabelId label = kEpsilon;
    if (lexer_.peek() == '$') {
      read_child();
    } else {
      if (lexer_.peek() == '*') fail_expecting("a rule");
      label = names_.intern(lexer_.name_or_string("a rule"));
      read_arguments(lexer_, [this] { read_child(); });
    }
    lexer_.expect_mark("->");
    const StateId target = result_.automaton.ensure_state(states_.define(lexer_.name("a state")));
    lexer_.expect_mark("(");
    Tree output = read_term(lexer_, [this] { return read_output_label(); });
    lexer_.expect_mark(")");
    result_.add_rule(label, children_, target, std::move(output));
  }

  Lexer lexer_;
  LabelNames& names_;
  Budget& budget_;
  Transducer result_;
  Definitions<StateId> states_{"state"};
  std::vector<std::string_view> variables_;  // Of the rule being read, one for each child.
  std::vector<StateId> children_;
};

std::string variable_name(std::size_t child) { return fmt::format("$x{}", child + 1); }

}  // namespace

Transducer read_transducer(std::string_view text, const SourceName& file, LabelNames& names,
                           Budget& budget) {
  return TransducerReader(text, file, names, budget).read();
}

std::string output_text(const Tree& output, const LabelNames& names) {
  return to_string(output, [&](LabelId label) {
    return is_variable(label) ? variable_name(child_of(label)) : name_literal(names[label]);
  });
}

// Useless states are left out, since the format wants a rule for every state.
std::string to_btt(const Transducer& transducer, const LabelNames& names) {
  const RankedAutomaton& automaton = transducer.automaton;
  const IdVector<StateId, bool> useful = useful_states(automaton);
  const auto is_useful = [&](StateId state) { return useful[state]; };
  std::vector<StateId> final_states;
  for (const StateId state : automaton.states()) {
    if (useful[state] && automaton.is_final(state)) final_states.push_back(state);
  }
  std::string text =
      fmt::format("btt 1\nfinal {}\n",
                  final_states.empty() ? "nothing" : joined(final_states, " | ", state_name));
  for (const RuleId id : automaton.rules()) {
    const Rule rule = automaton.rule(id);
    if (!useful[rule.target] ||
        !std::all_of(rule.children.begin(), rule.children.end(), is_useful)) {
      continue;
    }
    std::size_t child = 0;
    const auto bind = [&](StateId state) {
      return variable_name(child++) + ": " + state_name(state);
    };
    text += rule.label == kEpsilon
                ? bind(rule.children[0])
                : name_literal(names[rule.label]) + arguments(rule.children, bind);
    text += fmt::format(" -> {}({})\n", state_name(rule.target),
                        output_text(transducer.outputs[id], names));
  }
  return text;
}

}  // namespace hedge::tree
