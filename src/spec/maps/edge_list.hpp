// A map from a CSV file with a row for each leg.
#pragma once

#include "chart.hpp"

namespace shieldsynth {

void read_edge_list(const Source& source, Chart& chart);

}  // namespace shieldsynth
