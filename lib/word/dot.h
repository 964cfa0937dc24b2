// Pictures of automata, in the language of Graphviz.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "word/automaton.h"

namespace hedge::word {

// Collects the nodes and arrows of one picture. Labels are plain text.
class Picture {
 public:
  enum class Shape : std::uint8_t { kState, kFinalState, kBox, kPoint };

  void add_node(std::string_view id, std::string_view label, Shape shape);
  void add_arrow(std::string_view from, std::string_view to, std::string_view label = {});
  // The names of its nodes begin with `prefix`. Parallel edges become one arrow.
  void add_automaton(const Nfa& nfa, const std::function<std::string(LetterId)>& spell,
                     std::string_view prefix = "q");

  [[nodiscard]] std::string text() const;

 private:
  std::string body_;
};

[[nodiscard]] std::string to_dot(const Nfa& nfa, const std::function<std::string(LetterId)>& spell);

}  // namespace hedge::word
