#include "xpath/tableau.h"

#include <algorithm>
#include <unordered_set>
#include <variant>

#include "base/antichain.h"

namespace hedge::xpath {
namespace {

using Op = Core::Op;

// Forward steps are promises, backward steps are withheld, and the rest is said of the node itself.
using Alternative = SortedSet<Formula>;
// An alternative that includes another is of no use.
using Alternatives = Antichain<Alternative, std::monostate>;

Alternatives only(Alternative alternative) {
  Alternatives result;
  result.insert(std::move(alternative), {});
  return result;
}

Alternatives constant(bool truth) { return truth ? only({}) : Alternatives(); }

bool is_certain(const Alternatives& alternatives) {
  return !alternatives.empty() && alternatives.begin()->key.empty();
}

bool is_step(const Core& core, Direction direction) {
  return core.op == Op::kNext && core.direction == direction;
}

// What a step, or its negation, asks of the node that it leads to.
Formula target_of(const Formulas& formulas, Formula step) {
  return formulas[step.core()].operands.front().negated_if(step.is_negated());
}

}  // namespace

// The work for one state and one label.
class Tableau::Expansion {
 public:
  Expansion(Tableau& tableau, StateId state, LabelId label)
      : tableau_(tableau),
        formulas_(tableau.formulas_),
        state_(tableau.states_[state]),
        kind_(tableau.labels_[label].first),
        passed_(tableau.labels_[label].second) {}

  std::vector<Move> moves() {
    Alternatives settled;
    for (const auto& entry : conjunction(state_.duties.values())) {
      for (const auto& option : settle_backward_steps(entry.key)) {
        std::vector<Formula> items = option.key.values();
        const FormulaSet needed = needed_by(option.key);
        std::erase_if(items, [&](Formula item) {
          return is_backward(formulas_[item.core()].direction) && !needed.contains(item);
        });
        settled.insert(Alternative(std::move(items)), {});
      }
    }
    std::vector<Move> found;
    found.reserve(settled.size());
    for (const auto& entry : settled) found.push_back(move_for(entry.key));
    return found;
  }

 private:
  [[nodiscard]] bool is_contradictory(const Alternative& alternative) const {
    return std::adjacent_find(alternative.begin(), alternative.end(),
                              [&](Formula one, Formula next) {
                                return next == !one && !formulas_[one.core()].is_vague;
                              }) != alternative.end();
  }

  Alternatives product(const Alternatives& left, const Alternatives& right) {
    Alternatives result;
    for (const auto& one : left) {
      for (const auto& other : right) {
        tableau_.budget_.add_states(result.size() / 16);
        Alternative both = one.key | other.key;
        if (!is_contradictory(both)) result.insert(std::move(both), {});
      }
    }
    return result;
  }

  static void unite(Alternatives& into, const Alternatives& more) {
    for (const auto& entry : more) into.insert(entry.key, {});
  }

  Alternatives conjunction(const std::vector<Formula>& parts) {
    // Most conjunctions fail on the label, which is cheap to find out.
    if (std::any_of(parts.begin(), parts.end(),
                    [&](Formula part) { return expand(part).empty(); })) {
      return {};
    }
    Alternatives result = constant(true);
    for (const Formula part : parts) result = product(result, expand(part));
    return result;
  }

  const Alternatives& expand(Formula formula) {
    if (const auto known = expanded_.find(formula); known != expanded_.end()) return known->second;
    const NestingGuard guard(tableau_.budget_);
    Alternatives alternatives = work_out(formula);
    return expanded_[formula] = std::move(alternatives);
  }

  Alternatives work_out(Formula formula) {
    const bool is_negated = formula.is_negated();
    const Core core = formulas_[formula.core()];
    Alternatives result;
    switch (core.op) {
      case Op::kTruth: return constant(!is_negated);
      case Op::kLabel: return constant(passed_.contains(core.test) != is_negated);
      case Op::kAnd:
        if (!is_negated) return conjunction(core.operands);
        for (const Formula operand : core.operands) unite(result, expand(!operand));
        return result;
      case Op::kIf:
        result = conjunction({core.operands[0], core.operands[1].negated_if(is_negated)});
        unite(result, conjunction({!core.operands[0], core.operands[2].negated_if(is_negated)}));
        return result;
      case Op::kLoop: return expand(formulas_.unfold(formula.core()).negated_if(is_negated));
      case Op::kNext:
        if (is_backward(core.direction)) return constant(!state_.withheld.contains(formula));
        if (core.direction == Direction::kFirstChild && !kParentKinds.has(kind_)) {
          return constant(is_negated);
        }
        return only({formula});
      default: return only({formula});
    }
  }

  // The backward steps that the promises may rely on and that lead to this node.
  FormulaSet needed_by(const Alternative& alternative) {
    std::vector<Formula> needed;
    for (const Formula item : alternative) {
      const Core& core = formulas_[item.core()];
      if (core.op != Op::kNext || is_backward(core.direction) || !core.looks_back) continue;
      const Direction back =
          core.direction == Direction::kRight ? Direction::kLeft : Direction::kParent;
      for (const Formula step : tableau_.backward_steps(item)) {
        if (formulas_[step.core()].direction == back) needed.push_back(step);
      }
    }
    return FormulaSet(std::move(needed));
  }

  // Each needed step is made true or withheld. The promises that this takes may need more.
  Alternatives settle_backward_steps(const Alternative& promises) {
    Alternatives options = only(promises);
    FormulaSet done;
    for (FormulaSet pending = needed_by(promises); !pending.empty();) {
      std::vector<Formula> impossible;
      for (const Formula step : pending) {
        tableau_.budget_.add_states();
        Alternatives ways = expand(target_of(formulas_, step));
        if (ways.empty()) {
          impossible.push_back(step);
        } else if (!is_certain(ways)) {
          ways.insert({step}, {});
          options = product(options, ways);
        }
      }
      options = product(options, only(Alternative(std::move(impossible))));
      done = done | pending;
      pending = {};
      for (const auto& option : options) pending = pending | (needed_by(option.key) - done);
    }
    return options;
  }

  Move move_for(const Alternative& alternative) {
    Move move;
    std::vector<Formula> values;
    std::vector<Formula> from_children;
    std::vector<Formula> from_siblings;
    for (const Formula item : alternative) {
      const Core& core = formulas_[item.core()];
      if (core.op == Op::kValue) values.push_back(item);
      if (core.op == Op::kGuess || core.op == Op::kUnknown) ++move.guesses;
      if (is_step(core, Direction::kParent)) from_children.push_back(item);
      if (is_step(core, Direction::kLeft)) from_siblings.push_back(item);
    }
    for (const Formula step : state_.withheld) {
      if (is_step(formulas_[step.core()], Direction::kParent)) from_siblings.push_back(step);
    }
    if (kParentKinds.has(kind_)) {
      move.children = tableau_.successor(alternative, Direction::kFirstChild,
                                         FormulaSet(std::move(from_children)));
    }
    move.siblings =
        tableau_.successor(alternative, Direction::kRight, FormulaSet(std::move(from_siblings)));
    if (!values.empty()) move.value = tableau_.conditions_.intern(FormulaSet(std::move(values)));
    return move;
  }

  Tableau& tableau_;
  Formulas& formulas_;
  State state_;
  NodeKind kind_;
  BitSet<TestId> passed_;
  std::unordered_map<Formula, Alternatives, Hash> expanded_;
};

const Tableau::FormulaSet& Tableau::backward_steps(Formula formula) {
  const auto [entry, is_new] = backward_steps_.try_emplace(formula);
  if (!is_new) return entry->second;
  std::vector<Formula> steps;
  std::unordered_set<Formula, Hash> seen;
  std::vector<Formula> pending{formula};
  while (!pending.empty()) {
    budget_.add_states();
    const Formula next = pending.back();
    pending.pop_back();
    const Core& core = formulas_[next.core()];
    if (!core.looks_back || !seen.insert(next).second) continue;
    if (core.op == Op::kLoop) {
      pending.push_back(formulas_.unfold(next.core()).negated_if(next.is_negated()));
      continue;
    }
    if (is_backward(core.direction)) steps.push_back(next);
    if (core.op == Op::kIf) pending.push_back(core.operands[0].negated_if(!next.is_negated()));
    for (const Formula operand : core.operands)
      pending.push_back(operand.negated_if(next.is_negated()));
  }
  return entry->second = FormulaSet(std::move(steps));
}

StateId Tableau::successor(const FormulaSet& promises, Direction direction,
                           const FormulaSet& withheld) {
  State state;
  std::vector<Formula> lacking;
  for (const Formula promise : promises) {
    if (!is_step(formulas_[promise.core()], direction)) continue;
    state.needs_node |= !promise.is_negated();
    const Formula duty = target_of(formulas_, promise);
    if (duty != kTrue) state.duties.insert(duty);
    for (const Formula step : backward_steps(duty)) {
      const bool leads_nowhere = direction == Direction::kFirstChild &&
                                 formulas_[step.core()].direction == Direction::kLeft;
      if (leads_nowhere ? !step.is_negated() : withheld.contains(step)) lacking.push_back(step);
    }
  }
  state.withheld = FormulaSet(std::move(lacking));
  return states_.intern(std::move(state));
}

StateId Tableau::start() {
  std::vector<Formula> steps = backward_steps(goal_).values();
  std::erase_if(steps, [](Formula step) { return step.is_negated(); });
  return states_.intern({{goal_}, FormulaSet(std::move(steps)), true});
}

LabelId Tableau::label(NodeKind kind, const ExpandedName& name, Extent extent) {
  BitSet<TestId> passed;
  for (const TestId test : formulas_.tests().ids()) {
    if (formulas_.tests()[test].passes(kind, name, extent)) passed.insert(test);
  }
  return labels_.intern(std::pair(kind, std::move(passed)));
}

std::vector<Move> Tableau::moves(StateId state, LabelId label) {
  return Expansion(*this, state, label).moves();
}

ValueCondition Tableau::condition(ConditionId id) {
  ValueCondition condition;
  for (const Formula test : conditions_[id]) {
    (test.is_negated() ? condition.outside : condition.inside)
        .push_back(formulas_[formulas_[test.core()].value]);
  }
  return condition;
}

}  // namespace hedge::xpath
