// The automata of atomic formulas.
//
// On words a position is the first 1 on its track. Whatever follows is not read, and a track with
// no 1 gives some verdict that does not matter, so a product follows a variable only while it must.
// A tree has no first node to stop at, so there a position without exactly one 1 is undefined.
#pragma once

#include "diagram/automaton.h"
#include "logic/formula.h"

namespace hedge::logic {

// An atom with tracks for variables. With kTrue it says that `first` is a position at all.
struct Atom {
  Kind kind = Kind::kTrue;
  Sort sort = Sort::kPosition;  // Of `first`.
  diagram::Variable first;
  diagram::Variable second;
  std::uint32_t number = 0;  // For a letter, its place in the alphabet.

  bool operator==(const Atom&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(number, kind, sort, first, second); }
};

// The number of tracks that spell one of `letters` letters, the most significant bit first.
[[nodiscard]] std::size_t tracks_for_letters(std::size_t letters);

[[nodiscard]] diagram::Automaton automaton_of(const Atom& atom, diagram::Input input,
                                              std::size_t letters, Budget& budget);

// Accepts the words with exactly one 1 on `track`.
[[nodiscard]] diagram::Automaton exactly_once(diagram::Variable track, Budget& budget);

}  // namespace hedge::logic
