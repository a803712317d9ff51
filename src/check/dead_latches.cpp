#include "dead_latches.hpp"

#include <algorithm>

namespace shieldsynth::check {
namespace {

/// Those that no random cycle takes from high to low.
Wires seemingly_sticky(const Graph& graph, const Wires& calm) {
  constexpr int kTries = 8;
  Wires sticky = graph.latches();
  sat::Lanes lanes(graph);
  for (int n = 0; n < kTries && !sticky.empty(); ++n) {
    for (const Wires* leaves : {&graph.inputs(), &graph.latches()}) {
      for (const Literal leaf : *leaves) lanes.set(leaf, lanes.dice());
    }
    for (const Literal input : calm) lanes.set(input, 0);
    lanes.evaluate();
    std::erase_if(sticky,
                  [&](Literal latch) { return (lanes[latch] & ~lanes[graph.next(latch)]) != 0; });
  }
  return sticky;
}

/// None unless `sticky` does stay high.
Wires dead_under(const Graph& graph, Literal sticky, Literal resetting, const Wires& always,
                 Wires roots) {
  Graph fixed;
  Copy copy(graph, fixed);
  copy.bind(sticky, kHigh);
  if (resetting != kLow) {
    // A reset must forget all latches, and what shows in its cycle is needed in any case.
    Graph in_reset;
    Copy reset(graph, in_reset);
    reset.bind(resetting, kHigh);
    for (const Literal latch : graph.latches()) {
      if (net_of(reset(graph.next(latch))) != 0) return {};
    }
    const std::vector<std::uint32_t> shown = in_reset.cone(reset(always), ir::Reach::this_step);
    for (const Literal leaf : reset.added()) {
      if (std::ranges::binary_search(shown, net_of(reset.find(leaf).value())))
        roots.push_back(leaf);
    }
    for (const std::uint32_t net : graph.cone({resetting}, ir::Reach::this_step))
      roots.push_back(literal_of(net));
    copy.bind(resetting, kLow);
  }
  if (copy(graph.next(sticky)) != kHigh) return {};
  roots.insert(roots.end(), always.begin(), always.end());
  roots = copy(roots);
  copy.close();
  const std::vector<std::uint32_t> live = fixed.cone(roots, ir::Reach::through_registers);
  Wires dead = graph.latches();
  std::erase_if(dead, [&](Literal latch) {
    const std::optional<Literal> image = copy.find(latch);
    return latch == sticky || (image && std::ranges::binary_search(live, net_of(*image)));
  });
  return dead;
}

}  // namespace

Graph with_dead_latches_cleared(const Bench& bench, const Wires& always,
                                const Wires& outside_reset) {
  constexpr std::size_t kMostTried = 8;
  Graph graph = bench.graph;
  Wires sticky = seemingly_sticky(graph, bench.calm);
  sticky.resize(std::min(sticky.size(), kMostTried));
  for (const Literal latch : sticky) {
    for (const Literal dead :
         dead_under(graph, latch, bench.clocking.resetting, always, outside_reset))
      graph.set_next(dead, graph.but_not(graph.next(dead), graph.next(latch)));
  }
  return graph;
}

}  // namespace shieldsynth::check
