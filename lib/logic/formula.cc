#include "logic/formula.h"

#include <algorithm>

namespace hedge::logic {

Formulas::Formulas() {
  intern({Kind::kTrue, {}, {}, 0, {}});
  intern({Kind::kFalse, {}, {}, 0, {}});
}

VariableId Formulas::add_variable(std::string name, Sort sort) {
  return variables_.add({std::move(name), sort});
}

VariableId Formulas::named_variable(std::string_view name, Sort sort) {
  const auto [id, is_new] = names_.insert({std::string(name), sort});
  if (is_new) named_.push_back(add_variable(std::string(name), sort));
  return named_[id.index()];
}

FormulaId Formulas::intern(Formula formula) {
  const auto [id, is_new] = formulas_.insert(std::move(formula));
  if (!is_new) return id;
  const Formula& made = formulas_[id];
  std::vector<VariableId> free;
  for (const FormulaId operand : made.operands) {
    free.insert(free.end(), free_variables(operand).begin(), free_variables(operand).end());
  }
  if (made.is_quantifier()) {
    std::erase(free, made.first);
  } else {
    if (made.first.valid()) free.push_back(made.first);
    if (made.second.valid()) free.push_back(made.second);
  }
  free_variables_.add(variable_sets_.intern(VariableSet(std::move(free))));
  return id;
}

FormulaId Formulas::relation(Kind kind, VariableId first, VariableId second, std::uint32_t number) {
  if (first == second) return kind == Kind::kEqual || kind == Kind::kSubset ? truth() : falsity();
  return intern({kind, first, second, number, {}});
}

FormulaId Formulas::holds(VariableId boolean) { return relation(Kind::kHolds, boolean, {}); }

FormulaId Formulas::letter(word::LetterId letter, VariableId position) {
  return relation(Kind::kLetter, position, {}, letter.index());
}

FormulaId Formulas::in(VariableId position, VariableId set) {
  return relation(Kind::kIn, position, set);
}

FormulaId Formulas::subset(VariableId smaller, VariableId larger) {
  return relation(Kind::kSubset, smaller, larger);
}

FormulaId Formulas::equal(VariableId left, VariableId right) {
  return relation(Kind::kEqual, std::min(left, right), std::max(left, right));
}

FormulaId Formulas::less(VariableId earlier, VariableId later) {
  return relation(Kind::kLess, earlier, later);
}

FormulaId Formulas::less_or_equal(VariableId earlier, VariableId later) {
  const FormulaId before = less(earlier, later);
  return disjoin(before, equal(earlier, later));
}

FormulaId Formulas::at(VariableId position, std::uint32_t number) {
  return relation(Kind::kAt, position, {}, number);
}

FormulaId Formulas::plus(VariableId from, std::uint32_t distance, VariableId to) {
  return distance == 0 ? equal(from, to) : relation(Kind::kPlus, from, to, distance);
}

FormulaId Formulas::left_child(VariableId parent, VariableId child) {
  return relation(Kind::kLeft, parent, child);
}

FormulaId Formulas::right_child(VariableId parent, VariableId child) {
  return relation(Kind::kRight, parent, child);
}

FormulaId Formulas::negate(FormulaId operand) {
  if (operand == truth()) return falsity();
  if (operand == falsity()) return truth();
  if (formulas_[operand].kind == Kind::kNot) return formulas_[operand].operands.front();
  return intern({Kind::kNot, {}, {}, 0, {operand}});
}

FormulaId Formulas::junction(Kind kind, std::vector<FormulaId> operands) {
  const FormulaId neutral = kind == Kind::kAnd ? truth() : falsity();
  const FormulaId decisive = negate(neutral);
  if (std::find(operands.begin(), operands.end(), decisive) != operands.end()) return decisive;
  std::erase(operands, neutral);
  if (operands.size() <= 1) return operands.empty() ? neutral : operands.front();
  return intern({kind, {}, {}, 0, std::move(operands)});
}

FormulaId Formulas::all_of(std::vector<FormulaId> operands) {
  return junction(Kind::kAnd, std::move(operands));
}

FormulaId Formulas::any_of(std::vector<FormulaId> operands) {
  return junction(Kind::kOr, std::move(operands));
}

FormulaId Formulas::iff(FormulaId left, FormulaId right) {
  if (left == right) return truth();
  if (std::min(left, right) == truth()) return std::max(left, right);
  if (std::min(left, right) == falsity()) return negate(std::max(left, right));
  return intern({Kind::kIff, {}, {}, 0, {left, right}});
}

// `ex1 x: true` is no constant, since a word may be empty.
FormulaId Formulas::exists(VariableId variable, FormulaId body) {
  return body == falsity() ? body : intern({Kind::kExists, variable, {}, 0, {body}});
}

FormulaId Formulas::forall(VariableId variable, FormulaId body) {
  return body == truth() ? body : intern({Kind::kForall, variable, {}, 0, {body}});
}

FormulaId Formulas::make(Formula formula) {
  switch (formula.kind) {
    case Kind::kTrue:
    case Kind::kFalse: return formula.kind == Kind::kTrue ? truth() : falsity();
    case Kind::kEqual: return equal(formula.first, formula.second);
    case Kind::kPlus: return plus(formula.first, formula.number, formula.second);
    case Kind::kNot: return negate(formula.operands.front());
    case Kind::kAnd:
    case Kind::kOr: return junction(formula.kind, std::move(formula.operands));
    case Kind::kIff: return iff(formula.operands.front(), formula.operands.back());
    case Kind::kExists: return exists(formula.first, formula.operands.front());
    case Kind::kForall: return forall(formula.first, formula.operands.front());
    default: return relation(formula.kind, formula.first, formula.second, formula.number);
  }
}

std::vector<FormulaId> Formulas::subformulas(FormulaId id) const {
  // The greatest id leaves the heap first, so its copies follow one another.
  std::vector<FormulaId> found;
  std::vector<FormulaId> heap{id};
  while (!heap.empty()) {
    std::pop_heap(heap.begin(), heap.end());
    const FormulaId next = heap.back();
    heap.pop_back();
    if (!found.empty() && found.back() == next) continue;
    found.push_back(next);
    for (const FormulaId operand : formulas_[next].operands) {
      heap.push_back(operand);
      std::push_heap(heap.begin(), heap.end());
    }
  }
  std::reverse(found.begin(), found.end());
  return found;
}

}  // namespace hedge::logic
