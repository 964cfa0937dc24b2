#include "base/source_order.h"

#include <algorithm>
#include <tuple>

namespace hedge {

void report_in_source_order(std::vector<Diagnostic> found, Diagnostics& diagnostics) {
  const auto key = [](const Diagnostic& diagnostic) {
    const SourcePosition& at = diagnostic.position;
    return std::tie(at.file.text(), at.line, at.column, diagnostic.message);
  };
  std::ranges::sort(found, {}, key);
  const auto same = [&](const auto& left, const auto& right) { return key(left) == key(right); };
  found.erase(std::unique(found.begin(), found.end(), same), found.end());
  for (Diagnostic& diagnostic : found) diagnostics.report(std::move(diagnostic));
}

}  // namespace hedge
