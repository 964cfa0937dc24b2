// Complementation, after Gurevich and Harrington.
//
// An automaton rejects a tree exactly if a pathfinder can answer each rule that it might use at a
// node by choosing a child, such that the priorities along the way are never accepting. Parity
// games are determined with positional strategies, so his choice need depend only on the node and
// the rule. The complement guesses these choices node by node. On each path they leave a graph of
// traces, and a deterministic automaton on words, the watch, checks that no trace is accepting.
//
// Only the least choices are tried: those that no other choice undercuts both in the states that it
// sends to the children and in the steps that the watch has to follow.
#include <algorithm>
#include <optional>

#include "base/bit_set.h"
#include "omega/safra.h"
#include "omega_tree/construction.h"
#include "omega_tree/layers.h"
#include "omega_tree/operations.h"
#include "omega_tree/simulation.h"

namespace hedge::omega_tree {
namespace {

using StateSet = BitSet<StateId>;

// A step of a trace to a child. One with no source only says that the child is in the target state.
struct Step {
  StateId source;
  Branch branch;

  bool operator==(const Step&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(branch, source); }
};

// The watch for automata in whose components no odd priority is above an even one, which include
// the weak ones. An accepting trace then ends in even steps alone. The watch follows the traces of
// even steps from some moment, and is content whenever they have all ended (Miyano and Hayashi).
class Breakpoints {
 public:
  using Memory = StateSet;  // Where those traces are. If it is empty, they start anew.

  static bool suffice(const Layers& layers) {
    for (const StateId state : layers.automaton().states()) {
      const PriorityRange range = layers.range(state);
      if (range.greatest > 2 * range.least) return false;
    }
    return true;
  }

  static Memory start() { return {}; }

  // What the watch has to know of a branch on a cycle.
  static std::optional<Step> notice(const Memory& memory, StateId source, Branch branch) {
    if (branch.priority % 2 != 0 || !(memory.empty() || memory.contains(source))) return {};
    return Step{branch.target, {branch.target}};
  }

  static BranchTo<Memory> advance(const Memory& /*memory*/, const StateSet& /*states*/,
                                  const std::vector<Step>& steps) {
    Memory next;
    for (const Step& step : steps) next.insert(step.branch.target);
    const Priority priority = next.empty() ? 0 : 1;
    return {std::move(next), priority};
  }
};

// The watch for any automaton. A Büchi automaton looks for an accepting trace: it waits, then picks
// a state and an even priority, which is to recur with no smaller one and with no change of
// component. The watch is its determinisation, with the verdict turned round.
class Traces {
 public:
  using Memory = omega::SafraTrees::TreeId;

  Traces(const Layers& layers, Budget& budget)
      : trees_(budget), waiting_(guesses_.intern({})), starts_(layers.automaton().state_count()) {
    for (const StateId state : layers.automaton().states()) {
      std::optional<Priority> greatest;
      for (const Rule& rule : layers.automaton().rules(state)) {
        for (const Branch& branch : rule.branches) {
          if (layers.is_on_cycle(state, branch)) greatest = std::max(greatest, {branch.priority});
        }
      }
      for (Priority even = 2 * layers.range(state).least; even <= greatest; even += 2) {
        starts_[state].push_back({guesses_.intern({state, even}), false});
      }
    }
  }

  Memory start() { return trees_.initial({&waiting_, 1}); }

  [[nodiscard]] std::optional<Step> notice(Memory /*memory*/, StateId source, Branch branch) const {
    if (starts_[source].empty() || branch.priority < guesses_[starts_[source][0].target].priority) {
      return {};
    }
    return Step{source, branch};
  }

  BranchTo<Memory> advance(Memory memory, const StateSet& states, const std::vector<Step>& steps) {
    std::vector<omega::Move> moves;
    const auto moves_of = [&](omega::StateId from) -> std::span<const omega::Move> {
      moves.clear();
      if (from == waiting_) {
        moves.push_back({waiting_, false});
        for (const StateId state : states) {
          moves.insert(moves.end(), starts_[state].begin(), starts_[state].end());
        }
        return moves;
      }
      const Branch guess = guesses_[from];
      for (const auto& [source, branch] : steps) {
        if (source != guess.target || branch.priority < guess.priority) continue;
        const omega::StateId to = guesses_.find({branch.target, guess.priority});
        if (to.valid()) moves.push_back({to, branch.priority == guess.priority});
      }
      return moves;
    };
    const auto [tree, priority] = trees_.step(memory, moves_of);
    return {tree, priority - 1};
  }

 private:
  omega::SafraTrees trees_;
  Interner<omega::StateId, Branch> guesses_;  // A state, and the priority that is to recur.
  omega::StateId waiting_;
  IdVector<StateId, std::vector<omega::Move>> starts_;
};

// A duty is a step on one side.
using DutyId = Id<struct DutyTag>;
using Duties = BitSet<DutyId>;

// Answers to some rules.
struct Choice {
  Label label;  // The letters on which they are all the answers that are needed.
  Duties duties;
  Duties implied;  // These, and the same with weaker states or worse priorities.
};

Choice extended(Choice choice, const Choice& more, Label label) {
  choice.label = label;
  for (const DutyId duty : more.duties) choice.duties.insert(duty);
  for (const DutyId duty : more.implied) choice.implied.insert(duty);
  return choice;
}

// Keeps each choice for the letters on which no other implies less.
std::vector<Choice> least_choices(std::vector<Choice> choices, diagram::Bdds& bdds,
                                  Budget& budget) {
  std::vector<std::array<std::size_t, 3>> by_size;
  by_size.reserve(choices.size());
  for (const Choice& choice : choices) {
    by_size.push_back({choice.implied.size(), choice.duties.size(), by_size.size()});
  }
  std::sort(by_size.begin(), by_size.end());
  std::vector<Choice> least;
  for (const auto& [implied_size, own_size, place] : by_size) {
    Choice& choice = choices[place];
    Choice* twin = nullptr;
    for (Choice& kept : least) {
      budget.tick();
      if (!kept.implied.is_subset_of(choice.implied)) continue;
      choice.label = bdds.subtract(choice.label, kept.label);
      if (choice.label == diagram::kFalse) break;
      if (kept.duties == choice.duties) twin = &kept;
    }
    if (twin != nullptr) {
      twin->label = bdds.disjoin(twin->label, choice.label);
    } else if (choice.label != diagram::kFalse) {
      least.push_back(std::move(choice));
    }
  }
  return least;
}

template <class Watch>
class Complement {
 public:
  Complement(const Layers& layers, Watch watch, Budget& budget)
      : layers_(layers),
        automaton_(layers.automaton()),
        watch_(std::move(watch)),
        budget_(budget),
        simulation_(automaton_, budget) {}

  Automaton build() {
    Construction<Position> positions(automaton_.alphabet(), budget_);
    return positions.build({{Automaton::initial()}, watch_.start()}, [&](const Position& position) {
      for (const Choice& choice : choices_at(position)) {
        positions.add_rule(choice.label,
                           [&](std::size_t side) { return child(position, choice, side); });
      }
    });
  }

 private:
  // The states that are to be refuted at a node, and what the watch remembers there.
  using Position = std::pair<StateSet, typename Watch::Memory>;

  [[nodiscard]] bool accepts_all(StateId state) const {
    const Branch loop{state, 0};
    return automaton_.rules(state).size() == 1 &&
           automaton_.rules(state)[0] == Rule{automaton_.alphabet().all(), {loop, loop}};
  }

  // To answer a rule of `source` by following its branch on one side.
  Choice answer(const Position& position, StateId source, Branch branch, std::size_t side) {
    const auto duty_in = [&](StateId state) { return duties_.intern({{{}, {state}}, side}); };
    Choice choice;
    choice.duties.insert(duty_in(branch.target));
    choice.implied = choice.duties;
    const PriorityRange range = layers_.range(source);
    for (Priority worse = range.least; worse <= range.greatest; ++worse) {
      if (!layers_.is_on_cycle(source, branch) || !is_as_good(branch.priority, worse)) continue;
      const auto step = watch_.notice(position.second, source, {branch.target, worse});
      if (!step) continue;
      const DutyId duty = duties_.intern({*step, side});
      choice.implied.insert(duty);
      if (worse == branch.priority) choice.duties.insert(duty);
    }
    if (simulation_.is_trivial()) return choice;
    for (const StateId weaker : automaton_.states()) {
      if (simulation_.holds(weaker, branch.target)) choice.implied.insert(duty_in(weaker));
    }
    return choice;
  }

  std::vector<Choice> choices_at(const Position& position) {
    std::vector<Choice> choices{{automaton_.alphabet().all(), {}, {}}};
    for (const StateId state : position.first) {
      for (const Rule& rule : automaton_.rules(state)) {
        std::vector<Choice> answers;
        for (const std::size_t side : kSides) {
          if (accepts_all(rule.branches[side].target)) continue;
          answers.push_back(answer(position, state, rule.branches[side], side));
        }
        choices = with_an_answer(std::move(choices), rule.label, answers);
      }
    }
    return choices;
  }

  // Extends the choices, on the letters of `label`, by one of the answers.
  std::vector<Choice> with_an_answer(std::vector<Choice> choices, Label label,
                                     const std::vector<Choice>& answers) {
    diagram::Bdds& bdds = automaton_.alphabet().bdds();
    bool has_changed = false;
    for (std::size_t place = 0, count = choices.size(); place < count; ++place) {
      const Label common = bdds.conjoin(choices[place].label, label);
      const auto is_given = [&](const Choice& one) {
        return one.duties.is_subset_of(choices[place].duties);
      };
      if (common == diagram::kFalse || std::any_of(answers.begin(), answers.end(), is_given)) {
        continue;
      }
      has_changed = true;
      for (const Choice& one : answers) choices.push_back(extended(choices[place], one, common));
      choices[place].label = bdds.subtract(choices[place].label, label);
    }
    return has_changed ? least_choices(std::move(choices), bdds, budget_) : choices;
  }

  BranchTo<Position> child(const Position& position, const Choice& choice, std::size_t side) {
    StateSet states;
    std::vector<Step> steps;
    for (const DutyId duty : choice.duties) {
      const auto& [step, its_side] = duties_[duty];
      if (its_side != side) continue;
      states.insert(step.branch.target);
      if (step.source.valid()) steps.push_back(step);
    }
    auto next = watch_.advance(position.second, states, steps);
    return {{std::move(states), std::move(next.target)}, next.priority};
  }

  const Layers& layers_;
  const Automaton& automaton_;
  Watch watch_;
  Budget& budget_;
  Simulation simulation_;
  Interner<DutyId, std::pair<Step, std::size_t>> duties_;
};

}  // namespace

Automaton complement(const Automaton& automaton, Budget& budget) {
  const Layers layers(automaton, budget);
  if (Breakpoints::suffice(layers)) return Complement(layers, Breakpoints(), budget).build();
  return Layers(Complement(layers, Traces(layers, budget), budget).build(), budget).automaton();
}

}  // namespace hedge::omega_tree
