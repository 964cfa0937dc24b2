#include "word/difference.h"

#include <algorithm>
#include <queue>
#include <set>

#include "word/cheapest.h"
#include "word/covering.h"
#include "word/derivative.h"
#include "word/occurrences.h"
#include "word/projection.h"

namespace hedge::word {

// What outlasts one search.
class DifferenceFinder::Workbench {
 public:
  Workbench(Expressions& expressions, std::function<Count(LetterId)> letter_cost, Budget& limits)
      : store(expressions),
        budget(limits),
        derivatives(store, budget),
        covering(store, budget),
        audible(store, store,
                [this](LetterId letter) {
                  return is_muted(letter) ? kEmptyWord : store.letter(letter);
                }),
        cost_(std::move(letter_cost)) {}

  [[nodiscard]] LetterTerms terms(LetterId letter) const {
    if (is_muted(letter)) return {.cost = 0, .definition = muted_expression(letter)};
    return {.cost = cost_(letter)};
  }

  [[nodiscard]] CheapestWords solve(ExprId expr, const WordQuery& query) const {
    return {store, std::span(&expr, 1), query, budget};
  }

  // A word of `solved`, with its muted letters spelt out.
  [[nodiscard]] Letters spell(const CheapestWords& solved, ExprId expr, Marks marks) const {
    Letters letters;
    std::vector<CheapestWords::Item> pending = solved.word(expr, marks);
    std::reverse(pending.begin(), pending.end());
    while (!pending.empty()) {
      const LetterId letter = pending.back().letter;
      pending.pop_back();
      if (is_muted(letter)) {
        const std::vector<CheapestWords::Item> inner = solved.word(muted_expression(letter));
        pending.insert(pending.end(), inner.rbegin(), inner.rend());
      } else {
        letters.push_back(letter);
        budget.require(Limit::kWitnessSize, letters.size());
      }
    }
    return letters;
  }

  [[nodiscard]] Letters cheapest_word(ExprId expr) const {
    return spell(solve(expr, {[this](LetterId letter) { return terms(letter); }}), expr,
                 Marks::kNone);
  }

  Expressions& store;
  Budget& budget;
  Derivatives derivatives;
  Covering covering;
  Substitution audible;

 private:
  std::function<Count(LetterId)> cost_;
};

class DifferenceFinder::Search {
 public:
  Search(Workbench& bench, Thoroughness thoroughness)
      : bench_(bench),
        store_(bench.store),
        patience_(thoroughness == Thoroughness::kOneFault ? 20 : 5000),
        most_faults_(thoroughness == Thoroughness::kOneFault ? 8 : 300) {}

  std::vector<Letters> run(ExprId smaller, ExprId larger) {
    visit({smaller, larger}, {});
    while (!agenda_.empty() && faults_.size() < most_faults_) {
      if (!faults_.empty() && patience_-- == 0) break;
      current_ = agenda_.top().second;
      agenda_.pop();
      bench_.budget.add_states();
      const auto [rest, allowed] = pairs_[current_];
      examine(rest, allowed);
    }
    return spell_faults();
  }

 private:
  using PairId = Id<struct PairTag>;
  using Pair = std::pair<ExprId, ExprId>;

  struct Arrival {
    PairId from;
    LetterId letter;  // Invalid if the pair is a part of the previous one.
    Count cost = 0;
  };

  // The letters that lead to `pair`, followed by any word of `rest`, make a counterexample.
  struct Fault {
    PairId pair;
    ExprId rest;
  };

  struct Demand {
    const LetterSet* first = nullptr;
    const LetterSet* second = nullptr;
    const LetterSet* banned = nullptr;
    MarkOrder order = MarkOrder::kEither;
  };

  void visit(Pair pair, Arrival arrival) {
    const auto [id, is_new] = pairs_.insert(pair);
    if (!is_new) return;
    arrivals_.add(arrival);
    agenda_.emplace(arrival.cost, id);
  }

  void visit_part(ExprId smaller, ExprId larger) {
    visit({smaller, larger}, {current_, {}, arrivals_[current_].cost});
  }

  void examine(ExprId smaller, ExprId larger) {
    const ExprId audible = bench_.audible(smaller);
    if (audible == larger || audible == kNothing) return;
    const bool is_long_walk = store_.has_counter(audible) || store_.has_counter(larger) ||
                              store_.has_interleave(audible) || store_.has_interleave(larger);
    const bool is_start = !arrivals_[current_].from.valid();
    if ((is_long_walk || is_start) && bench_.covering.covers(larger, audible)) return;
    if (store_.nullable(audible) && !store_.nullable(larger)) {
      const LetterSet all(store_.letters(audible));
      report(smaller, {.banned = &all});
    }
    if (!is_long_walk || !take_apart(smaller, larger)) step(smaller, larger);
  }

  void step(ExprId smaller, ExprId larger) {
    const std::vector<Step> offered = bench_.derivatives.steps(larger);
    const auto by_letter = [](const Step& one, const Step& other) {
      return one.letter < other.letter;
    };
    for (const Step& step : bench_.derivatives.steps(smaller)) {
      const Arrival arrival{current_, step.letter,
                            add_counts(arrivals_[current_].cost, bench_.terms(step.letter).cost)};
      if (is_muted(step.letter)) {
        visit({step.rest, larger}, arrival);
        continue;
      }
      const auto [begin, end] = std::equal_range(offered.begin(), offered.end(), step, by_letter);
      std::vector<ExprId> rests;
      std::for_each(begin, end, [&](const Step& match) { rests.push_back(match.rest); });
      if (!rests.empty()) {
        const Pair next{step.rest, bench_.derivatives.unite(std::move(rests))};
        if (!is_subsumed(next)) visit(next, arrival);
      } else if (refused_letters_.insert(step.letter).second) {
        faults_.push_back({current_, store_.sequence(store_.letter(step.letter), step.rest)});
      }
    }
  }

  // A counter that has gone down against an unchanged opponent brings nothing new.
  bool is_subsumed(Pair pair) {
    constexpr std::size_t kMostCompared = 8;
    if (!store_.has_counter(pair.first)) return false;
    const ExprId audible = bench_.audible(pair.first);
    std::vector<ExprId>& earlier = counted_against_[pair.second];
    for (const ExprId wider : earlier) {
      if (bench_.covering.covers(wider, audible)) return true;
    }
    if (earlier.size() == kMostCompared) earlier.erase(earlier.begin());
    earlier.push_back(audible);
    return false;
  }

  // Reduces the question to others about smaller parts. The empty word has been dealt with.
  bool take_apart(ExprId smaller, ExprId larger) {
    const LetterSet known(store_.letters(larger));
    const LetterSet foreign = LetterSet(store_.letters(bench_.audible(smaller))) - known;
    if (!foreign.empty()) {
      report(smaller, {.first = &foreign});
      visit_part(Substitution(store_, store_,
                              [&](LetterId letter) {
                                return foreign.contains(letter) ? kNothing : store_.letter(letter);
                              })(smaller),
                 larger);
      return true;
    }
    const bool is_optional = store_.op(larger) == Op::kRepeat && store_.bounds(larger).max == 1;
    const ExprId core = is_optional ? store_.body(larger) : larger;
    if (store_.op(core) == Op::kRepeat) return count_rounds(smaller, core, known);
    return split(smaller, factor_interleaves(store_, core));
  }

  bool split(ExprId smaller, ExprId larger) {
    if (store_.operands(larger).size() < 2) return false;
    const std::optional<DisjointHalves> halves = split_by_letters(store_, larger);
    if (!halves) return false;
    const LetterSet early(store_.letters(halves->first));
    const LetterSet late(store_.letters(halves->second));
    const Op op = store_.op(larger);
    if (op == Op::kChoice) {
      report(smaller, {.first = &early, .second = &late});
    } else {
      if (!store_.nullable(halves->first)) report(smaller, {.first = &late, .banned = &early});
      if (!store_.nullable(halves->second)) report(smaller, {.first = &early, .banned = &late});
    }
    if (op == Op::kSequence) {
      report(smaller, {.first = &late, .second = &early, .order = MarkOrder::kFirstThenSecond});
    }
    visit_part(mute_all_but(store_, smaller, early), store_.optional(halves->first));
    visit_part(mute_all_but(store_, smaller, late), store_.optional(halves->second));
    return true;
  }

  bool count_rounds(ExprId smaller, ExprId repetition, const LetterSet& all) {
    const Bounds rounds = store_.bounds(repetition);
    const ExprId body = store_.body(repetition);
    if (rounds.min <= 1 && rounds.max == kUnbounded) return false;
    std::vector<std::vector<LetterId>> tallies{all.values(),
                                               bench_.derivatives.first_letters(body)};
    for (const ExprId item : store_.items(body)) tallies.push_back(store_.letters(item));
    for (const std::vector<LetterId>& tally : tallies) {
      Occurrences occurrences(store_, LetterFilter::among(tally));
      const Bounds each = occurrences.range(body);
      const Bounds allowed = each * rounds;
      if (each.min == 0 || each.min != each.max || allowed.max == kLargestCount) continue;
      if (occurrences.range(smaller).max > allowed.max) {
        faults_.push_back({current_, occurrences.with_at_least(smaller, allowed.max + 1)});
      }
      if (rounds.min > 1) report_too_few(smaller, LetterSet(tally), allowed.min);
      visit_part(smaller, store_.star(body));
      return true;
    }
    return false;
  }

  // A word without any letter of the tally fails the star, so one is demanded here.
  void report_too_few(ExprId smaller, const LetterSet& tally, Count least) {
    const CheapestWords fewest = bench_.solve(
        smaller, {[&](LetterId letter) {
                    return tally.contains(letter) ? LetterTerms{1, Marks::kFirst} : LetterTerms{0};
                  },
                  Marks::kFirst});
    if (fewest.cost(smaller, Marks::kFirst) < least) report_word(fewest, smaller, Marks::kFirst);
  }

  // Records the cheapest word of `smaller` that meets `demand`, if there is one.
  void report(ExprId smaller, const Demand& demand) {
    const auto marks_of = [&](const auto& applies) {
      return (applies(demand.first) ? Marks::kFirst : Marks::kNone) |
             (applies(demand.second) ? Marks::kSecond : Marks::kNone);
    };
    const Marks wanted = marks_of([](const LetterSet* set) { return set != nullptr; });
    const auto terms = [&](LetterId letter) {
      const auto has_letter = [&](const LetterSet* set) {
        return set != nullptr && set->contains(letter);
      };
      if (has_letter(demand.banned)) return LetterTerms{kUnbounded};
      return LetterTerms{is_muted(letter) ? 1 : bench_.terms(letter).cost, marks_of(has_letter)};
    };
    const CheapestWords solved = bench_.solve(smaller, {terms, wanted, demand.order});
    if (solved.cost(smaller, wanted) != kUnbounded) report_word(solved, smaller, wanted);
  }

  void report_word(const CheapestWords& solved, ExprId expr, Marks marks) {
    std::vector<ExprId> letters;
    for (const CheapestWords::Item& item : solved.word(expr, marks)) {
      letters.push_back(store_.letter(item.letter));
    }
    faults_.push_back({current_, store_.sequence(letters)});
  }

  Letters spell(const Fault& fault) {
    Letters backwards = bench_.cheapest_word(fault.rest);
    std::reverse(backwards.begin(), backwards.end());
    for (PairId at = fault.pair; at.valid(); at = arrivals_[at].from) {
      const LetterId letter = arrivals_[at].letter;
      if (!letter.valid()) continue;
      const Letters read =
          is_muted(letter) ? bench_.cheapest_word(muted_expression(letter)) : Letters{letter};
      backwards.insert(backwards.end(), read.rbegin(), read.rend());
    }
    return {backwards.rbegin(), backwards.rend()};
  }

  std::vector<Letters> spell_faults() {
    std::set<std::pair<Count, Letters>> by_cost;
    for (const Fault& fault : faults_) {
      try {
        Letters letters = spell(fault);
        Count cost = 0;
        for (const LetterId letter : letters) cost = add_counts(cost, bench_.terms(letter).cost);
        by_cost.emplace(cost, std::move(letters));
      } catch (const LimitReached&) {
        // A word that is too long to write matters only if there is no other.
        if (by_cost.empty() && &fault == &faults_.back()) throw;
      }
    }
    std::vector<Letters> words;
    while (!by_cost.empty())
      words.push_back(std::move(by_cost.extract(by_cost.begin()).value().second));
    return words;
  }

  using Ranked = std::pair<Count, PairId>;

  Workbench& bench_;
  Expressions& store_;
  std::size_t patience_;  // Pairs to examine after the first fault.
  std::size_t most_faults_;
  Interner<PairId, Pair> pairs_;
  IdVector<PairId, Arrival> arrivals_;
  std::priority_queue<Ranked, std::vector<Ranked>, std::greater<>> agenda_;
  PairId current_;
  std::unordered_map<ExprId, std::vector<ExprId>> counted_against_;
  std::set<LetterId> refused_letters_;
  std::vector<Fault> faults_;
};

DifferenceFinder::DifferenceFinder(Expressions& store, std::function<Count(LetterId)> cost,
                                   Budget& budget)
    : workbench_(std::make_unique<Workbench>(store, std::move(cost), budget)) {}

DifferenceFinder::~DifferenceFinder() = default;

std::vector<DifferenceFinder::Letters> DifferenceFinder::find(ExprId smaller, ExprId larger,
                                                              Thoroughness thoroughness) {
  if (smaller == larger) return {};
  return Search(*workbench_, thoroughness).run(smaller, larger);
}

DifferenceFinder::Letters DifferenceFinder::cheapest_word(ExprId expr) {
  return workbench_->cheapest_word(expr);
}

}  // namespace hedge::word
