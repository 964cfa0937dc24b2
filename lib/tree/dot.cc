#include "tree/dot.h"

#include <fmt/core.h>

#include "tree/syntax.h"
#include "word/dot.h"

namespace hedge::tree {
namespace {

using word::Picture;

template <class Automaton>
Picture picture_of_states(const Automaton& automaton) {
  Picture picture;
  for (const StateId state : automaton.states()) {
    picture.add_node(
        state_name(state), state_name(state),
        automaton.is_final(state) ? Picture::Shape::kFinalState : Picture::Shape::kState);
  }
  return picture;
}

std::string draw(const RankedAutomaton& automaton,
                 const std::function<std::string(RuleId)>& caption) {
  Picture picture = picture_of_states(automaton);
  for (const RuleId id : automaton.rules()) {
    const std::string box = fmt::format("r{}", id.index());
    picture.add_node(box, caption(id), Picture::Shape::kBox);
    std::size_t position = 0;
    for (const StateId child : automaton.rule(id).children) {
      picture.add_arrow(state_name(child), box, std::to_string(++position));
    }
    picture.add_arrow(box, state_name(automaton.rule(id).target));
  }
  return picture.text();
}

}  // namespace

std::string to_dot(const RankedAutomaton& automaton, const LabelNames& names) {
  return draw(automaton, [&](RuleId id) { return names[automaton.rule(id).label]; });
}

std::string to_dot(const Transducer& transducer, const LabelNames& names) {
  return draw(transducer.automaton, [&](RuleId id) {
    const LabelId label = transducer.automaton.rule(id).label;
    return fmt::format("{} / {}", label == kEpsilon ? "ε" : names[label],
                       output_text(transducer.outputs[id], names));
  });
}

std::string to_dot(const HedgeAutomaton& automaton, const LabelNames& names) {
  Picture picture = picture_of_states(automaton);
  std::size_t number = 0;
  for (const HedgeRule& rule : automaton.rules()) {
    const std::string box = fmt::format("r{}", number++);
    picture.add_node(box, joined(rule.labels, " | ", [&](LabelId label) { return names[label]; }),
                     Picture::Shape::kBox);
    picture.add_automaton(
        rule.children, [](word::LetterId letter) { return state_name(state_of(letter)); },
        box + "_");
    for (const word::StateId state : rule.children.states()) {
      if (rule.children.is_final(state))
        picture.add_arrow(fmt::format("{}_{}", box, state.index()), box);
    }
    picture.add_arrow(box, state_name(rule.target));
  }
  return picture.text();
}

}  // namespace hedge::tree
