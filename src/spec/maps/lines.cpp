#include "lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "line_parts.hpp"
#include "shieldsynth/base/text.hpp"
#include "spots.hpp"

namespace shieldsynth {
namespace {

/// The corners at which lines part: those with more than two neighbours. A line that is given
/// once for each direction thus has none.
class Junctions {
 public:
  explicit Junctions(const std::vector<GeoFeature>& features) {
    for (const GeoFeature& feature : features) {
      for (const GeoLine& line : feature.lines) {
        for (std::size_t end = 1; end < line.size(); ++end) {
          add(key_of(line[end - 1].point), key_of(line[end].point));
          add(key_of(line[end].point), key_of(line[end - 1].point));
        }
      }
    }
  }

  [[nodiscard]] bool has(Point corner) const {
    const auto found = corners_.find(key_of(corner));
    return found != corners_.end() && found->second.has_third;
  }

 private:
  using Key = std::pair<double, double>;
  struct Neighbours {
    Key first;
    Key second;  ///< The same as `first` while there is one.
    bool has_third = false;
  };
  struct KeyHash {
    std::size_t operator()(const Key& key) const {
      return mix(mix(std::bit_cast<std::uint64_t>(key.first)) +
                 std::bit_cast<std::uint64_t>(key.second));
    }
  };

  /// The sum turns a negative zero into zero.
  static Key key_of(Point point) { return {point.x + 0.0, point.y + 0.0}; }

  void add(const Key& corner, const Key& other) {
    if (corner == other) return;
    Neighbours& known = corners_.try_emplace(corner, Neighbours{other, other}).first->second;
    if (known.first == known.second) known.second = other;
    known.has_third = known.has_third || (other != known.first && other != known.second);
  }

  std::unordered_map<Key, Neighbours, KeyHash> corners_;
};

class LineCutter {
 public:
  explicit LineCutter(Chart& chart) : chart_(chart), surface_(chart.surface()), spots_(surface_) {}

  void add(std::vector<GeoFeature> features) {
    bool has_points = false;
    for (Code code = 0; code < chart_.waypoints().size(); ++code) {
      if (const std::optional<Point>& position = chart_.waypoints()[code].position) {
        spots_.add(*position, code);
        has_points = true;
      }
    }
    const auto may_join = [&](Point end) {
      if (has_points) return spots_.at(end).empty();
      return surface_.kind == Surface::Kind::earth && surface_.is_one_place(end, {180, end.y});
    };
    for (GeoFeature& feature : features) {
      chart_.context().check();
      if (feature.lines.size() > 1) feature.lines = joined_parts(feature, surface_, may_join);
    }
    if (!has_points) add_ends_and_junctions(features);
    for (const GeoFeature& feature : features) add_legs(feature);
  }

 private:
  void add_ends_and_junctions(const std::vector<GeoFeature>& features) {
    const Junctions junctions(features);
    Code count = 0;
    for (const GeoFeature& feature : features) {
      chart_.context().check();
      for (const GeoLine& line : feature.lines) {
        for (std::size_t corner = 0; corner < line.size(); ++corner) {
          const Point point = line[corner].point;
          const bool is_end = corner == 0 || corner + 1 == line.size();
          if ((!is_end && !junctions.has(point)) || !spots_.at(point).empty()) continue;
          const Waypoint waypoint{std::to_string(++count), surface_.beside(point, {})};
          spots_.add(point, chart_.add_waypoint(waypoint, feature.origin));
        }
      }
    }
  }

  /// Of waypoints above one another, the one nearest in space.
  [[nodiscard]] std::optional<Code> waypoint_at(const GeoPosition& corner,
                                                const Origin& origin) const {
    const std::vector<std::uint32_t> codes = spots_.at(corner.point);
    if (codes.size() < 2) return codes.empty() ? std::nullopt : std::optional<Code>(codes[0]);
    chart_.context().check();
    std::vector<std::tuple<double, double, double, Code>> near;
    for (const Code code : codes) {
      const Waypoint& waypoint = chart_.waypoints()[code];
      const double aside = distance(waypoint.position.value(), corner.point) / surface_.snap;
      const double height = std::abs(waypoint.altitude - corner.altitude.value_or(0));
      near.emplace_back(corner.altitude ? std::hypot(aside, height) : aside, aside, height, code);
    }
    std::ranges::sort(near);
    const auto [apart, aside, height, code] = near[0];
    if (const Code other = std::get<3>(near[1]);
        near[1] == std::tuple(apart, aside, height, other)) {
      origin.fail(fmt::format("this line could stop at {} or at {}, which lie in one place",
                              in_quotes(chart_.waypoints()[code].name),
                              in_quotes(chart_.waypoints()[other].name)));
    }
    return code;
  }

  [[nodiscard]] double distance(Point a, Point b) const {
    return std::hypot(surface_.beside(a, b).x - b.x, a.y - b.y);
  }

  [[noreturn]] void fail_loose_end(const Origin& origin, std::string_view verb, Point end) const {
    const Waypoint& nearest =
        *std::ranges::min_element(chart_.waypoints(), {}, [&](const Waypoint& waypoint) {
          return waypoint.position ? distance(*waypoint.position, end)
                                   : std::numeric_limits<double>::infinity();
        });
    origin.fail(
        fmt::format("this line {} at [{}, {}], where no waypoint is; the nearest is {} at [{}, {}]",
                    verb, surface_.beside(end, {}).x, end.y, in_quotes(nearest.name),
                    nearest.position.value().x, nearest.position.value().y));
  }

  void add_legs(const GeoFeature& feature) {
    std::vector<std::pair<Leg, std::vector<Point>>> legs;
    for (const GeoLine& line : feature.lines) {
      const std::optional<Code> first = waypoint_at(line[0], feature.origin);
      if (!first) fail_loose_end(feature.origin, "starts", line[0].point);
      Code start = *first;
      std::vector<Point> path{line[0].point};
      for (std::size_t corner = 1; corner < line.size(); ++corner) {
        const Point point = line[corner].point;
        if (surface_.beside(point, path.back()).x != point.x) {
          chart_.warn(feature.origin,
                      "this line goes the long way round the earth; to cross the antimeridian, cut "
                      "it in two parts at 180 degrees");
        }
        path.push_back(point);
        if (const std::optional<Code> end = waypoint_at(line[corner], feature.origin)) {
          legs.emplace_back(Leg{std::exchange(start, *end), *end}, std::exchange(path, {point}));
        }
      }
      if (path.size() > 1) fail_loose_end(feature.origin, "ends", path.back());
    }
    chart_.context().check();
    const std::vector<double> shares = feature.metres ? shares_of(legs) : std::vector<double>();
    for (std::size_t at = 0; at < legs.size(); ++at) {
      chart_.add_line(legs[at].first, feature.way, {std::move(legs[at].second), feature.origin},
                      feature.metres ? std::optional(*feature.metres * shares[at]) : std::nullopt);
    }
  }

  /// How a length that is given for a whole feature is divided among its legs.
  [[nodiscard]] std::vector<double> shares_of(
      const std::vector<std::pair<Leg, std::vector<Point>>>& legs) const {
    if (legs.size() == 1) return {1};
    std::vector<double> shares;
    double sum = 0;
    for (const auto& leg : legs) sum += shares.emplace_back(surface_.metres(leg.second));
    for (double& share : shares)
      share = sum > 0 ? share / sum : 1 / static_cast<double>(legs.size());
    return shares;
  }

  Chart& chart_;
  Surface surface_;
  Spots spots_;
};

}  // namespace

void add_lines(std::vector<GeoFeature> features, Chart& chart) {
  std::erase_if(features, [](const GeoFeature& feature) { return feature.lines.empty(); });
  if (!features.empty()) LineCutter(chart).add(std::move(features));
}

}  // namespace shieldsynth
