// Strongly connected components, without recursion.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace shieldsynth {

struct Components {
  /// For each vertex. An edge never leads to a component with a higher number.
  std::vector<std::uint32_t> component;
  /// The vertices, in the order in which a depth-first search leaves them.
  std::vector<std::uint32_t> post_order;
  std::uint32_t count = 0;
};

/// Tarjan's algorithm. `successors(v)` gives a random-access range of vertices. Linear.
template <class Successors>
Components strong_components(std::size_t vertices, Successors&& successors) {
  constexpr std::uint32_t kNone = UINT32_MAX;
  struct Frame {
    std::uint32_t vertex;
    std::uint32_t number;
    std::size_t next_edge;
  };
  Components result{std::vector<std::uint32_t>(vertices, kNone)};
  std::vector<std::uint32_t> lowest(vertices, kNone);
  std::vector<std::uint32_t> open;
  std::vector<Frame> path;
  std::uint32_t entered = 0;
  const auto enter = [&](std::uint32_t vertex) {
    lowest[vertex] = entered;
    path.push_back({vertex, entered++, 0});
    open.push_back(vertex);
  };
  for (std::uint32_t root = 0; root < vertices; ++root) {
    if (lowest[root] == kNone) enter(root);
    while (!path.empty()) {
      Frame& frame = path.back();
      const std::uint32_t vertex = frame.vertex;
      const auto edges = successors(vertex);
      for (; frame.next_edge < edges.size(); ++frame.next_edge) {
        const std::uint32_t next = edges[frame.next_edge];
        if (lowest[next] == kNone) break;
        if (result.component[next] == kNone)
          lowest[vertex] = std::min(lowest[vertex], lowest[next]);
      }
      if (frame.next_edge < edges.size()) {
        enter(edges[frame.next_edge]);
        continue;
      }
      if (lowest[vertex] == frame.number) {
        for (; result.component[vertex] == kNone; open.pop_back()) {
          result.component[open.back()] = result.count;
        }
        ++result.count;
      }
      result.post_order.push_back(vertex);
      path.pop_back();
    }
  }
  return result;
}

}  // namespace shieldsynth
