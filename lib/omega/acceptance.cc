#include "omega/acceptance.h"

#include <fmt/core.h>

#include "base/antichain.h"

namespace hedge::omega {
namespace {

using Clause = Acceptance::Clause;

struct AsksLess {
  bool operator()(const Clause& weaker, const Clause& stronger) const {
    return weaker.inf.is_subset_of(stronger.inf) && weaker.fin.is_subset_of(stronger.fin);
  }
};

std::vector<Clause> weakest_of(std::vector<Clause> clauses, Budget& budget) {
  Antichain<Clause, bool, AsksLess> weakest;
  for (Clause& clause : clauses) {
    budget.tick();
    if (!clause.inf.intersects(clause.fin)) weakest.insert(std::move(clause), true);
  }
  clauses.clear();
  for (const auto& entry : weakest) clauses.push_back(entry.key);
  return clauses;
}

std::vector<Clause> conjunctions(const std::vector<Clause>& left, const std::vector<Clause>& right,
                                 Budget& budget) {
  std::vector<Clause> all;
  for (const Clause& first : left) {
    for (const Clause& second : right) {
      budget.add_states();
      all.push_back({joined(first.inf, second.inf), joined(first.fin, second.fin)});
    }
  }
  return all;
}

}  // namespace

Marks joined(Marks marks, const Marks& more, std::size_t offset) {
  for (const Mark mark : more) marks.insert(Mark(mark.index() + offset));
  return marks;
}

template <class Value, class OfAtom, class Combine>
Value Acceptance::fold(OfAtom of_atom, Combine combine_values) const {
  std::vector<Value> stack;
  for (const Node node : postfix_) {
    if (node.op != Op::kAnd && node.op != Op::kOr) {
      stack.push_back(of_atom(node));
      continue;
    }
    Value right = std::move(stack.back());
    stack.pop_back();
    stack.back() = combine_values(node.op, std::move(stack.back()), std::move(right));
  }
  return std::move(stack.back());
}

Acceptance Acceptance::combine(Op op, Acceptance left, const Acceptance& right) {
  const Op neutral = op == Op::kAnd ? Op::kTrue : Op::kFalse;
  const Op absorbing = op == Op::kAnd ? Op::kFalse : Op::kTrue;
  if (left.postfix_[0].op == neutral || right.postfix_[0].op == absorbing) return right;
  if (left.postfix_[0].op == absorbing || right.postfix_[0].op == neutral) return left;
  left.postfix_.insert(left.postfix_.end(), right.postfix_.begin(), right.postfix_.end());
  left.postfix_.push_back({op, {}});
  return left;
}

Acceptance operator&(Acceptance left, const Acceptance& right) {
  return Acceptance::combine(Acceptance::Op::kAnd, std::move(left), right);
}

Acceptance operator|(Acceptance left, const Acceptance& right) {
  return Acceptance::combine(Acceptance::Op::kOr, std::move(left), right);
}

Acceptance Acceptance::generalized_buchi(std::size_t marks) {
  Acceptance all = always();
  for (const Mark mark : IdRange<Mark>(marks)) all = std::move(all) & inf(mark);
  return all;
}

Acceptance Acceptance::rabin(std::size_t pairs) {
  Acceptance any = never();
  for (std::size_t pair = 0; pair < pairs; ++pair) {
    any = std::move(any) | (fin(Mark(2 * pair)) & inf(Mark(2 * pair + 1)));
  }
  return any;
}

Acceptance Acceptance::streett(std::size_t pairs) {
  Acceptance all = always();
  for (std::size_t pair = 0; pair < pairs; ++pair) {
    all = std::move(all) & (fin(Mark(2 * pair)) | inf(Mark(2 * pair + 1)));
  }
  return all;
}

Acceptance Acceptance::parity(std::size_t priorities) {
  Acceptance nested = always();
  if (priorities == 0) return nested;
  nested.postfix_.clear();
  for (const Mark mark : IdRange<Mark>(priorities)) {
    nested.postfix_.push_back({mark.index() % 2 == 0 ? Op::kInf : Op::kFin, mark});
  }
  for (std::size_t priority = priorities - 1; priority-- > 0;) {
    nested.postfix_.push_back({priority % 2 == 0 ? Op::kOr : Op::kAnd, {}});
  }
  return nested;
}

Acceptance Acceptance::muller(std::span<const Marks> table, std::size_t marks) {
  Acceptance any = never();
  for (const Marks& row : table) {
    Acceptance exactly = always();
    for (const Mark mark : IdRange<Mark>(marks)) {
      exactly = std::move(exactly) & (row.contains(mark) ? inf(mark) : fin(mark));
    }
    any = std::move(any) | exactly;
  }
  return any;
}

Acceptance Acceptance::negated() const {
  Acceptance dual = *this;
  // Each operator is declared next to its dual.
  for (Node& node : dual.postfix_) node.op = static_cast<Op>(static_cast<unsigned>(node.op) ^ 1U);
  return dual;
}

Acceptance Acceptance::shifted(std::size_t offset) const {
  return renamed([offset](Mark mark) { return Mark(mark.index() + offset); });
}

Acceptance Acceptance::renamed(const std::function<Mark(Mark)>& new_name) const {
  Acceptance moved = *this;
  for (Node& node : moved.postfix_) {
    if (node.mark.valid()) node.mark = new_name(node.mark);
  }
  return moved;
}

Acceptance Acceptance::substituted(const std::function<Node(Node)>& replace) const {
  return fold<Acceptance>([&](Node atom) { return Acceptance(replace(atom)); }, combine);
}

Acceptance Acceptance::restricted_to(const Marks& possible) const {
  return substituted([&](Node atom) {
    if (!atom.mark.valid() || possible.contains(atom.mark)) return atom;
    return Node{atom.op == Op::kFin ? Op::kTrue : Op::kFalse, {}};
  });
}

Acceptance Acceptance::without_fin(Mark mark) const {
  return substituted([mark](Node atom) {
    return atom == Node{Op::kFin, mark} ? Node{Op::kFalse, {}} : atom;
  });
}

bool Acceptance::accepts(const Marks& recurring) const {
  return fold<bool>(
      [&](Node atom) {
        if (!atom.mark.valid()) return atom.op == Op::kTrue;
        return recurring.contains(atom.mark) == (atom.op == Op::kInf);
      },
      [](Op op, bool left, bool right) { return op == Op::kAnd ? left && right : left || right; });
}

Marks Acceptance::marks_under(Op op) const {
  Marks marks;
  for (const Node node : postfix_) {
    if (node.op == op) marks.insert(node.mark);
  }
  return marks;
}

std::size_t Acceptance::mark_count() const {
  std::size_t count = 0;
  for (const Node node : postfix_) {
    if (node.mark.valid()) count = std::max(count, std::size_t{node.mark.index()} + 1);
  }
  return count;
}

std::vector<Acceptance> Acceptance::disjuncts() const {
  using List = std::vector<Acceptance>;
  const auto whole = [](List list) {
    Acceptance any = std::move(list[0]);
    for (std::size_t at = 1; at < list.size(); ++at) any = std::move(any) | list[at];
    return any;
  };
  return fold<List>([](Node atom) { return List{Acceptance(atom)}; },
                    [&](Op op, List left, List right) {
                      if (op == Op::kAnd) {
                        return List{whole(std::move(left)) & whole(std::move(right))};
                      }
                      left.insert(left.end(), right.begin(), right.end());
                      return left;
                    });
}

std::vector<Clause> Acceptance::clauses(Budget& budget) const {
  using List = std::vector<Clause>;
  return fold<List>(
      [](Node atom) {
        if (atom.op == Op::kInf) return List{{Marks{atom.mark}, {}}};
        if (atom.op == Op::kFin) return List{{{}, Marks{atom.mark}}};
        return List(atom.op == Op::kTrue ? 1 : 0);
      },
      [&](Op op, List left, const List& right) {
        if (op == Op::kAnd) return weakest_of(conjunctions(left, right, budget), budget);
        left.insert(left.end(), right.begin(), right.end());
        return weakest_of(std::move(left), budget);
      });
}

std::string Acceptance::text() const {
  struct Text {
    std::string spelling;
    std::optional<Op> outermost;

    std::string under(Op op) && {
      return outermost && outermost != op ? '(' + spelling + ')' : std::move(spelling);
    }
  };
  const auto of_atom = [](Node atom) -> Text {
    if (!atom.mark.valid()) return {atom.op == Op::kTrue ? "t" : "f", {}};
    return {fmt::format("{}({})", atom.op == Op::kInf ? "Inf" : "Fin", atom.mark.index()), {}};
  };
  const auto join = [](Op op, Text left, Text right) -> Text {
    return {
        std::move(left).under(op) + (op == Op::kAnd ? " & " : " | ") + std::move(right).under(op),
        op};
  };
  return fold<Text>(of_atom, join).spelling;
}

std::optional<std::string> Acceptance::name() const {
  const std::size_t marks = mark_count();
  if (marks == 0) return *this == always() ? "all" : "none";
  if (2 * marks - 1 != postfix_.size()) return std::nullopt;
  if (marks == 1) return *this == buchi() ? "Buchi" : "co-Buchi";
  if (*this == generalized_buchi(marks)) return fmt::format("generalized-Buchi {}", marks);
  if (negated() == generalized_buchi(marks)) return fmt::format("generalized-co-Buchi {}", marks);
  if (*this == rabin(marks / 2)) return fmt::format("Rabin {}", marks / 2);
  if (*this == streett(marks / 2)) return fmt::format("Streett {}", marks / 2);
  if (*this == parity(marks)) return fmt::format("parity min even {}", marks);
  if (negated() == parity(marks)) return fmt::format("parity min odd {}", marks);
  return std::nullopt;
}

}  // namespace hedge::omega
