// The points, lines and polygons of a GeoJSON file (RFC 7946), with their properties.
#pragma once

#include <string>
#include <vector>

#include "conventions.hpp"
#include "polygon.hpp"
#include "shieldsynth/base/context.hpp"
#include "shieldsynth/base/source.hpp"

namespace shieldsynth {

struct GeoPosition {
  Point point;
  double altitude = 0;
};

struct GeoFeature {
  std::size_t offset = 0;   ///< In the source.
  std::string name;         ///< Empty if it has none.
  Way way = Way::both;      ///< Of its lines.
  std::string ignored_way;  ///< A property that seems to tell a direction, and is not read.
  std::vector<GeoPosition> points;
  std::vector<std::vector<GeoPosition>> lines;
  std::vector<Polygon> polygons;
};

/// Throws at the first feature that is malformed.
std::vector<GeoFeature> parse_features(const Source& source, const Context& context);

}  // namespace shieldsynth
