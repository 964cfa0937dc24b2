// The product of two automata walks their diagrams in step. A pair of diagrams is visited once for
// all the transitions that share it, and not at all if one of them settles the verdict.
#include <algorithm>
#include <array>

#include "diagram/automaton.h"

namespace hedge::diagram {
namespace {

constexpr std::array kVerdicts{Verdict::kReject, Verdict::kAccept, Verdict::kUndefined};

Verdict combine(Verdict left, Connective connective, Verdict right) {
  if (left == Verdict::kUndefined || right == Verdict::kUndefined) return Verdict::kUndefined;
  switch (connective) {
    case Connective::kAnd: return std::min(left, right);
    case Connective::kOr: return std::max(left, right);
    case Connective::kIff: return left == right ? Verdict::kAccept : Verdict::kReject;
    default: return right == Verdict::kAccept ? Verdict::kReject : left;
  }
}

// The leaf of a sink of `own` that decides the product whatever `other` does, if there is one.
template <class Combine>
std::optional<Diagram> decisive_sink(const Automaton& own, const Automaton& other,
                                     Combine combined) {
  for (const Verdict mine : kVerdicts) {
    const auto leaves_open = [&](Verdict theirs) {
      return other.has(theirs) &&
             combined(mine, theirs) != combined(mine, other.verdict(Automaton::initial()));
    };
    if (std::any_of(kVerdicts.begin(), kVerdicts.end(), leaves_open)) continue;
    if (const StateId sink = own.sink(mine); sink.valid()) return Diagram::leaf(sink.index());
  }
  return std::nullopt;
}

class Product {
 public:
  Product(const Automaton& left, Connective connective, const Automaton& right, Budget& budget)
      : left_(left), right_(right), connective_(connective), budget_(budget) {
    left_sink_ = decisive_sink(left, right, [=](Verdict mine, Verdict theirs) {
      return combine(mine, connective, theirs);
    });
    right_sink_ = decisive_sink(right, left, [=](Verdict mine, Verdict theirs) {
      return combine(theirs, connective, mine);
    });
    visited_.reset(left.store().branches().size() + right.store().branches().size());
  }

  Automaton run() && {
    const Input input = left_.input();
    pair(Diagram::leaf(0), Diagram::leaf(0));
    std::vector<Diagram> transitions;
    while (transitions.size() < place_count(input, pairs_.size())) {
      budget_.tick();
      const Sources from = sources_at(input, transitions.size());
      const Pair first = pairs_[from.left];
      const Pair second = pairs_[from.right];
      transitions.push_back(pair(left_.transition({first.left, second.left}),
                                 right_.transition({first.right, second.right})));
    }
    return {input, std::move(store_), std::move(transitions), std::move(verdicts_)};
  }

 private:
  struct Pair {
    StateId left;
    StateId right;
  };

  Diagram pair(Diagram left, Diagram right) {
    if (left == left_sink_) {
      right = Diagram::leaf(0);
    } else if (right == right_sink_) {
      left = Diagram::leaf(0);
    }
    const Branch key{{}, left, right};
    if (left.is_leaf() && right.is_leaf()) {
      return visited_.find_or_add(key, [&] {
        return add_state({StateId(left.value()), StateId(right.value())});
      });
    }
    if (const Diagram* known = visited_.find(key)) return *known;
    budget_.tick();
    const Variable variable = std::min(left_.store().top(left), right_.store().top(right));
    const Branch first = left_.store().split(left, variable);
    const Branch second = right_.store().split(right, variable);
    const Diagram low = pair(first.low, second.low);
    const Diagram result = store_.append(variable, low, pair(first.high, second.high));
    visited_.add(key, result);
    return result;
  }

  Diagram add_state(Pair states) {
    budget_.add_states();
    verdicts_.add(combine(left_.verdict(states.left), connective_, right_.verdict(states.right)));
    return Diagram::leaf(pairs_.add(states).index());
  }

  const Automaton& left_;
  const Automaton& right_;
  Connective connective_;
  Budget& budget_;
  std::optional<Diagram> left_sink_;
  std::optional<Diagram> right_sink_;
  Memo visited_;
  Diagrams store_;
  IdVector<StateId, Pair> pairs_;
  IdVector<StateId, Verdict> verdicts_;
};

}  // namespace

Automaton product(const Automaton& left, Connective connective, const Automaton& right,
                  Budget& budget) {
  const Automaton pairs = Product(left, connective, right, budget).run();
  return minimize(pairs, budget);
}

}  // namespace hedge::diagram
