// What the constructions on transducers do with the output of a rule.
#pragma once

#include <algorithm>

#include "tree/transducer.h"

namespace hedge::tree {

// The value of `output`, given those of the rule's children and `node(label, values below it)`.
template <class Value, class Node>
Value evaluate(const Tree& output, std::span<const Value> children, Node node) {
  return fold<Value>(output, [&](Symbol symbol, std::span<const Value> below) -> Value {
    return is_variable(symbol.label) ? children[child_of(symbol.label)] : node(symbol.label, below);
  });
}

inline TreeId instantiate(const Tree& output, std::span<const TreeId> children, Forest& forest) {
  return evaluate(output, children, [&forest](LabelId label, std::span<const TreeId> below) {
    return forest.add(label, {below.begin(), below.end()});
  });
}

inline std::size_t count_copies(const Tree& output, std::size_t child) {
  return static_cast<std::size_t>(
      std::count(output.begin(), output.end(), Symbol{variable(child)}));
}

}  // namespace hedge::tree
