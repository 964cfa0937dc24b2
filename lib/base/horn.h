// Horn propagation: which atoms can be derived, and how most cheaply. Emptiness of every kind of
// tree automaton, and its smallest tree, are instances.
#pragma once

#include <initializer_list>
#include <span>
#include <vector>

#include "base/count.h"
#include "base/ids.h"

namespace hedge {

using AtomId = Id<struct AtomTag>;
using ClauseId = Id<struct ClauseTag>;

class HornSystem {
 public:
  struct Premise {
    AtomId atom;
    Count times = 1;  // How often the atom's cost counts; at least 1.
  };

  struct Derivation {
    ClauseId clause;  // The last step; invalid if the atom cannot be derived.
    Count cost = kUnbounded;
    [[nodiscard]] bool exists() const { return clause.valid(); }
  };
  using Solution = IdVector<AtomId, Derivation>;

  AtomId add_atom() { return AtomId(atom_count_++); }
  // The cost of a derivation is `weight` plus the costs of the premises.
  ClauseId add_clause(AtomId head, std::span<const Premise> premises, Count weight = 0);
  ClauseId add_clause(AtomId head, std::initializer_list<Premise> premises, Count weight = 0) {
    return add_clause(head, std::span(premises.begin(), premises.size()), weight);
  }

  [[nodiscard]] std::span<const Premise> premises(ClauseId clause) const;

  // Some derivation of each atom, in linear time (Dowling and Gallier, 1984).
  [[nodiscard]] Solution derive_any() const;
  // A cheapest derivation of each atom, for a logarithmic factor more (Knuth, 1977).
  [[nodiscard]] Solution derive_cheapest() const;

 private:
  struct Clause {
    AtomId head;
    Count weight;
    std::size_t first_premise;
    std::size_t premise_count;
  };

  template <class Agenda>
  [[nodiscard]] Solution propagate() const;

  std::size_t atom_count_ = 0;
  IdVector<ClauseId, Clause> clauses_;
  std::vector<Premise> premises_;
};

}  // namespace hedge
