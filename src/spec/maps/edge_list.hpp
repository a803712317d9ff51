// A map from a CSV file with a row for each leg.
#pragma once

#include "map_file.hpp"

namespace shieldsynth {

/// Waypoints come in the order in which the file first names them.
Map read_edge_list(const Source& source, const Context& context, Diagnostics& warnings);

}  // namespace shieldsynth
