// `keep out` and `keep in`: which legs are dropped, and which lead a vehicle back.
#pragma once

#include "ground.hpp"

namespace shieldsynth {

/// Fills in `kept_out`, and moves the legs that may not be flown to `dropped`. Of the legs from a
/// kept-out waypoint, those stay that begin a way out by the fewest legs.
void drop_legs(Map& map, const Chart& chart, const Ground& ground);

}  // namespace shieldsynth
