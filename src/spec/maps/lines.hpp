// From the lines of GeoJSON and KML to legs.
#pragma once

#include <vector>

#include "features.hpp"

namespace shieldsynth {

/// Cuts each line at the corners that are at a waypoint; its other corners are bends. If no
/// waypoint has a position, the lines' ends and junctions become waypoints, numbered from 1.
void add_lines(std::vector<GeoFeature> features, Chart& chart);

}  // namespace shieldsynth
