// The text files of ArduPilot's ground stations: `QGC WPL`, after "File Formats" at mavlink.io,
// and the older fence that is a list of latitudes and longitudes.
#pragma once

#include "chart.hpp"

namespace shieldsynth {

/// Adds a mission, fences and rally points. False, with nothing added, for a file of another kind.
bool read_waypoint_file(const Source& source, Chart& chart);

}  // namespace shieldsynth
