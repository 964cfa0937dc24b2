// Limits on work that can blow up. Reaching one throws LimitReached, which is never a verdict.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "base/count.h"
#include "base/diagnostic.h"

namespace hedge {

enum class Limit : std::uint8_t {
  kSeconds,
  kMemory,
  kStates,
  kDepth,
  kNesting,
  kEntityExpansion,
  kSchemaSize,
  kWitnessSize,
};

struct Limits {
  Count seconds = kUnbounded;
  Count memory_mb = 4096;     // Growth of the process's resident memory.
  Count states = 50'000'000;  // Of all the automata built for one question.
  Count depth = 1'000'000;    // Of elements in a document.
  Count nesting = 1000;       // Of constructs in a schema or expression; bounds all recursion.
  Count entity_expansion_mb = 100;   // Text that entity references add to one document.
  Count schema_size_mb = 256;        // Of all the files of one schema.
  Count witness_nodes = 10'000'000;  // In a witness or sample.

  Count& operator[](Limit limit);
  Count operator[](Limit limit) const;
};

// The command-line option that sets `limit`, without its dashes.
std::string_view option_name(Limit limit);

// What one question may spend. A budget belongs to one thread.
class Budget {
 public:
  // Work stops soon after another thread sets `*cancelled`.
  explicit Budget(const Limits& limits = {}, const std::atomic<bool>* cancelled = nullptr);

  [[nodiscard]] const Limits& limits() const { return limits_; }

  // Call this in every loop that may run long. Now and then it checks time, memory and
  // cancellation.
  void tick() {
    if (++ticks_ % kTicksPerPoll == 0) poll();
  }

  void add_states(std::size_t count = 1) {
    states_ += count;
    if (states_ > limits_.states) exceed(Limit::kStates);
    tick();
  }

  // Throws if `amount`, in the limit's unit, is more than it allows.
  void require(Limit limit, Count amount, const SourcePosition& position = {}) const {
    if (amount > limits_[limit]) exceed(limit, position);
  }

  [[noreturn]] void exceed(Limit limit, const SourcePosition& position = {}) const;

 private:
  friend class NestingGuard;
  using Clock = std::chrono::steady_clock;
  static constexpr std::uint32_t kTicksPerPoll = 1024;

  void poll();

  Limits limits_;
  const std::atomic<bool>* cancelled_;
  Clock::time_point started_ = Clock::now();
  Clock::time_point memory_checked_ = started_;
  Count resident_mb_at_first_check_ = kUnbounded;
  Count states_ = 0;
  Count nesting_ = 0;
  std::uint32_t ticks_ = 0;
};

// Bounds a recursion by Limits::nesting: put one on the stack in each recursive call.
class NestingGuard {
 public:
  explicit NestingGuard(Budget& budget, const SourcePosition& position = {}) : budget_(budget) {
    if (budget.nesting_ >= budget.limits_.nesting) budget.exceed(Limit::kNesting, position);
    ++budget.nesting_;
  }
  NestingGuard(const NestingGuard&) = delete;
  NestingGuard& operator=(const NestingGuard&) = delete;
  ~NestingGuard() { --budget_.nesting_; }

 private:
  Budget& budget_;
};

}  // namespace hedge
