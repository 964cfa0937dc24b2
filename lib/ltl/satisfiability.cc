#include "ltl/satisfiability.h"

#include <algorithm>
#include <map>
#include <utility>

#include "ltl/fulfilment.h"
#include "ltl/stepper.h"

namespace hedge::ltl {
namespace {

// A path of the tableau from its initial state. States are numbered by their places on it.
class Path {
 public:
  Path(Obligations initial, std::size_t formula_count) : places_(formula_count) {
    extend({{}, std::move(initial), {}});
  }

  [[nodiscard]] bool empty() const { return visits_.empty(); }
  [[nodiscard]] const Obligations& last_state() const { return visits_.back().state; }

  // The eventualities that the last step postponed, those that have waited longest first.
  [[nodiscard]] std::vector<FormulaId> waiting() const {
    std::vector<FormulaId> eventualities;
    for (const Wait& wait : visits_.back().waits) eventualities.push_back(wait.eventuality);
    return eventualities;
  }

  void extend(Step step) {
    std::vector<Wait> waits;
    if (!visits_.empty()) {
      for (const Wait& wait : visits_.back().waits) {
        if (step.postponed.contains(wait.eventuality)) waits.push_back(wait);
      }
      for (const FormulaId fresh : step.postponed - Obligations(waiting())) {
        waits.push_back({fresh, visits_.size() - 1});
      }
    }
    for (const FormulaId obligation : step.next) places_[obligation].push_back(visits_.size());
    visits_.push_back({std::move(step.letter), std::move(step.next), std::move(waits)});
  }

  // Drops the first state that includes `obligations`, and all after it.
  void cut_at(const Obligations& obligations) {
    const std::size_t kept = find(obligations, visits_.size()).value_or(visits_.size());
    for (; visits_.size() > kept; visits_.pop_back()) {
      for (const FormulaId obligation : last_state()) places_[obligation].pop_back();
    }
  }

  // A state that includes the last one, and from which on no eventuality was always postponed. The
  // steps from there can be repeated for ever.
  [[nodiscard]] std::optional<std::size_t> cycle_start() const {
    const std::vector<Wait>& waits = visits_.back().waits;
    return find(last_state(), waits.empty() ? visits_.size() - 1 : waits.front().since);
  }

  [[nodiscard]] omega::Lasso word(std::size_t cycle_start, std::size_t proposition_count) const {
    omega::Lasso lasso;
    for (std::size_t place = 1; place < visits_.size(); ++place) {
      omega::Word& part = place <= cycle_start ? lasso.prefix : lasso.cycle;
      omega::Letter& letter = part.emplace_back(proposition_count);
      for (const omega::Proposition held : visits_[place].letter) letter[held.index()] = true;
    }
    return lasso;
  }

 private:
  struct Wait {
    FormulaId eventuality;
    std::size_t since;  // Every step from this state on has postponed it.
  };
  struct Visit {
    std::vector<omega::Proposition> letter;  // Of the step that led here.
    Obligations state;
    std::vector<Wait> waits;
  };

  // The first state before `end` that includes `obligations`.
  [[nodiscard]] std::optional<std::size_t> find(const Obligations& obligations,
                                                std::size_t end) const {
    if (obligations.empty()) return end > 0 ? std::optional<std::size_t>(0) : std::nullopt;
    const FormulaId rarest = *std::min_element(
        obligations.begin(), obligations.end(),
        [&](FormulaId a, FormulaId b) { return places_[a].size() < places_[b].size(); });
    for (const std::size_t place : places_[rarest]) {
      if (place >= end) break;
      if (obligations.is_subset_of(visits_[place].state)) return place;
    }
    return std::nullopt;
  }

  std::vector<Visit> visits_;
  IdVector<FormulaId, std::vector<std::size_t>> places_;  // Of the states with each obligation.
};

class Search {
 public:
  Search(FormulaId normal_form, const Formulas& store, Budget& budget)
      : store_(store),
        stepper_(normal_form, store, budget),
        path_(stepper_.initial(), store.size()) {}

  std::optional<omega::Lasso> run() {
    for (std::size_t heeded = 0; !path_.empty();) {
      for (Step& step : next_steps()) {
        path_.extend(std::move(step));
        if (const std::optional<std::size_t> start = path_.cycle_start()) {
          return omega::shortened(path_.word(*start, store_.alphabet().size()));
        }
      }
      while (heeded < stepper_.ruled_out().size()) path_.cut_at(stepper_.ruled_out()[heeded++]);
    }
    return std::nullopt;
  }

 private:
  // None if the last state has been ruled out.
  std::vector<Step> next_steps() {
    const std::vector<FormulaId> waiting = path_.waiting();
    stepper_.favour(waiting);
    if (waiting.empty()) {
      if (stepper_.rule_out_if_stuck(path_.last_state())) return {};
      return {stepper_.step()};
    }
    const FormulaId oldest = waiting.front();
    Fulfilment& fulfilment = fulfilments_.try_emplace(oldest, oldest, stepper_).first->second;
    return fulfilment.from(path_.last_state()).value_or(std::vector<Step>());
  }

  const Formulas& store_;
  Stepper stepper_;
  Path path_;
  std::map<FormulaId, Fulfilment> fulfilments_;
};

}  // namespace

std::optional<omega::Lasso> find_model(FormulaId formula, Formulas& store, Budget& budget) {
  return Search(positive_normal_form(formula, store, budget), store, budget).run();
}

}  // namespace hedge::ltl
