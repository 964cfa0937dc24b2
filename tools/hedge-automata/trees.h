// Trees as Kinds of languages.h.
#pragma once

#include "hedge-automata/job.h"
#include "tree/hedge.h"
#include "tree/inclusion.h"
#include "tree/operations.h"

namespace hedge::automata {

// What ranked automata and hedge automata have in common.
template <class Automaton>
class Trees {
 public:
  explicit Trees(Job& job) : job_(job) {}

  [[nodiscard]] Job& job() const { return job_; }
  [[nodiscard]] Budget& budget() const { return job_.budget(); }
  [[nodiscard]] tree::LabelNames& names() { return names_; }
  [[nodiscard]] std::string spell(const tree::SharedTree& tree) const {
    return tree::to_string(tree, names_);
  }

  std::optional<std::string> difference(const Automaton& smaller, const Automaton& larger) {
    return spell_if_any(tree::find_difference(smaller, larger, budget()));
  }
  std::optional<std::string> example(const Automaton& automaton) {
    return spell_if_any(tree::smallest_tree(automaton));
  }

  Automaton everything(const Automaton& automaton) { return tree::all_trees(automaton.alphabet()); }
  Automaton unite(const Automaton& left, const Automaton& right) {
    return tree::unite(left, right);
  }
  Automaton intersect(const Automaton& left, const Automaton& right) {
    return tree::intersect(left, right, budget());
  }
  Automaton complement(const Automaton& automaton) { return tree::complement(automaton, budget()); }
  Automaton determinize(const Automaton& automaton) {
    return tree::determinize(automaton, budget());
  }
  Automaton minimize(const Automaton& automaton) { return tree::minimize(automaton, budget()); }

 private:
  [[nodiscard]] std::optional<std::string> spell_if_any(
      const std::optional<tree::SharedTree>& tree) const {
    return tree ? std::optional(spell(*tree)) : std::nullopt;
  }

  Job& job_;
  tree::LabelNames names_;
};

class RankedTrees : public Trees<tree::RankedAutomaton> {
 public:
  static constexpr std::string_view kFiles = "tmb rtg rte";
  static constexpr std::string_view kResults = "tmb rtg rte dot";

  using Trees::Trees;

  tree::RankedAutomaton load(std::size_t operand) { return load(job().files()[operand]); }
  tree::RankedAutomaton load(const InputFile& file);
  std::string write(const tree::RankedAutomaton& automaton);
  bool accepts(const tree::RankedAutomaton& automaton, std::string_view text);
};

}  // namespace hedge::automata
