#include "arith/solutions.h"

#include <algorithm>
#include <map>

#include "arith/effort.h"
#include "arith/walk.h"
#include "base/interner.h"

namespace hedge::arith {
namespace {

using diagram::Automaton;
using diagram::Diagram;
using diagram::StateId;
using Track = diagram::Variable;

int base_of(Sort sort) {
  if (sort == Sort::kBoolean) return 0;
  return sort == Sort::kNatural ? 2 : -2;
}

// A state says what the digits that are still to come must add up to, or stay below. Reading a
// letter takes its share off that amount, and halves the rest.
class AtomAutomaton {
 public:
  struct Weight {
    Integer coefficient;
    Sort sort;
  };

  AtomAutomaton(const Formula& atom, std::map<Track, Weight> weights, Budget& budget)
      : op_(atom.op), weights_(std::move(weights)), budget_(budget) {
    states_.intern(State{atom.bound, atom.modulus, Place::kFirst});
  }

  Automaton build() {
    return diagram::explore(
        diagram::Input::kWords,
        [this](diagram::Sources from, diagram::Diagrams& store) {
          return transition(State(states_[from.left]), store);
        },
        [this](StateId id) {
          const Integer& amount = states_[id].amount;
          const bool accepts = op_ == Op::kAtMost ? amount >= 0 : amount == 0;
          return accepts ? diagram::Verdict::kAccept : diagram::Verdict::kReject;
        },
        budget_);
  }

 private:
  enum class Place : std::uint8_t { kFirst, kOdd, kEven, kDead };
  struct State {
    Integer amount;
    Integer modulus;  // 0 for none.
    Place place;

    bool operator==(const State&) const = default;
    [[nodiscard]] std::size_t hash() const { return Hash::of(place, modulus, amount); }
  };

  static Integer share(const Weight& weight, Place place) {
    if (place == Place::kDead || (weight.sort == Sort::kBoolean && place != Place::kFirst))
      return 0;
    const bool is_negative = weight.sort == Sort::kInteger && place == Place::kOdd;
    return is_negative ? -weight.coefficient : weight.coefficient;
  }

  StateId successor(const State& state, Integer rest) {
    const bool has_odd_modulus = modulo(state.modulus, 2) == 1;
    if (op_ != Op::kAtMost && modulo(rest, 2) == 1) {
      if (!has_odd_modulus) return states_.intern(State{1, 0, Place::kDead});
      rest += state.modulus;
    }
    State next{floor_divide(rest, 2),
               has_odd_modulus ? state.modulus : floor_divide(state.modulus, 2),
               state.place == Place::kOdd ? Place::kEven : Place::kOdd};
    if (next.modulus != 0) next.amount = modulo(next.amount, next.modulus);
    return states_.intern(std::move(next));
  }

  // The diagram has a node for each track and each amount that the earlier tracks can leave.
  Diagram transition(const State& state, diagram::Diagrams& store) {
    std::vector<std::map<Integer, Diagram>> layers{{{state.amount, {}}}};
    for (const auto& [track, weight] : weights_) {
      std::map<Integer, Diagram> next = layers.back();
      for (const auto& [rest, node] : layers.back()) next[rest - share(weight, state.place)];
      charge(budget_, next.size());
      layers.push_back(std::move(next));
    }
    for (auto& [rest, node] : layers.back()) node = Diagram::leaf(successor(state, rest).index());
    for (auto entry = weights_.rbegin(); entry != weights_.rend(); ++entry) {
      const std::map<Integer, Diagram> below = std::move(layers.back());
      layers.pop_back();
      for (auto& [rest, node] : layers.back()) {
        node = store.branch(entry->first, below.at(rest),
                            below.at(rest - share(entry->second, state.place)));
      }
    }
    return layers.front().begin()->second;
  }

  Op op_;
  std::map<Track, Weight> weights_;
  Budget& budget_;
  Interner<StateId, State> states_;
};

class Translation {
 public:
  Translation(Formulas& formulas, Budget& budget, const VariableSet& free)
      : formulas_(formulas), budget_(budget) {
    for (const VariableId variable : free) tracks_.intern(variable);
  }

  const Automaton& translate(FormulaId formula) {
    const NestingGuard guard(budget_);
    for (std::vector<FormulaId> open{formula}; !open.empty();) {
      const FormulaId next = open.back();
      const std::size_t height = open.size();
      if (formulas_[next].op != Op::kExists) {
        for (const FormulaId operand : formulas_[next].operands) {
          if (!automata_.contains(operand)) open.push_back(operand);
        }
      }
      if (open.size() > height) continue;
      open.pop_back();
      if (!automata_.contains(next)) automata_.emplace(next, translate_node(next));
    }
    return automata_.at(formula);
  }

 private:
  // A conjunct of the body of a quantifier.
  struct Factor {
    Automaton automaton;
    VariableSet variables;
  };

  // With many tracks, the diagrams of a few states can be most of the work.
  Automaton charged(Automaton automaton) {
    charge(budget_, automaton.store().branches().size());
    return automaton;
  }

  Automaton translate_node(FormulaId formula) {
    const Formula& node = formulas_[formula];
    if (node.op == Op::kExists) return translate_quantifier(node);
    if (node.is_atom()) {
      const std::optional<FormulaId> unfolded = unfold_derived(formulas_, formula, budget_);
      return unfolded ? translate(*unfolded) : translate_atom(node);
    }
    std::vector<const Automaton*> operands;
    for (const FormulaId operand : node.operands) operands.push_back(&automata_.at(operand));
    Automaton result = intersect(std::move(operands));
    if (node.op == Op::kNot) result.complement();
    return result;
  }

  Automaton translate_atom(const Formula& atom) {
    std::map<Track, AtomAutomaton::Weight> weights;
    for (const auto& [variable, coefficient] : atom.form.summands()) {
      weights[tracks_.intern(variable)] = {coefficient, formulas_[variable].sort};
    }
    return AtomAutomaton(atom, std::move(weights), budget_).build();
  }

  Automaton intersect(std::vector<const Automaton*> parts) {
    if (parts.empty())
      return Automaton::constant(diagram::Input::kWords, diagram::Verdict::kAccept);
    std::stable_sort(parts.begin(), parts.end(), [](const Automaton* a, const Automaton* b) {
      return a->state_count() < b->state_count();
    });
    Automaton result = *parts.front();
    for (const Automaton* part : std::span(parts).subspan(1)) {
      result = charged(diagram::product(result, diagram::Connective::kAnd, *part, budget_));
    }
    return result;
  }

  // Each variable is projected from just the conjuncts that have it, the rarest first.
  Automaton translate_quantifier(const Formula& quantifier) {
    std::vector<Factor> factors;
    for (const FormulaId conjunct : conjuncts_of(formulas_, quantifier.operands.front())) {
      factors.push_back({translate(conjunct), formulas_.free_variables(conjunct)});
    }
    for (VariableSet left = quantifier.bound_variables; !left.empty();) {
      const VariableId variable = rarest(left, factors);
      left = left - VariableSet{variable};
      const auto first = std::partition(factors.begin(), factors.end(), [&](const Factor& factor) {
        return !factor.variables.contains(variable);
      });
      Factor joined = join(std::span(first, factors.end()));
      const Track track = tracks_.intern(variable);
      joined.automaton = charged(
          diagram::project(joined.automaton, {&track, 1}, diagram::Padding::kZeros, budget_));
      factors.erase(first, factors.end());
      factors.push_back(std::move(joined));
    }
    return join(factors).automaton;
  }

  VariableId rarest(const VariableSet& variables, const std::vector<Factor>& factors) {
    std::vector<std::pair<std::size_t, VariableId>> ranks;
    for (const VariableId variable : variables) {
      charge(budget_, factors.size());
      std::size_t neighbours = 0;
      for (const Factor& factor : factors) {
        if (factor.variables.contains(variable)) neighbours += factor.variables.size();
      }
      ranks.emplace_back(neighbours, variable);
    }
    return std::min_element(ranks.begin(), ranks.end())->second;
  }

  Factor join(std::span<const Factor> factors) {
    std::vector<const Automaton*> parts;
    VariableSet variables;
    for (const Factor& factor : factors) {
      parts.push_back(&factor.automaton);
      variables = variables | factor.variables;
    }
    return {intersect(std::move(parts)), std::move(variables)};
  }

  Formulas& formulas_;
  Budget& budget_;
  Interner<Track, VariableId> tracks_;
  std::unordered_map<FormulaId, Automaton> automata_;
};

// Counts in binary. False after the last letter.
bool advance(diagram::Valuation& letter) {
  for (std::size_t track = letter.size(); track-- > 0;) {
    letter[track].flip();
    if (letter[track]) return true;
  }
  return false;
}

}  // namespace

SolutionAutomaton automaton_of_solutions(Formulas& formulas, FormulaId formula, Budget& budget,
                                         const VariableSet& more) {
  const VariableSet free = formulas.free_variables(formula) | more;
  return {Translation(formulas, budget, free).translate(formula), free.values()};
}

std::optional<Model> shortest_solution(const Formulas& formulas, const SolutionAutomaton& solutions,
                                       Budget& budget) {
  const auto word = diagram::shortest_word(solutions.automaton, budget);
  if (!word) return std::nullopt;
  Model model;
  for (std::size_t track = 0; track < solutions.variables.size(); ++track) {
    const VariableId variable = solutions.variables[track];
    Integer value;
    for (auto letter = word->rbegin(); letter != word->rend(); ++letter) {
      const bool digit = track < letter->size() && (*letter)[track];
      value = value * base_of(formulas[variable].sort) + (digit ? 1 : 0);
    }
    model.set(variable, std::move(value));
  }
  return model;
}

word::Nfa to_word_automaton(const SolutionAutomaton& solutions, word::LetterNames& names,
                            Budget& budget) {
  const Automaton& automaton = solutions.automaton;
  word::Nfa nfa;
  for (const StateId state : automaton.states()) {
    const word::StateId copy = nfa.add_state();
    if (automaton.is_accepting(state)) nfa.make_final(copy);
  }
  nfa.make_initial(word::StateId(Automaton::initial().index()));
  // Without variables there is still one letter, which needs a name.
  diagram::Valuation letter(solutions.variables.size());
  do {
    std::string name = letter.empty() ? "_" : "";
    for (const bool digit : letter) name += digit ? '1' : '0';
    const word::LetterId id = names.intern(name);
    charge(budget, automaton.state_count());
    for (const StateId state : automaton.states()) {
      nfa.add_edge(word::StateId(state.index()), id,
                   word::StateId(automaton.step({state}, letter).index()));
    }
  } while (advance(letter));
  return nfa;
}

}  // namespace hedge::arith
