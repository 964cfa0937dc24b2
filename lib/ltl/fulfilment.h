// Finds a way to fulfil one eventuality, or proves that there is none.
//
// This is property-directed reachability (Bradley, 2011), with frames counted from the goal so that
// they serve every starting state. Frame n holds sets of obligations under which the first n + 1
// steps must all postpone the eventuality. Once a frame is empty, the sets in later frames lead
// only to one another: they postpone it for ever, and are ruled out.
#pragma once

#include <optional>
#include <vector>

#include "ltl/stepper.h"

namespace hedge::ltl {

class Fulfilment {
 public:
  Fulfilment(FormulaId eventuality, Stepper& stepper)
      : eventuality_(eventuality), stepper_(stepper) {}

  // Steps from `start`, which holds the eventuality, up to one that does not postpone it. If there
  // are none, a part of `start` has been ruled out.
  std::optional<std::vector<Step>> from(const Obligations& start);

 private:
  struct Frame {
    sat::Literal active;  // Keeps steps that postpone out of this frame and the later ones.
    std::vector<Obligations> sets;
  };

  [[nodiscard]] std::size_t least_delay(const Obligations& state) const;
  std::optional<std::vector<Step>> descend(const Obligations& start, std::size_t delay);
  std::optional<std::vector<Step>> explore(const Obligations& start, Count effort);
  sat::Literal within(std::size_t delay);
  std::optional<Obligations> why_slower_than(std::size_t delay, const Obligations& set);
  void learn(const Obligations& culprits, std::size_t delay, std::size_t horizon);
  void record(Obligations set, std::size_t delay);
  void advance_frames(std::size_t horizon);
  Frame& frame(std::size_t delay);

  FormulaId eventuality_;
  Stepper& stepper_;
  std::vector<Frame> frames_;
};

}  // namespace hedge::ltl
