// Shows that the calls of a stylesheet come to an end: every cycle of them must move through the
// document in one direction, or shorten one string.
#pragma once

#include <cstdint>
#include <vector>

#include "xslt/outputs.h"

namespace hedge::xslt {

enum class Progress : std::uint8_t { kNone, kForward, kBackward, kShorter, kUnknown };

// Where the nodes of `path` lie in document order, seen from the context node. kNone allows for
// that node itself, and those below it.
Progress progress_of(const Terms& terms, TermId path);

struct Jump {
  Origin from;
  LinkId to;
  Progress progress = Progress::kNone;
};

// Adds a hazard for each cycle that may be endless.
void check_termination(const std::vector<Jump>& jumps, Outputs& outputs);

}  // namespace hedge::xslt
