// The few places that a vehicle can reach in one step, as words.
//
// A demand that is a table of the last waypoint and this one leaves as many answers as a waypoint
// has legs, however large the map. Move 0 is to stay, and move 1 is the first leg from wherever the
// vehicle is. Only the differences between their distances to the command matter, and those are
// the same over whole regions of a map, so their tables are small. On a vast map even those take
// too long to make, and the shield searches from each move in a step that needs a correction.
#pragma once

#include <optional>

#include "task.hpp"

namespace shieldsynth::correcting {

/// None unless one of the task's demands leaves the output only a few waypoints after its
/// `previous`. `task` is the whole choice. Tables cost a search of the map for each leg.
std::optional<Moves> moves_of(Workshop& shop, const Task& task, std::size_t output);

/// What `Moves::legs` has for the move that `waypoint` is.
ir::Id legs_after_move(ir::Builder& builder, const Moves& moves, ir::Id waypoint);

}  // namespace shieldsynth::correcting
