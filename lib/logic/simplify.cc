// Rewrites that leave a formula's meaning alone.
//
// An automaton's size is exponential in the variables that it must follow at once, so what matters
// most is to give each quantifier the least scope: over `|` it is shared out, from `&` it lets go
// of the operands without its variable, and an equation removes it.
#include <algorithm>
#include <functional>

#include "logic/flatten.h"

namespace hedge::logic {
namespace {

using MemoId = Id<struct MemoTag>;

// Rebuilds `root` from the bottom up, with no recursion. `settled(id)` is the result for a formula
// if that needs no look at its operands, and otherwise invalid. `rebuild(id, copy)` is given a copy
// with the results for operands.
FormulaId rewrite(const Formulas& store, FormulaId root,
                  const std::function<FormulaId(FormulaId)>& settled,
                  const std::function<FormulaId(FormulaId, Formula)>& rebuild, Budget& budget) {
  Interner<MemoId, FormulaId> done;
  IdVector<MemoId, FormulaId> results;
  const auto finish = [&](FormulaId id, FormulaId result) {
    done.intern(id);
    results.add(result);
  };
  std::vector<std::pair<FormulaId, std::size_t>> path;  // With the operands that have been seen to.
  const auto enter = [&](FormulaId id) {
    budget.tick();
    if (done.find(id).valid()) return;
    if (const FormulaId result = settled(id); result.valid()) return finish(id, result);
    path.emplace_back(id, 0);
  };
  for (enter(root); !path.empty();) {
    const FormulaId id = path.back().first;
    if (const std::size_t next = path.back().second++; next < store[id].operands.size()) {
      enter(store[id].operands[next]);
      continue;
    }
    Formula copy = store[id];
    for (FormulaId& operand : copy.operands) operand = results[done.find(operand)];
    finish(id, rebuild(id, std::move(copy)));
    path.pop_back();
  }
  return results[done.find(root)];
}

// Settles the formulas in which `variable` is not free, as themselves.
auto unless_free(const Formulas& store, VariableId variable) {
  return [&store, variable](FormulaId id) {
    return store.free_variables(id).contains(variable) ? FormulaId() : id;
  };
}

FormulaId assign(Formulas& store, FormulaId formula, VariableId boolean, FormulaId value,
                 Budget& budget) {
  const auto rebuild = [&](FormulaId, Formula copy) {
    return copy.kind == Kind::kHolds ? value : store.make(std::move(copy));
  };
  return rewrite(store, formula, unless_free(store, boolean), rebuild, budget);
}

class Simplifier {
 public:
  Simplifier(Formulas& store, Structure structure, Budget& budget)
      : store_(store), structure_(structure), budget_(budget) {}

  FormulaId simplified(FormulaId formula) {
    const auto known = [this](FormulaId id) { return simplified_.grow_to(id); };
    const auto rebuild = [this](FormulaId id, Formula copy) {
      const FormulaId result = combine(std::move(copy));
      simplified_.grow_to(result) = result;
      return simplified_[id] = result;
    };
    return rewrite(store_, formula, known, rebuild, budget_);
  }

 private:
  // Beyond this depth a quantifier stays where it is. That bounds the recursion.
  static constexpr std::size_t kDeepestMove = 200;

  // The operands of `formula` are simplified.
  FormulaId combine(Formula formula) {
    switch (formula.kind) {
      case Kind::kNot: return negation(formula.operands.front());
      case Kind::kAnd:
      case Kind::kOr: return junction(formula.kind, formula.operands);
      case Kind::kIff: return iff(formula.operands.front(), formula.operands.back());
      case Kind::kExists: return exists(formula.first, formula.operands.front());
      case Kind::kForall:
        return negation(exists(formula.first, negation(formula.operands.front())));
      default: return store_.make(std::move(formula));
    }
  }

  FormulaId negation(FormulaId formula) {
    const FormulaId dual = duals_.grow_to(formula);
    return dual.valid() ? dual : store_.negate(formula);
  }

  FormulaId iff(FormulaId left, FormulaId right) {
    if (left == Formulas::falsity()) return negation(right);
    if (right == Formulas::falsity()) return negation(left);
    return left == negation(right) ? Formulas::falsity() : store_.iff(left, right);
  }

  // Makes the dual too, so that a negation never has to descend. Operands keep their order and
  // grouping: formulas that differ only in their variables must come out alike.
  FormulaId junction(Kind kind, const std::vector<FormulaId>& operands) {
    Interner<MemoId, FormulaId> seen;
    std::vector<FormulaId> kept;
    std::vector<FormulaId> negated;
    for (const FormulaId operand : operands) {
      if (!seen.insert(operand).is_new) continue;
      kept.push_back(operand);
      negated.push_back(negation(operand));
      if (seen.find(negated.back()).valid()) {
        return kind == Kind::kAnd ? Formulas::falsity() : Formulas::truth();
      }
    }
    const FormulaId result = store_.make({kind, {}, {}, 0, std::move(kept)});
    const FormulaId dual =
        store_.make({kind == Kind::kAnd ? Kind::kOr : Kind::kAnd, {}, {}, 0, std::move(negated)});
    duals_.grow_to(result) = dual;
    duals_.grow_to(dual) = result;
    return result;
  }

  [[nodiscard]] bool mentions(FormulaId formula, VariableId variable) const {
    return store_.free_variables(formula).contains(variable);
  }

  FormulaId exists(VariableId variable, FormulaId body) {
    if (!mentions(body, variable)) {
      if (!is_finite(structure_) || store_.sort(variable) != Sort::kPosition) return body;
      return junction(Kind::kAnd, {store_.exists(variable, Formulas::truth()), body});
    }
    if (depth_ >= kDeepestMove) return bind(variable, body);
    const FormulaId key = store_.exists(variable, body);
    if (const FormulaId known = pushed_.grow_to(key); known.valid()) return known;
    budget_.tick();
    ++depth_;
    const FormulaId result = push(variable, body);
    --depth_;
    return pushed_[key] = result;
  }

  // An automaton on trees reads the root last and a word may be empty, so only in WS1S is a Boolean
  // variable worth a track.
  FormulaId bind(VariableId variable, FormulaId body) {
    if (store_.sort(variable) != Sort::kBoolean || structure_ == Structure::kWs1s) {
      return store_.exists(variable, body);
    }
    return simplified(store_.any_of({assign(store_, body, variable, Formulas::falsity(), budget_),
                                     assign(store_, body, variable, Formulas::truth(), budget_)}));
  }

  FormulaId push(VariableId variable, FormulaId body) {
    Formula formula = store_[body];
    if (formula.kind == Kind::kOr) {
      for (FormulaId& operand : formula.operands) operand = exists(variable, operand);
      return junction(Kind::kOr, formula.operands);
    }
    if (formula.kind == Kind::kExists && gains_inside(variable, body)) {
      return exists(formula.first, exists(variable, formula.operands.front()));
    }
    const std::vector<FormulaId> parts = conjuncts(body, variable);
    if (const VariableId other = equal_variable(parts, variable); other.valid()) {
      return simplified(substitute(store_, body, variable, other, budget_));
    }
    const auto is_inside = [&](FormulaId part) { return mentions(part, variable); };
    if (std::all_of(parts.begin(), parts.end(), is_inside)) return bind(variable, body);
    std::vector<FormulaId> outside;
    std::remove_copy_if(parts.begin(), parts.end(), std::back_inserter(outside), is_inside);
    outside.push_back(exists(variable, part_with(variable, body)));
    return junction(Kind::kAnd, outside);
  }

  // The operands of a conjunction, and of the conjunctions in it that mention `variable`.
  [[nodiscard]] std::vector<FormulaId> conjuncts(FormulaId formula, VariableId variable) const {
    return flatten(store_, formula, [&](FormulaId id) {
      return store_[id].kind == Kind::kAnd && mentions(id, variable);
    });
  }

  // A conjunction without the conjuncts that lack `variable`.
  FormulaId part_with(VariableId variable, FormulaId formula) {
    const auto settled = [&](FormulaId id) {
      if (!mentions(id, variable)) return Formulas::truth();
      return store_[id].kind == Kind::kAnd ? FormulaId() : id;
    };
    const auto rebuild = [&](FormulaId, const Formula& copy) {
      return junction(Kind::kAnd, copy.operands);
    };
    return rewrite(store_, formula, settled, rebuild, budget_);
  }

  [[nodiscard]] VariableId equal_variable(const std::vector<FormulaId>& parts,
                                          VariableId variable) const {
    for (const FormulaId part : parts) {
      const Formula& atom = store_[part];
      if (atom.kind == Kind::kEqual && mentions(part, variable) &&
          store_.sort(atom.first) == store_.sort(atom.second)) {
        return atom.first == variable ? atom.second : atom.first;
      }
    }
    return {};
  }

  // Whether `variable` could shed some scope if it were bound after the quantifiers of `body`.
  [[nodiscard]] bool gains_inside(VariableId variable, FormulaId body) const {
    while (store_[body].kind == Kind::kExists) body = store_[body].operands.front();
    const std::vector<FormulaId> parts = conjuncts(body, variable);
    return equal_variable(parts, variable).valid() ||
           std::any_of(parts.begin(), parts.end(),
                       [&](FormulaId part) { return !mentions(part, variable); });
  }

  Formulas& store_;
  Structure structure_;
  Budget& budget_;
  // In these three, invalid means not yet known.
  IdVector<FormulaId, FormulaId> simplified_;
  IdVector<FormulaId, FormulaId> duals_;
  IdVector<FormulaId, FormulaId> pushed_;  // For a quantifier over a simplified body.
  std::size_t depth_ = 0;
};

// `to` is `distance` after `from`, in steps of one.
FormulaId single_steps(Formulas& store, VariableId from, std::uint32_t distance, VariableId to,
                       Budget& budget) {
  VariableId reached = distance == 1 ? to : store.add_variable("p", Sort::kPosition);
  FormulaId so_far = store.plus(from, 1, reached);
  for (std::uint32_t left = distance - 1; left > 0; --left) {
    budget.tick();
    const VariableId next = left == 1 ? to : store.add_variable("p", Sort::kPosition);
    so_far = store.exists(reached, store.conjoin(so_far, store.plus(reached, 1, next)));
    reached = next;
  }
  return so_far;
}

// `formula`, whose operands are in the core already, in the core too but for negations.
FormulaId core_of(Formulas& store, Formula formula, Budget& budget) {
  const VariableId first = formula.first;
  if (formula.kind == Kind::kIff) {
    return store.all_of({store.implies(formula.operands.front(), formula.operands.back()),
                         store.implies(formula.operands.back(), formula.operands.front())});
  }
  if (formula.kind == Kind::kEqual && store.sort(first) != Sort::kPosition) {
    return store.all_of({store.subset(first, formula.second), store.subset(formula.second, first)});
  }
  if (formula.kind == Kind::kPlus) {
    return single_steps(store, first, formula.number, formula.second, budget);
  }
  if (formula.kind == Kind::kHolds || (formula.kind == Kind::kAt && formula.number > 0)) {
    const VariableId zero = store.add_variable("p", Sort::kPosition);
    const FormulaId claim = formula.kind == Kind::kHolds
                                ? store.in(zero, first)
                                : single_steps(store, zero, formula.number, first, budget);
    return store.exists(zero, store.conjoin(store.root(zero), claim));
  }
  return store.make(std::move(formula));
}

}  // namespace

FormulaId substitute(Formulas& store, FormulaId formula, VariableId variable,
                     VariableId replacement, Budget& budget) {
  // A quantifier that would capture the replacement moves to this variable, which is nowhere else.
  VariableId spare;
  const auto rebuild = [&](FormulaId, Formula copy) {
    if (copy.first == variable) copy.first = replacement;
    if (copy.second == variable) copy.second = replacement;
    return store.make(std::move(copy));
  };
  const auto settled = [&](FormulaId id) {
    if (!store.free_variables(id).contains(variable)) return id;
    if (!store[id].is_quantifier() || store[id].first != replacement) return FormulaId();
    const NestingGuard guard(budget);
    if (!spare.valid())
      spare = store.add_variable(store.name(replacement), store.sort(replacement));
    Formula renamed = store[id];
    renamed.first = spare;
    FormulaId& body = renamed.operands.front();
    body = substitute(store, substitute(store, body, replacement, spare, budget), variable,
                      replacement, budget);
    return store.make(std::move(renamed));
  };
  return variable == replacement ? formula : rewrite(store, formula, settled, rebuild, budget);
}

FormulaId simplify(Formulas& store, FormulaId formula, Structure structure, Budget& budget) {
  return Simplifier(store, structure, budget).simplified(formula);
}

FormulaId to_core(Formulas& store, FormulaId formula, Structure structure, Budget& budget) {
  const FormulaId core = rewrite(
      store, simplify(store, formula, structure, budget), [](FormulaId) { return FormulaId(); },
      [&](FormulaId, Formula copy) { return core_of(store, std::move(copy), budget); }, budget);
  return simplify(store, core, structure, budget);
}

}  // namespace hedge::logic
