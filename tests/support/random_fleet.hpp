// Seeded random fleets, small enough for a joint game.
#pragma once

#include "support/random_specs.hpp"

namespace shieldsynth::test {

/// Two or three vehicles `v[i]` on a map of up to seven waypoints, some with legs of one way. Most
/// rules let a vehicle wait; a few have deadlines, assumptions or a second output.
SpecTexts random_fleet_spec(std::uint64_t seed);

/// `count` vehicles on a square grid, whose centre is kept out, and whose far corner is closed
/// while the input `on` is high.
std::string grid_fleet_spec(int side, int count);

}  // namespace shieldsynth::test
