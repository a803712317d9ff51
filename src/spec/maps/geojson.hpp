// The features of a GeoJSON file: RFC 7946, and the `crs` of the format's version of 2008.
#pragma once

#include <vector>

#include "features.hpp"
#include "json_file.hpp"

namespace shieldsynth {

/// Lays the chart on the file's surface. Throws at the first feature that is malformed.
std::vector<GeoFeature> read_geojson(const JsonFile& file, Chart& chart);

}  // namespace shieldsynth
