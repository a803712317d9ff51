// The points, lines and polygons of a GeoJSON or KML file, and what their properties mean.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "chart.hpp"

namespace shieldsynth {

struct GeoPosition {
  Point point;
  std::optional<double> altitude;
};

using GeoLine = std::vector<GeoPosition>;

struct GeoFeature {
  Origin origin;
  std::string name;              ///< Empty if it has none.
  Way way = Way::both;           ///< Of its lines.
  std::optional<double> metres;  ///< Of its lines together.
  std::vector<GeoPosition> points;
  std::vector<GeoLine> lines;
  std::vector<Rings> polygons;
};

/// Keys with their values as text.
using Properties = std::vector<std::pair<std::string, std::string>>;

/// Warns once in a file of a key that it ignores.
class PropertyReader {
 public:
  explicit PropertyReader(Chart& chart) : chart_(chart) {}

  /// For a feature that has its geometry. `id` is its name if no property gives a better one.
  void read(GeoFeature& feature, const Properties& properties, const std::string& id);

 private:
  struct Key {
    Heading heading;
    bool warned = false;
  };

  Key& key_of(const std::string& text);
  void read_way_and_length(GeoFeature& feature, const Properties& properties);
  void warn_of_ignored(const GeoFeature& feature, const Properties& properties);

  Chart& chart_;
  std::map<std::string, Key> keys_;
};

/// Adds one file's points as waypoints, and its polygons as zones.
void add_points_and_polygons(const std::vector<GeoFeature>& features, Chart& chart);

}  // namespace shieldsynth
