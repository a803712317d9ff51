#include "features.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "shieldsynth/base/name_key.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

std::string first_given(const Properties& properties,
                        std::initializer_list<std::string_view> keys) {
  for (const std::string_view wanted : keys) {
    for (const auto& [key, value] : properties) {
      if (!equal_ignoring_case(key, wanted)) continue;
      if (std::string name = waypoint_name(value); !name.empty()) return name;
    }
  }
  return "";
}

void add_points(const std::vector<GeoFeature>& features, Chart& chart) {
  const bool named = std::ranges::any_of(features, [](const GeoFeature& feature) {
    return !feature.points.empty() && !feature.name.empty();
  });
  std::map<std::string, Origin> origins;
  std::size_t count = 0;
  for (const GeoFeature& feature : features) {
    if (feature.points.empty()) continue;
    const Origin& origin = feature.origin;
    if (named && feature.name.empty()) origin.fail("this point needs the property 'name'");
    if (named && feature.points.size() > 1) {
      origin.fail("these points would share one name; make each a feature of its own");
    }
    if (!named && count == 0) {
      chart.warn(origin, "no point has a 'name', so they are numbered from 1 in the file's order");
    }
    if (const auto [first, added] = origins.emplace(name_key(feature.name), origin);
        named && !added) {
      throw Error(Status::error, {{Severity::error, origin.locate(),
                                   fmt::format("two points are named {}", in_quotes(feature.name))},
                                  {Severity::note, first->second.locate(), "the other is here"}});
    }
    for (const GeoPosition& position : feature.points) {
      ++count;
      chart.add_waypoint({named ? feature.name : std::to_string(count), position.point,
                          position.altitude.value_or(0)},
                         origin);
    }
  }
}

/// An edge from -180 to 180 is meant so, as in a mask around the whole earth.
bool goes_long_way(const Ring& ring) {
  Point last = ring.back();
  for (const Point corner : ring) {
    if (const double span = std::abs(corner.x - last.x); span > 180 && span != 360) return true;
    last = corner;
  }
  return false;
}

}  // namespace

PropertyReader::Key& PropertyReader::key_of(const std::string& text) {
  const auto known = keys_.find(text);
  return (known != keys_.end() ? known : keys_.emplace(text, Key{Heading(text)}).first)->second;
}

void PropertyReader::read(GeoFeature& feature, const Properties& properties,
                          const std::string& id) {
  if (!feature.lines.empty()) {
    read_way_and_length(feature, properties);
    warn_of_ignored(feature, properties);
  }
  if (feature.points.empty() && feature.polygons.empty()) return;
  feature.name = feature.points.empty()
                     ? first_given(properties, {"name", "title", "label", "zone", "id"})
                     : first_given(properties, {"name", "title", "label", "id"});
  if (feature.name.empty()) feature.name = waypoint_name(id);
  if (feature.name.empty()) feature.name = first_given(properties, {"osmid", "osm_id", "@id"});
}

void PropertyReader::read_way_and_length(GeoFeature& feature, const Properties& properties) {
  std::optional<Way> told;
  for (const auto& [key, value] : properties) {
    const Heading& heading = key_of(key).heading;
    if (heading.tells_way()) {
      const std::optional<Way> way = heading.way_of(value);
      if (!way) feature.origin.fail(heading.unknown_way(value));
      if (!value.empty() && (!told || *way != Way::both)) told = way;
    } else if (heading.is_type()) {
      feature.way = named_way(value).value_or(Way::both);
    } else if (heading.tells_length() && !value.empty() && !feature.metres) {
      feature.metres = heading.metres_of(value);
      if (!feature.metres && chart_.uses().metres)
        feature.origin.fail(heading.unknown_length(value));
    }
  }
  feature.way = told.value_or(feature.way);
}

void PropertyReader::warn_of_ignored(const GeoFeature& feature, const Properties& properties) {
  for (const auto& [text, value] : properties) {
    Key& key = key_of(text);
    if (key.warned || key.heading.tells_way() || key.heading.tells_length()) continue;
    if (key.heading.hints_at_way() || (feature.way == Way::both && suggests_one_way(value))) {
      chart_.warn(feature.origin, key.heading.ignored_way());
      key.warned = true;
    } else if (chart_.uses().metres && !feature.metres && key.heading.hints_at_length()) {
      chart_.warn(feature.origin, key.heading.ignored_length());
      key.warned = true;
    }
  }
}

void add_points_and_polygons(const std::vector<GeoFeature>& features, Chart& chart) {
  add_points(features, chart);
  for (const GeoFeature& feature : features) {
    if (!feature.polygons.empty() && feature.name.empty()) {
      chart.warn(feature.origin, "this polygon has no 'name', so it is no zone");
      continue;
    }
    for (const Rings& rings : feature.polygons) {
      if (chart.surface().kind == Surface::Kind::earth && goes_long_way(rings[0])) {
        chart.warn(feature.origin,
                   "an edge of this polygon goes the long way round the earth; to cross the "
                   "antimeridian or to hold a pole, cut the polygon at 180 degrees");
      }
      chart.add_shape(chart.add_area(feature.name, feature.origin), rings, feature.origin);
    }
  }
}

}  // namespace shieldsynth
