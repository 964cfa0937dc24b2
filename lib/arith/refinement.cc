#include "arith/refinement.h"

#include <algorithm>

namespace hedge::arith {

Refinement::Refinement(Formulas& formulas, Budget& budget, FormulaId formula,
                       VariableSet parameters, Fragment fragment)
    : formulas_(formulas),
      budget_(budget),
      parameters_(std::move(parameters)),
      fragment_(fragment),
      abstraction_(formulas, budget, {}, [this](FormulaId leaf) { return stand_in_for(leaf); }),
      solver_(formulas, budget),
      abstract_formula_(abstraction_.rewrite(formula)) {
  require(abstract_formula_);
}

FormulaId Refinement::stand_in_for(FormulaId leaf) {
  if (formulas_[leaf].op != Op::kExists) return leaf;
  const FormulaId stand_in = formulas_.is_true(formulas_.add_variable({}, Sort::kBoolean));
  quantifiers_.emplace(stand_in, Quantifier{leaf, stand_in, {}, {}});
  return stand_in;
}

void Refinement::require(FormulaId formula) {
  required_.push_back(formula);
  solver_.require(formula);
}

void Refinement::exclude(FormulaId formula) { solver_.require(formulas_.negation(formula)); }

void Refinement::open(Quantifier& quantifier) {
  const Formula& node = formulas_[quantifier.formula];
  Rewriter::Replacements fresh;
  rename(formulas_, node.bound_variables, fresh);
  quantifier.body = abstraction_.rewrite(
      Rewriter(formulas_, budget_, std::move(fresh)).rewrite(node.operands.front()));
  require(formulas_.implication(quantifier.stand_in, quantifier.body));
}

std::optional<std::vector<Refinement::Quantifier*>> Refinement::justify(Projection& projection) {
  std::vector<Quantifier*> denied;
  bool was_any_opened = false;
  projection.add(abstract_formula_);
  for (std::size_t next = 0; next < projection.local_literals().size();) {
    const FormulaId literal = projection.local_literals()[next++];
    if (const auto found = quantifiers_.find(formulas_.negation(literal));
        found != quantifiers_.end()) {
      denied.push_back(&found->second);
    }
    const auto affirmed = quantifiers_.find(literal);
    if (affirmed == quantifiers_.end()) continue;
    if (affirmed->second.body.valid()) {
      projection.add(affirmed->second.body);
    } else {
      open(affirmed->second);
      was_any_opened = true;
    }
  }
  return was_any_opened ? std::nullopt : std::optional(std::move(denied));
}

// Whether the quantifier holds after all. If so, the solver learns where else it does.
bool Refinement::refute(Quantifier& quantifier, const Model& model) {
  if (fragment_ == Fragment::kExistential) {
    throw LimitReached({}, "not-existential",
                       "integer programming does not decide a formula that needs a universal "
                       "quantifier; choose another --method");
  }
  const Formula& node = formulas_[quantifier.formula];
  if (!quantifier.opponent) {
    quantifier.opponent = std::make_unique<Refinement>(formulas_, budget_, node.operands.front(),
                                                       node.free_variables);
  }
  const std::optional<Model> example = quantifier.opponent->solve_at(model);
  if (!example) return false;
  const FormulaId region =
      formulas_.conjunction(quantifier.opponent->generalize(*example, Vocabulary::kAny));
  require(formulas_.implication(region, quantifier.stand_in));
  return true;
}

std::optional<Model> Refinement::solve(const std::vector<FormulaId>& assumptions) {
  const NestingGuard guard(budget_);
  while (std::optional<Model> model = solver_.solve(assumptions)) {
    if (quantifiers_.empty()) return model;
    Projection projection(formulas_, budget_, *model, parameters_, Vocabulary::kAny);
    const std::optional<std::vector<Quantifier*>> denied = justify(projection);
    if (!denied) continue;
    bool stands = true;
    for (Quantifier* quantifier : *denied) stands &= !refute(*quantifier, *model);
    if (stands) return model;
  }
  return std::nullopt;
}

std::optional<Model> Refinement::solve_at(const Model& values) {
  std::vector<FormulaId> assumptions;
  for (const VariableId parameter : parameters_) {
    assumptions.push_back(formulas_.equal(parameter, values[parameter]));
  }
  return solve(assumptions);
}

std::vector<FormulaId> Refinement::generalize(const Model& model, Vocabulary vocabulary) {
  // The same justification as in `solve`, so the same quantifiers are known to be false.
  Projection projection(formulas_, budget_, model, parameters_, Vocabulary::kAny);
  const std::vector<Quantifier*> denied = justify(projection).value();
  for (Quantifier* quantifier : denied)
    projection.add(quantifier->opponent->explain_failure(model));
  if (vocabulary == Vocabulary::kAny) return projection.conjuncts();
  Projection plain(formulas_, budget_, model, parameters_, vocabulary);
  plain.add(formulas_.conjunction(projection.justification()));
  return plain.conjuncts();
}

// After `solve_at(values)` has failed: a formula that they satisfy, under which it fails too.
FormulaId Refinement::explain_failure(const Model& values) {
  Evaluation evaluation(formulas_, values);
  std::vector<FormulaId> reasons;
  while (std::optional<Model> model = solver_.solve(reasons)) {
    Projection projection(formulas_, budget_, std::move(*model), parameters_, Vocabulary::kAny);
    for (const FormulaId formula : required_) projection.add(formula);
    std::vector<FormulaId> broken = projection.conjuncts();
    std::erase_if(broken, [&](FormulaId conjunct) { return evaluation.holds(conjunct); });
    reasons.push_back(formulas_.negation(formulas_.conjunction(broken)));
  }
  return formulas_.conjunction(reasons);
}

namespace {

// Leaves out each item in turn, for good if `is_enough(the others, the item)`.
template <class Value, class IsEnough>
void thin_out(std::vector<Value>& items, IsEnough is_enough) {
  for (std::size_t place = items.size(); place-- > 0;) {
    std::swap(items[place], items.back());
    Value item = std::move(items.back());
    items.pop_back();
    if (!is_enough(items, item)) items.push_back(std::move(item));
  }
}

}  // namespace

FormulaId union_of(Formulas& formulas, const std::vector<Cube>& cubes) {
  std::vector<FormulaId> disjuncts;
  disjuncts.reserve(cubes.size());
  for (const Cube& cube : cubes) disjuncts.push_back(formulas.conjunction(cube));
  return formulas.disjunction(std::move(disjuncts));
}

std::vector<Cube> disjunctive_form(Formulas& formulas, FormulaId formula, Budget& budget) {
  Refinement search(formulas, budget, formula, formulas.free_variables(formula));
  std::vector<Cube> cubes;
  while (const std::optional<Model> model = search.solve()) {
    cubes.push_back(search.generalize(*model, Vocabulary::kAtoms));
    search.exclude(formulas.conjunction(cubes.back()));
  }
  Solver outside(formulas, budget);
  outside.require(formulas.negation(union_of(formulas, cubes)));
  for (Cube& cube : cubes) {
    thin_out(cube, [&](const Cube& others, FormulaId) { return !outside.solve(others); });
  }
  Solver solver(formulas, budget);
  thin_out(cubes, [&](const std::vector<Cube>& others, Cube cube) {
    for (const Cube& other : others) cube.push_back(formulas.negation(formulas.conjunction(other)));
    return !solver.solve(cube);
  });
  return cubes;
}

}  // namespace hedge::arith
