// The two tables of the choice: the best edges, and the nearest output among them.
#pragma once

#include "menus.hpp"
#include "monitor_register.hpp"

namespace shieldsynth {

/// The tables meet in the code of a pick.
class ChoiceTables {
 public:
  ChoiceTables(const Game& game, const TrueState& state, Menus& menus);

  /// From the monitor's next state, the true state and the letter to the code of the best edges.
  std::vector<ir::TableOfDiagram> best_edges(const MonitorRegister& monitor,
                                             const Strategy& strategy, const Footprint& footprint);
  /// Lets every move offer all its edges, and returns the code for that.
  std::uint32_t add_every_edge();

  // These two cover the picks that the two above have made.
  [[nodiscard]] unsigned pick_width() const;
  /// From the true state, the code of a pick and the letter to the nearest output.
  Correction nearest();

 private:
  [[nodiscard]] bool narrow() const;
  std::uint32_t code_of(Pick pick);
  Node nearest_in(StateId state, std::size_t group, Diagrams::Operation overlay);

  const Game& game_;
  const TrueState& state_;
  Menus& menus_;
  std::size_t widest_ = 0;
  KeyInterner picks_;
  std::vector<std::vector<std::uint32_t>> codes_of_move_;
};

}  // namespace shieldsynth
