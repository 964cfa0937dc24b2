#include "logic/export.h"

#include <fmt/core.h>

#include <array>

#include "diagram/bdd.h"
#include "word/dot.h"

namespace hedge::logic {
namespace {

using diagram::Automaton;
using diagram::Input;
using diagram::Sources;
using diagram::StateId;
using Shape = word::Picture::Shape;

// The states of a minimal automaton but its dead one, renumbered, and the transitions among them.
class LivePart {
 public:
  explicit LivePart(const Automaton& automaton)
      : automaton_(automaton), dead_(automaton.sink(diagram::Verdict::kReject)) {}

  [[nodiscard]] bool has(StateId state) const { return state != dead_; }
  [[nodiscard]] std::size_t number(StateId state) const {
    return state.index() - (state > dead_ ? 1 : 0);
  }
  [[nodiscard]] std::vector<Sources> sources() const {
    std::vector<Sources> all;
    for (std::size_t place = 0; place < automaton_.transitions().size(); ++place) {
      const Sources from = diagram::sources_at(automaton_.input(), place);
      if (has(from.left) && has(from.right)) all.push_back(from);
    }
    return all;
  }

  // `declare(name)` gives each vector a symbol, for `visit(sources, symbol, target)`.
  template <class Declare, class Visit>
  void for_each_edge(std::size_t tracks, Declare declare, Budget& budget, Visit visit) const {
    const std::vector<Sources> all = sources();
    const Count letters = tracks < 64 ? Count{1} << tracks : kLargestCount;
    budget.require(Limit::kWitnessSize, multiply_counts(letters, all.size() + 1));
    for (Count letter = 0; letter < letters; ++letter) {
      diagram::Valuation bits;
      std::string name = "b";
      for (std::size_t place = tracks; place-- > 0;) {
        bits.push_back(((letter >> place) & 1U) != 0);
        name += bits.back() ? '1' : '0';
      }
      const auto symbol = declare(name);
      for (const Sources from : all) {
        budget.tick();
        if (const StateId to = automaton_.step(from, bits); has(to)) visit(from, symbol, to);
      }
    }
  }

 private:
  const Automaton& automaton_;
  StateId dead_;
};

}  // namespace

std::string to_dot(const Automaton& automaton, std::span<const std::string> tracks,
                   Budget& budget) {
  const LivePart live(automaton);
  const auto id = [&](StateId state) { return fmt::format("q{}", live.number(state)); };
  word::Picture picture;
  for (const StateId state : automaton.states()) {
    if (!live.has(state)) continue;
    picture.add_node(id(state), std::to_string(live.number(state)),
                     automaton.is_accepting(state) ? Shape::kFinalState : Shape::kState);
  }
  if (live.has(Automaton::initial())) {
    picture.add_node("start", "", Shape::kPoint);
    picture.add_arrow("start", id(Automaton::initial()));
  }
  diagram::Bdds bdds(budget);
  for (const Sources from : live.sources()) {
    const diagram::Diagram transition = automaton.transition(from);
    if (transition.is_leaf() && !live.has(StateId(transition.value()))) continue;
    std::string tail = id(from.left);
    if (automaton.input() == Input::kTrees) {
      tail += id(from.right);
      picture.add_node(tail, "", Shape::kPoint);
      picture.add_arrow(id(from.left), tail, "left");
      picture.add_arrow(id(from.right), tail, "right");
    }
    for (const std::uint32_t target : automaton.store().leaves(transition)) {
      if (!live.has(StateId(target))) continue;
      const diagram::Bdd guard = bdds.preimage(automaton.store(), transition, target);
      picture.add_arrow(
          tail, id(StateId(target)),
          bdds.to_string(guard, [&](diagram::Variable one) { return tracks[one.index()]; }));
    }
  }
  return picture.text();
}

word::Language to_word_language(const Automaton& automaton, std::size_t tracks,
                                word::LetterNames& names, Budget& budget) {
  const LivePart live(automaton);
  word::Language language;
  for (const StateId state : automaton.states()) {
    if (!live.has(state)) continue;
    const word::StateId added = language.nfa.add_state();
    if (state == Automaton::initial()) language.nfa.make_initial(added);
    if (automaton.is_accepting(state)) language.nfa.make_final(added);
  }
  const auto declare = [&](const std::string& name) {
    const word::LetterId letter = names.intern(name);
    language.alphabet.insert(letter);
    return letter;
  };
  live.for_each_edge(tracks, declare, budget, [&](Sources from, word::LetterId letter, StateId to) {
    language.nfa.add_edge(word::StateId(live.number(from.left)), letter,
                          word::StateId(live.number(to)));
  });
  return language;
}

tree::RankedAutomaton to_ranked_automaton(const Automaton& automaton, std::size_t tracks,
                                          tree::LabelNames& names, Budget& budget) {
  const LivePart live(automaton);
  const auto ranked = [&](StateId state) { return tree::StateId(live.number(state)); };
  tree::RankedAutomaton result;
  for (const StateId state : automaton.states()) {
    if (live.has(state)) result.add_state();
    if (automaton.is_accepting(state)) result.make_final(ranked(state));
  }
  const tree::LabelId nil = names.intern("nil");
  result.declare({nil, 0});
  if (live.has(Automaton::initial())) result.add_rule(nil, {}, ranked(Automaton::initial()));
  const auto declare = [&](const std::string& name) {
    const tree::LabelId label = names.intern(name);
    result.declare({label, 2});
    return label;
  };
  live.for_each_edge(tracks, declare, budget, [&](Sources from, tree::LabelId label, StateId to) {
    result.add_rule(label, std::array{ranked(from.left), ranked(from.right)}, ranked(to));
  });
  return result;
}

}  // namespace hedge::logic
