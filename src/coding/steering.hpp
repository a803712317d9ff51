// The ways to build the part of a circuit that picks the outputs. For one strategy they all behave
// alike, so the smallest can be kept.
#pragma once

#include "memory.hpp"
#include "menus.hpp"
#include "monitor_codes.hpp"
#include "shieldsynth/solve/footprint.hpp"
#include "true_state.hpp"

namespace shieldsynth {

/// What steering adds to a circuit. The flags may be missing if they were not asked for; a
/// permissive shield has none, as they all equal `deviating`.
struct Steered {
  Outputs corrected;
  std::optional<ir::Id> recovering;
  std::optional<ir::Id> misstep;
  std::optional<ir::Id> monitor_off;  ///< Where this is high, `misstep` means nothing.
};

/// The nearest output that is not wrong in the true state.
Steered steer_permissively(CircuitBuilder& builder, TrueState& state, const Board& board,
                           Menus& menus);

/// Three stages: the monitor's own next state; from that, the true state and the letter, the best
/// edges; from those, the nearest output. Nothing is done for each position and letter.
Steered steer_by_monitor(CircuitBuilder& builder, TrueState& state, MonitorCodes codes,
                         std::size_t positions_per_block, const Game& game,
                         const Strategy& strategy, const Footprint& footprint, Menus& menus);

/// In place of the monitor, only what the true state does not tell. It is often a bit or two, or
/// nothing, but it takes a look at every configuration.
Steered steer_by_memory(CircuitBuilder& builder, TrueState& state, const Memory& memory);

}  // namespace shieldsynth
