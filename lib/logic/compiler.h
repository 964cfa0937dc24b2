// Builds the automata of simplified formulas.
//
// Each subformula is first reduced to a shape: what is left when its variables are replaced by
// their ranks. Subformulas that differ only by a renaming that keeps the order have one shape, and
// so one automaton, which is built when it is first needed and freed after its last use.
#pragma once

#include <optional>

#include "logic/atoms.h"
#include "logic/compile.h"

namespace hedge::logic {

class Compiler {
 public:
  // The free variables of `goals` are among those of `tracks`.
  Compiler(const Formulas& store, Structure structure, const Tracks& tracks,
           const std::vector<FormulaId>& goals, Budget& budget);

  // The automaton of one of the goals. It is right where each position is marked as atoms.h says,
  // and may accept other input too.
  diagram::Automaton automaton(FormulaId goal);
  // Accepts what `automaton` does if `position` is marked in it.
  diagram::Automaton with_mark(const diagram::Automaton& automaton, VariableId position);

 private:
  using ShapeId = Id<struct ShapeTag>;
  using TrackMap = IdVector<diagram::Variable, diagram::Variable>;

  // A shape or its complement, with the tracks that its own become.
  struct Use {
    ShapeId shape;
    bool is_negated = false;
    TrackMap tracks;

    bool operator==(const Use&) const = default;
    [[nodiscard]] std::size_t hash() const { return Hash::of(tracks, shape, is_negated); }
  };

  // An atom if there is one; otherwise the operands, joined, with some tracks projected away.
  struct Shape {
    std::optional<Atom> atom;
    diagram::Connective connective = diagram::Connective::kAnd;
    std::vector<Use> operands;
    std::vector<diagram::Variable> hidden;
    bool is_closed = false;      // No variable is left.
    bool has_positions = false;  // Among the variables that are left.

    bool operator==(const Shape&) const = default;
    [[nodiscard]] std::size_t hash() const {
      return Hash::of(operands, hidden, connective, atom.value_or(Atom()));
    }
  };

  // A formula as a shape. The variable of each rank is invalid if it is bound.
  struct Instance {
    ShapeId shape;
    bool is_negated = false;
    std::vector<VariableId> variables;
  };

  [[nodiscard]] diagram::Variable track_in(const VariableSet& scope, VariableId variable) const;
  [[nodiscard]] Use use_in(const VariableSet& scope, const Instance& instance) const;
  Instance instance_of(FormulaId id);
  Instance atom_instance(const Formula& formula, const VariableSet& scope);
  Instance quantifier_instance(FormulaId id);
  ShapeId intern(Shape shape);

  void build(ShapeId root);
  diagram::Automaton take(const Use& use);
  diagram::Automaton hide(diagram::Automaton automaton, const Shape& shape);

  const Formulas& store_;
  Structure structure_;
  const Tracks& tracks_;
  Budget& budget_;
  diagram::Input input_;
  IdVector<FormulaId, Instance> instances_;
  Interner<ShapeId, Shape> shapes_;
  IdVector<ShapeId, std::optional<diagram::Automaton>> automata_;
  IdVector<ShapeId, std::size_t> uses_left_;
};

}  // namespace hedge::logic
