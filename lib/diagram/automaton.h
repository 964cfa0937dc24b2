// Complete deterministic automata whose letters are bit vectors, on words or, bottom-up, on binary
// trees. Each bit is a track, and is a variable of the decision diagram that leads from a state (or
// from the states of two children) to the next. So a track costs nothing where it is not read.
//
// Every construction gives the minimal automaton. The method is that of Klarlund, Møller and
// Schwartzbach, "MONA Implementation Secrets".
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "base/budget.h"
#include "diagram/diagram.h"

namespace hedge::diagram {

using StateId = Id<struct StateTag>;

enum class Input : std::uint8_t { kWords, kTrees };

// kUndefined is for input that encodes nothing. It is neither accepted nor, by the complement,
// rejected. A product is undefined where either side is, and a projection where all choices are.
enum class Verdict : std::uint8_t { kReject, kAccept, kUndefined };

// The states that a letter is read in. On words there is only `left`, and `right` is state 0.
struct Sources {
  StateId left;
  StateId right = StateId(0);
};

class Automaton {
 public:
  // State 0 is that of the empty word, or of a missing child. `transitions` belong to `store`, have
  // state numbers for leaves, and are in the order of `place_of`: on words, one for each state.
  Automaton(Input input, Diagrams store, std::vector<Diagram> transitions,
            IdVector<StateId, Verdict> verdicts);
  static Automaton constant(Input input, Verdict verdict);

  [[nodiscard]] Input input() const { return input_; }
  [[nodiscard]] static StateId initial() { return StateId(0); }
  [[nodiscard]] std::size_t state_count() const { return verdicts_.size(); }
  [[nodiscard]] IdRange<StateId> states() const { return verdicts_.ids(); }
  [[nodiscard]] Verdict verdict(StateId state) const { return verdicts_[state]; }
  [[nodiscard]] bool is_accepting(StateId state) const {
    return verdicts_[state] == Verdict::kAccept;
  }
  // Whether some state has this verdict. In a minimal automaton, some input then has it.
  [[nodiscard]] bool has(Verdict verdict) const;

  // On words, write `step({state}, letter)`; on trees, `step({left, right}, letter)`.
  [[nodiscard]] StateId step(Sources from, const Valuation& letter) const {
    return StateId(store_.evaluate(transition(from), letter));
  }
  [[nodiscard]] Diagram transition(Sources from) const { return transitions_[place_of(from)]; }
  [[nodiscard]] const std::vector<Diagram>& transitions() const { return transitions_; }
  [[nodiscard]] const Diagrams& store() const { return store_; }

  // The transitions among the first n states come before all others.
  [[nodiscard]] std::size_t place_of(Sources from) const {
    const std::size_t left = from.left.index();
    const std::size_t right = from.right.index();
    if (input_ == Input::kWords) return left;
    return left >= right ? left * left + right : right * right + right + 1 + left;
  }

  // A state that no input leaves and that has this verdict; invalid if there is none.
  [[nodiscard]] StateId sink(Verdict verdict) const;

  void complement();

 private:
  Input input_;
  Diagrams store_;
  std::vector<Diagram> transitions_;
  IdVector<StateId, Verdict> verdicts_;
};

// The inverse of Automaton::place_of, and the number of places for `states` states.
[[nodiscard]] Sources sources_at(Input input, std::size_t place);
[[nodiscard]] constexpr std::size_t place_count(Input input, std::size_t states) {
  return input == Input::kWords ? states : states * states;
}

// Builds the automaton of a successor function. The caller numbers the states densely from 0 as it
// meets them, with an Interner for one. `transition` makes its diagram in the store that it is
// given, with `Diagram::leaf(state.index())` for leaves.
[[nodiscard]] Automaton explore(Input input,
                                const std::function<Diagram(Sources, Diagrams&)>& transition,
                                const std::function<Verdict(StateId)>& verdict, Budget& budget);

// The diagram of `successor`, which is asked for every letter over `tracks`: they are sorted, and
// few. Bit i of its argument is the value of tracks[i].
[[nodiscard]] Diagram tabulate(std::span<const Variable> tracks,
                               const std::function<StateId(std::uint32_t)>& successor,
                               Diagrams& store);

// Every state of `automaton` is reachable.
[[nodiscard]] Automaton minimize(const Automaton& automaton, Budget& budget);

enum class Connective : std::uint8_t { kAnd, kOr, kIff, kAndNot };

[[nodiscard]] Automaton product(const Automaton& left, Connective connective,
                                const Automaton& right, Budget& budget);

// How input may be made longer without changing what it encodes.
enum class Padding : std::uint8_t {
  kNone,
  kZeros,  // By letters of zeros, after a word or below a tree.
};

// Accepts the input that, with some padding and some bits on `tracks`, `automaton` accepts.
[[nodiscard]] Automaton project(const Automaton& automaton, std::span<const Variable> tracks,
                                Padding padding, Budget& budget);

// Moves each track t to `renamed[t]`, which keeps the order of the tracks that are read.
[[nodiscard]] Automaton rename(const Automaton& automaton,
                               const IdVector<Variable, Variable>& renamed);

// A shortest accepted word. Bits that do not matter are false.
[[nodiscard]] std::optional<std::vector<Valuation>> shortest_word(const Automaton& automaton,
                                                                  Budget& budget);

// A binary tree whose equal subtrees may be shared. Children come before their parents, so the root
// is last; the empty tree has no nodes.
using NodeId = Id<struct NodeTag>;
struct TreeNode {
  Valuation letter;
  NodeId left;  // Invalid if there is no such child.
  NodeId right;
};
using Tree = IdVector<NodeId, TreeNode>;

// An accepted tree with the fewest nodes. For an automaton on words, the last letter is the root
// and those before it are a chain of left children.
[[nodiscard]] std::optional<Tree> smallest_tree(const Automaton& automaton, Budget& budget);

}  // namespace hedge::diagram
