#include "base/budget.h"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <fstream>

namespace hedge {
namespace {

struct LimitDescription {
  Count Limits::*field;
  std::string_view option;
  std::string_view unit;
};

// In the order of `Limit`.
constexpr std::array<LimitDescription, 8> kDescriptions{{
    {&Limits::seconds, "max-seconds", "seconds"},
    {&Limits::memory_mb, "max-memory", "MB of memory"},
    {&Limits::states, "max-states", "automaton states"},
    {&Limits::depth, "max-depth", "nested elements"},
    {&Limits::nesting, "max-nesting", "nested constructs"},
    {&Limits::entity_expansion_mb, "max-entity-expansion", "MB of text from entity references"},
    {&Limits::schema_size_mb, "max-schema-size", "MB of schema text"},
    {&Limits::witness_nodes, "max-witness-size", "nodes in an example"},
}};

const LimitDescription& describe(Limit limit) {
  return kDescriptions[static_cast<std::size_t>(limit)];
}

// 0 where the system does not tell.
Count resident_mb() {
  Count total_pages = 0;
  Count resident_pages = 0;
  std::ifstream("/proc/self/statm") >> total_pages >> resident_pages;
  return (resident_pages * static_cast<Count>(::sysconf(_SC_PAGESIZE))) >> 20U;
}

}  // namespace

Count& Limits::operator[](Limit limit) { return this->*describe(limit).field; }

Count Limits::operator[](Limit limit) const { return this->*describe(limit).field; }

std::string_view option_name(Limit limit) { return describe(limit).option; }

Budget::Budget(const Limits& limits, const std::atomic<bool>* cancelled)
    : limits_(limits), cancelled_(cancelled) {}

void Budget::exceed(Limit limit, const SourcePosition& position) const {
  throw LimitReached(position, std::string(option_name(limit)),
                     fmt::format("the limit of {} {} was reached; raise it with --{}",
                                 limits_[limit], describe(limit).unit, option_name(limit)));
}

void Budget::poll() {
  if (cancelled_ != nullptr && cancelled_->load(std::memory_order_relaxed)) {
    throw LimitReached({}, "cancelled", "the work was cancelled");
  }
  const Clock::time_point now = Clock::now();
  if (std::chrono::duration<double>(now - started_).count() >
      static_cast<double>(limits_.seconds)) {
    exceed(Limit::kSeconds);
  }
  // Reading the resident size costs system calls, which short work should not pay for.
  if (now - memory_checked_ < std::chrono::milliseconds(10)) return;
  memory_checked_ = now;
  const Count resident = resident_mb();
  resident_mb_at_first_check_ = std::min(resident_mb_at_first_check_, resident);
  require(Limit::kMemory, resident - resident_mb_at_first_check_);
}

}  // namespace hedge
