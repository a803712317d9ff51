// Joins the parts in which a feature's line is stored.
#pragma once

#include <functional>
#include <vector>

#include "features.hpp"

namespace shieldsynth {

/// The feature's lines, joined wherever just two of them end in one place for which `may_join`
/// holds. They may come in any order, and a line that goes both ways may be turned round. RFC 7946
/// cuts a line at the antimeridian; joined, it goes on past 180 degrees.
std::vector<GeoLine> joined_parts(const GeoFeature& feature, const Surface& surface,
                                  const std::function<bool(Point)>& may_join);

}  // namespace shieldsynth
