// Where a settled position goes when the shield passes a plausible step.
#pragma once

#include "shieldsynth/automata/product.hpp"
#include "shieldsynth/solve/game.hpp"

namespace shieldsynth {

class Passing {
 public:
  explicit Passing(const Game& game)
      : game_(game), products_(game.alphabet.diagrams()), rows_(game.rows()) {}

  /// Calls `visit(monitor state, true state)` on each next position while it returns true, and
  /// tells whether it always did.
  template <class Visit>
  bool all_next(MonitorId row, StateId state, Visit&& visit) {
    Transitions& steps = rows_[row];
    if (steps.targets.empty()) {
      steps = split_targets(game_.alphabet.diagrams(), game_.monitor.steps[row]);
    }
    const Node shape = game_.automaton.shape(state);
    if (const std::uint64_t pair = pair_key(steps.shape, shape); pair != last_pair_) {
      last_pair_ = pair;
      last_edges_ = products_(steps.shape, shape).edges;
    }
    const auto targets = game_.automaton.targets(state);
    return std::ranges::all_of(last_edges_, [&](const ShapeProducts::EdgePair& edge) {
      return visit(only(steps.targets[edge.first]), targets[edge.second]);
    });
  }

 private:
  const Game& game_;
  ShapeProducts products_;
  std::vector<Transitions> rows_;
  std::uint64_t last_pair_ = UINT64_MAX;
  std::span<const ShapeProducts::EdgePair> last_edges_;
};

}  // namespace shieldsynth
