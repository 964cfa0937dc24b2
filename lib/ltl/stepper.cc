#include "ltl/stepper.h"

#include <algorithm>
#include <utility>

namespace hedge::ltl {

using sat::Literal;

Stepper::Stepper(FormulaId formula, const Formulas& store, Budget& budget)
    : store_(store), budget_(budget), solver_(budget, this), literals_(store.size()) {
  // What holds always is a plain clause, which keeps it out of every state.
  std::vector<FormulaId> initial;
  for (const FormulaId conjunct : store.chain(formula, Op::kAnd)) {
    if (store[conjunct].op == Op::kAlways) {
      solver_.add_clause({literal(store[conjunct].left, Time::kNow)});
    } else {
      literal(conjunct, Time::kNow);
      initial.push_back(conjunct);
    }
  }
  initial_ = Obligations(std::move(initial));
  while (!undefined_.empty()) {
    budget_.tick();
    const auto [part, time] = undefined_.back();
    undefined_.pop_back();
    define(part, time);
  }
  std::sort(obligations_.begin(), obligations_.end());
  std::sort(eventualities_.begin(), eventualities_.end());
  for (const FormulaId eventuality : eventualities_) wishes_.push_back(~postpones(eventuality));
  // Later formulas tend to be larger, and so more worth avoiding.
  for (auto last = obligations_.rbegin(); last != obligations_.rend(); ++last) {
    wishes_.push_back(~literals_[*last].next);
  }
}

Literal Stepper::literal(FormulaId formula, Time time) {
  Literal& known = time == Time::kNow ? literals_[formula].now : literals_[formula].next;
  if (known.valid()) return known;
  const Node& node = store_[formula];
  if (time == Time::kNow && node.op == Op::kNot) return known = ~literal(node.left, time);
  if (time == Time::kNow && node.op == Op::kNext) return known = literal(node.left, Time::kNext);
  undefined_.emplace_back(formula, time);
  return known = add_switch();
}

void Stepper::define(FormulaId formula, Time time) {
  const Op op = store_[formula].op;
  if (op == Op::kAnd || op == Op::kOr) {
    define_junction(formula, time);
  } else if (time == Time::kNext) {
    obligations_.push_back(formula);
    literal(formula, Time::kNow);
  } else if (op == Op::kProposition) {
    propositions_.push_back(formula);
  } else if (op == Op::kFalse) {
    solver_.add_clause({~literals_[formula].now});
  } else if (op != Op::kTrue) {
    define_temporal(formula);
  }
}

// `X` distributes over both junctions, so that equal demands make equal states.
void Stepper::define_junction(FormulaId formula, Time time) {
  const Op op = store_[formula].op;
  const Literal whole = literal(formula, time);
  std::vector<Literal> parts;
  for (const FormulaId part : store_.chain(formula, op)) {
    budget_.tick();
    parts.push_back(literal(part, time));
  }
  if (op == Op::kAnd) {
    for (const Literal part : parts) solver_.add_clause({~whole, part});
  } else {
    parts.push_back(~whole);
    solver_.add_clause(parts);
  }
}

void Stepper::define_temporal(FormulaId formula) {
  const Node& node = store_[formula];
  const Literal whole = literals_[formula].now;
  Literal later = literal(formula, Time::kNext);
  if (is_eventuality(node.op)) {
    const Literal postponed = literals_[formula].postponed = add_switch();
    solver_.add_clause({~postponed, later});
    later = postponed;
    eventualities_.push_back(formula);
  }
  const Literal left = literal(node.left, Time::kNow);
  if (node.op == Op::kEventually) {
    solver_.add_clause({~whole, left, later});
  } else if (node.op == Op::kAlways) {
    solver_.add_clause({~whole, left});
    solver_.add_clause({~whole, later});
  } else if (node.op == Op::kUntil || node.op == Op::kWeakUntil) {
    solver_.add_clause({~whole, literal(node.right, Time::kNow), left});
    solver_.add_clause({~whole, literal(node.right, Time::kNow), later});
  } else {
    solver_.add_clause({~whole, literal(node.right, Time::kNow)});
    solver_.add_clause({~whole, left, later});
  }
}

bool Stepper::can_step(const Obligations& state, std::span<const Literal> conditions) {
  std::vector<Literal> assumptions(conditions.begin(), conditions.end());
  for (const FormulaId obligation : state) assumptions.push_back(literals_[obligation].now);
  backtracks_ = 0;
  return solver_.solve(assumptions);
}

Step Stepper::step() const {
  const auto chosen = [&](const std::vector<FormulaId>& candidates, Literal Literals::*meaning) {
    std::vector<FormulaId> found;
    for (const FormulaId candidate : candidates) {
      if (solver_.holds(literals_[candidate].*meaning)) found.push_back(candidate);
    }
    return found;
  };
  budget_.add_states();
  Step step{{},
            Obligations(chosen(obligations_, &Literals::next)),
            Obligations(chosen(eventualities_, &Literals::postponed))};
  for (const FormulaId atom : chosen(propositions_, &Literals::now)) {
    step.letter.push_back(store_[atom].proposition);
  }
  return step;
}

Obligations Stepper::culprits(const Obligations& state) const {
  const SortedSet<Literal> core(solver_.core());
  std::vector<FormulaId> found;
  for (const FormulaId obligation : state) {
    if (core.contains(literals_[obligation].now)) found.push_back(obligation);
  }
  return Obligations(std::move(found));
}

void Stepper::favour(std::span<const FormulaId> eventualities) {
  std::vector<Literal> wishes;
  for (const FormulaId eventuality : eventualities) wishes.push_back(~postpones(eventuality));
  wishes.insert(wishes.end(), wishes_.begin() + static_cast<std::ptrdiff_t>(favoured_count_),
                wishes_.end());
  wishes_ = std::move(wishes);
  favoured_count_ = eventualities.size();
  wishes_settled_ = 0;
}

Literal Stepper::add_switch() {
  const Literal added = solver_.add_variable();
  solver_.prefer(~added);
  return added;
}

void Stepper::forbid(const Obligations& obligations, std::initializer_list<Literal> conditions) {
  std::vector<Literal> clause;
  for (const Literal condition : conditions) clause.push_back(~condition);
  for (const FormulaId obligation : obligations) {
    // An obligation of the initial state may be one that no step leaves.
    if (!literals_[obligation].next.valid()) return;
    clause.push_back(~literals_[obligation].next);
  }
  solver_.add_clause(clause);
}

void Stepper::rule_out(Obligations obligations) {
  forbid(obligations, {});
  ruled_out_.push_back(std::move(obligations));
}

bool Stepper::rule_out_if_stuck(const Obligations& state) {
  if (can_step(state)) return false;
  rule_out(shrink(culprits(state), [&](const Obligations& fewer) {
    return can_step(fewer) ? std::nullopt : std::optional(culprits(fewer));
  }));
  return true;
}

void Stepper::backtrack(std::size_t) {
  wishes_settled_ = 0;
  ++backtracks_;
}

// A fixed order of decisions gives a least step, but a hard problem needs the solver's own order.
std::optional<Literal> Stepper::decide(Literal proposed) {
  constexpr std::size_t kPatience = 200;
  for (; backtracks_ < kPatience && wishes_settled_ < wishes_.size(); ++wishes_settled_) {
    const Literal wish = wishes_[wishes_settled_];
    if (solver_.value(wish) == sat::Truth::kUnknown) return wish;
  }
  return proposed;
}

}  // namespace hedge::ltl
