#pragma once

#include "base/scc.h"

namespace hedge {

// The number of each vertex's strongly connected component. An edge lies on a cycle exactly if its
// ends have the same number.
template <class Vertex>
IdVector<Vertex, std::size_t> component_numbers(
    const IdVector<Vertex, std::vector<Vertex>>& successors) {
  IdVector<Vertex, std::size_t> numbers(successors.size());
  std::size_t next = 0;
  for (const std::vector<Vertex>& component : strongly_connected_components(successors)) {
    for (const Vertex member : component) numbers[member] = next;
    ++next;
  }
  return numbers;
}

}  // namespace hedge
