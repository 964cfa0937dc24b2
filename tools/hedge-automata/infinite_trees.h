// Infinite trees as a Kind of languages.h.
#pragma once

#include <optional>
#include <string>

#include "hedge-automata/job.h"
#include "omega_tree/automaton.h"

namespace hedge::automata {

class InfiniteTrees {
 public:
  using Automaton = omega_tree::Automaton;
  static constexpr std::string_view kFiles = "ita";
  static constexpr std::string_view kResults = "ita dot";

  // The alphabet is of the kind that the job's first file declares.
  explicit InfiniteTrees(Job& job);
  InfiniteTrees(Job& job, omega::Alphabet::Kind kind);

  [[nodiscard]] omega::Alphabet& alphabet() { return alphabet_; }
  Automaton load(std::size_t operand);
  std::string write(const Automaton& automaton);

  std::optional<std::string> difference(const Automaton& smaller, const Automaton& larger);
  std::optional<std::string> example(const Automaton& automaton);
  bool accepts(const Automaton& automaton, std::string_view text);

  // The results are reduced.
  Automaton everything(const Automaton& automaton);
  Automaton unite(const Automaton& left, const Automaton& right);
  Automaton intersect(const Automaton& left, const Automaton& right);
  Automaton complement(const Automaton& automaton);
  Automaton reduce(const Automaton& automaton);
  // Neither exists in general, so these throw UsageError.
  Automaton determinize(const Automaton& automaton);
  Automaton minimize(const Automaton& automaton);

 private:
  Job& job_;
  Budget& budget_;
  omega::Alphabet alphabet_;
};

}  // namespace hedge::automata
