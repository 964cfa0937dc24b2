// The Ehrenfeucht–Fraïssé game on two words. In each round Spoiler marks a position in one word and
// Duplicator answers in the other. Duplicator wins if in the end the marked positions agree in
// their order and letters. Spoiler can win k rounds exactly if a sentence of FO[<] with quantifiers
// nested k deep tells the words apart.
#pragma once

#include <optional>

#include "logic/formula.h"

namespace hedge::first_order {

struct SpoilerWin {
  std::size_t rounds;  // The fewest that suffice.
  // It has that depth, and holds in the first word but not in the second.
  logic::FormulaId sentence;
};

// Nothing means that Duplicator wins. The letters are those of `store`.
[[nodiscard]] std::optional<SpoilerWin> play(const word::Word& first, const word::Word& second,
                                             Count rounds, logic::Formulas& store, Budget& budget);

}  // namespace hedge::first_order
