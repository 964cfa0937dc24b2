// Infinite words as a Kind of languages.h.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hedge-automata/job.h"
#include "omega/automaton.h"

namespace hedge::automata {

class InfiniteWords {
 public:
  using Automaton = omega::Automaton;
  static constexpr std::string_view kFiles = "hoa ba ore";
  static constexpr std::string_view kResults = "hoa ba ore dot";

  // The alphabet is of symbols if all the job's files are, and else of propositions.
  explicit InfiniteWords(Job& job);

  [[nodiscard]] omega::Alphabet& alphabet() { return alphabet_; }
  // Where symbols meet propositions, each symbol fixes all the propositions of the job's files and
  // any others that the alphabet has by then.
  Automaton load(std::size_t operand);
  std::string write(const Automaton& automaton);
  std::string write_as(std::string_view format, const Automaton& automaton);

  std::optional<std::string> difference(const Automaton& smaller, const Automaton& larger);
  std::optional<std::string> example(const Automaton& automaton);
  bool accepts(const Automaton& automaton, std::string_view text);

  Automaton everything(const Automaton& automaton);
  Automaton unite(const Automaton& left, const Automaton& right);
  Automaton intersect(const Automaton& left, const Automaton& right);
  Automaton complement(const Automaton& automaton);
  Automaton determinize(const Automaton& automaton);
  Automaton minimize(const Automaton& automaton);

 private:
  Job& job_;
  Budget& budget_;
  omega::Alphabet alphabet_;
  omega::Alphabet symbols_;  // For the files over symbols, if `alphabet_` is not.
  std::vector<std::optional<Automaton>> operands_;
};

}  // namespace hedge::automata
