#include "diagram/diagram.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "base/diagnostic.h"
#include "base/interner.h"
#include "base/sorted_set.h"

namespace hedge::diagram {
namespace {

constexpr std::size_t kLeastEntries = 32;

using Seen = Interner<Id<struct SeenTag>, Diagram>;

}  // namespace

void require_in_range(Variable variable) {
  if (variable.index() < kMostVariables) return;
  throw LimitReached(
      {}, "too-many-variables",
      fmt::format("a decision diagram would have more than {} variables", kMostVariables));
}

Valuation least_valuation(const Cube& cube) {
  Valuation valuation;
  for (const Literal& literal : cube) {
    const std::size_t place = literal.variable.index();
    if (place >= valuation.size()) valuation.resize(place + 1);
    valuation[place] = literal.value;
  }
  return valuation;
}

void Memo::reset(std::size_t expected) {
  entries_.assign(std::max(kLeastEntries, std::bit_ceil(2 * expected + 1)), {});
  size_ = 0;
}

void Memo::grow() {
  std::vector<Entry> old(std::max(kLeastEntries, 2 * entries_.size()));
  old.swap(entries_);
  for (const Entry& entry : old) {
    if (entry.value != kAbsent) entries_[slot_of(entry.key)] = entry;
  }
}

std::uint32_t Diagrams::evaluate(Diagram diagram, const Valuation& valuation) const {
  while (!diagram.is_leaf()) {
    const Branch& branch = branches_[diagram.code()];
    const std::size_t place = branch.variable.index();
    diagram = place < valuation.size() && valuation[place] ? branch.high : branch.low;
  }
  return diagram.value();
}

std::vector<Diagram> Diagrams::parts(Diagram diagram) const {
  Seen seen;
  std::vector<Diagram> found{diagram};
  for (std::size_t next = 0; next < found.size(); ++next) {
    if (found[next].is_leaf()) continue;
    const Branch branch = (*this)[found[next]];
    for (const Diagram half : {branch.low, branch.high}) {
      if (seen.insert(half).is_new) found.push_back(half);
    }
  }
  return found;
}

std::vector<Variable> Diagrams::support(Diagram diagram) const {
  std::vector<Variable> variables;
  for (const Diagram part : parts(diagram)) {
    if (!part.is_leaf()) variables.push_back(top(part));
  }
  return SortedSet<Variable>(std::move(variables)).values();
}

std::vector<std::uint32_t> Diagrams::leaves(Diagram diagram) const {
  std::vector<std::uint32_t> values;
  for (const Diagram part : parts(diagram)) {
    if (part.is_leaf()) values.push_back(part.value());
  }
  std::sort(values.begin(), values.end());
  return values;
}

Cube Diagrams::path_to(Diagram diagram, std::uint32_t value) const {
  Cube path;
  std::vector<Diagram> high_halves;  // Of the branches on the path.
  Seen entered;
  while (diagram != Diagram::leaf(value)) {
    if (!diagram.is_leaf() && entered.insert(diagram).is_new) {
      const Branch branch = (*this)[diagram];
      path.push_back({branch.variable, false});
      high_halves.push_back(branch.high);
      diagram = branch.low;
      continue;
    }
    while (path.back().value) {
      path.pop_back();
      high_halves.pop_back();
    }
    path.back().value = true;
    diagram = high_halves.back();
  }
  return path;
}

}  // namespace hedge::diagram
