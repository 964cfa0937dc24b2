// Variables and parameters, and the questions that instructions ask once those are filled in.

#include <fmt/core.h>

#include <algorithm>

#include "base/wording.h"
#include "xslt/machine.h"

namespace hedge::xslt {

TermId Machine::resolve(TermId term, const Frame& frame) {
  const TermId resolved = substitute(term, frame, Place::kOutside);
  if (terms_[resolved].traits.is_mistyped) {
    outputs_.warn("not-a-node-set", "a value that is no node-set is used as one", {frame.origin});
  }
  return resolved;
}

// Gives an invalid id if a variable is not in the frame.
TermId Machine::substitute(TermId term, const Frame& frame, Place place) {
  if (!terms_[term].traits.has_variable) return term;
  words_.budget().tick();
  Term own = terms_[term];
  if (own.op == Op::kVariable) {
    const auto local = frame.variables.find(own.text);
    const TermId value = own.text == kCurrent             ? Terms::kSelf
                         : local != frame.variables.end() ? local->second
                                                          : global(own.text);
    if (!value.valid() || place == Place::kOutside || !terms_[value].traits.uses_focus)
      return value;
    return evaluator_.freeze(evaluator_.evaluate(value, frame.origin.node),
                             fmt::format("term {}", value.index()));
  }
  for (TermId& operand : own.operands) {
    const bool is_start = own.op == Op::kFilter && &operand == own.operands.data();
    operand =
        substitute(operand, frame, own.next.valid() && !is_start ? Place::kInPredicate : place);
    if (!operand.valid()) return {};
  }
  if (own.next.valid()) {
    own.next = substitute(own.next, frame, Place::kInPredicate);
    if (!own.next.valid()) return {};
  }
  return terms_.make(std::move(own));
}

TermId Machine::value_of(InstructionId variable, const Frame& frame) {
  const Instruction& own = sheet_.instructions[variable];
  Frame here = frame;
  here.origin.instruction = variable;
  if (own.select.valid()) return resolve(own.select, here);
  const ExprId content = run_body(own.content, here);
  add({Kind::kRoot, here.origin, content});
  const ExprId solved = outputs_.try_to_solve(content);
  const TextSet text = solved.valid() ? outputs_.spell(solved) : strings_.any();
  return evaluator_.freeze({Type::kFragment, text, content},
                           fmt::format("fragment {}", fragment_count_++));
}

// A top-level parameter has the value that the stylesheet gives it.
TermId Machine::global(const std::string& name) {
  const auto variable = sheet_.globals.find(name);
  if (variable == sheet_.globals.end()) return {};
  const auto [entry, is_new] = globals_.try_emplace(name);
  if (is_new) {
    const NestingGuard guard(words_.budget());
    const TermId value = value_of(variable->second, top_);
    const Variables fixed = frozen({{"top-level " + name, value}}, top_.origin.node);
    entry->second = fixed.begin()->second;
  } else if (!entry->second.valid()) {
    throw SyntaxError(sheet_.instructions[variable->second].position, "circular-reference",
                      fmt::format("the variable {} is defined in terms of itself", quote(name)));
  }
  return entry->second;
}

Machine::Variables Machine::arguments_of(const Instruction& instruction, const Frame& frame) {
  Variables arguments;
  for (const InstructionId id : instruction.arguments) {
    const TermId value = value_of(id, frame);
    arguments[sheet_.instructions[id].name] = value;
  }
  return arguments;
}

Machine::Variables Machine::frozen(Variables variables, NodeId node) {
  for (auto& [name, term] : variables) {
    const Term& own = terms_[term];
    if (own.op == Op::kLiteral || own.op == Op::kNumber) continue;
    term = evaluator_.freeze(evaluator_.evaluate(term, node), '$' + name);
  }
  return variables;
}

// Whether a template calls itself with a part of a string that it was given, always the same one.
bool Machine::shortens(TemplateId target, const Variables& arguments, const Frame& frame) {
  const CallId running = call_of_[frame.origin.call];
  if (calls_[running].job != Call::Job::kTemplate || frame.stack != std::vector{target})
    return false;
  return std::any_of(arguments.begin(), arguments.end(), [&](const auto& argument) {
    const Term& rest = terms_[argument.second];
    const Variables given = calls_[running].variables;
    if (!rest.text.starts_with("substring") || rest.op != Op::kCall ||
        !given.contains(argument.first) || rest.operands[0] != given.at(argument.first)) {
      return false;
    }
    const auto is_filled = [&](TermId own) {
      return !strings_.has(evaluator_.text_of(own, frame.origin.node), "");
    };
    const bool drops_some = rest.calls("substring") ? terms_[rest.operands[1]].as_count() > 1
                                                    : is_filled(rest.operands[1]);
    return drops_some && is_filled(rest.operands[0]) &&
           shortened_.try_emplace(target, argument.first).first->second == argument.first;
  });
}

// The questions about the context node, as far as they can be told before the body runs.
void Machine::gather_questions(const Body& body, Frame frame, std::vector<TermId>& found) {
  constexpr std::size_t kMostQuestions = 200;
  constexpr std::size_t kDeepestCall = 4;
  const NestingGuard guard(words_.budget());
  const auto known_value = [&](const Instruction& own) {
    return own.select.valid() ? substitute(own.select, frame, Place::kOutside) : TermId();
  };
  for (const InstructionId id : body) {
    if (found.size() > kMostQuestions) return;
    words_.budget().tick();
    const Instruction& own = sheet_.instructions[id];
    const TermId select = known_value(own);
    if (select.valid() && own.verb != Verb::kVariable) add_question(select, own.verb, found);
    if (own.verb != Verb::kForEach) gather_questions(own.content, frame, found);
    if (own.verb == Verb::kVariable) {
      frame.variables[own.name] = select;
      gather_questions(own.scope, frame, found);
    } else if (own.verb == Verb::kCall && frame.stack.size() < kDeepestCall) {
      Frame inner{frame.origin, {}, {}, frame.stack};
      const Template& target =
          sheet_.templates[inner.stack.emplace_back(sheet_.named_templates[own.name])];
      for (const InstructionId parameter : target.parameters) {
        inner.variables[sheet_.instructions[parameter].name] = {};
      }
      for (const InstructionId argument : own.arguments) {
        inner.variables[sheet_.instructions[argument].name] =
            known_value(sheet_.instructions[argument]);
      }
      gather_questions(target.body, std::move(inner), found);
    }
  }
}

void Machine::add_question(TermId term, Verb verb, std::vector<TermId>& found) {
  const Term& own = terms_[term];
  const bool is_compound =
      own.op == Op::kAnd || own.op == Op::kOr || own.op == Op::kNot || own.calls("boolean");
  const bool is_asked = !is_compound && (verb == Verb::kWhen || own.type == Type::kNodes);
  if (is_asked && !own.traits.ranks.any() && !own.traits.is_impure &&
      std::find(found.begin(), found.end(), term) == found.end()) {
    found.push_back(term);
  }
  if (is_asked) return;
  words_.budget().tick();
  for (const TermId operand : own.operands) add_question(operand, verb, found);
}

}  // namespace hedge::xslt
