#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "base/ids.h"

namespace hedge {

// The strongly connected components of a graph, each after all those that it can reach. This is
// Tarjan's algorithm with its own stack.
template <class Vertex>
std::vector<std::vector<Vertex>> strongly_connected_components(
    const IdVector<Vertex, std::vector<Vertex>>& successors) {
  constexpr std::size_t kUnseen = 0;
  constexpr std::size_t kAssigned = SIZE_MAX;
  struct Visit {
    Vertex vertex;
    std::size_t height;  // Of `open` with the vertex on it, which serves as its number.
    std::size_t next_edge;
  };
  std::vector<std::vector<Vertex>> components;
  IdVector<Vertex, std::size_t> lowest(successors.size(), kUnseen);
  std::vector<Vertex> open;
  std::vector<Visit> path;
  const auto enter = [&](Vertex vertex) {
    open.push_back(vertex);
    lowest[vertex] = open.size();
    path.push_back({vertex, open.size(), 0});
  };
  for (const Vertex root : successors.ids()) {
    if (lowest[root] == kUnseen) enter(root);
    while (!path.empty()) {
      Visit& visit = path.back();
      if (visit.next_edge < successors[visit.vertex].size()) {
        const Vertex next = successors[visit.vertex][visit.next_edge];
        if (lowest[next] == kUnseen) {
          enter(next);
        } else {
          lowest[visit.vertex] = std::min(lowest[visit.vertex], lowest[next]);
          ++visit.next_edge;
        }
        continue;
      }
      if (lowest[visit.vertex] == visit.height) {
        components.emplace_back(open.begin() + static_cast<std::ptrdiff_t>(visit.height - 1),
                                open.end());
        open.resize(visit.height - 1);
        for (const Vertex member : components.back()) lowest[member] = kAssigned;
      }
      path.pop_back();
    }
  }
  return components;
}

}  // namespace hedge
