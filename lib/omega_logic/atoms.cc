#include "omega_logic/atoms.h"

#include "omega/graph.h"
#include "omega_tree/operations.h"

namespace hedge::omega_logic {
namespace {

using diagram::kTrue;
using omega::Label;
using omega_tree::Branch;
using omega_tree::Rule;
using omega_tree::StateId;

// The automata begin with three states. The first may be one that looks for something, and so must
// not last for ever.
constexpr Branch kAgain{StateId(0), 0};
constexpr Branch kSearch{StateId(0), 1};
constexpr Branch kSecond{StateId(1), 0};
constexpr Branch kAnything{StateId(2), 0};

omega_tree::Automaton with_rules(omega::Alphabet& alphabet, std::vector<Rule> first,
                                 std::vector<Rule> second = {}) {
  omega_tree::Automaton automaton(alphabet);
  automaton.set_rules(omega_tree::Automaton::initial(), std::move(first));
  automaton.set_rules(automaton.add_state(), std::move(second));
  automaton.set_rules(automaton.add_state(), {{kTrue, {kAnything, kAnything}}});
  return automaton;
}

Rule both(Label label, Branch branch) { return {label, {branch, branch}}; }

// Finds a node that is `wanted`. The subtrees that it does not search get `rest`, and the nodes on
// its way have to be `passed`.
std::vector<Rule> search(Label wanted, Label passed, Branch rest) {
  return {both(wanted, rest), {passed, {kSearch, rest}}, {passed, {rest, kSearch}}};
}

// The node `distance` steps down to the left from the first that is `origin` is `expected`.
omega_tree::Automaton leftwards(Label origin, std::uint32_t distance, Label expected,
                                omega::Alphabet& alphabet) {
  omega_tree::Automaton automaton = with_rules(alphabet, {}, {both(expected, kAnything)});
  Branch onwards = kSecond;
  for (; distance > 1; --distance) {
    const StateId earlier = automaton.add_state();
    automaton.set_rules(earlier, {{kTrue, {onwards, kAnything}}});
    onwards.target = earlier;
  }
  automaton.set_rules(kAgain.target, {both(alphabet.bdds().negate(origin), kAgain),
                                      {origin, {onwards, kAnything}}});
  return automaton;
}

}  // namespace

omega_tree::Automaton atom(const logic::Formula& formula, Polarity polarity, Label first,
                           Label second, omega::Alphabet& alphabet) {
  diagram::Bdds& bdds = alphabet.bdds();
  const bool holds = polarity == Polarity::kHolds;
  const Label before = bdds.negate(first);
  const Label outside = bdds.negate(second);
  const Label expected = holds ? second : outside;
  switch (formula.kind) {
    case logic::Kind::kHolds:
    case logic::Kind::kAt:
      if (formula.number > 0)
        return leftwards(kTrue, formula.number, holds ? first : before, alphabet);
      return with_rules(alphabet, {both(holds ? first : before, kAnything)});
    case logic::Kind::kLess:
      if (holds) {
        return with_rules(alphabet, {both(bdds.conjoin(before, outside), kAgain),
                                     both(bdds.conjoin(first, outside), kAnything)});
      }
      return with_rules(alphabet, {both(before, kAgain), both(first, kSecond)},
                        {both(outside, kSecond)});
    case logic::Kind::kPlus: return leftwards(first, formula.number, expected, alphabet);
    case logic::Kind::kLeft: return leftwards(first, 1, expected, alphabet);
    case logic::Kind::kRight:
      return with_rules(alphabet, {both(before, kAgain), {first, {kAnything, kSecond}}},
                        {both(expected, kAnything)});
    case logic::Kind::kSubset:
      if (holds) return with_rules(alphabet, {both(bdds.disjoin(before, second), kAgain)});
      return with_rules(alphabet, search(bdds.conjoin(first, outside), kTrue, kAnything));
    default:
      return with_rules(alphabet,
                        {both(before, kAgain), both(bdds.conjoin(first, expected), kAnything)});
  }
}

omega_tree::Automaton values_of(logic::Sort sort, Label variable, omega::Alphabet& alphabet) {
  const Label unmarked = alphabet.bdds().negate(variable);
  const std::vector<Rule> no_marks{both(unmarked, kSecond)};
  if (sort == logic::Sort::kPosition) {
    return with_rules(alphabet, search(variable, unmarked, kSecond), no_marks);
  }
  if (sort != logic::Sort::kFiniteSet) return omega_tree::all_trees(alphabet);
  std::vector<Rule> some_marks = search(kTrue, kTrue, kSecond);
  some_marks.push_back(both(kTrue, kSearch));
  return with_rules(alphabet, std::move(some_marks), no_marks);
}

omega::Automaton on_words(const omega_tree::Automaton& automaton) {
  omega::Automaton words(automaton.alphabet());
  for (const StateId state : automaton.states()) {
    const omega::StateId source = words.add_state();
    for (const Rule& rule : automaton.rules(state)) {
      const auto [left, right] = rule.branches;
      if (right == kSearch) continue;
      words.add_edge(source, {rule.label, omega::StateId(left.target.index()),
                              omega::mark_if(left != kSearch)});
    }
  }
  words.make_initial(omega::StateId(0));
  return words;
}

}  // namespace hedge::omega_logic
