// The usual parts, as in MiniSat and Glucose: two watched literals, learning at the first unique
// implication point, variable activities, Luby restarts, and forgetting the learnt clauses that
// span the most decision levels.
#include "base/sat.h"

#include <algorithm>
#include <bit>
#include <deque>
#include <utility>

namespace hedge::sat {
namespace {

using ClauseId = Id<struct ClauseTag>;
using Level = std::uint32_t;

struct Clause {
  std::vector<Literal> literals;  // The first two are watched. None, if the clause was forgotten.
  std::uint32_t glue = 0;         // The levels that it spanned when learnt; 0 keeps it for ever.
  Count last_used = 0;            // In conflicts.
};

struct Watch {
  ClauseId clause;
  Literal blocker;  // Another literal of the clause: if it is true, the clause need not be read.
  bool binary;
};

// The variables as a binary heap, with those of the most recent conflicts on top.
class ActivityOrder {
 public:
  void add(Variable variable) {
    activity_.add(0);
    place_.add(kAbsent);
    restore(variable);
  }

  void restore(Variable variable) {
    if (place_[variable] != kAbsent) return;
    heap_.push_back(variable);
    raise(variable, heap_.size() - 1);
  }

  void bump(Variable variable) {
    activity_[variable] += increment_;
    if (place_[variable] != kAbsent) raise(variable, place_[variable]);
  }

  void decay() {
    constexpr double kDecay = 0.95;
    constexpr double kCeiling = 1e100;
    increment_ /= kDecay;
    if (increment_ < kCeiling) return;
    for (double& activity : activity_) activity /= kCeiling;
    increment_ /= kCeiling;
  }

  [[nodiscard]] bool empty() const { return heap_.empty(); }
  [[nodiscard]] Variable top() const { return heap_.front(); }

  void pop() {
    place_[heap_.front()] = kAbsent;
    const Variable last = heap_.back();
    heap_.pop_back();
    if (heap_.empty()) return;
    std::size_t at = 0;
    for (std::size_t child = 1; child < heap_.size(); child = 2 * at + 1) {
      if (child + 1 < heap_.size() && before(heap_[child + 1], heap_[child])) ++child;
      if (!before(heap_[child], last)) break;
      put(heap_[child], at);
      at = child;
    }
    put(last, at);
  }

 private:
  static constexpr std::size_t kAbsent = SIZE_MAX;

  [[nodiscard]] bool before(Variable left, Variable right) const {
    return activity_[left] > activity_[right];
  }
  void put(Variable variable, std::size_t at) {
    heap_[at] = variable;
    place_[variable] = at;
  }
  void raise(Variable variable, std::size_t at) {
    for (; at > 0 && before(variable, heap_[(at - 1) / 2]); at = (at - 1) / 2) {
      put(heap_[(at - 1) / 2], at);
    }
    put(variable, at);
  }

  std::vector<Variable> heap_;
  IdVector<Variable, std::size_t> place_;
  IdVector<Variable, double> activity_;
  double increment_ = 1;
};

// 1, 1, 2, 1, 1, 2, 4, ... for `index` from 1.
Count luby(Count index) {
  while (!std::has_single_bit(index + 1)) index -= std::bit_floor(index) - 1;
  return (index + 1) / 2;
}

}  // namespace

class Solver::Search {
 public:
  Search(Budget& budget, Theory* theory) : budget_(budget), theory_(theory) {}

  Literal add_variable() {
    const Literal positive(variables_.add({}));
    variables_[positive.variable()].phase = ~positive;
    values_.grow_to(~positive) = Truth::kUnknown;
    values_[positive] = Truth::kUnknown;
    watches_.grow_to(~positive);
    order_.add(positive.variable());
    return positive;
  }

  void prefer(Literal literal) {
    variables_[literal.variable()].phase = literal;
    variables_[literal.variable()].phase_is_fixed = true;
  }

  Truth solve(Count allowance, std::span<const Literal> assumptions) {
    const auto shared = std::mismatch(assumptions.begin(), assumptions.end(), assumptions_.begin(),
                                      assumptions_.end());
    backtrack(static_cast<Level>(shared.first - assumptions.begin()));
    assumptions_.assign(assumptions.begin(), assumptions.end());
    core_.clear();
    const Count deadline = add_counts(work_, allowance);
    while (!refuted_) {
      budget_.tick();
      if (!pending_.empty()) {
        take_in_pending();
      } else if (const ClauseId conflict = propagate(); conflict.valid()) {
        resolve(conflict);
      } else if (work_ > deadline) {
        return Truth::kUnknown;
      } else if (!theory_accepts(Assignment::kPartial)) {
        continue;
      } else if (level() < assumptions_.size()) {
        if (!assume(assumptions_[level()])) return Truth::kFalse;
      } else if (conflicts_ >= next_restart_) {
        restart();
      } else if (const std::optional<Literal> decision = choose()) {
        level_starts_.push_back(trail_.size());
        assign(*decision, {});
      } else if (theory_accepts(Assignment::kComplete)) {
        return Truth::kTrue;
      }
    }
    return Truth::kFalse;
  }

 private:
  friend class Solver;

  static constexpr Count kConflictsPerRestart = 100;
  static constexpr Count kLearntAtFirst = 2000;
  static constexpr Count kMoreLearntEachTime = 300;
  static constexpr Count kWorkPerPurgeStep = 30;
  static constexpr std::uint32_t kPreciousGlue = 2;

  enum class Mark : std::uint8_t { kNone, kImplied, kNotImplied };

  struct VariableState {
    Level level = 0;
    ClauseId reason;  // None for a decision.
    Literal phase;
    bool phase_is_fixed = false;
    Mark mark = Mark::kNone;  // During an analysis: whether it follows from the learnt clause.
  };

  [[nodiscard]] Level level() const { return static_cast<Level>(level_starts_.size()); }
  [[nodiscard]] bool is_false(Literal literal) const { return values_[literal] == Truth::kFalse; }
  [[nodiscard]] bool is_true(Literal literal) const { return values_[literal] == Truth::kTrue; }
  VariableState& state(Literal literal) { return variables_[literal.variable()]; }

  void assign(Literal literal, ClauseId reason) {
    values_[literal] = Truth::kTrue;
    values_[~literal] = Truth::kFalse;
    state(literal).level = level();
    state(literal).reason = reason;
    trail_.push_back(literal);
  }

  void backtrack(Level target) {
    if (target >= level()) return;
    const std::size_t kept = level_starts_[target];
    for (; trail_.size() > kept; trail_.pop_back()) {
      const Literal literal = trail_.back();
      values_[literal] = values_[~literal] = Truth::kUnknown;
      if (!state(literal).phase_is_fixed) state(literal).phase = literal;
      order_.restore(literal.variable());
    }
    level_starts_.resize(target);
    propagated_ = std::min(propagated_, kept);
    if (theory_ != nullptr) theory_->backtrack(kept);
  }

  bool theory_accepts(Assignment assignment) {
    if (theory_ == nullptr) return true;
    const std::size_t known = variables_.size();
    theory_->check(assignment);
    return pending_.empty() && variables_.size() == known;
  }

  // Every assumption has a level of its own, even one that holds already.
  bool assume(Literal assumption) {
    if (is_false(assumption)) {
      find_core(assumption);
      return false;
    }
    level_starts_.push_back(trail_.size());
    if (!is_true(assumption)) assign(assumption, {});
    return true;
  }

  std::optional<Literal> choose() {
    while (!order_.empty() && values_[Literal(order_.top())] != Truth::kUnknown) order_.pop();
    if (order_.empty()) return std::nullopt;
    const Literal proposed = variables_[order_.top()].phase;
    return theory_ == nullptr ? proposed : theory_->decide(proposed);
  }

  void restart() {
    backtrack(static_cast<Level>(assumptions_.size()));
    next_restart_ = conflicts_ + kConflictsPerRestart * luby(++restarts_);
  }

  ClauseId attach(Clause clause) {
    ClauseId id;
    if (unused_.empty()) {
      id = clauses_.add({});
    } else {
      id = unused_.back();
      unused_.pop_back();
    }
    const std::vector<Literal>& literals = clause.literals;
    watches_[literals[0]].push_back({id, literals[1], literals.size() == 2});
    watches_[literals[1]].push_back({id, literals[0], literals.size() == 2});
    if (clause.glue > kPreciousGlue) learnt_.push_back(id);
    clause.last_used = conflicts_;
    clauses_[id] = std::move(clause);
    return id;
  }

  // Drops the literals that are false for good. False if the clause is true for good.
  bool simplify(std::vector<Literal>& literals) {
    std::sort(literals.begin(), literals.end());
    literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
    for (std::size_t at = 0; at < literals.size(); ++at) {
      if (is_true(literals[at]) && state(literals[at]).level == 0) return false;
      if (at > 0 && literals[at - 1] == ~literals[at]) return false;
    }
    std::erase_if(literals,
                  [&](Literal literal) { return is_false(literal) && state(literal).level == 0; });
    return true;
  }

  // Adds a clause under the current assignment, going back to where it would have had an effect.
  void take_in_pending() {
    Clause clause = std::move(pending_.front());
    pending_.pop_front();
    std::vector<Literal>& literals = clause.literals;
    if (!simplify(literals)) return;
    if (literals.empty()) {
      refuted_ = true;
      return;
    }
    if (literals.size() == 1) {
      backtrack(0);
      assign(literals[0], {});
      if (work_ >= next_purge_) purge();
      return;
    }
    const auto false_since = [&](Literal literal) {
      return is_false(literal) ? state(literal).level : UINT32_MAX;
    };
    std::partial_sort(literals.begin(), literals.begin() + 2, literals.end(),
                      [&](Literal a, Literal b) { return false_since(a) > false_since(b); });
    const Literal first = literals[0];
    const Level unit_since = false_since(literals[1]);
    const ClauseId id = attach(std::move(clause));
    if (unit_since == UINT32_MAX || (is_true(first) && state(first).level <= unit_since)) return;
    backtrack(unit_since);
    if (is_false(first)) {
      resolve(id);
    } else {
      assign(first, id);
    }
  }

  // Returns a false clause, if it meets one.
  ClauseId propagate() {
    ClauseId conflict;
    while (!conflict.valid() && propagated_ < trail_.size()) {
      const Literal falsified = ~trail_[propagated_++];
      std::vector<Watch>& watches = watches_[falsified];
      work_ += 1 + watches.size();
      std::size_t kept = 0;
      for (Watch watch : watches) {
        if (!conflict.valid() && !is_true(watch.blocker)) {
          if (!watch.binary && move_watch(watch, falsified)) continue;
          if (is_false(watch.blocker)) {
            conflict = watch.clause;
          } else if (!is_true(watch.blocker)) {
            assign(watch.blocker, watch.clause);
          }
        }
        watches[kept++] = watch;
      }
      watches.resize(kept);
    }
    return conflict;
  }

  // Looks for a literal to watch in place of `falsified`. The other watched one becomes the
  // blocker.
  bool move_watch(Watch& watch, Literal falsified) {
    std::vector<Literal>& literals = clauses_[watch.clause].literals;
    if (literals[0] == falsified) std::swap(literals[0], literals[1]);
    watch.blocker = literals[0];
    if (is_true(watch.blocker)) return false;
    for (std::size_t at = 2; at < literals.size(); ++at) {
      if (is_false(literals[at])) continue;
      std::swap(literals[1], literals[at]);
      watches_[literals[1]].push_back(watch);
      return true;
    }
    return false;
  }

  void set_mark(Literal literal, Mark mark) {
    state(literal).mark = mark;
    marked_.push_back(literal);
  }

  void clear_marks() {
    for (const Literal literal : marked_) state(literal).mark = Mark::kNone;
    marked_.clear();
  }

  [[nodiscard]] bool needs_a_look(Literal literal) {
    return state(literal).mark == Mark::kNone && state(literal).level > 0;
  }

  // Learns a clause from `conflict`, and jumps back to where that clause implies a literal.
  void resolve(ClauseId conflict) {
    if (level() == 0) {
      refuted_ = true;
      return;
    }
    ++conflicts_;
    std::vector<Literal> learnt = analyze(conflict);
    learnt.erase(std::remove_if(learnt.begin() + 1, learnt.end(),
                                [&](Literal literal) { return is_redundant(literal); }),
                 learnt.end());
    clear_marks();
    std::sort(learnt.begin() + 1, learnt.end(),
              [&](Literal a, Literal b) { return state(a).level > state(b).level; });
    std::uint32_t glue = 1;
    for (std::size_t at = 1; at < learnt.size(); ++at) {
      if (state(learnt[at]).level != state(learnt[at - 1]).level) ++glue;
    }
    const Literal implied = learnt[0];
    backtrack(learnt.size() == 1 ? 0 : state(learnt[1]).level);
    assign(implied, learnt.size() == 1 ? ClauseId() : attach({std::move(learnt), glue}));
    order_.decay();
    if (learnt_.size() > learnt_limit_) forget();
  }

  // The clause at the first unique implication point, which is its first literal.
  std::vector<Literal> analyze(ClauseId conflict) {
    std::vector<Literal> learnt(1);
    std::size_t open = 0;
    std::size_t at = trail_.size();
    for (ClauseId reason = conflict;; reason = state(trail_[at]).reason) {
      clauses_[reason].last_used = conflicts_;
      work_ += clauses_[reason].literals.size();
      for (const Literal literal : clauses_[reason].literals) {
        if (!needs_a_look(literal)) continue;
        set_mark(literal, Mark::kImplied);
        order_.bump(literal.variable());
        if (state(literal).level == level()) {
          ++open;
        } else {
          learnt.push_back(literal);
        }
      }
      do --at;
      while (state(trail_[at]).mark == Mark::kNone);
      if (--open == 0) break;
    }
    learnt[0] = ~trail_[at];
    return learnt;
  }

  // Do the other literals of the learnt clause imply this one, through the reasons?
  bool is_redundant(Literal start) {
    if (!state(start).reason.valid()) return false;
    walk_.assign(1, {start, 0});
    while (!walk_.empty()) {
      const Literal literal = walk_.back().first;
      const std::vector<Literal>& reason = clauses_[state(literal).reason].literals;
      if (walk_.back().second == reason.size()) {
        set_mark(literal, Mark::kImplied);
        walk_.pop_back();
        continue;
      }
      const Literal cause = reason[walk_.back().second++];
      const VariableState& known = state(cause);
      if (cause.variable() == literal.variable() || known.level == 0) continue;
      if (known.mark == Mark::kImplied) continue;
      if (known.mark == Mark::kNotImplied || !known.reason.valid()) {
        for (; walk_.size() > 1; walk_.pop_back()) set_mark(walk_.back().first, Mark::kNotImplied);
        return false;
      }
      walk_.emplace_back(cause, 0);
    }
    return true;
  }

  // The assumptions that made `failed` false, and itself.
  void find_core(Literal failed) {
    core_.push_back(failed);
    if (needs_a_look(failed)) set_mark(failed, Mark::kImplied);
    std::size_t next = 0;
    while (next < marked_.size()) {
      const Literal literal = marked_[next++];
      if (!state(literal).reason.valid()) {
        core_.push_back(~literal);
        continue;
      }
      for (const Literal cause : clauses_[state(literal).reason].literals) {
        if (needs_a_look(cause)) set_mark(cause, Mark::kImplied);
      }
    }
    clear_marks();
  }

  // Forgets the less useful half of the learnt clauses.
  void forget() {
    const Count recently = conflicts_ - std::min(conflicts_, learnt_limit_ / 2);
    const auto rank = [&](ClauseId id) {
      return std::tuple(clauses_[id].last_used < recently, clauses_[id].glue, id);
    };
    std::sort(learnt_.begin(), learnt_.end(),
              [&](ClauseId a, ClauseId b) { return rank(a) < rank(b); });
    const auto try_to_drop = [&](ClauseId id) {
      const std::vector<Literal>& literals = clauses_[id].literals;
      for (const Literal watched : {literals[0], literals[1]}) {
        if (is_true(watched) && state(watched).reason == id) return false;
      }
      drop(id);
      return true;
    };
    const auto half = learnt_.begin() + static_cast<std::ptrdiff_t>(learnt_.size() / 2);
    learnt_.erase(std::remove_if(half, learnt_.end(), try_to_drop), learnt_.end());
    unwatch_dropped();
    learnt_limit_ += kMoreLearntEachTime;
  }

  // At level 0: drops the clauses that are true for good, such as those that a user switched off.
  void purge() {
    for (const ClauseId id : clauses_.ids()) {
      const std::vector<Literal>& literals = clauses_[id].literals;
      if (std::any_of(literals.begin(), literals.end(),
                      [&](Literal one) { return is_true(one); })) {
        drop(id);
      }
    }
    std::erase_if(learnt_, [&](ClauseId id) { return is_dropped(id); });
    unwatch_dropped();
    next_purge_ = work_ + kWorkPerPurgeStep * (clauses_.size() + watches_.size());
  }

  void drop(ClauseId id) {
    clauses_[id].literals = std::vector<Literal>();
    unused_.push_back(id);
  }

  [[nodiscard]] bool is_dropped(ClauseId id) const { return clauses_[id].literals.empty(); }

  void unwatch_dropped() {
    for (std::vector<Watch>& watches : watches_) {
      std::erase_if(watches, [&](const Watch& watch) { return is_dropped(watch.clause); });
    }
  }

  Budget& budget_;
  Theory* theory_;

  IdVector<ClauseId, Clause> clauses_;
  std::vector<ClauseId> learnt_;  // Those that may be forgotten.
  std::vector<ClauseId> unused_;
  std::deque<Clause> pending_;
  IdVector<Literal, std::vector<Watch>> watches_;
  bool refuted_ = false;

  IdVector<Variable, VariableState> variables_;
  IdVector<Literal, Truth> values_;
  ActivityOrder order_;
  std::vector<Literal> trail_;
  std::vector<std::size_t> level_starts_;  // In the trail.
  std::size_t propagated_ = 0;
  std::vector<Literal> assumptions_;
  std::vector<Literal> core_;

  std::vector<Literal> marked_;
  std::vector<std::pair<Literal, std::size_t>> walk_;  // With how much of each reason was read.

  Count work_ = 0;
  Count next_purge_ = 1;
  Count conflicts_ = 0;
  Count restarts_ = 0;
  Count next_restart_ = kConflictsPerRestart;
  Count learnt_limit_ = kLearntAtFirst;
};

Solver::Solver(Budget& budget, Theory* theory)
    : search_(std::make_unique<Search>(budget, theory)) {}
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

Literal Solver::add_variable() { return search_->add_variable(); }

std::size_t Solver::variable_count() const { return search_->variables_.size(); }

void Solver::add_clause(std::span<const Literal> clause) {
  search_->pending_.push_back({{clause.begin(), clause.end()}});
}

void Solver::add_lemma(std::span<const Literal> clause) {
  search_->pending_.push_back(
      {{clause.begin(), clause.end()}, static_cast<std::uint32_t>(clause.size())});
}

void Solver::prefer(Literal literal) { search_->prefer(literal); }

bool Solver::solve(std::span<const Literal> assumptions) {
  return search_->solve(kUnbounded, assumptions) == Truth::kTrue;
}

Truth Solver::solve_within(Count allowance, std::span<const Literal> assumptions) {
  return search_->solve(allowance, assumptions);
}

Truth Solver::value(Literal literal) const { return search_->values_[literal]; }

const std::vector<Literal>& Solver::trail() const { return search_->trail_; }

const std::vector<Literal>& Solver::core() const { return search_->core_; }

Count Solver::work() const { return search_->work_; }

}  // namespace hedge::sat
