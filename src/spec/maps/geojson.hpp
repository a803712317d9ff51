// A map from GeoJSON: points are waypoints, line strings are legs, and polygons are zones.
#pragma once

#include "map_file.hpp"

namespace shieldsynth {

/// Waypoints come in the order of the file. Warns of each leg that crosses a zone unseen.
Map read_geojson(const Source& source, const Context& context, Diagnostics& warnings);

}  // namespace shieldsynth
