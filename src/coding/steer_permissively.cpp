#include "steering.hpp"

namespace shieldsynth {

Steered steer_permissively(CircuitBuilder& builder, TrueState& state, const Board& board,
                           Menus& menus) {
  Correction tables;
  for (std::size_t group = 0; group < builder.design().size(); ++group) {
    tables.push_back(
        state.table(kFirstField, [&](StateId q) { return menus.permissive(board, q)[group]; }));
  }
  return {builder.correct(
      {"nearest",
       "from the true state and the design's step: the nearest output that is not wrong"},
      tables, {state.field(kFirstField)})};
}

}  // namespace shieldsynth
