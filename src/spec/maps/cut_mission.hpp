// The warning for a mission that cannot be flown in its order, because some of its legs are
// dropped.
#pragma once

#include "keeping.hpp"

namespace shieldsynth {

/// Warns once for each of the `keeps` that drops legs of a mission, at the first such item. A leg
/// is left out if legs that are not the mission's lead round it.
void warn_of_cut_mission(const Map& map, const Drops& drops, Chart& chart);

}  // namespace shieldsynth
