// Finite monoids that are images of the words over an alphabet.
//
// A monoid is kept as its Cayley graph, which multiplies an element by a letter, and a shortest
// word for each element. That takes space linear in its size, where a table takes the square.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "word/automaton.h"

namespace hedge::word {

// Numbered in the order of their shortest words.
using MonoidElement = Id<struct MonoidElementTag>;
inline constexpr MonoidElement kIdentity{0};

class Monoid {
 public:
  // The relations on the states of `nfa` that words make.
  static Monoid of_transitions(const Nfa& nfa, const Alphabet& alphabet, Budget& budget);
  // The least monoid that recognises the language: that of its minimal automaton's transitions.
  static Monoid syntactic(const Automaton& automaton, const Alphabet& alphabet, Budget& budget);

  [[nodiscard]] std::size_t size() const { return origins_.size(); }
  [[nodiscard]] IdRange<MonoidElement> elements() const { return origins_.ids(); }
  // The images of the words that are not empty, which form a semigroup.
  [[nodiscard]] std::vector<MonoidElement> proper_elements() const;

  // `start` times the image of `word`, whose letters must be in the alphabet.
  [[nodiscard]] MonoidElement image(std::span<const LetterId> word,
                                    MonoidElement start = kIdentity) const;
  [[nodiscard]] Word word_of(MonoidElement element) const;
  // The same, but not empty, for one of the proper_elements().
  [[nodiscard]] Word proper_word_of(MonoidElement element) const;
  [[nodiscard]] MonoidElement multiply(MonoidElement left, MonoidElement right) const {
    return image(word_of(right), left);
  }
  [[nodiscard]] bool is_idempotent(MonoidElement element) const {
    return multiply(element, element) == element;
  }

  // The powers of an element run into a cycle, which is a group with an idempotent as its identity.
  struct Cycle {
    MonoidElement idempotent;
    std::size_t period;
  };
  [[nodiscard]] Cycle cycle_of(MonoidElement element, Budget& budget) const;

  // The words whose images are among `accepted`.
  [[nodiscard]] Nfa inverse_image(std::span<const MonoidElement> accepted) const;

 private:
  explicit Monoid(Nfa cayley_graph);

  Nfa cayley_graph_;
  // Each element but the identity is an earlier one times a letter.
  IdVector<MonoidElement, std::pair<MonoidElement, LetterId>> origins_;
};

// A monoid recognises a language that is the inverse image of some of its elements.
struct Recognition {
  std::vector<MonoidElement> accepted;  // The images of the language's words.
  struct Conflict {
    Word inside;
    Word outside;  // Has the same image.
  };
  std::optional<Conflict> conflict;  // Nothing if the language is recognised.
};
// The letters of `nfa` must be in the monoid's alphabet.
[[nodiscard]] Recognition recognize(const Monoid& monoid, const Nfa& nfa, Budget& budget);

}  // namespace hedge::word
