#include "logic/compiler.h"

#include <algorithm>

namespace hedge::logic {
namespace {

using diagram::Automaton;
using diagram::Connective;
using diagram::Variable;
using diagram::Verdict;

template <class Value>
std::size_t rank_in(const SortedSet<Value>& set, Value value) {
  return static_cast<std::size_t>(std::lower_bound(set.begin(), set.end(), value) - set.begin());
}

Automaton reject_undefined(const Automaton& automaton, Budget& budget) {
  IdVector<diagram::StateId, Verdict> verdicts;
  for (const diagram::StateId state : automaton.states()) {
    verdicts.add(automaton.is_accepting(state) ? Verdict::kAccept : Verdict::kReject);
  }
  return diagram::minimize(
      {automaton.input(), automaton.store(), automaton.transitions(), verdicts}, budget);
}

// A formula that is always true or always false need not watch its positions.
Automaton constant_if_possible(Automaton automaton) {
  if (automaton.has(Verdict::kAccept) && automaton.has(Verdict::kReject)) return automaton;
  return Automaton::constant(automaton.input(),
                             automaton.has(Verdict::kAccept) ? Verdict::kAccept : Verdict::kReject);
}

}  // namespace

Tracks::Tracks(word::Alphabet alphabet, VariableSet variables)
    : alphabet_(std::move(alphabet)),
      variables_(std::move(variables)),
      letter_tracks_(tracks_for_letters(alphabet_.size())) {}

Variable Tracks::track_of(VariableId variable) const {
  return Variable(letter_tracks_ + rank_in(variables_, variable));
}

diagram::Valuation Tracks::encode(word::LetterId letter) const {
  diagram::Valuation bits(letter_tracks_ + variables_.size());
  std::size_t place = rank_in(alphabet_, letter);
  for (std::size_t track = letter_tracks_; track-- > 0; place /= 2) bits[track] = place % 2 != 0;
  return bits;
}

word::LetterId Tracks::letter_of(const diagram::Valuation& bits) const {
  if (alphabet_.empty()) return {};
  std::size_t place = 0;
  for (std::size_t track = 0; track < letter_tracks_; ++track) {
    place = 2 * place + (track < bits.size() && bits[track] ? 1 : 0);
  }
  return alphabet_.values()[std::min(place, alphabet_.size() - 1)];
}

Compiler::Compiler(const Formulas& store, Structure structure, const Tracks& tracks,
                   const std::vector<FormulaId>& goals, Budget& budget)
    : store_(store),
      structure_(structure),
      tracks_(tracks),
      budget_(budget),
      input_(is_branching(structure) ? diagram::Input::kTrees : diagram::Input::kWords) {
  for (const FormulaId goal : goals) {
    for (const FormulaId id : store.subformulas(goal)) {
      budget.tick();
      if (!instances_.grow_to(id).shape.valid()) instances_[id] = instance_of(id);
    }
    ++uses_left_[instances_[goal].shape];
  }
  for (std::size_t place = shapes_.size(); place-- > 0;) {
    if (uses_left_[ShapeId(place)] == 0) continue;
    for (const Use& operand : shapes_[ShapeId(place)].operands) ++uses_left_[operand.shape];
  }
}

Automaton Compiler::automaton(FormulaId goal) {
  const Use use = use_in(tracks_.variables(), instances_[goal]);
  build(use.shape);
  return take(use);
}

Automaton Compiler::with_mark(const Automaton& automaton, VariableId position) {
  const Atom is_marked{Kind::kTrue, Sort::kPosition, tracks_.track_of(position), {}};
  return product(automaton, Connective::kAnd, automaton_of(is_marked, input_, 0, budget_), budget_);
}

// ---- Shapes

Variable Compiler::track_in(const VariableSet& scope, VariableId variable) const {
  return variable.valid() ? Variable(tracks_.letter_tracks() + rank_in(scope, variable))
                          : Variable();
}

Compiler::Use Compiler::use_in(const VariableSet& scope, const Instance& instance) const {
  Use use{instance.shape, instance.is_negated, {}};
  for (const Variable track : IdRange<Variable>(tracks_.letter_tracks())) use.tracks.add(track);
  for (const VariableId variable : instance.variables) use.tracks.add(track_in(scope, variable));
  return use;
}

Compiler::ShapeId Compiler::intern(Shape shape) {
  const auto [id, is_new] = shapes_.insert(std::move(shape));
  if (is_new) {
    automata_.add({});
    uses_left_.add(0);
  }
  return id;
}

Compiler::Instance Compiler::instance_of(FormulaId id) {
  const Formula& formula = store_[id];
  const VariableSet& scope = store_.free_variables(id);
  if (formula.kind == Kind::kNot) {
    Instance instance = instances_[formula.operands.front()];
    instance.is_negated = !instance.is_negated;
    return instance;
  }
  if (formula.kind == Kind::kExists) return quantifier_instance(id);
  if (formula.first.valid()) return atom_instance(formula, scope);
  const bool is_disjunction = formula.kind == Kind::kOr || formula.kind == Kind::kFalse;
  Shape shape;
  if (formula.kind == Kind::kIff) shape.connective = Connective::kIff;
  for (const FormulaId operand : formula.operands) {
    shape.operands.push_back(use_in(scope, instances_[operand]));
    shape.operands.back().is_negated ^= is_disjunction;
  }
  return {intern(std::move(shape)), is_disjunction, scope.values()};
}

Compiler::Instance Compiler::atom_instance(const Formula& formula, const VariableSet& scope) {
  Shape shape;
  shape.atom = {formula.kind, store_.sort(formula.first), track_in(scope, formula.first),
                track_in(scope, formula.second), formula.number};
  if (formula.kind == Kind::kLetter) {
    const word::Alphabet& alphabet = tracks_.alphabet();
    shape.atom->number = static_cast<std::uint32_t>(alphabet.contains(formula.letter())
                                                        ? rank_in(alphabet, formula.letter())
                                                        : alphabet.size());
  }
  return {intern(std::move(shape)), false, scope.values()};
}

// Adjacent quantifiers are one projection.
Compiler::Instance Compiler::quantifier_instance(FormulaId id) {
  std::vector<VariableId> bound;
  std::vector<VariableId> marked;
  FormulaId body = id;
  for (; store_[body].kind == Kind::kExists; body = store_[body].operands.front()) {
    bound.push_back(store_[body].first);
    // In the infinite tree the atoms see to it that their positions are marked.
    if (store_.sort(bound.back()) == Sort::kPosition && structure_ != Structure::kWs2s) {
      marked.push_back(bound.back());
    }
  }
  const VariableSet scope = store_.free_variables(body) | VariableSet(marked);
  Shape shape;
  const bool is_list = store_[body].kind == Kind::kAnd;
  for (const FormulaId operand : is_list ? store_[body].operands : std::vector{body}) {
    shape.operands.push_back(use_in(scope, instances_[operand]));
  }
  for (const VariableId position : marked) {
    shape.operands.push_back(
        use_in(scope, atom_instance({Kind::kTrue, position, {}, 0, {}}, {position})));
  }
  std::vector<VariableId> variables = scope.values();
  std::reverse(bound.begin(), bound.end());  // If they go one by one, the innermost goes first.
  for (const VariableId variable : bound) {
    if (!scope.contains(variable)) continue;
    shape.hidden.push_back(track_in(scope, variable));
    variables[rank_in(scope, variable)] = {};
  }
  const VariableSet& free = store_.free_variables(id);
  shape.is_closed = free.empty();
  shape.has_positions = std::any_of(free.begin(), free.end(), [&](VariableId one) {
    return store_.sort(one) == Sort::kPosition;
  });
  return {intern(std::move(shape)), false, std::move(variables)};
}

// ---- Automata

void Compiler::build(ShapeId root) {
  struct Task {
    ShapeId id;
    std::size_t joined = 0;  // The operands in `so_far`.
    std::optional<Automaton> so_far = std::nullopt;
  };
  std::vector<Task> path;
  if (!automata_[root]) path.push_back({root});
  while (!path.empty()) {
    Task& task = path.back();
    const Shape& shape = shapes_[task.id];
    const bool is_refuted =
        task.so_far && shape.connective == Connective::kAnd && !task.so_far->has(Verdict::kAccept);
    if (task.joined < shape.operands.size() && !is_refuted) {
      const Use& operand = shape.operands[task.joined];
      if (!automata_[operand.shape]) {
        path.push_back({operand.shape});
        continue;
      }
      task.so_far = task.joined++ == 0
                        ? take(operand)
                        : product(*task.so_far, shape.connective, take(operand), budget_);
      continue;
    }
    if (shape.atom) {
      automata_[task.id] = automaton_of(*shape.atom, input_, tracks_.alphabet().size(), budget_);
    } else if (task.so_far && !is_refuted) {
      automata_[task.id] = hide(std::move(*task.so_far), shape);
    } else {
      automata_[task.id] =
          Automaton::constant(input_, is_refuted ? Verdict::kReject : Verdict::kAccept);
    }
    path.pop_back();
  }
}

Automaton Compiler::take(const Use& use) {
  Automaton automaton = rename(*automata_[use.shape], use.tracks);
  if (use.is_negated) automaton.complement();
  if (--uses_left_[use.shape] == 0) automata_[use.shape].reset();
  return automaton;
}

Automaton Compiler::hide(Automaton automaton, const Shape& shape) {
  if (shape.hidden.empty()) return automaton;
  if (shape.is_closed && !is_finite(structure_)) {
    return Automaton::constant(
        input_, automaton.has(Verdict::kAccept) ? Verdict::kAccept : Verdict::kReject);
  }
  const diagram::Padding padding =
      is_finite(structure_) ? diagram::Padding::kNone : diagram::Padding::kZeros;
  automaton = project(automaton, shape.hidden, padding, budget_);
  // The empty tree has no room for a position, which makes the quantifier false and not undefined.
  if (!shape.has_positions && automaton.has(Verdict::kUndefined)) {
    return reject_undefined(automaton, budget_);
  }
  return constant_if_possible(std::move(automaton));
}

Automaton compile(Formulas& store, FormulaId formula, Structure structure, const Tracks& tracks,
                  Budget& budget) {
  const FormulaId goal = simplify(store, formula, structure, budget);
  Compiler compiler(store, structure, tracks, {goal}, budget);
  Automaton result = compiler.automaton(goal);
  for (const VariableId variable : tracks.variables()) {
    if (store.sort(variable) != Sort::kPosition) continue;
    result = is_branching(structure)
                 ? compiler.with_mark(result, variable)
                 : product(result, Connective::kAnd,
                           exactly_once(tracks.track_of(variable), budget), budget);
  }
  return result.has(Verdict::kUndefined) ? reject_undefined(result, budget) : result;
}

}  // namespace hedge::logic
