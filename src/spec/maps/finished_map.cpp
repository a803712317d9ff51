#include "finished_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "cut_mission.hpp"
#include "ground.hpp"
#include "keeping.hpp"
#include "shieldsynth/base/name_key.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

/// As a specification must write it.
std::string as_written(const std::string& name) {
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  const bool is_word = !is_digit(name[0]) && std::ranges::all_of(name, [&](char c) {
    return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  });
  return is_word ? name : '"' + printable(name) + '"';
}

class MapFinisher {
 public:
  MapFinisher(Chart& chart, const Origin& origin)
      : chart_(chart), origin_(origin), ground_(chart) {}

  Map finish(std::string name) && {
    map_.name = std::move(name);
    add_waypoints();
    add_legs();
    for (const Area& area : chart_.areas()) {
      check_positions(area);
      map_.zones.push_back(ground_.zone_of(area));
    }
    const Drops drops = drop_legs(map_, chart_, ground_);
    if (map_.kept_out.size() == map_.waypoints.size()) {
      origin_.fail(
          "every waypoint of the map is in a zone that is kept out, or outside one that is kept "
          "in");
    }
    warn_of_cut_mission(map_, drops, chart_);
    for (std::size_t zone = 0; zone < map_.zones.size(); ++zone) {
      warn_of_unseen(chart_.areas()[zone], map_.zones[zone]);
    }
    chart_.end_warnings(origin_);
    return std::move(map_);
  }

 private:
  struct Mention {
    Leg leg;
    const Course* course;
  };

  void add_waypoints() {
    for (const Waypoint& waypoint : chart_.waypoints()) {
      map_.waypoints.push_back(waypoint.name);
      if (waypoint.position) map_.positions.push_back(*waypoint.position);
    }
    if (map_.positions.size() < map_.waypoints.size()) map_.positions.clear();
    map_.legs.resize(map_.waypoints.size());
  }

  /// The shield cannot tell which of two ways between the same waypoints is taken, so a leg is as
  /// long as the longer.
  void add_legs() {
    std::vector<Mention> mentions;
    for (const Course& course : chart_.courses()) {
      mentions.push_back({course.leg, &course});
      if (course.both_ways) mentions.push_back({{course.leg.to, course.leg.from}, &course});
    }
    const auto order = [](const Mention& mention) {
      return std::tuple(mention.leg.from, mention.leg.to, mention.course->authority,
                        mention.course->metres, mention.course);
    };
    std::ranges::sort(mentions, {}, order);
    std::optional<Leg> unmeasured;
    const Course* drawn = nullptr;
    for (std::size_t at = 0; at < mentions.size(); ++at) {
      if (at % 1024 == 0) chart_.context().check();
      const auto [leg, course] = mentions[at];
      if (course->line != Course::kNoLine) drawn = course;
      if (at + 1 < mentions.size() && mentions[at + 1].leg == leg) continue;
      map_.legs[leg.from].push_back(leg.to);
      if (!add_length(leg, *course) && !unmeasured) unmeasured = leg;
      if (drawn != nullptr) add_bends(leg, *std::exchange(drawn, nullptr));
    }
    if (unmeasured && !map_.lengths.empty() && chart_.uses().metres) {
      chart_.warn(origin_,
                  leg_text(*unmeasured) + " has no length, though others do, so it counts as 1");
    }
  }

  bool add_length(Leg leg, const Course& course) {
    double metres = course.metres;
    if (course.authority == Authority::none) {
      const std::optional<Point>& from = chart_.waypoints()[leg.from].position;
      const std::optional<Point>& to = chart_.waypoints()[leg.to].position;
      if (!from || !to) return false;
      metres = chart_.surface().metres(*from, *to);
    }
    if (metres > kMaxLegMetres && chart_.uses().metres) {
      origin_.refuse("metres in " + leg_text(leg), kMaxLegMetres);
    }
    constexpr double kRoundingMetres = 1e-6;
    const auto whole = static_cast<std::int64_t>(
        std::ceil(std::min<double>(metres, kMaxLegMetres) - kRoundingMetres));
    if (whole != 1) map_.lengths.emplace_back(leg, whole);
    return true;
  }

  void add_bends(Leg leg, const Course& course) {
    const std::vector<Point>& points = chart_.lines()[course.line].points;
    if (points.size() == 2) return;
    std::vector<Point> bends(points.begin() + 1, points.end() - 1);
    if (leg != course.leg) std::ranges::reverse(bends);
    map_.bends.emplace_back(leg, std::move(bends));
  }

  [[nodiscard]] bool is_crossed_in_rules(const Area& area) const {
    return chart_.uses().crossed.contains(name_key(area.name));
  }

  void check_positions(const Area& area) const {
    if (area.shapes.empty() || !map_.positions.empty()) return;
    if (area.keep == Keep::neither && !is_crossed_in_rules(area)) return;
    const auto lost = std::ranges::find_if(
        chart_.waypoints(), [](const Waypoint& waypoint) { return !waypoint.position; });
    origin_.fail(
        fmt::format("the waypoint {} has no coordinates, so it is not known whether its "
                    "legs touch the zone {}",
                    in_quotes(lost->name), in_quotes(area.name)));
  }

  [[nodiscard]] std::string leg_text(Leg leg) const {
    return fmt::format("the leg from {} to {}", in_quotes(map_.waypoints[leg.from]),
                       in_quotes(map_.waypoints[leg.to]));
  }

  void warn_of_unseen(const Area& area, const Zone& zone) {
    if (area.shapes.empty() || zone.keep != Keep::neither || is_crossed_in_rules(area)) return;
    if (zone.waypoints.empty()) {
      chart_.warn(area.origin,
                  fmt::format("no waypoint lies in the zone {}", in_quotes(zone.name)));
    }
    const std::string unseen = "so a rule about that zone does not see it; to drop such legs, add";
    warn_of_each(zone.crossings, area,
                 fmt::format("crosses the zone {} with neither end in it, {} 'keep out {}' to the "
                             "map, or test them with 'crosses'",
                             in_quotes(zone.name), unseen, as_written(zone.name)));
    warn_of_each(zone.excursions, area,
                 fmt::format("leaves the zone {} with both ends in it, {} 'keep in {}' to the map",
                             in_quotes(zone.name), unseen, as_written(zone.name)));
  }

  /// Once for a leg that goes both ways, in the direction in which it is drawn.
  void warn_of_each(const std::vector<Leg>& legs, const Area& area, const std::string& problem) {
    const auto is_meant = [&](Leg leg) {
      return std::ranges::binary_search(legs, leg) &&
             std::ranges::binary_search(map_.legs[leg.from], leg.to);
    };
    for (const Leg leg : legs) {
      const Leg back{leg.to, leg.from};
      if (!is_meant(leg) || (back < leg && is_meant(back))) continue;
      const Course* line = ground_.line_of(leg);
      chart_.warn(line != nullptr ? chart_.lines()[line->line].origin : area.origin,
                  leg_text(line != nullptr ? line->leg : leg) + " " + problem);
    }
  }

  Chart& chart_;
  Origin origin_;
  Ground ground_;
  Map map_;
};

}  // namespace

Map finished_map(std::string name, Chart& chart, const Origin& origin) {
  return MapFinisher(chart, origin).finish(std::move(name));
}

}  // namespace shieldsynth
