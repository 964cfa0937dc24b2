#include "ltl/fulfilment.h"

#include <algorithm>
#include <array>
#include <utility>

namespace hedge::ltl {

std::optional<std::vector<Step>> Fulfilment::from(const Obligations& start) {
  constexpr Count kFirstTurn = 20'000;
  Count turn_began = stepper_.work();
  std::size_t checked = stepper_.ruled_out().size();
  const auto is_ruled_out = [&] {
    for (; checked < stepper_.ruled_out().size(); ++checked) {
      if (stepper_.ruled_out()[checked].is_subset_of(start)) return true;
    }
    return false;
  };
  // The two methods take turns, and each turn is twice as long as the last.
  for (Count turn = kFirstTurn; !is_ruled_out();) {
    const std::size_t delay = least_delay(start);
    if (auto steps = descend(start, delay)) return steps;
    if (is_ruled_out()) break;
    advance_frames(delay);
    if (stepper_.work() - turn_began < turn) continue;
    if (auto steps = explore(start, stepper_.work() - turn_began)) return steps;
    turn *= 2;
    turn_began = stepper_.work();
  }
  return std::nullopt;
}

// The steps from `state` that are known to postpone the eventuality.
std::size_t Fulfilment::least_delay(const Obligations& state) const {
  std::size_t delay = frames_.size();
  const auto applies = [&](const Obligations& set) { return set.is_subset_of(state); };
  while (delay > 0 &&
         std::none_of(frames_[delay - 1].sets.begin(), frames_[delay - 1].sets.end(), applies)) {
    --delay;
  }
  return delay;
}

// A depth-first search for a way that postpones at most `delay` times. It learns from each failure.
std::optional<std::vector<Step>> Fulfilment::descend(const Obligations& start, std::size_t delay) {
  std::vector<Step> steps;
  while (true) {
    const Obligations& state = steps.empty() ? start : steps.back().next;
    const std::size_t left = delay - steps.size();
    if (stepper_.can_step(state, std::array{within(left)})) {
      steps.push_back(stepper_.step());
      if (!steps.back().postponed.contains(eventuality_)) return steps;
      continue;
    }
    const Obligations culprits = stepper_.culprits(state);
    if (!stepper_.rule_out_if_stuck(state)) learn(culprits, left, delay);
    if (steps.empty()) return std::nullopt;
    steps.pop_back();
  }
}

// Frames cost the square of the distance to the goal. Where there is little choice, as in a
// counter, a plain depth-first search is quicker. If it runs out of states, they lead only to one
// another.
std::optional<std::vector<Step>> Fulfilment::explore(const Obligations& start, Count effort) {
  const Count deadline = stepper_.work() + effort;
  const sat::Literal goes_further = stepper_.add_switch();
  const auto avoid = [&](const Obligations& set) {
    stepper_.forbid(set, {goes_further, stepper_.postpones(eventuality_)});
  };
  std::vector<Step> steps;
  std::vector<Obligations> exhausted;
  bool is_fulfilled = false;
  while (!is_fulfilled && stepper_.work() < deadline) {
    const Obligations& state = steps.empty() ? start : steps.back().next;
    if (stepper_.can_step(state, std::array{goes_further})) {
      steps.push_back(stepper_.step());
      is_fulfilled = !steps.back().postponed.contains(eventuality_);
      avoid(steps.back().next);
      continue;
    }
    avoid(exhausted.emplace_back(stepper_.culprits(state) | Obligations{eventuality_}));
    if (steps.empty()) {
      for (Obligations& set : exhausted) stepper_.rule_out(std::move(set));
      break;
    }
    steps.pop_back();
  }
  stepper_.forbid({}, {goes_further});
  return is_fulfilled ? std::optional(std::move(steps)) : std::nullopt;
}

// The condition on a step that may, for all that is known, begin a way with at most this delay.
sat::Literal Fulfilment::within(std::size_t delay) {
  return delay == 0 ? ~stepper_.postpones(eventuality_) : frame(delay - 1).active;
}

// A subset of `set` that belongs in the frame of `delay`, if `set` does. By induction a step that
// stays within `set` is no help, so such steps are forbidden for the question.
std::optional<Obligations> Fulfilment::why_slower_than(std::size_t delay, const Obligations& set) {
  if (!set.contains(eventuality_)) return std::nullopt;
  const sat::Literal leaves = stepper_.add_switch();
  stepper_.forbid(set, {leaves, stepper_.postpones(eventuality_)});
  const bool is_open = stepper_.can_step(set, std::array{within(delay), leaves});
  stepper_.forbid({}, {leaves});
  if (is_open) return std::nullopt;
  return stepper_.culprits(set) | Obligations{eventuality_};
}

void Fulfilment::learn(const Obligations& culprits, std::size_t delay, std::size_t horizon) {
  Obligations set = shrink(culprits | Obligations{eventuality_},
                           [&](const Obligations& fewer) { return why_slower_than(delay, fewer); });
  for (; delay < horizon; ++delay) {
    std::optional<Obligations> later = why_slower_than(delay + 1, set);
    if (!later) break;
    set = std::move(*later);
  }
  record(std::move(set), delay);
}

void Fulfilment::record(Obligations set, std::size_t delay) {
  stepper_.forbid(set, {frame(delay).active, stepper_.postpones(eventuality_)});
  for (std::size_t earlier = 0; earlier <= delay; ++earlier) {
    std::erase_if(frames_[earlier].sets,
                  [&](const Obligations& weaker) { return set.is_subset_of(weaker); });
  }
  frames_[delay].sets.push_back(std::move(set));
}

// Moves each set to the next frame if it belongs there too, and looks out for an empty frame.
void Fulfilment::advance_frames(std::size_t horizon) {
  for (std::size_t delay = 0; delay <= horizon; ++delay) {
    const std::vector<Obligations> candidates = frame(delay).sets;
    for (const Obligations& set : candidates) {
      if (!stepper_.can_step(set, std::array{within(delay + 1)})) {
        record(stepper_.culprits(set) | Obligations{eventuality_}, delay + 1);
      }
    }
    if (!frames_[delay].sets.empty()) continue;
    for (std::size_t later = delay + 1; later < frames_.size(); ++later) {
      for (Obligations& set : frames_[later].sets) stepper_.rule_out(std::move(set));
      frames_[later].sets.clear();
    }
    return;
  }
}

Fulfilment::Frame& Fulfilment::frame(std::size_t delay) {
  while (frames_.size() <= delay) {
    const sat::Literal active = stepper_.add_switch();
    if (!frames_.empty()) stepper_.forbid({}, {frames_.back().active, ~active});
    frames_.push_back({active, {}});
  }
  return frames_[delay];
}

}  // namespace hedge::ltl
