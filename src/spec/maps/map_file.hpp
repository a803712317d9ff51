// Maps as planners' files give them.
#pragma once

#include <span>

#include "chart.hpp"

namespace shieldsynth {

inline constexpr std::size_t kMaxMapFileBytes = 64U << 20U;
inline constexpr std::size_t kMaxMapFiles = 64;

/// Adds files of any of the formats, told by their content. A line of one may stop at the points
/// of another. Waypoints come in the order in which the files first name them, or by number if all
/// names are numbers of 32 bits. The sources must outlive the chart.
void read_map_files(std::span<const Source> sources, Chart& chart);

}  // namespace shieldsynth
