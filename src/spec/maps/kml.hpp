// The placemarks of a KML file (OGC KML 2.2, with Google's tracks).
#pragma once

#include <vector>

#include "features.hpp"

namespace shieldsynth {

/// Lays the chart on the earth. Throws at the first placemark that is malformed, and at a link to
/// another file.
std::vector<GeoFeature> read_kml(const Source& source, Chart& chart);

}  // namespace shieldsynth
