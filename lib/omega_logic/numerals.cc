#include "omega_logic/numerals.h"

#include <algorithm>

#include "omega/graph.h"
#include "omega/lazy.h"

namespace hedge::omega_logic {
namespace {

using arith::Integer;
using diagram::kFalse;
using diagram::kTrue;
using omega::Label;

enum class Part : std::uint8_t { kSign, kWhole, kFraction };

// The sums of the coefficients of the variables whose digit is 1, each with its letters.
std::map<Integer, Label> digit_sums(const arith::Term& term, diagram::Bdds& bdds, Budget& budget) {
  std::map<Integer, Label> sums{{0, kTrue}};
  for (const auto& [variable, coefficient] : term.summands()) {
    const Label is_one = bdds.literal(digit_of(variable));
    for (const auto& [sum, letters] : std::exchange(sums, {})) {
      budget.tick();
      sums[sum] = bdds.disjoin(sums[sum], bdds.subtract(letters, is_one));
      Label& greater = sums[sum + coefficient];
      greater = bdds.disjoin(greater, bdds.conjoin(letters, is_one));
    }
  }
  return sums;
}

// Compares a sum of multiples of variables with a bound. Before the point, a state is the value of
// the sum on the digits so far. After it, it is what the sum on the remaining digits has to make
// up, scaled as if they came right after the point; it stays within their reach for ever exactly if
// the two sides are equal.
class Comparison {
 public:
  Comparison(const arith::Term& term, Relation relation, omega::Alphabet& alphabet, Budget& budget)
      : bdds_(alphabet.bdds()),
        relation_(relation),
        bound_(-term.constant()),
        sums_(digit_sums(term, bdds_, budget)),
        least_(sums_.begin()->first),
        greatest_(sums_.rbegin()->first),
        states_(alphabet, omega::Acceptance::buchi(), budget) {
    for (Integer scale = 1; scale <= 2 * abs(bound_) + 1; scale *= 2) {
      budget.tick();
      critical_.emplace_back(ceiling_divide(bound_, scale) - greatest_,
                             floor_divide(bound_, scale) - least_);
    }
  }

  omega::Automaton build() {
    states_.start_at({Part::kSign, 0});
    return states_.build([&](const State& state) {
      const auto& [part, value] = state;
      if (part == Part::kFraction) return read_fraction(value);
      const Label is_point = part == Part::kWhole ? bdds_.literal(kPoint) : kFalse;
      states_.add_edge(is_point, lacking(bound_ - value));
      for (const auto& [sum, letters] : sums_) {
        states_.add_edge(bdds_.subtract(letters, is_point),
                         whole(part == Part::kSign ? -sum : 2 * value + sum));
      }
    });
  }

 private:
  using State = std::pair<Part, Integer>;

  // Outside the critical ranges the outcome depends only on where the point comes, and is the same
  // for all the values between two neighbouring ranges. The least of them stands for all.
  [[nodiscard]] State whole(const Integer& value) const {
    std::optional<Integer> below;
    Integer lowest = critical_.front().first;
    for (const auto& [first, last] : critical_) {
      if (first <= value && value <= last) return {Part::kWhole, value};
      if (last < value && (!below || last > *below)) below = last;
      lowest = std::min(lowest, first);
    }
    return {Part::kWhole, below ? *below + 1 : lowest - 1};
  }

  [[nodiscard]] State lacking(const Integer& rest) const {
    return {Part::kFraction, std::clamp(rest, least_ - 1, greatest_ + 1)};
  }

  void read_fraction(const Integer& rest) {
    const bool holds = rest > greatest_ ? relation_ != Relation::kEqual
                                        : rest >= least_ && relation_ != Relation::kLess;
    for (const auto& [sum, letters] : sums_) {
      states_.add_edge(letters, lacking(2 * rest - sum), omega::mark_if(holds));
    }
  }

  diagram::Bdds& bdds_;
  Relation relation_;
  Integer bound_;
  std::map<Integer, Label> sums_;
  Integer least_;
  Integer greatest_;
  // For each number of digits still to come before the point, the values that can reach the bound.
  std::vector<std::pair<Integer, Integer>> critical_;
  omega::Construction<State> states_;
};

// The numerals in whose fraction all the letters are in one of `tails`, which are disjoint.
omega::Automaton with_fractions(const std::vector<Label>& tails, omega::Alphabet& alphabet,
                                Budget& budget) {
  using State = std::pair<Part, Label>;
  diagram::Bdds& bdds = alphabet.bdds();
  omega::Construction<State> states(alphabet, omega::Acceptance::buchi(), budget);
  states.start_at({Part::kSign, kTrue});
  return states.build([&](const State& state) {
    if (state.first == Part::kFraction) {
      for (const Label tail : tails) {
        states.add_edge(bdds.conjoin(tail, state.second), {Part::kFraction, tail},
                        omega::mark_if(true));
      }
      return;
    }
    const Label is_point = state.first == Part::kWhole ? bdds.literal(kPoint) : kFalse;
    states.add_edge(is_point, {Part::kFraction, kTrue});
    states.add_edge(bdds.negate(is_point), {Part::kWhole, kTrue});
  });
}

bool holds(const omega::Letter& letter, omega::Proposition proposition) {
  return proposition.index() < letter.size() && letter[proposition.index()];
}

}  // namespace

omega::Automaton all_numerals(omega::Alphabet& alphabet, Budget& budget) {
  return with_fractions({kTrue}, alphabet, budget);
}

omega::Automaton whole_numbers(RealVariableId variable, omega::Alphabet& alphabet, Budget& budget) {
  const Label is_one = alphabet.bdds().literal(digit_of(variable));
  return with_fractions({is_one, alphabet.bdds().negate(is_one)}, alphabet, budget);
}

omega::Automaton comparison(const arith::Term& term, Relation relation, omega::Alphabet& alphabet,
                            Budget& budget) {
  return Comparison(term, relation, alphabet, budget).build();
}

omega::Automaton with_shorter_numerals(const omega::Automaton& automaton, Budget& budget) {
  diagram::Bdds& bdds = automaton.alphabet().bdds();
  const Label no_point = bdds.literal(kPoint, false);
  // For each state, the signs that lead there if they are repeated often enough.
  IdVector<omega::StateId, Label> signs(automaton.state_count(), kFalse);
  std::vector<std::pair<omega::StateId, Label>> agenda;
  for (const omega::StateId state : automaton.initial_states()) agenda.emplace_back(state, kTrue);
  while (!agenda.empty()) {
    const auto [state, arriving] = agenda.back();
    agenda.pop_back();
    for (const omega::Edge& edge : automaton.edges(state)) {
      budget.tick();
      const Label added = bdds.subtract(bdds.conjoin(arriving, bdds.restrict(edge.label, no_point)),
                                        signs[edge.target]);
      if (added == kFalse) continue;
      signs[edge.target] = bdds.disjoin(signs[edge.target], added);
      agenda.emplace_back(edge.target, added);
    }
  }
  omega::Construction<omega::StateId> result(automaton.alphabet(), automaton.acceptance(), budget);
  result.start_at({});
  return result.build([&](omega::StateId state) {
    if (!state.valid()) {
      for (const omega::StateId target : signs.ids()) result.add_edge(signs[target], target);
      return;
    }
    for (const omega::Edge& edge : automaton.edges(state)) {
      result.add_edge(edge.label, edge.target, edge.marks);
    }
  });
}

Fraction value_of(RealVariableId variable, const omega::Lasso& numeral) {
  const auto digit = [&](const omega::Letter& letter) {
    return Integer(holds(letter, digit_of(variable)) ? 1 : 0);
  };
  // The sign and the point may be in the cycle, but are before its third round.
  omega::Word lead = numeral.prefix;
  for (int round = 0; round < 2; ++round) {
    lead.insert(lead.end(), numeral.cycle.begin(), numeral.cycle.end());
  }
  Fraction value{-digit(lead.front()), 1};
  bool is_past_point = false;
  for (const omega::Letter& letter : std::span(lead).subspan(1)) {
    if (!is_past_point && holds(letter, kPoint)) {
      is_past_point = true;
      continue;
    }
    value.numerator = 2 * value.numerator + digit(letter);
    if (is_past_point) value.denominator *= 2;
  }
  Fraction repeated{0, 0};
  for (const omega::Letter& letter : numeral.cycle) {
    repeated = {2 * repeated.numerator + digit(letter), 2 * repeated.denominator + 1};
  }
  const Integer numerator = value.numerator * repeated.denominator + repeated.numerator;
  const Integer denominator = value.denominator * repeated.denominator;
  const Integer common = gcd(numerator, denominator);
  return {floor_divide(numerator, common), floor_divide(denominator, common)};
}

}  // namespace hedge::omega_logic
