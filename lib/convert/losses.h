#pragma once

#include <set>
#include <string>
#include <utility>

#include "base/diagnostic.h"

namespace hedge::convert {

// Warns of what a format cannot carry, once for each message and place.
class Losses {
 public:
  explicit Losses(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  void warn(const SourcePosition& position, std::string rule, std::string message) {
    if (!reported_.emplace(to_string(position), message).second) return;
    diagnostics_.warning(position, std::move(rule), std::move(message));
  }

 private:
  Diagnostics& diagnostics_;
  std::set<std::pair<std::string, std::string>> reported_;
};

}  // namespace hedge::convert
