#include "word/cheapest.h"

#include <algorithm>
#include <array>
#include <map>

namespace hedge::word {
namespace {

constexpr std::array kAllMarks{Marks::kNone, Marks::kFirst, Marks::kSecond, Marks::kBoth};

constexpr bool has(Marks set, Marks part) { return (set | part) == set; }

constexpr Marks without(Marks set, Marks part) {
  return static_cast<Marks>(static_cast<unsigned>(set) & ~static_cast<unsigned>(part));
}

}  // namespace

// Writes the Horn clauses whose derivations are the words. Premises stand in the word's order.
class CheapestWords::Encoder {
 public:
  Encoder(CheapestWords& owner, const WordQuery& query)
      : owner_(owner), store_(owner.store_), query_(query) {}

  void run(std::span<const ExprId> roots) {
    for (const ExprId root : roots) group(root);
    for (std::size_t next = 0; next < owner_.groups_.size(); ++next) {
      owner_.budget_.tick();
      const auto [expr, first_operand] = owner_.groups_[GroupId(next)];
      encode(GroupId(next), expr, first_operand);
    }
  }

 private:
  using Premise = HornSystem::Premise;

  GroupId group(ExprId expr, std::size_t first_operand = 0) {
    const auto [id, is_new] = owner_.groups_.insert(std::pair(expr, first_operand));
    for (std::size_t count = 0; is_new && count < owner_.width_; ++count) owner_.system_.add_atom();
    return id;
  }

  [[nodiscard]] std::span<const Marks> mark_sets() const {
    return std::span(kAllMarks).first(owner_.width_);
  }

  void add(GroupId head, Marks marks, std::initializer_list<Premise> premises, Count weight = 0) {
    std::array<Premise, 3> used;
    const auto* end = std::copy_if(premises.begin(), premises.end(), used.begin(),
                                   [](const Premise& premise) { return premise.times > 0; });
    owner_.system_.add_clause(owner_.atom(head, marks), std::span(used.cbegin(), end), weight);
  }

  [[nodiscard]] Premise use(GroupId part, Marks marks, Count times = 1) const {
    return {owner_.atom(part, marks), times};
  }

  void encode(GroupId head, ExprId expr, std::size_t first_operand) {
    const std::span<const ExprId> operands = store_.operands(expr).subspan(first_operand);
    switch (store_.op(expr)) {
      case Op::kNothing: break;
      case Op::kEmptyWord: add(head, Marks::kNone, {}); break;
      case Op::kLetter: encode_letter(head, query_.terms(store_.letter_of(expr))); break;
      case Op::kRepeat: encode_repetition(head, group(operands[0]), store_.bounds(expr)); break;
      case Op::kChoice:
        for (const ExprId option : operands) {
          const GroupId chosen = group(option);
          for (const Marks marks : mark_sets()) add(head, marks, {use(chosen, marks)});
        }
        break;
      case Op::kSequence:
      case Op::kInterleave: {
        const GroupId left = group(operands[0]);
        const GroupId right =
            operands.size() == 2 ? group(operands[1]) : group(expr, first_operand + 1);
        encode_pair(head, store_.op(expr), left, right);
      }
    }
  }

  void encode_letter(GroupId head, const LetterTerms& terms) {
    if (terms.cost == kUnbounded) return;
    const GroupId inside = group(terms.definition);
    for (const Marks marks : mark_sets()) {
      for (const Marks own : {Marks::kNone, Marks::kFirst, Marks::kSecond}) {
        if (has(marks, own) && has(terms.marks, own)) {
          add(head, marks, {use(inside, without(marks, own))}, terms.cost);
        }
      }
    }
  }

  void encode_pair(GroupId head, Op op, GroupId left, GroupId right) {
    for (const Marks marks : mark_sets()) {
      for (const Marks on_left : mark_sets()) {
        if (!has(marks, on_left)) continue;
        const Premise from_left = use(left, on_left);
        const Premise from_right = use(right, without(marks, on_left));
        const bool is_backwards = marks == Marks::kBoth && on_left == Marks::kSecond &&
                                  query_.order == MarkOrder::kFirstThenSecond;
        if (!is_backwards) {
          add(head, marks, {from_left, from_right});
        } else if (op == Op::kInterleave) {
          add(head, marks, {from_right, from_left});
        }
      }
    }
  }

  void encode_repetition(GroupId head, GroupId body, Bounds bounds) {
    const auto padding = [&](Count marked_rounds) {
      return use(body, Marks::kNone, bounds.min - std::min(bounds.min, marked_rounds));
    };
    add(head, Marks::kNone, {padding(0)});
    for (const Marks marks : mark_sets().subspan(1)) {
      add(head, marks, {use(body, marks), padding(1)});
      if (marks == Marks::kBoth && bounds.max > 1) {
        add(head, marks, {use(body, Marks::kFirst), use(body, Marks::kSecond), padding(2)});
      }
    }
  }

  CheapestWords& owner_;
  const Expressions& store_;
  const WordQuery& query_;
};

CheapestWords::CheapestWords(const Expressions& store, std::span<const ExprId> roots,
                             const WordQuery& query, Budget& budget)
    : store_(store), budget_(budget), width_(static_cast<std::size_t>(query.marks) + 1) {
  Encoder(*this, query).run(roots);
  solution_ = system_.derive_cheapest();
}

Count CheapestWords::cost(ExprId expr, Marks marks) const {
  const GroupId group = groups_.find(std::pair(expr, std::size_t{0}));
  return group.valid() ? solution_[atom(group, marks)].cost : kUnbounded;
}

std::vector<CheapestWords::Item> CheapestWords::word(ExprId expr, Marks marks) const {
  std::vector<Item> items;
  std::vector<HornSystem::Premise> pending{
      {atom(groups_.find(std::pair(expr, std::size_t{0})), marks)}};
  while (!pending.empty()) {
    budget_.tick();
    const AtomId next = pending.back().atom;
    // Only letters cost anything, so a huge counter is refused before it is spelt out.
    if (solution_[next].cost > 0) {
      budget_.require(Limit::kWitnessSize, add_counts(items.size(), pending.back().times));
    }
    if (--pending.back().times == 0) pending.pop_back();
    const std::span<const HornSystem::Premise> premises = system_.premises(solution_[next].clause);
    const ExprId part = groups_[GroupId(next.index() / width_)].first;
    if (store_.op(part) == Op::kLetter) {
      const Marks inside = marks_of(premises.front().atom);
      items.push_back({store_.letter_of(part), without(marks_of(next), inside), inside});
      budget_.require(Limit::kWitnessSize, items.size());
    } else {
      pending.insert(pending.end(), premises.rbegin(), premises.rend());
    }
  }
  return items;
}

std::vector<LetterCost> costs_around(const Expressions& store, ExprId expr,
                                     const std::function<Count(LetterId)>& cost, Budget& budget) {
  const CheapestWords inside(store, std::span(&expr, 1),
                             {[&](LetterId letter) { return LetterTerms{cost(letter)}; }}, budget);
  std::vector<LetterCost> found;
  // An expression has a larger id than its operands, so it is settled before them.
  std::map<ExprId, Count, std::greater<>> around{{expr, 0}};
  for (const auto& [part, outside] : around) {
    const Op op = store.op(part);
    const Count whole = inside.cost(part);
    if (whole == kUnbounded) continue;
    if (op == Op::kLetter) found.push_back({store.letter_of(part), outside});
    for (const ExprId operand : store.operands(part)) {
      const Count siblings = op == Op::kChoice ? 0 : whole - std::min(whole, inside.cost(operand));
      Count& best = around.try_emplace(operand, kUnbounded).first->second;
      best = std::min(best, add_counts(outside, siblings));
    }
  }
  return found;
}

}  // namespace hedge::word
