#include "keeping.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "shieldsynth/base/lists.hpp"
#include "shieldsynth/signals/map_ways.hpp"

namespace shieldsynth {
namespace {

/// Each comes with the number of a keep that bars it.
struct Barred {
  using BarredLeg = std::pair<Leg, std::size_t>;

  std::vector<std::optional<std::size_t>> waypoints;
  std::vector<BarredLeg> legs;  ///< Besides those with an end at such a waypoint.

  /// `legs` must be sorted.
  [[nodiscard]] std::optional<std::size_t> cause(Leg leg) const {
    if (waypoints[leg.to]) return waypoints[leg.to];
    if (waypoints[leg.from]) return waypoints[leg.from];
    const auto found = std::ranges::lower_bound(legs, leg, {}, &BarredLeg::first);
    if (found == legs.end() || found->first != leg) return std::nullopt;
    return found->second;
  }
};

/// A zone that is only a list has no ground: it holds the legs between its waypoints.
void bar_outside(const std::vector<std::size_t>& fence, std::size_t keep, const Map& map,
                 const Chart& chart, const Ground& ground, Barred& barred) {
  std::vector<bool> inside(map.waypoints.size());
  std::vector<bool> listed(map.waypoints.size());
  for (const std::size_t zone : fence) {
    for (const Code code : map.zones[zone].waypoints) inside[code] = true;
    for (const Code code : chart.areas()[zone].listed) listed[code] = true;
  }
  const std::vector<Leg> within = ground.legs_within(fence);
  for (Code from = 0; from < map.legs.size(); ++from) {
    if (!inside[from]) barred.waypoints[from] = keep;
    for (const Code to : map.legs[from]) {
      if (inside[from] && inside[to] && !(listed[from] && listed[to]) &&
          !std::ranges::binary_search(within, Leg{from, to})) {
        barred.legs.emplace_back(Leg{from, to}, keep);
      }
    }
  }
}

constexpr std::size_t kNoWayOut = std::numeric_limits<std::size_t>::max();

/// By code, the fewest legs to a waypoint that is not barred.
std::vector<std::size_t> legs_to_get_out(const Map& map) {
  const auto before = Lists<Code>::grouped(map.legs.size(), [&](const auto& put) {
    for (const Code from : map.kept_out) {
      for (const Code to : map.legs[from]) put(to, from);
    }
  });
  std::vector<std::size_t> fewest(map.waypoints.size(), kNoWayOut);
  std::vector<Code> queue = first_waypoints(map);
  for (const Code code : queue) fewest[code] = 0;
  for (std::size_t head = 0; head < queue.size(); ++head) {
    const Code here = queue[head];
    for (const Code from : before[here]) {
      if (fewest[from] != kNoWayOut) continue;
      fewest[from] = fewest[here] + 1;
      queue.push_back(from);
    }
  }
  return fewest;
}

}  // namespace

Drops drop_legs(Map& map, const Chart& chart, const Ground& ground) {
  Drops drops;
  Barred barred{std::vector<std::optional<std::size_t>>(map.waypoints.size())};
  for (std::size_t number = 0; number < map.zones.size(); ++number) {
    const Zone& zone = map.zones[number];
    if (zone.keep != Keep::out) continue;
    for (const Code code : zone.waypoints) barred.waypoints[code] = drops.keeps.size();
    for (const Leg leg : zone.crossings) barred.legs.emplace_back(leg, drops.keeps.size());
    drops.keeps.push_back({number});
  }
  for (const std::vector<std::size_t>& fence : chart.fences()) {
    chart.context().check();
    bar_outside(fence, drops.keeps.size(), map, chart, ground, barred);
    drops.keeps.push_back(fence);
  }
  std::ranges::sort(barred.legs);
  for (Code code = 0; code < map.waypoints.size(); ++code) {
    if (barred.waypoints[code]) map.kept_out.push_back(code);
  }
  const std::vector<std::size_t> fewest = legs_to_get_out(map);
  for (Code from = 0; from < map.legs.size(); ++from) {
    std::vector<Code> flown;
    for (const Code to : map.legs[from]) {
      const std::optional<std::size_t> cause = barred.cause({from, to});
      if (!cause || (barred.waypoints[from] && fewest[to] < fewest[from])) {
        flown.push_back(to);
      } else {
        map.dropped.push_back({from, to});
        drops.causes.push_back(*cause);
      }
    }
    map.legs[from] = std::move(flown);
  }
  return drops;
}

}  // namespace shieldsynth
