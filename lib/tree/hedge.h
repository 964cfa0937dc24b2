// Nondeterministic hedge automata, which run on unranked trees. A rule gives a state to a node if
// the states of its children spell a word of the rule's horizontal language.
//
// Most algorithms go through the curried encoding, which writes a(t1, t2) as @(@(a, t1), t2). It
// maps the unranked trees one to one onto the binary trees over `@` and the labels, and a hedge
// automaton onto a ranked one of the same size (Carme, Niehren and Tommasi, 2004).
#pragma once

#include <optional>
#include <vector>

#include "tree/ranked.h"
#include "word/automaton.h"

namespace hedge::tree {

using LabelSet = SortedSet<LabelId>;

// The letters of horizontal languages are states.
constexpr word::LetterId letter_of(StateId state) { return word::LetterId(state.index()); }
constexpr StateId state_of(word::LetterId letter) { return StateId(letter.index()); }

struct HedgeRule {
  LabelSet labels;
  word::Nfa children;
  StateId target;
};

class HedgeAutomaton {
 public:
  HedgeAutomaton() = default;
  explicit HedgeAutomaton(LabelSet alphabet) : alphabet_(std::move(alphabet)) {}

  StateId add_state() { return is_final_.add(false); }
  void make_final(StateId state) { is_final_[state] = true; }
  // Also adds the rule's labels to the alphabet.
  void add_rule(HedgeRule rule);
  void declare(LabelId label) { alphabet_.insert(label); }

  [[nodiscard]] const LabelSet& alphabet() const { return alphabet_; }
  [[nodiscard]] std::size_t state_count() const { return is_final_.size(); }
  [[nodiscard]] IdRange<StateId> states() const { return is_final_.ids(); }
  [[nodiscard]] bool is_final(StateId state) const { return is_final_[state]; }
  [[nodiscard]] const std::vector<HedgeRule>& rules() const { return rules_; }

 private:
  LabelSet alphabet_;
  IdVector<StateId, bool> is_final_;
  std::vector<HedgeRule> rules_;
};

// `apply` is the label of the binary nodes. It may be any label, since the others become leaves.
[[nodiscard]] Tree encode(const Tree& tree, LabelId apply);
[[nodiscard]] RankedAutomaton encode(const HedgeAutomaton& automaton, LabelId apply);
// These take every binary node for `apply`. No node has another arity than 0 or 2.
[[nodiscard]] SharedTree decode(const SharedTree& tree);
[[nodiscard]] HedgeAutomaton decode(const RankedAutomaton& automaton, Budget& budget);

// The same trees, not their encodings.
[[nodiscard]] HedgeAutomaton to_hedge_automaton(const RankedAutomaton& automaton);
// The trees of `automaton` that are made of the symbols of `alphabet`.
[[nodiscard]] RankedAutomaton to_ranked_automaton(const HedgeAutomaton& automaton,
                                                  const RankedAlphabet& alphabet, Budget& budget);

// These mean what they do for ranked automata.
[[nodiscard]] bool accepts(const HedgeAutomaton& automaton, const Tree& tree, Budget& budget);
[[nodiscard]] bool is_empty(const HedgeAutomaton& automaton);
[[nodiscard]] std::optional<SharedTree> smallest_tree(const HedgeAutomaton& automaton);
[[nodiscard]] std::optional<SharedTree> find_difference(const HedgeAutomaton& smaller,
                                                        const HedgeAutomaton& larger,
                                                        Budget& budget);
[[nodiscard]] HedgeAutomaton all_trees(const LabelSet& alphabet);
[[nodiscard]] HedgeAutomaton unite(const HedgeAutomaton& left, const HedgeAutomaton& right);
[[nodiscard]] HedgeAutomaton intersect(const HedgeAutomaton& left, const HedgeAutomaton& right,
                                       Budget& budget);
[[nodiscard]] HedgeAutomaton determinize(const HedgeAutomaton& automaton, Budget& budget);
[[nodiscard]] HedgeAutomaton complement(const HedgeAutomaton& automaton, Budget& budget);
// The automaton whose encoding is the least deterministic one.
[[nodiscard]] HedgeAutomaton minimize(const HedgeAutomaton& automaton, Budget& budget);

}  // namespace hedge::tree
