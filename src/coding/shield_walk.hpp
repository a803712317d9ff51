// The emitted shield itself, ties broken, explored one configuration at a time.
#pragma once

#include <deque>

#include "menus.hpp"
#include "shieldsynth/automata/product.hpp"

namespace shieldsynth {

struct Configuration {
  MonitorId monitor;  ///< In fail-safe mode, the true state alone.
  StateId state;
  Mode mode;
};

/// Configurations are numbered as they are found, the initial one 0. Those that differ only in
/// their targets, as along a counter, share the work on diagrams.
class ShieldWalk {
 public:
  struct Edge {
    std::uint32_t target;
    bool misstep;  ///< Never in fail-safe mode, where the monitor is off.
  };
  struct Step {
    Node shape;  ///< From the design's letter to the number of an edge, or `kIllegal`.
    std::vector<Edge> edges;
    const Correction* correction;
  };

  ShieldWalk(const Game& game, const Strategy& strategy, Menus& menus);

  [[nodiscard]] std::size_t size() const { return configurations_.size(); }
  Configuration operator[](std::size_t number) const;
  Step step(std::size_t number);

 private:
  /// The part of a step that does not name its targets.
  struct Reaction {
    Correction correction;
    Node edge_taken;  ///< From the design's letter to the automaton's edge at the corrected one.
  };

  std::uint32_t number_of(const Configuration& configuration);
  const Transitions& design_steps(const Configuration& from);
  const Reaction& reaction(StateId state, Node situations, std::span<const MoveId> moves,
                           std::span<const Pick> picks);

  const Game& game_;
  const Strategy& strategy_;
  Menus& menus_;
  Diagrams& diagrams_;
  ShapeProducts products_;
  StepsByLetter monitor_step_;
  Diagrams::Operation restart_;
  KeyInterner configurations_;
  KeyInterner design_diagrams_;
  std::deque<Transitions> design_steps_;
  ListInterner<std::uint64_t> patterns_;
  std::deque<Reaction> reactions_;
};

}  // namespace shieldsynth
