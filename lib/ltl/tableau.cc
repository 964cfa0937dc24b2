#include "ltl/tableau.h"

#include <algorithm>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "omega/reduction.h"

namespace hedge::ltl {
namespace {

using FormulaSet = SortedSet<FormulaId>;

// One way to satisfy a formula, as far as the first letter goes.
struct Option {
  omega::Label label;
  FormulaSet next;
  FormulaSet postponed;
};
using Options = std::vector<Option>;

}  // namespace

class Tableau::Unfolder {
 public:
  Unfolder(const Formulas& store, Budget& budget)
      : store_(store), bdds_(store.alphabet().bdds()), budget_(budget) {}

  // The conjuncts of `formula` and what they always unfold to, such as `F a` for `G F a`. With
  // those included, states that differ only in them are the same.
  [[nodiscard]] FormulaSet obligations(FormulaId formula) const {
    Interner<Id<struct VisitTag>, FormulaId> found;
    for (std::vector<FormulaId> open{formula}; !open.empty();) {
      const FormulaId whole = open.back();
      open.pop_back();
      for (const FormulaId conjunct : store_.chain(whole, Op::kAnd)) {
        budget_.tick();
        if (conjunct == kTrue || !found.insert(conjunct).is_new) continue;
        if (const FormulaId body = body_of(conjunct); body.valid()) open.push_back(body);
      }
    }
    return FormulaSet(std::vector(found.begin(), found.end()));
  }

  Options options_of(const FormulaSet& state, omega::Label within) {
    std::vector<FormulaId> covered;
    for (const FormulaId obligation : state) {
      if (const FormulaId body = body_of(obligation); body.valid()) {
        const std::vector<FormulaId> conjuncts = store_.chain(body, Op::kAnd);
        covered.insert(covered.end(), conjuncts.begin(), conjuncts.end());
      }
    }
    Options options{{within, {}, {}}};
    for (const FormulaId obligation : state - FormulaSet(std::move(covered))) {
      options = both(options, unfolded(obligation, within));
    }
    return options;
  }

 private:
  // The operand that holds whenever a temporal formula does, if there is one.
  [[nodiscard]] FormulaId body_of(FormulaId formula) const {
    const Node& node = store_[formula];
    if (node.op == Op::kAlways) return node.left;
    return node.op == Op::kRelease || node.op == Op::kStrongRelease ? node.right : FormulaId();
  }

  // The operands that speak of the present.
  [[nodiscard]] std::vector<FormulaId> present_operands(FormulaId formula) const {
    const Node& node = store_[formula];
    if (node.op == Op::kAnd || node.op == Op::kOr) return store_.chain(formula, node.op);
    if (node.op == Op::kNot || node.op == Op::kNext || !node.left.valid()) return {};
    return node.right.valid() ? std::vector{node.left, node.right} : std::vector{node.left};
  }

  const Options& unfolded(FormulaId root, omega::Label within) {
    for (std::vector<FormulaId> open{root}; !open.empty();) {
      budget_.tick();
      const FormulaId formula = open.back();
      const std::size_t height = open.size();
      if (!known_.contains({within, formula})) {
        for (const FormulaId operand : present_operands(formula)) {
          if (!known_.contains({within, operand})) open.push_back(operand);
        }
        if (open.size() > height) continue;
        known_.emplace(std::pair(within, formula), unfold(formula, within));
      }
      open.pop_back();
    }
    return known_.at({within, root});
  }

  // The operands have been unfolded.
  Options unfold(FormulaId formula, omega::Label within) {
    const Node& node = store_[formula];
    const auto now = [&](FormulaId operand) -> const Options& {
      return known_.at({within, operand});
    };
    const auto only = [&](omega::Label label) {
      return pruned({{bdds_.conjoin(within, label), {}, {}}});
    };
    const auto later = [&] {
      const FormulaSet postponed = is_eventuality(node.op) ? FormulaSet{formula} : FormulaSet();
      return Options{{within, obligations(formula), postponed}};
    };
    switch (node.op) {
      case Op::kTrue: return only(diagram::kTrue);
      case Op::kProposition: return only(bdds_.literal(node.proposition));
      case Op::kNot: return only(bdds_.literal(store_[node.left].proposition, false));
      case Op::kNext: return {{within, obligations(node.left), {}}};
      case Op::kEventually: return either(now(node.left), later());
      case Op::kAlways: return both(now(node.left), later());
      case Op::kUntil:
      case Op::kWeakUntil: return either(now(node.right), both(now(node.left), later()));
      case Op::kStrongRelease:
      case Op::kRelease: return both(now(node.right), either(now(node.left), later()));
      case Op::kAnd:
      case Op::kOr: {
        Options whole = node.op == Op::kAnd ? only(diagram::kTrue) : Options();
        for (const FormulaId operand : present_operands(formula)) {
          whole = node.op == Op::kAnd ? both(whole, now(operand)) : either(whole, now(operand));
        }
        return whole;
      }
      default: return {};
    }
  }

  Options either(Options left, const Options& right) {
    left.insert(left.end(), right.begin(), right.end());
    return pruned(std::move(left));
  }

  Options both(const Options& left, const Options& right) {
    Options options;
    for (const Option& one : left) {
      for (const Option& other : right) {
        budget_.tick();
        const omega::Label label = bdds_.conjoin(one.label, other.label);
        if (label == diagram::kFalse) continue;
        options.push_back({label, one.next | other.next, one.postponed | other.postponed});
      }
    }
    return pruned(std::move(options));
  }

  // Merges the options that differ only in their labels, and takes from each the letters of those
  // that ask less. That is quadratic, and only an improvement, so it is left out if there are many.
  Options pruned(Options options) {
    constexpr std::size_t kMostToCompare = 1000;
    const auto demands = [](const Option& option) {
      return std::tie(option.next, option.postponed);
    };
    std::sort(options.begin(), options.end(),
              [&](const Option& a, const Option& b) { return demands(a) < demands(b); });
    Options merged;
    for (Option& option : options) {
      if (!merged.empty() && demands(merged.back()) == demands(option)) {
        merged.back().label = bdds_.disjoin(merged.back().label, option.label);
      } else {
        merged.push_back(std::move(option));
      }
    }
    if (merged.size() <= kMostToCompare) {
      for (Option& worse : merged) {
        budget_.tick();
        for (const Option& better : merged) {
          if (&better != &worse && better.postponed.is_subset_of(worse.postponed) &&
              better.next.is_subset_of(worse.next)) {
            worse.label = bdds_.subtract(worse.label, better.label);
          }
        }
      }
    }
    std::erase_if(merged, [](const Option& option) { return option.label == diagram::kFalse; });
    return merged;
  }

  const Formulas& store_;
  diagram::Bdds& bdds_;
  Budget& budget_;
  std::unordered_map<std::pair<omega::Label, FormulaId>, Options, Hash> known_;
};

Tableau::Tableau(FormulaId formula, Formulas& store, Budget& budget)
    : LazyAutomaton(store.alphabet(), omega::Acceptance::always(), budget),
      normal_form_(positive_normal_form(formula, store, budget)),
      unfolder_(std::make_unique<Unfolder>(store, budget)) {
  for (const FormulaId part : store.subformulas(normal_form_)) {
    if (is_eventuality(store[part].op)) eventualities_.push_back(part);
  }
  set_acceptance(omega::Acceptance::generalized_buchi(eventualities_.size()));
}

Tableau::~Tableau() = default;

std::vector<omega::StateId> Tableau::initial_states() const {
  return {state_of(unfolder_->obligations(normal_form_))};
}

std::vector<omega::Edge> Tableau::edges_within(omega::StateId state, omega::Label within) const {
  Options options = unfolder_->options_of(key_of(state), within);
  // A depth-first search finds an accepting cycle sooner if it takes the easy edges first.
  std::stable_sort(options.begin(), options.end(), [](const Option& a, const Option& b) {
    return std::pair(a.postponed.size(), a.next.size()) <
           std::pair(b.postponed.size(), b.next.size());
  });
  std::vector<omega::Edge> edges;
  for (Option& option : options) {
    omega::Marks marks;
    for (std::size_t mark = 0; mark < eventualities_.size(); ++mark) {
      if (!option.postponed.contains(eventualities_[mark])) marks.insert(omega::Mark(mark));
    }
    edges.push_back({option.label, state_of(std::move(option.next)), std::move(marks)});
  }
  return edges;
}

omega::Automaton to_automaton(FormulaId formula, Formulas& store, Budget& budget) {
  return omega::reduce(omega::explore(Tableau(formula, store, budget), budget), budget);
}

}  // namespace hedge::ltl
