// Every path of a run ends up in one strongly connected component of the automaton, so only the
// priorities inside components matter, and each component can do with priorities of its own.
#pragma once

#include "omega_tree/automaton.h"

namespace hedge::omega_tree {

// The priorities of the branches inside a component; just 1 if it has none.
struct PriorityRange {
  Priority least = 1;  // 0 or 1.
  Priority greatest = 1;
};

// An automaton with the least priorities that give each of its cycles the same verdict (Carton and
// Maceiras, 1999). A branch on no cycle takes a priority that its target suggests, so that states
// which behave alike also look alike.
class Layers {
 public:
  Layers(const Automaton& original, Budget& budget);

  [[nodiscard]] const Automaton& automaton() const { return automaton_; }
  [[nodiscard]] bool is_on_cycle(StateId source, const Branch& branch) const {
    return components_[source] == components_[branch.target];
  }
  [[nodiscard]] PriorityRange range(StateId state) const { return ranges_[components_[state]]; }

 private:
  Automaton automaton_;
  IdVector<StateId, std::size_t> components_;
  std::vector<PriorityRange> ranges_;
};

}  // namespace hedge::omega_tree
