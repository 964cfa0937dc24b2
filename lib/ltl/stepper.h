// The tableau of a formula as a propositional problem, which yields one transition at a time.
//
// A state is a set of obligations: formulas that the rest of the word must satisfy. A model of the
// clauses is a step: a letter, the obligations that it leaves, and the eventualities (`F`, `U` and
// `M`) that it postpones. A run is accepting if it postpones nothing for ever. Fewer obligations
// are never worse, so what is shown impossible for a set is impossible for all that include it.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/sat.h"
#include "base/sorted_set.h"
#include "ltl/formula.h"

namespace hedge::ltl {

using Obligations = SortedSet<FormulaId>;

struct Step {
  std::vector<omega::Proposition> letter;  // Those that hold.
  Obligations next;
  Obligations postponed;
};

class Stepper final : private sat::Theory {
 public:
  // `formula` is in positive normal form.
  Stepper(FormulaId formula, const Formulas& store, Budget& budget);
  Stepper(const Stepper&) = delete;
  Stepper& operator=(const Stepper&) = delete;

  [[nodiscard]] const Obligations& initial() const { return initial_; }

  // Is there a step from `state` in which the `conditions` hold?
  bool can_step(const Obligations& state, std::span<const sat::Literal> conditions = {});
  // After a yes: one that postpones and leaves as little as it can.
  [[nodiscard]] Step step() const;
  // After a no: the members of `state` that caused it.
  [[nodiscard]] Obligations culprits(const Obligations& state) const;

  // Steps will try to fulfil these eventualities before others, the first one most of all.
  void favour(std::span<const FormulaId> eventualities);

  [[nodiscard]] sat::Literal postpones(FormulaId eventuality) const {
    return literals_[eventuality].postponed;
  }
  // A condition that means nothing until it is used in `forbid`.
  sat::Literal add_switch();
  // No step in which all `conditions` hold may leave all of `obligations`.
  void forbid(const Obligations& obligations, std::initializer_list<sat::Literal> conditions);

  // Records that no word satisfies these obligations, so that no step leads to them.
  void rule_out(Obligations obligations);
  // If `state` has no step at all, rules out a least part of it that has none.
  bool rule_out_if_stuck(const Obligations& state);
  // In the order of discovery.
  [[nodiscard]] const std::vector<Obligations>& ruled_out() const { return ruled_out_; }

  [[nodiscard]] Count work() const { return solver_.work(); }

 private:
  // Each implies what it stands for; the converse is not needed in positive normal form.
  struct Literals {
    sat::Literal now;
    sat::Literal next;
    sat::Literal postponed;
  };
  enum class Time : std::uint8_t { kNow, kNext };

  sat::Literal literal(FormulaId formula, Time time);
  void define(FormulaId formula, Time time);
  void define_junction(FormulaId formula, Time time);
  void define_temporal(FormulaId formula);

  void check(sat::Assignment) override {}
  void backtrack(std::size_t kept) override;
  std::optional<sat::Literal> decide(sat::Literal proposed) override;

  const Formulas& store_;
  Budget& budget_;
  sat::Solver solver_;
  IdVector<FormulaId, Literals> literals_;
  std::vector<std::pair<FormulaId, Time>> undefined_;
  std::vector<FormulaId> propositions_;
  std::vector<FormulaId> obligations_;
  std::vector<FormulaId> eventualities_;
  Obligations initial_;
  std::vector<Obligations> ruled_out_;

  // The decisions to make before all others: the favoured ones, and then one for each eventuality
  // and obligation.
  std::vector<sat::Literal> wishes_;
  std::size_t favoured_count_ = 0;
  std::size_t wishes_settled_ = 0;
  std::size_t backtracks_ = 0;
};

// A subset of `set` from which no member can be left out. `refine` takes a set, and returns
// nothing if it is too small, and otherwise a subset that suffices.
template <class Refine>
Obligations shrink(Obligations set, Refine refine) {
  const std::vector<FormulaId> candidates = set.values();
  for (const FormulaId candidate : candidates) {
    if (!set.contains(candidate)) continue;
    if (std::optional<Obligations> fewer = refine(set - Obligations{candidate})) {
      set = std::move(*fewer);
    }
  }
  return set;
}

}  // namespace hedge::ltl
