// Bottom-up transducers on ranked trees. A rule f(q1(x1), ..., qn(xn)) -> q(t) rewrites a node
// whose children have the states q1 to qn and the outputs x1 to xn; the tree t may copy or leave
// out each of those. A rule p(x1) -> q(t) reads no node. A transducer that both chooses and copies
// chooses first, so all copies are equal.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tree/ranked.h"

namespace hedge::tree {

// The label of a rule that reads no node. It has one child.
inline constexpr LabelId kEpsilon;

// In the output of a rule, these leaves stand for the outputs of its children, counted from 0.
inline constexpr std::size_t kFirstVariable = std::size_t{1} << 31U;
constexpr LabelId variable(std::size_t child) { return LabelId(kFirstVariable + child); }
constexpr bool is_variable(LabelId label) { return label.index() >= kFirstVariable; }
constexpr std::size_t child_of(LabelId variable) { return variable.index() - kFirstVariable; }

struct Transducer {
  RankedAutomaton automaton;  // The rules without their outputs.
  IdVector<RuleId, Tree> outputs;

  void add_rule(LabelId label, std::span<const StateId> children, StateId target, Tree output) {
    automaton.add_rule(label, children, target);
    outputs.add(std::move(output));
  }
};

// No rule copies.
[[nodiscard]] bool is_linear(const Transducer& transducer);
// Every rule reads a node, and no two have the same left side.
[[nodiscard]] bool is_deterministic(const Transducer& transducer);

// The distinct outputs for `input`: all of them, or `most` if there are more.
[[nodiscard]] std::vector<SharedTree> apply(const Transducer& transducer, const Tree& input,
                                            std::size_t most, Budget& budget);

// The same transducer on the trees of `inputs` alone, without useless states.
[[nodiscard]] Transducer restrict_to(const Transducer& transducer, const RankedAutomaton& inputs,
                                     Budget& budget);

// The trees that have an output.
[[nodiscard]] RankedAutomaton domain(const Transducer& transducer, Budget& budget);
// The trees that have an output among `outputs`.
[[nodiscard]] RankedAutomaton inverse_image(const Transducer& transducer,
                                            const RankedAutomaton& outputs, Budget& budget);
// The outputs of the trees of `inputs`. Throws LimitReached if a rule that they use copies, since
// the outputs then need not be regular.
[[nodiscard]] RankedAutomaton image(const Transducer& transducer, const RankedAutomaton& inputs,
                                    Budget& budget);

// `first`, then `second`. Throws LimitReached, since no transducer may do that, unless `second` is
// deterministic, or `first` is linear and `second` cannot go on writing without reading.
[[nodiscard]] Transducer compose(const Transducer& first, const Transducer& second, Budget& budget);

struct TypeError {
  SharedTree input;
  SharedTree output;
};
// A tree of `inputs` with an output that is not among `outputs`; nothing if there is none. This
// searches the inverse image of the complement of `outputs` on the fly, and is exact for every
// transducer. An input without any output is no error here: compare `inputs` with the domain.
[[nodiscard]] std::optional<TypeError> find_type_error(const Transducer& transducer,
                                                       const RankedAutomaton& inputs,
                                                       const RankedAutomaton& outputs,
                                                       Budget& budget);

// The ranked part of the `.btt` format. The reader throws SyntaxError.
[[nodiscard]] Transducer read_transducer(std::string_view text, const SourceName& file,
                                         LabelNames& names, Budget& budget);
[[nodiscard]] std::string to_btt(const Transducer& transducer, const LabelNames& names);
// The output of a rule, as `.btt` writes it.
[[nodiscard]] std::string output_text(const Tree& output, const LabelNames& names);

}  // namespace hedge::tree
