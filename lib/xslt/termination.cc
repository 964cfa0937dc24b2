#include "xslt/termination.h"

#include <map>

#include "base/components.h"

namespace hedge::xslt {
namespace {

Progress progress_along(Axis axis) {
  if (axis == Axis::kSelf || axis == Axis::kDescendantOrSelf) return Progress::kNone;
  if (axis == Axis::kAncestorOrSelf) return Progress::kUnknown;
  const bool is_backward = axis == Axis::kParent || xpath::is_reverse(axis);
  return is_backward ? Progress::kBackward : Progress::kForward;
}

// For one move after another.
Progress combined(Progress first, Progress second) {
  if (first == second) return first;
  const bool is_forward =
      std::min(first, second) == Progress::kNone && std::max(first, second) == Progress::kForward;
  return is_forward ? Progress::kForward : Progress::kUnknown;
}

}  // namespace

Progress progress_of(const Terms& terms, TermId path) {
  const Term& term = terms[path];
  if (term.op == Op::kSelf) return Progress::kNone;
  if (term.op == Op::kUnion) {
    Progress all = progress_of(terms, term.operands[0]);
    for (std::size_t index = 1; index < term.operands.size(); ++index) {
      const Progress own = progress_of(terms, term.operands[index]);
      if (own != all)
        all = combined(all, own) == Progress::kForward ? Progress::kNone : Progress::kUnknown;
    }
    return all;
  }
  if (!term.next.valid()) return Progress::kUnknown;
  const Progress first =
      term.op == Op::kStep ? progress_along(term.axis) : progress_of(terms, term.operands[0]);
  return terms.stays(term.next) ? first : combined(first, progress_of(terms, term.next));
}

void check_termination(const std::vector<Jump>& jumps, Outputs& outputs) {
  IdVector<LinkId, std::vector<LinkId>> all(outputs.links.size());
  IdVector<LinkId, std::vector<LinkId>> idle(outputs.links.size());
  for (const Jump& jump : jumps) {
    all[jump.from.call].push_back(jump.to);
    if (jump.progress == Progress::kNone) idle[jump.from.call].push_back(jump.to);
  }
  const IdVector<LinkId, std::size_t> cycles = component_numbers(all);
  const IdVector<LinkId, std::size_t> idle_cycles = component_numbers(idle);
  std::map<std::size_t, Progress> directions;
  for (const Jump& jump : jumps) {
    if (cycles[jump.from.call] != cycles[jump.to]) continue;
    Progress& direction = directions.try_emplace(cycles[jump.to], jump.progress).first->second;
    const bool was_lost = direction == Progress::kUnknown && jump.progress != Progress::kUnknown;
    direction = combined(direction, jump.progress);
    const bool is_idle =
        jump.progress == Progress::kNone && idle_cycles[jump.from.call] == idle_cycles[jump.to];
    if (is_idle || (direction == Progress::kUnknown && !was_lost)) {
      outputs.warn("endless-recursion", "this recursion is not shown to end", {jump.from});
    }
  }
}

}  // namespace hedge::xslt
