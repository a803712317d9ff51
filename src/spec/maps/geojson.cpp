#include "geojson.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "features.hpp"
#include "shieldsynth/base/lists.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

/// In degrees, about a metre: how far from a waypoint a line may pass and still stop there.
constexpr double kSnapDistance = 1e-5;
constexpr std::size_t kMostMapWarnings = 50;

double distance_between(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

class GeoJsonReader {
 public:
  GeoJsonReader(const Source& source, const Context& context, Diagnostics& warnings)
      : source_(source),
        context_(context),
        warnings_(warnings),
        features_(parse_features(source, context)) {}

  Map read() && {
    add_waypoints();
    if (map_.waypoints.empty()) return {};
    for (const GeoFeature& feature : features_) add_zone(feature);
    for (Zone& zone : map_.zones) sort_unique(zone.waypoints);
    for (const GeoFeature& feature : features_) {
      if (!feature.ignored_way.empty()) warn(feature, ignored_way(feature.ignored_way));
      add_legs(feature);
    }
    if (warned_ > kMostMapWarnings) {
      warnings_.push_back({Severity::note,
                           {source_.name},
                           fmt::format("{} more are left out", warned_ - kMostMapWarnings)});
    }
    return std::move(map_);
  }

 private:
  using Stretch = std::pair<Point, Point>;

  [[noreturn]] void fail(const GeoFeature& feature, const std::string& message,
                         Status status = Status::error) const {
    throw Error(status, message, source_.locate(feature.offset));
  }

  void warn(const GeoFeature& feature, std::string message) {
    if (++warned_ > kMostMapWarnings) return;
    warnings_.push_back({Severity::warning, source_.locate(feature.offset), std::move(message)});
  }

  void add_waypoints() {
    const bool named = std::ranges::any_of(features_, [](const GeoFeature& feature) {
      return !feature.points.empty() && !feature.name.empty();
    });
    std::map<std::string, std::size_t> offsets;
    for (const GeoFeature& feature : features_) {
      if (feature.points.empty()) continue;
      if (named && feature.name.empty()) fail(feature, "this point needs the property 'name'");
      if (named && feature.points.size() > 1) {
        fail(feature, "these points would share one name; make each a feature of its own");
      }
      if (!named && map_.waypoints.empty()) {
        warn(feature, "no point has a 'name', so they are numbered from 1 in the file's order");
      }
      if (const auto [first, added] = offsets.emplace(feature.name, feature.offset);
          named && !added) {
        throw Error(Status::error,
                    {{Severity::error, source_.locate(feature.offset),
                      fmt::format("two points are named {}", in_quotes(feature.name))},
                     {Severity::note, source_.locate(first->second), "the other is here"}});
      }
      for (const GeoPosition& position : feature.points) add_waypoint(feature, position);
    }
    map_.legs.resize(map_.waypoints.size());
    std::ranges::sort(from_west_);
  }

  void add_waypoint(const GeoFeature& feature, const GeoPosition& position) {
    const std::size_t code = map_.waypoints.size();
    if (code == kMaxWaypoints) {
      fail(feature, fmt::format("there are more waypoints than the limit of {}", kMaxWaypoints),
           Status::limit);
    }
    map_.waypoints.push_back(feature.name.empty() ? std::to_string(code + 1) : feature.name);
    map_.positions.push_back(position.point);
    altitudes_.push_back(position.altitude);
    from_west_.emplace_back(position.point.x, code);
  }

  /// Polygons of one name are one zone.
  void add_zone(const GeoFeature& feature) {
    if (feature.polygons.empty()) return;
    if (feature.name.empty()) return warn(feature, "this polygon has no 'name', so it is no zone");
    const auto index = static_cast<std::size_t>(
        std::ranges::find(map_.zones, feature.name, &Zone::name) - map_.zones.begin());
    if (index == map_.zones.size()) map_.zones.push_back({feature.name});
    Zone& zone = map_.zones[index];
    const std::size_t known = zone.waypoints.size();
    for (const Polygon& polygon : feature.polygons) {
      areas_.emplace_back(index, &polygon);
      zone.rings.insert(zone.rings.end(), polygon.rings().begin(), polygon.rings().end());
      for (Code code = 0; code < map_.positions.size(); ++code) {
        if (code % 256 == 0) context_.check();
        if (polygon.contains(map_.positions[code])) zone.waypoints.push_back(code);
      }
    }
    if (zone.waypoints.size() == known) {
      warn(feature, fmt::format("no waypoint lies in this polygon of {}", in_quotes(zone.name)));
    }
  }

  /// Of waypoints above one another, the one nearest in altitude.
  [[nodiscard]] std::optional<Code> waypoint_at(const GeoPosition& position,
                                                const GeoFeature& line) const {
    std::vector<std::tuple<double, double, Code>> near;
    for (auto entry = std::ranges::lower_bound(
             from_west_, std::pair(position.point.x - kSnapDistance, Code{0}));
         entry != from_west_.end() && entry->first <= position.point.x + kSnapDistance; ++entry) {
      const Code code = entry->second;
      const double distance = distance_between(map_.positions[code], position.point);
      if (distance > kSnapDistance) continue;
      near.emplace_back(distance, std::abs(altitudes_[code] - position.altitude), code);
    }
    if (near.empty()) return std::nullopt;
    std::ranges::sort(near);
    const auto [distance, height, code] = near[0];
    if (near.size() > 1 && std::get<0>(near[1]) == distance && std::get<1>(near[1]) == height) {
      fail(line, fmt::format("this line could stop at {} or at {}, which lie in one place",
                             in_quotes(map_.waypoints[code]),
                             in_quotes(map_.waypoints[std::get<2>(near[1])])));
    }
    return code;
  }

  [[noreturn]] void fail_loose_end(const GeoFeature& feature, std::string_view verb,
                                   Point end) const {
    const auto nearest = std::ranges::min_element(
        map_.positions, {}, [&](Point waypoint) { return distance_between(waypoint, end); });
    fail(
        feature,
        fmt::format("this line {} at [{}, {}], where no waypoint is; the nearest is {} at [{}, {}]",
                    verb, end.x, end.y, in_quotes(map_.waypoints[nearest - map_.positions.begin()]),
                    nearest->x, nearest->y));
  }

  /// A line is cut at each waypoint that is one of its corners; its other corners are bends.
  void add_legs(const GeoFeature& feature) {
    const auto on_antimeridian = [](Point point) { return std::abs(point.x) == 180; };
    Code start = 0;
    std::vector<Stretch> course;
    for (const std::vector<GeoPosition>& line : feature.lines) {
      if (course.empty() || !on_antimeridian(line[0].point)) {
        const std::optional<Code> first = waypoint_at(line[0], feature);
        if (!course.empty()) fail_loose_end(feature, "ends", course.back().second);
        if (!first) fail_loose_end(feature, "starts", line[0].point);
        start = *first;
      }
      for (std::size_t corner = 1; corner < line.size(); ++corner) {
        context_.check();
        course.emplace_back(line[corner - 1].point, line[corner].point);
        if (const std::optional<Code> end = waypoint_at(line[corner], feature)) {
          if (*end != start) add_leg(feature, start, *end, course);
          start = *end;
          course.clear();
        }
      }
      // RFC 7946 cuts a line in two where it crosses the antimeridian.
      if (!course.empty() && !on_antimeridian(course.back().second)) break;
    }
    if (!course.empty()) fail_loose_end(feature, "ends", course.back().second);
  }

  void add_leg(const GeoFeature& feature, Code from, Code to, const std::vector<Stretch>& course) {
    if (feature.way != Way::backward) map_.legs[from].push_back(to);
    if (feature.way != Way::forward) map_.legs[to].push_back(from);
    std::vector<std::size_t> crossed;
    for (const auto& area : areas_) {
      const std::vector<Code>& inside = map_.zones[area.first].waypoints;
      const bool meets = std::ranges::any_of(course, [&](const Stretch& stretch) {
        return area.second->meets(stretch.first, stretch.second);
      });
      if (meets && !std::ranges::binary_search(inside, from) &&
          !std::ranges::binary_search(inside, to)) {
        crossed.push_back(area.first);
      }
    }
    sort_unique(crossed);
    for (const std::size_t zone : crossed) {
      warn(feature, fmt::format("the leg from {} to {} crosses the zone {} with neither end in it, "
                                "so a rule about that zone does not see it",
                                in_quotes(map_.waypoints[from]), in_quotes(map_.waypoints[to]),
                                in_quotes(map_.zones[zone].name)));
    }
  }

  const Source& source_;
  const Context& context_;
  Diagnostics& warnings_;
  std::vector<GeoFeature> features_;
  Map map_;
  std::vector<double> altitudes_;
  std::vector<std::pair<double, Code>> from_west_;
  std::vector<std::pair<std::size_t, const Polygon*>> areas_;  ///< With the number of the zone.
  std::size_t warned_ = 0;
};

}  // namespace

Map read_geojson(const Source& source, const Context& context, Diagnostics& warnings) {
  return GeoJsonReader(source, context, warnings).read();
}

}  // namespace shieldsynth
