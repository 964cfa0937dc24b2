#include "xpath/formula.h"

#include <algorithm>

namespace hedge::xpath {

using Op = Core::Op;

bool LabelTest::passes(NodeKind kind, const ExpandedName& name, Extent extent) const {
  return kinds.has(kind) && names.contains(name) &&
         (!local_name || local_name->accepts(name.local)) &&
         (!needs_endless_name || extent == Extent::kEndless);
}

Formula Formulas::add(Core core) {
  core.is_vague = core.op == Op::kUnknown;
  core.looks_back = is_backward(core.direction);
  for (const Formula operand : core.operands) {
    core.is_vague |= cores_[operand.core()].is_vague;
    core.looks_back |= cores_[operand.core()].looks_back;
  }
  return Formula(cores_.intern(std::move(core)));
}

Formula Formulas::label(LabelTest test) {
  return add({.op = Op::kLabel, .test = tests_.intern(std::move(test))});
}

Formula Formulas::value(const datatype::DatatypeRef& type) {
  return add({.op = Op::kValue, .value = values_.intern(type)});
}

Formula Formulas::guess(const std::string& description) {
  return add({.op = Op::kGuess, .fact = facts_.intern(description)});
}

Formula Formulas::all(std::vector<Formula> operands) {
  std::erase(operands, kTrue);
  const SortedSet<Formula> distinct(std::move(operands));
  if (distinct.contains(kFalse)) return kFalse;
  if (distinct.size() <= 1) return distinct.empty() ? kTrue : *distinct.begin();
  return add({.op = Op::kAnd, .operands = distinct.values()});
}

Formula Formulas::any(std::vector<Formula> operands) {
  for (Formula& operand : operands) operand = !operand;
  return !all(std::move(operands));
}

Formula Formulas::choose(Formula condition, Formula then, Formula otherwise) {
  if (condition == kTrue || then == otherwise) return then;
  if (condition == kFalse) return otherwise;
  if (otherwise == kFalse) return all({condition, then});
  if (otherwise == kTrue) return any({!condition, then});
  return add({.op = Op::kIf, .operands = {condition, then, otherwise}});
}

Formula Formulas::next(Direction direction, Formula there) {
  if (there == kFalse) return kFalse;
  if (direction == Direction::kChild) {
    return next(Direction::kFirstChild, loop(Direction::kRight, kTrue, kTrue, there));
  }
  return add({Op::kNext, direction, {there}});
}

Formula Formulas::loop(Direction direction, Formula before, Formula after, Formula goal) {
  if (goal == kTrue || goal == kFalse || before == kFalse || after == kFalse) return goal;
  return add({Op::kLoop, direction, {before, after, goal}});
}

Formula Formulas::unfold(CoreId loop) {
  const Core core = cores_[loop];
  const Formula onward = next(core.direction, all({core.operands[1], Formula(loop)}));
  return any({core.operands[2], all({core.operands[0], onward})});
}

}  // namespace hedge::xpath
