// The accepting runs of a Büchi pushdown system (Esparza, Hansel, Rossmanith and Schwoon, 2000).
//
// A head is repeating if it can lead, through an accepting rule and without looking below itself,
// to the same head again. Every accepting run meets such a head. They are found as the accepting
// cycles of a graph on heads, whose edges apply a rule and then pop some of what it pushed.
#pragma once

#include <optional>
#include <vector>

#include "pushdown/saturation.h"

namespace hedge::pushdown {

class Recurrence {
 public:
  // `rules` and `budget` must outlive the object.
  Recurrence(const IdVector<RuleId, Rule>& rules, std::size_t control_count,
             std::size_t symbol_count, Budget& budget);

  // Those from which there is an accepting run.
  [[nodiscard]] Configurations configurations() const { return approach_.predecessors(); }
  [[nodiscard]] std::optional<Run> run_from(const Configuration& start) const;

 private:
  using HeadId = Id<struct HeadTag>;
  struct Link {
    HeadId target;
    Saturation::FactId fact;
  };

  Configurations find_repeating_heads(std::size_t control_count, std::size_t symbol_count);
  [[nodiscard]] std::vector<RuleId> cycle_at(Head head) const;

  const IdVector<RuleId, Rule>& rules_;
  Budget& budget_;
  Saturation pops_;
  Interner<HeadId, Head> heads_;
  IdVector<HeadId, std::vector<Link>> links_;
  Saturation approach_;  // To the configurations with a repeating head.
};

}  // namespace hedge::pushdown
