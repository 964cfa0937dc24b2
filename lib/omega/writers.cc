// Writes HOA and pictures.
#include <fmt/core.h>

#include <map>

#include "omega/alternating.h"
#include "omega/formats.h"
#include "word/dot.h"

namespace hedge::omega {
namespace {

std::string hoa_string(std::string_view text) {
  std::string literal = "\"";
  for (const char byte : text) {
    if (byte == '"' || byte == '\\') literal += '\\';
    literal += byte;
  }
  return literal + '"';
}

template <class Ids>
std::string numbers_of(const Ids& ids, std::string_view separator) {
  std::string text;
  for (const auto id : ids) text += fmt::format("{}{}", text.empty() ? "" : separator, id.index());
  return text;
}

// Such as ` {0 2}`, or nothing.
std::string marks_text(const Marks& marks) {
  return marks.empty() ? "" : fmt::format(" {{{}}}", numbers_of(marks, " "));
}

class HoaWriter {
 public:
  HoaWriter(const AlternatingAutomaton& automaton, std::span<const Proposition> propositions,
            Budget& budget)
      : automaton_(automaton), budget_(budget), mentioned_(automaton.acceptance.marks()) {
    for (const Proposition proposition : propositions) numbers_.insert(proposition);
    for (const Conjunction& states : automaton.initial) is_alternating_ |= states.size() > 1;
    for (const std::vector<UniversalEdge>& edges : automaton.edges) {
      for (const UniversalEdge& edge : edges) {
        is_alternating_ |= edge.targets.size() > 1;
        has_marks_on_states_ &= edge.marks == edges.front().marks;
      }
    }
  }

  std::string write(std::string_view more_properties) && {
    write_header(more_properties);
    text_ += "--BODY--\n";
    for (const StateId state : automaton_.edges.ids()) write_state(state);
    return std::move(text_) + "--END--\n";
  }

 private:
  void write_header(std::string_view more_properties) {
    text_ = fmt::format("HOA: v1\nStates: {}\n", automaton_.edges.size());
    for (const Conjunction& states : automaton_.initial)
      text_ += fmt::format("Start: {}\n", numbers_of(states, "&"));
    text_ += fmt::format("AP: {}", numbers_.size());
    for (const Proposition proposition : numbers_)
      text_ += ' ' + hoa_string(automaton_.alphabet->name(proposition));
    const Acceptance& acceptance = automaton_.acceptance;
    if (const auto name = acceptance.name()) text_ += "\nacc-name: " + *name;
    text_ += fmt::format("\nAcceptance: {} {}\nproperties: trans-labels explicit-labels {}{}{}\n",
                         acceptance.mark_count(), acceptance.text(),
                         has_marks_on_states_ ? "state-acc" : "trans-acc",
                         is_alternating_ ? " univ-branch" : "", more_properties);
  }

  void write_state(StateId state) {
    const std::vector<UniversalEdge>& edges = automaton_.edges[state];
    text_ += fmt::format("State: {}", state.index());
    if (has_marks_on_states_ && !edges.empty())
      text_ += marks_text(edges.front().marks & mentioned_);
    text_ += '\n';
    for (const UniversalEdge& edge : edges) {
      budget_.tick();
      text_ += fmt::format("[{}] {}{}\n", label_text(edge.label), numbers_of(edge.targets, "&"),
                           has_marks_on_states_ ? "" : marks_text(edge.marks & mentioned_));
    }
  }

  const std::string& label_text(Label label) {
    std::string& text = labels_[label];
    if (!text.empty()) return text;
    const auto number = [&](Proposition one) { return std::to_string(numbers_.find(one).index()); };
    return text =
               label == diagram::kTrue ? "t" : automaton_.alphabet->bdds().to_string(label, number);
  }

  const AlternatingAutomaton& automaton_;
  Budget& budget_;
  Marks mentioned_;
  Interner<Id<struct NumberTag>, Proposition> numbers_;
  bool is_alternating_ = false;
  bool has_marks_on_states_ = true;
  std::map<Label, std::string> labels_;
  std::string text_;
};

}  // namespace

std::string to_hoa(const AlternatingAutomaton& automaton, Budget& budget) {
  return HoaWriter(automaton, automaton.alphabet->propositions(), budget).write("");
}

std::string to_hoa(const Automaton& automaton, std::span<const Proposition> propositions,
                   Budget& budget) {
  const std::string properties = std::string(automaton.is_deterministic() ? " deterministic" : "") +
                                 (automaton.is_complete() ? " complete" : "");
  return HoaWriter(as_alternating(automaton), propositions, budget).write(properties);
}

std::string to_hoa(const Automaton& automaton, Budget& budget) {
  if (!automaton.alphabet().has_symbols())
    return to_hoa(automaton, automaton.alphabet().propositions(), budget);
  Alphabet propositions(budget);
  declare_propositions(automaton.alphabet(), propositions, budget);
  return to_hoa(over_propositions(automaton, propositions, budget), budget);
}

// Büchi marks on states are drawn as double circles; any others follow the labels.
std::string to_dot(const Automaton& automaton, Budget& budget) {
  using Shape = word::Picture::Shape;
  const bool has_final_states =
      automaton.acceptance() == Acceptance::buchi() && automaton.has_marks_on_states();
  const auto id = [](StateId state) { return fmt::format("q{}", state.index()); };
  word::Picture picture;
  if (!has_final_states) picture.add_node("acceptance", automaton.acceptance().text(), Shape::kBox);
  for (const StateId state : automaton.states()) {
    const std::span<const Edge> edges = automaton.edges(state);
    const bool is_final =
        has_final_states && !edges.empty() && edges.front().marks.contains(Mark(0));
    picture.add_node(id(state), std::to_string(state.index()),
                     is_final ? Shape::kFinalState : Shape::kState);
    for (const Edge& edge : edges) {
      picture.add_arrow(id(state), id(edge.target),
                        automaton.alphabet().spell(edge.label, budget) +
                            (has_final_states ? "" : marks_text(edge.marks)));
    }
  }
  for (const StateId state : automaton.initial_states()) {
    picture.add_node(id(state) + "_start", "", Shape::kPoint);
    picture.add_arrow(id(state) + "_start", id(state));
  }
  return picture.text();
}

}  // namespace hedge::omega
