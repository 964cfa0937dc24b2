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

Compiler::Compiler(const Formulas& store, Structure structure, const Tracks& tracks, Budget& budget)
    : store_(store),
      structure_(structure),
      tracks_(tracks),
      budget_(budget),
      input_(is_branching(structure) ? diagram::Input::kTrees : diagram::Input::kWords) {}

Automaton Compiler::models(FormulaId formula, const std::vector<VariableId>& positions) {
  for (const FormulaId id : store_.subformulas(formula)) {
    budget_.tick();
    if (!instances_.grow_to(id).shape.valid()) instances_[id] = instance_of(id);
  }
  const Use root = use_in(tracks_.variables(), conjunction(formula, positions, {}));
  build(root.shape);
  return take(root);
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
  if (formula.kind == Kind::kExists) {
    std::vector<VariableId> bound;
    for (; store_[id].kind == Kind::kExists; id = store_[id].operands.front()) {
      bound.push_back(store_[id].first);
    }
    std::reverse(bound.begin(), bound.end());
    std::vector<VariableId> marked;
    // In the infinite tree the atoms see to it that their positions are marked.
    std::copy_if(bound.begin(), bound.end(), std::back_inserter(marked), [&](VariableId one) {
      return store_.sort(one) == Sort::kPosition && structure_ != Structure::kWs2s;
    });
    return conjunction(id, marked, bound);
  }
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

Compiler::Instance Compiler::conjunction(FormulaId body, const std::vector<VariableId>& marked,
                                         const std::vector<VariableId>& bound) {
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
  for (const VariableId variable : bound) {
    if (!scope.contains(variable)) continue;
    shape.hidden.push_back(track_in(scope, variable));
    variables[rank_in(scope, variable)] = {};
  }
  shape.is_closed =
      std::none_of(variables.begin(), variables.end(), [](VariableId one) { return one.valid(); });
  shape.has_positions = std::any_of(variables.begin(), variables.end(), [&](VariableId one) {
    return one.valid() && store_.sort(one) == Sort::kPosition;
  });
  return {intern(std::move(shape)), false, std::move(variables)};
}

// ---- Automata

bool Compiler::is_unsatisfiable(const Use& use) const {
  return !automata_[use.shape]->has(use.is_negated ? Verdict::kReject : Verdict::kAccept);
}

void Compiler::build(ShapeId root) {
  std::fill(uses_left_.begin(), uses_left_.end(), 0);
  ++uses_left_[root];
  for (std::size_t place = root.index() + 1; place-- > 0;) {
    const ShapeId id(place);
    if (uses_left_[id] == 0 || automata_[id]) continue;
    for (const Use& operand : shapes_[id].operands) ++uses_left_[operand.shape];
  }

  std::vector<std::pair<ShapeId, std::size_t>> path{
      {root, 0}};  // With the operands that are ready.
  while (!path.empty()) {
    auto& [id, ready] = path.back();
    const Shape& shape = shapes_[id];
    if (automata_[id]) {
      path.pop_back();
    } else if (shape.atom) {
      automata_[id] = automaton_of(*shape.atom, input_, tracks_.alphabet().size(), budget_);
    } else if (ready == shape.operands.size()) {
      automata_[id] = hide(join(shape), shape);
    } else if (const Use& operand = shape.operands[ready]; !automata_[operand.shape]) {
      path.emplace_back(operand.shape, 0);
    } else if (shape.connective == Connective::kAnd && is_unsatisfiable(operand)) {
      automata_[id] = Automaton::constant(input_, Verdict::kReject);
    } else {
      ++ready;
    }
  }
}

Automaton Compiler::take(const Use& use) {
  Automaton automaton = rename(*automata_[use.shape], use.tracks);
  if (use.is_negated) automaton.complement();
  if (--uses_left_[use.shape] == 0) automata_[use.shape].reset();
  return automaton;
}

Automaton Compiler::join(const Shape& shape) {
  if (shape.operands.empty()) return Automaton::constant(input_, Verdict::kAccept);
  Automaton result = take(shape.operands.front());
  for (std::size_t next = 1; next < shape.operands.size(); ++next) {
    result = product(result, shape.connective, take(shape.operands[next]), budget_);
  }
  return result;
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
  std::vector<VariableId> positions;
  std::copy_if(tracks.variables().begin(), tracks.variables().end(), std::back_inserter(positions),
               [&](VariableId one) { return store.sort(one) == Sort::kPosition; });
  const FormulaId simple = simplify(store, formula, structure, budget);
  Automaton result = Compiler(store, structure, tracks, budget).models(simple, positions);
  if (is_branching(structure)) return reject_undefined(result, budget);
  for (const VariableId position : positions) {
    result =
        product(result, Connective::kAnd, exactly_once(tracks.track_of(position), budget), budget);
  }
  return result;
}

}  // namespace hedge::logic
