// Every small tree, for comparing tree algorithms with brute force.
#pragma once

#include <cstddef>
#include <vector>

#include "tree/tree.h"

namespace hedge::testing {

// The trees of at most `most_nodes` nodes that are made of `symbols`, smallest first.
inline std::vector<tree::Tree> small_trees(const std::vector<tree::Symbol>& symbols,
                                           std::size_t most_nodes) {
  std::vector<tree::Tree> trees;
  // The beginnings of trees, each with the number of subtrees that it still lacks.
  std::vector<std::pair<tree::Tree, std::size_t>> beginnings{{{}, 1}};
  for (std::size_t size = 1; size <= most_nodes; ++size) {
    for (const auto& [beginning, lacking] : std::exchange(beginnings, {})) {
      for (const tree::Symbol& symbol : symbols) {
        const std::size_t still_lacking = lacking - 1 + symbol.arity;
        if (size + still_lacking > most_nodes) continue;
        tree::Tree longer = beginning;
        longer.push_back(symbol);
        if (still_lacking == 0) {
          trees.push_back(std::move(longer));
        } else {
          beginnings.emplace_back(std::move(longer), still_lacking);
        }
      }
    }
  }
  return trees;
}

// The same for unranked trees over the labels below `label_count`.
inline std::vector<tree::Tree> small_unranked_trees(std::size_t label_count,
                                                    std::size_t most_nodes) {
  std::vector<tree::Symbol> symbols;
  for (const tree::LabelId label : IdRange<tree::LabelId>(label_count)) {
    for (std::size_t arity = 0; arity < most_nodes; ++arity) symbols.push_back({label, arity});
  }
  return small_trees(symbols, most_nodes);
}

}  // namespace hedge::testing
