// Spells out the terms, predicates and restrictions of a program.
//
// MONA's logic has a third value for where a restriction fails. It spreads through every
// connective, and a quantifier passes over the values that give it unless all do. So a formula is
// kept as a two-valued one and a set of conditions under which it is defined. Each use of a
// variable adds its restriction to the conditions, and a quantifier moves those that mention its
// variable into its body, leaving behind that they can be met.
#include <algorithm>
#include <functional>

#include "logic/program.h"

namespace hedge::logic {
namespace {

using Conditions = SortedSet<FormulaId>;

struct Guarded {
  FormulaId formula;
  Conditions conditions;
};

// What a name stands for.
struct Binding {
  VariableId variable;  // Invalid for a Boolean.
  FormulaId formula;    // For a Boolean.
  Conditions conditions;
  bool is_term = false;  // The variable holds the value of a term, and takes no default.

  bool operator==(const Binding&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(conditions, variable, formula); }
};

class Expansion {
 public:
  Expansion(const Program& program, Formulas& store, Budget& budget)
      : program_(program), store_(store), budget_(budget), bindings_(program.symbols.size()) {}

  Specification run() {
    Specification result;
    result.structure = program_.structure;
    result.alphabet = program_.alphabet;
    for (const SymbolId id : program_.variables) {
      const Symbol& symbol = program_.symbols[id];
      result.variables.push_back(store_.named_variable(symbol.name, symbol.sort));
      bindings_[id] = binding_of(result.variables.back());
      free_ceiling_ = std::max(free_ceiling_, height_of(result.variables.back()));
    }
    ceiling_ = free_ceiling_;
    restrict_free_variables();
    result.formula = store_.all_of(formulas(program_.formulas));
    std::vector<FormulaId> assumptions = formulas(program_.assertions);
    assumptions.insert(assumptions.end(), conditions_.begin(), conditions_.end());
    if (program_.extent.valid()) assumptions.push_back(extent_covers(result.variables));
    result.assumption = store_.all_of(std::move(assumptions));
    return result;
  }

 private:
  using Property = std::function<FormulaId(VariableId)>;
  using CallId = Id<struct CallTag>;
  using BoundId = Id<struct BoundTag>;

  [[nodiscard]] const Expression& at(ExpressionId id) const { return program_.expressions[id]; }
  static std::size_t height_of(VariableId variable) { return std::size_t{variable.index()} + 1; }

  // ---- Variables

  // A variable after all that are in scope. It depends on little else, so that two calls of a
  // predicate with the same arguments are the same formula. The caller restores `ceiling_`.
  VariableId next_variable(const std::string& name, Sort sort) {
    const auto [id, is_new] = bound_keys_.insert({open_calls_ == 0 ? name : "", ceiling_, sort});
    if (is_new) bound_.add(store_.add_variable(name, sort));
    ceiling_ = height_of(bound_[id]);
    return bound_[id];
  }

  FormulaId some_position(const Property& property) {
    const std::size_t outer = ceiling_;
    const VariableId position = next_variable("p", Sort::kPosition);
    const FormulaId body = property(position);
    ceiling_ = outer;
    return store_.exists(position, body);
  }

  FormulaId every_position(const Property& property) {
    return store_.negate(some_position([&](VariableId p) { return store_.negate(property(p)); }));
  }

  Binding binding_of(VariableId variable) {
    if (store_.sort(variable) == Sort::kBoolean) return {{}, store_.holds(variable), {}};
    return {variable, {}, {}};
  }

  const Binding& use(const Expression& name) {
    const Binding& binding = bindings_[name.symbols.front()];
    require(binding.conditions);
    return binding;
  }

  // ---- Restrictions

  void require(const Conditions& conditions) {
    for (const FormulaId condition : conditions) require(condition);
  }
  void require(FormulaId condition) {
    if (condition != Formulas::truth()) conditions_.insert(condition);
  }

  // Keeps the conditions of what `make` expands apart from the current ones.
  Guarded guarded(const std::function<FormulaId()>& make) {
    Conditions outer = std::exchange(conditions_, {});
    const FormulaId made = make();
    return {made, std::exchange(conditions_, std::move(outer))};
  }

  Conditions restriction(ExpressionId definition) {
    Guarded expanded = guarded([&] { return formula(definition); });
    if (expanded.formula != Formulas::truth()) expanded.conditions.insert(expanded.formula);
    return std::move(expanded.conditions);
  }

  // Binds `id` and gives it its own restriction, or else the default.
  void bind(SymbolId id, Binding binding) {
    const Symbol& symbol = program_.symbols[id];
    bindings_[id] = binding;
    const SymbolId parameter =
        symbol.sort == Sort::kPosition ? program_.default_position : program_.default_set;
    if (symbol.definition.valid()) {
      bindings_[id].conditions = restriction(symbol.definition);
    } else if (binding.variable.valid() && !binding.is_term && parameter.valid() && !in_default_) {
      bindings_[parameter] = std::move(binding);
      switch_defaults();
      Conditions conditions = restriction(program_.symbols[parameter].definition);
      switch_defaults();
      bindings_[id].conditions = std::move(conditions);
    }
  }

  // Inside a default restriction no default applies, so free variables have other conditions there.
  void switch_defaults() {
    in_default_ = !in_default_;
    for (std::size_t place = 0; place < other_conditions_.size(); ++place) {
      std::swap(bindings_[program_.variables[place]].conditions, other_conditions_[place]);
    }
  }

  void restrict_free_variables() {
    other_conditions_.resize(program_.variables.size());
    for (const bool is_for_defaults : {true, false}) {
      switch_defaults();
      for (const SymbolId id : program_.variables) {
        bind(id, bindings_[id]);
        if (!is_for_defaults) require(bindings_[id].conditions);
      }
    }
  }

  // `allpos` and `lastpos` name the whole of a word or tree that has room for every value.
  FormulaId extent_covers(const std::vector<VariableId>& variables) {
    const VariableId extent = bindings_[program_.extent].variable;
    const bool is_set = store_.sort(extent) == Sort::kSet;
    const Property is_inside = [&](VariableId position) {
      return is_set ? store_.in(position, extent) : store_.less_or_equal(position, extent);
    };
    std::vector<FormulaId> parts;
    if (is_set) {
      parts.push_back(every_position([&](VariableId later) {
        return every_position([&](VariableId earlier) {
          return store_.implies(store_.conjoin(store_.less(earlier, later), is_inside(later)),
                                is_inside(earlier));
        });
      }));
    }
    for (const VariableId variable : variables) {
      if (variable == extent || store_.sort(variable) == Sort::kBoolean) continue;
      if (store_.sort(variable) == Sort::kPosition) {
        parts.push_back(is_inside(variable));
      } else if (is_set) {
        parts.push_back(store_.subset(variable, extent));
      } else {
        parts.push_back(every_position(
            [&](VariableId p) { return store_.implies(store_.in(p, variable), is_inside(p)); }));
      }
    }
    return store_.all_of(std::move(parts));
  }

  // ---- Binders

  FormulaId quantify(Kind kind, const std::vector<VariableId>& variables, const Guarded& body) {
    const VariableSet bound(variables);
    std::vector<FormulaId> own;
    for (const FormulaId condition : body.conditions) {
      if (store_.free_variables(condition).intersects(bound)) {
        own.push_back(condition);
      } else {
        require(condition);
      }
    }
    FormulaId allowed = store_.all_of(own);
    FormulaId result = kind == Kind::kExists ? store_.conjoin(allowed, body.formula)
                                             : store_.implies(allowed, body.formula);
    for (auto variable = variables.rbegin(); variable != variables.rend(); ++variable) {
      result = store_.make({kind, *variable, {}, 0, {result}});
      if (!own.empty()) allowed = store_.exists(*variable, allowed);
    }
    require(allowed);
    return result;
  }

  FormulaId quantifier(const Expression& node) {
    const std::size_t outer = ceiling_;
    std::vector<VariableId> variables;
    for (const SymbolId id : node.symbols) {
      variables.push_back(next_variable(program_.symbols[id].name, program_.symbols[id].sort));
      bind(id, binding_of(variables.back()));
    }
    const Guarded body = guarded([&] { return formula(node.operands.front()); });
    ceiling_ = outer;
    return quantify(node.op == Operator::kExists ? Kind::kExists : Kind::kForall, variables, body);
  }

  // A `let` or a call. A Boolean argument is put in as it is, and a term goes through a variable.
  // The conditions of a macro's argument count only where it is used.
  FormulaId application(const Expression& node) {
    const bool is_let = node.op == Operator::kLet;
    const Symbol& callee = program_.symbols[node.symbols.front()];
    const std::vector<SymbolId>& parameters = is_let ? node.symbols : callee.parameters;
    const std::size_t outer = ceiling_;
    std::vector<Binding> arguments;
    std::vector<VariableId> variables;
    std::vector<FormulaId> parts;
    for (const SymbolId parameter : parameters) {
      const ExpressionId operand = node.operands[arguments.size()];
      const Expression& actual = at(operand);
      Binding argument;
      if (actual.sort == Sort::kBoolean) {
        Guarded value = guarded([&] { return formula(operand); });
        argument = {{}, value.formula, std::move(value.conditions)};
      } else if (actual.op == Operator::kVariable && !is_let) {
        argument = bindings_[actual.symbols.front()];
      } else {
        variables.push_back(next_variable(program_.symbols[parameter].name, actual.sort));
        Guarded value = guarded([&] { return has_value(variables.back(), operand); });
        parts.push_back(value.formula);
        argument = {variables.back(), {}, std::move(value.conditions), !is_let};
      }
      if (callee.role != Role::kMacro) require(std::exchange(argument.conditions, {}));
      arguments.push_back(std::move(argument));
    }
    Guarded body = is_let ? apply(parameters, arguments, node.operands.back())
                          : call(node.symbols.front(), std::move(arguments));
    parts.push_back(body.formula);
    body.formula = store_.all_of(std::move(parts));
    ceiling_ = outer;
    return quantify(Kind::kExists, variables, body);
  }

  Guarded apply(const std::vector<SymbolId>& parameters, const std::vector<Binding>& arguments,
                ExpressionId body, Role role = Role::kPredicate) {
    for (std::size_t place = 0; place < parameters.size(); ++place) {
      if (role == Role::kMacro) {
        bindings_[parameters[place]] = arguments[place];
      } else {
        bind(parameters[place], arguments[place]);
      }
    }
    return guarded([&] { return formula(body); });
  }

  Guarded call(SymbolId id, std::vector<Binding> arguments) {
    const std::tuple key(std::move(arguments), id, in_default_);
    if (const CallId known = calls_.find(key); known.valid()) return call_results_[known];
    ceiling_ = free_ceiling_;
    const auto make_room = [this](FormulaId used) {
      for (const VariableId one : store_.free_variables(used)) {
        ceiling_ = std::max(ceiling_, height_of(one));
      }
    };
    for (const Binding& argument : std::get<0>(key)) {
      if (argument.variable.valid()) ceiling_ = std::max(ceiling_, height_of(argument.variable));
      if (argument.formula.valid()) make_room(argument.formula);
      std::for_each(argument.conditions.begin(), argument.conditions.end(), make_room);
    }
    const Symbol& callee = program_.symbols[id];
    ++open_calls_;
    Guarded result = apply(callee.parameters, std::get<0>(key), callee.definition, callee.role);
    --open_calls_;
    return call_results_.grow_to(calls_.intern(key)) = std::move(result);
  }

  // ---- Formulas

  std::vector<FormulaId> formulas(const std::vector<ExpressionId>& ids) {
    std::vector<FormulaId> all;
    all.reserve(ids.size());
    for (const ExpressionId id : ids) all.push_back(formula(id));
    return all;
  }

  FormulaId formula(ExpressionId id) {
    const Expression& node = at(id);
    const NestingGuard guard(budget_, node.position);
    budget_.tick();
    switch (node.op) {
      case Operator::kVariable: return use(node).formula;
      case Operator::kNot: return store_.negate(formula(node.operands.front()));
      case Operator::kAnd: return store_.all_of(formulas(node.operands));
      case Operator::kOr: return store_.any_of(formulas(node.operands));
      case Operator::kImplies:
      case Operator::kIff: {
        const std::vector<FormulaId> sides = formulas(node.operands);
        return node.op == Operator::kIff ? store_.iff(sides[0], sides[1])
                                         : store_.implies(sides[0], sides[1]);
      }
      case Operator::kExists:
      case Operator::kForall: return quantifier(node);
      case Operator::kLet:
      case Operator::kCall: return application(node);
      case Operator::kRestrict: require(formula(node.operands.front())); return Formulas::truth();
      default: return atom(node, node.operands.front(), node.operands.back());
    }
  }

  FormulaId atom(const Expression& node, ExpressionId left, ExpressionId right) {
    if (node.op == Operator::kLetter) {
      const word::LetterId letter(static_cast<std::size_t>(node.number));
      return some_member(left, [&](VariableId p) { return store_.letter(letter, p); });
    }
    if (node.op == Operator::kLess || node.op == Operator::kAtMost) {
      return some_member(left, [&](VariableId p) {
        return some_member(right, [&](VariableId q) {
          return node.op == Operator::kLess ? store_.less(p, q) : store_.less_or_equal(p, q);
        });
      });
    }
    const bool is_equation = node.op == Operator::kEqual;
    if (is_equation && at(left).op != Operator::kVariable) std::swap(left, right);
    if (at(left).sort == Sort::kPosition) {
      return some_member(left, [&](VariableId p) { return contains(right, p); });
    }
    if (at(left).op == Operator::kVariable && at(right).op == Operator::kVariable) {
      const VariableId first = use(at(left)).variable;
      const VariableId second = use(at(right)).variable;
      return is_equation ? store_.equal(first, second) : store_.subset(first, second);
    }
    return every_position([&](VariableId p) {
      const FormulaId is_in_left = contains(left, p);
      const FormulaId is_in_right = contains(right, p);
      return is_equation ? store_.iff(is_in_left, is_in_right)
                         : store_.implies(is_in_left, is_in_right);
    });
  }

  // ---- Terms. A position counts as the set of itself, so one definition serves both sorts.

  FormulaId has_value(VariableId variable, ExpressionId term) {
    if (at(term).sort == Sort::kPosition) return contains(term, variable);
    return every_position([&](VariableId p) {
      const FormulaId is_in_term = contains(term, p);
      return store_.iff(store_.in(p, variable), is_in_term);
    });
  }

  FormulaId some_member(ExpressionId term, const Property& property) {
    if (at(term).op == Operator::kVariable && at(term).sort == Sort::kPosition) {
      return property(use(at(term)).variable);
    }
    return some_position([&](VariableId p) {
      const FormulaId is_member = contains(term, p);
      return store_.conjoin(is_member, property(p));
    });
  }

  FormulaId contains(ExpressionId term, VariableId p) {
    const Expression& node = at(term);
    const NestingGuard guard(budget_, node.position);
    budget_.tick();
    switch (node.op) {
      case Operator::kVariable:
        return node.sort == Sort::kSet ? store_.in(p, use(node).variable)
                                       : store_.equal(p, use(node).variable);
      case Operator::kNumber:
      case Operator::kFirst: return store_.at(p, static_cast<std::uint32_t>(node.number));
      case Operator::kLast:
        return store_.negate(some_position([&](VariableId q) { return store_.less(p, q); }));
      case Operator::kMin:
      case Operator::kMax: return is_extreme(node, p);
      case Operator::kCycle:
        return some_member(node.operands.back(), [&](VariableId modulus) {
          return some_member(node.operands.front(), [&](VariableId from) {
            return cycles_to(from, node.number, modulus, p);
          });
        });
      case Operator::kUnion:
      case Operator::kIntersection:
      case Operator::kDifference: {
        std::vector<FormulaId> parts;
        for (const ExpressionId operand : node.operands) parts.push_back(contains(operand, p));
        if (node.op == Operator::kDifference) parts.back() = store_.negate(parts.back());
        return node.op == Operator::kUnion ? store_.any_of(parts) : store_.all_of(parts);
      }
      case Operator::kRange:
        return store_.all_of({some_member(node.operands[0],
                                          [&](VariableId q) { return store_.less_or_equal(q, p); }),
                              some_member(node.operands[1], [&](VariableId q) {
                                return store_.less_or_equal(p, q);
                              })});
      default:
        return some_member(node.operands.front(),
                           [&](VariableId from) { return moves_to(from, node, p); });
    }
  }

  // Both the least and the greatest member of the empty set are 0.
  FormulaId is_extreme(const Expression& node, VariableId p) {
    const ExpressionId set = node.operands.front();
    const FormulaId is_beaten = some_member(set, [&](VariableId q) {
      return node.op == Operator::kMin ? store_.less(q, p) : store_.less(p, q);
    });
    const FormulaId has_members = some_member(set, [](VariableId) { return Formulas::truth(); });
    return store_.any_of({store_.all_of({contains(set, p), store_.negate(is_beaten)}),
                          store_.all_of({store_.at(p, 0), store_.negate(has_members)})});
  }

  // The root is its own parent, and subtraction stops at 0. In a finite word it falls off the end.
  FormulaId moves_to(VariableId from, const Expression& step, VariableId to) {
    if (step.op == Operator::kLeft) return store_.left_child(from, to);
    if (step.op == Operator::kRight) return store_.right_child(from, to);
    if (step.op == Operator::kParent) {
      return store_.any_of({store_.left_child(to, from), store_.right_child(to, from),
                            store_.all_of({store_.root(from), store_.root(to)})});
    }
    const auto distance = static_cast<std::uint32_t>(std::abs(step.number));
    if (step.number > 0) return store_.plus(from, distance, to);
    const FormulaId is_exact = store_.plus(to, distance, from);
    if (is_finite(program_.structure)) return is_exact;
    const FormulaId is_near_zero = some_position([&](VariableId bound) {
      return store_.all_of({store_.at(bound, distance), store_.less(from, bound)});
    });
    return store_.disjoin(is_exact, store_.conjoin(store_.at(to, 0), is_near_zero));
  }

  // MONA's `from + steps % modulus`: a step at a time, and 0 from beyond the modulus.
  FormulaId cycles_to(VariableId from, std::int64_t steps, VariableId modulus, VariableId to) {
    if (steps == 0) return store_.equal(from, to);
    const NestingGuard guard(budget_);
    const auto step_from = [&](VariableId p) {
      return steps > 0 ? cycles_up(p, modulus, to) : cycles_down(p, modulus, to);
    };
    if (std::abs(steps) == 1) return step_from(from);
    return some_position([&](VariableId p) {
      return store_.all_of(
          {cycles_to(from, steps > 0 ? steps - 1 : steps + 1, modulus, p), step_from(p)});
    });
  }

  FormulaId cycles_up(VariableId from, VariableId modulus, VariableId to) {
    Formulas& f = store_;
    const FormulaId is_modulus = f.equal(from, modulus);
    const FormulaId is_small = f.any_of({f.at(modulus, 0), f.at(modulus, 1)});
    const FormulaId wraps = f.any_of(
        {f.less(modulus, from), f.plus(from, 1, modulus), f.conjoin(is_modulus, is_small)});
    const FormulaId rises = f.any_of({f.plus(from, 1, to), f.conjoin(is_modulus, f.at(to, 1))});
    return f.any_of({f.conjoin(wraps, f.at(to, 0)), f.conjoin(rises, f.less(to, modulus))});
  }

  FormulaId cycles_down(VariableId from, VariableId modulus, VariableId to) {
    Formulas& f = store_;
    return f.any_of({f.all_of({f.less_or_equal(from, modulus), f.plus(to, 1, from)}),
                     f.all_of({f.at(from, 0), f.plus(to, 1, modulus)}),
                     f.all_of({f.any_of({f.less(modulus, from), f.at(modulus, 0)}), f.at(to, 0)})});
  }

  const Program& program_;
  Formulas& store_;
  Budget& budget_;
  // No predicate is recursive, so a symbol has one binding at a time.
  IdVector<SymbolId, Binding> bindings_;
  Conditions conditions_;
  bool in_default_ = false;
  std::vector<Conditions> other_conditions_;

  // The variables in scope have ids below `ceiling_`, and the free ones below `free_ceiling_`.
  std::size_t ceiling_ = 0;
  std::size_t free_ceiling_ = 0;
  Interner<BoundId, std::tuple<std::string, std::size_t, Sort>> bound_keys_;
  IdVector<BoundId, VariableId> bound_;

  std::size_t open_calls_ = 0;
  Interner<CallId, std::tuple<std::vector<Binding>, SymbolId, bool>> calls_;
  IdVector<CallId, Guarded> call_results_;
};

}  // namespace

Specification expand(const Program& program, Formulas& store, Budget& budget) {
  return Expansion(program, store, budget).run();
}

}  // namespace hedge::logic
