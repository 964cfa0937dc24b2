// From a formula to the minimal automaton of its models (Büchi, Elgot and Trakhtenbrot for words;
// Doner, Thatcher and Wright for trees): connectives are products, and quantifiers projections.
#pragma once

#include <vector>

#include "diagram/automaton.h"
#include "logic/formula.h"

namespace hedge::logic {

// How a model is written as a word or tree of bit vectors. The first tracks hold the place of each
// position's letter in the alphabet, in binary. Then each variable has a track, in the order of
// their ids: a set marks its members, a position marks itself alone, and a Boolean is the bit at
// position 0.
class Tracks {
 public:
  Tracks(word::Alphabet alphabet, VariableSet variables);

  [[nodiscard]] const word::Alphabet& alphabet() const { return alphabet_; }
  [[nodiscard]] const VariableSet& variables() const { return variables_; }
  [[nodiscard]] std::size_t letter_tracks() const { return letter_tracks_; }
  // `variable` is among `variables()`.
  [[nodiscard]] diagram::Variable track_of(VariableId variable) const;

  // The bits of a position that carries `letter` and is in no variable. With no alphabet, pass an
  // invalid letter. There is a bit for every track.
  [[nodiscard]] diagram::Valuation encode(word::LetterId letter) const;
  // Spare codes stand for the last letter. Invalid if there is no alphabet.
  [[nodiscard]] word::LetterId letter_of(const diagram::Valuation& bits) const;

 private:
  word::Alphabet alphabet_;
  VariableSet variables_;
  std::size_t letter_tracks_ = 0;
};

// The minimal automaton that accepts the models of `formula`, whose free variables are among those
// of `tracks`. It reads trees if the structure is branching: `initial()` is then the state of a
// missing child, and `step({left, right}, bits)` that of a node. A letter outside the alphabet is
// nowhere. The structure is not kS1s or kS2s, and if it is finite no free variable is Boolean.
[[nodiscard]] diagram::Automaton compile(Formulas& store, FormulaId formula, Structure structure,
                                         const Tracks& tracks, Budget& budget);

}  // namespace hedge::logic
