#include "word/dot.h"

#include <fmt/core.h>

#include <array>
#include <map>

#include "base/lexer.h"

namespace hedge::word {
namespace {

// Graphviz reads our escapes, and entities besides.
std::string dot_string(std::string_view text) {
  std::string literal;
  for (const char byte : string_literal(text)) {
    literal += byte;
    if (byte == '&') literal += "amp;";
  }
  return literal;
}

}  // namespace

void Picture::add_node(std::string_view id, std::string_view label, Shape shape) {
  constexpr std::array kShapes{"circle", "doublecircle", "box", "point"};
  body_ += fmt::format("  {} [label={}, shape={}];\n", dot_string(id), dot_string(label),
                       kShapes[static_cast<std::size_t>(shape)]);
}

void Picture::add_arrow(std::string_view from, std::string_view to, std::string_view label) {
  body_ +=
      fmt::format("  {} -> {} [label={}];\n", dot_string(from), dot_string(to), dot_string(label));
}

void Picture::add_automaton(const Nfa& nfa, const std::function<std::string(LetterId)>& spell,
                            std::string_view prefix) {
  const auto id = [prefix](StateId state) { return fmt::format("{}{}", prefix, state.index()); };
  for (const StateId state : nfa.states()) {
    add_node(id(state), std::to_string(state.index()),
             nfa.is_final(state) ? Shape::kFinalState : Shape::kState);
    std::map<StateId, std::string> labels;
    for (const Edge& edge : nfa.edges(state)) {
      std::string& label = labels[edge.target];
      label += (label.empty() ? "" : ", ") + spell(edge.letter);
    }
    for (const auto& [target, label] : labels) add_arrow(id(state), id(target), label);
  }
  for (const StateId state : nfa.initial_states()) {
    add_node(id(state) + "_start", "", Shape::kPoint);
    add_arrow(id(state) + "_start", id(state));
  }
}

std::string Picture::text() const { return "digraph {\n  rankdir=LR;\n" + body_ + "}\n"; }

std::string to_dot(const Nfa& nfa, const std::function<std::string(LetterId)>& spell) {
  Picture picture;
  picture.add_automaton(nfa, spell);
  return picture.text();
}

}  // namespace hedge::word
