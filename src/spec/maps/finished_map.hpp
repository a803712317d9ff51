// From a chart to a map: its legs merged and measured, and its zones laid over them.
#pragma once

#include <string>

#include "chart.hpp"

namespace shieldsynth {

/// `origin` is the statement's, for what is wrong with the map as a whole. Warns of each leg that
/// a rule about a zone would not see.
Map finished_map(std::string name, Chart& chart, const Origin& origin);

}  // namespace shieldsynth
