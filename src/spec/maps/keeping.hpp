// `keep out` and `keep in`: which legs are dropped, and which lead a vehicle back.
#pragma once

#include "ground.hpp"

namespace shieldsynth {

struct Drops {
  /// Each is a zone that is kept out, or the zones of one `keep in`.
  std::vector<std::vector<std::size_t>> keeps;
  std::vector<std::size_t> causes;  ///< For each of the map's `dropped`, a keep that drops it.
};

/// Fills in `kept_out`, and moves the legs that may not be flown to `dropped`. Of the legs from a
/// kept-out waypoint, those stay that begin a way out by the fewest legs.
Drops drop_legs(Map& map, const Chart& chart, const Ground& ground);

}  // namespace shieldsynth
