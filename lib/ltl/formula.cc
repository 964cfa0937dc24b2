#include "ltl/formula.h"

#include <algorithm>

namespace hedge::ltl {
namespace {

// The value of a formula at one position, from those of its operands there and its own at the next.
bool unfold(Op op, bool left, bool right, bool later) {
  switch (op) {
    case Op::kTrue: return true;
    case Op::kNot: return !left;
    case Op::kEventually: return left || later;
    case Op::kAlways: return left && later;
    case Op::kAnd: return left && right;
    case Op::kOr: return left || right;
    case Op::kImplies: return !left || right;
    case Op::kEquivalent: return left == right;
    case Op::kXor: return left != right;
    case Op::kUntil:
    case Op::kWeakUntil: return right || (left && later);
    case Op::kStrongRelease:
    case Op::kRelease: return right && (left || later);
    default: return false;
  }
}

}  // namespace

Formulas::Formulas(omega::Alphabet& alphabet) : alphabet_(&alphabet) {
  make(Op::kFalse, {});
  make(Op::kTrue, {});
}

FormulaId Formulas::proposition(std::string_view name) {
  return nodes_.intern({Op::kProposition, {}, {}, alphabet_->proposition(name)});
}

std::vector<FormulaId> Formulas::subformulas(FormulaId formula) const {
  IdVector<FormulaId, bool> is_part(formula.index() + 1);
  is_part[formula] = true;
  std::vector<FormulaId> parts;
  for (std::size_t index = is_part.size(); index-- > 0;) {
    const FormulaId part(index);
    if (!is_part[part]) continue;
    parts.push_back(part);
    for (const FormulaId operand : {nodes_[part].left, nodes_[part].right}) {
      if (operand.valid()) is_part[operand] = true;
    }
  }
  std::reverse(parts.begin(), parts.end());
  return parts;
}

std::vector<FormulaId> Formulas::chain(FormulaId formula, Op op) const {
  Interner<Id<struct VisitTag>, FormulaId> visited;
  std::vector<FormulaId> operands;
  for (std::vector<FormulaId> open{formula}; !open.empty();) {
    const FormulaId part = open.back();
    open.pop_back();
    if (!visited.insert(part).is_new) continue;
    if (nodes_[part].op == op) {
      open.insert(open.end(), {nodes_[part].right, nodes_[part].left});
    } else {
      operands.push_back(part);
    }
  }
  return operands;
}

std::vector<omega::Proposition> Formulas::propositions(FormulaId formula) const {
  std::vector<omega::Proposition> found;
  for (const FormulaId part : subformulas(formula)) {
    if (nodes_[part].op == Op::kProposition) found.push_back(nodes_[part].proposition);
  }
  std::sort(found.begin(), found.end());
  return found;
}

bool holds(FormulaId formula, const omega::Lasso& word, const Formulas& store, Budget& budget) {
  const std::size_t cycle_start = word.prefix.size();
  const std::size_t length = cycle_start + word.cycle.size();
  IdVector<FormulaId, std::vector<bool>> values(store.size());
  for (const FormulaId part : store.subformulas(formula)) {
    const Node& node = store[part];
    const auto value_at = [&](std::size_t at) -> bool {
      const std::size_t next = at + 1 < length ? at + 1 : cycle_start;
      if (node.op == Op::kNext) return values[node.left][next];
      if (node.op == Op::kProposition) {
        const omega::Letter& letter =
            at < cycle_start ? word.prefix[at] : word.cycle[at - cycle_start];
        return node.proposition.index() < letter.size() && letter[node.proposition.index()];
      }
      return unfold(node.op, node.left.valid() && values[node.left][at],
                    node.right.valid() && values[node.right][at], values[part][next]);
    };
    // An eventuality is a least fixpoint, and the others are greatest ones. The first pass settles
    // the start of the cycle, and the second everything else.
    values[part].assign(length, !is_eventuality(node.op));
    for (const std::size_t first : {cycle_start, std::size_t{0}}) {
      for (std::size_t at = length; at-- > first;) {
        budget.tick();
        values[part][at] = value_at(at);
      }
    }
  }
  return values[formula][0];
}

}  // namespace hedge::ltl
