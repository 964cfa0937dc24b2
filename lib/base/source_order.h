#pragma once

#include <vector>

#include "base/diagnostic.h"

namespace hedge {

// Reports `found` by file and position, each message once for a place. The stages of a reader find
// faults in their own order, and find one in a shared part once for each use.
void report_in_source_order(std::vector<Diagnostic> found, Diagnostics& diagnostics);

}  // namespace hedge
