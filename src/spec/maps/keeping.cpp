#include "keeping.hpp"

#include <algorithm>
#include <limits>

#include "shieldsynth/base/lists.hpp"
#include "shieldsynth/signals/map_ways.hpp"

namespace shieldsynth {
namespace {

struct Barred {
  std::vector<bool> waypoints;
  std::vector<Leg> legs;  ///< Besides those with an end at such a waypoint.
};

/// A zone that is only a list has no ground: it holds the legs between its waypoints.
void bar_outside(const std::vector<std::size_t>& fence, const Map& map, const Chart& chart,
                 const Ground& ground, Barred& barred) {
  std::vector<bool> inside(map.waypoints.size());
  std::vector<bool> listed(map.waypoints.size());
  for (const std::size_t zone : fence) {
    for (const Code code : map.zones[zone].waypoints) inside[code] = true;
    for (const Code code : chart.areas()[zone].listed) listed[code] = true;
  }
  const std::vector<Leg> within = ground.legs_within(fence);
  for (Code from = 0; from < map.legs.size(); ++from) {
    if (!inside[from]) barred.waypoints[from] = true;
    for (const Code to : map.legs[from]) {
      if (inside[from] && inside[to] && !(listed[from] && listed[to]) &&
          !std::ranges::binary_search(within, Leg{from, to})) {
        barred.legs.push_back({from, to});
      }
    }
  }
}

constexpr std::size_t kNoWayOut = std::numeric_limits<std::size_t>::max();

/// By code, the fewest legs to a waypoint that is not barred.
std::vector<std::size_t> legs_to_get_out(const Map& map, const std::vector<bool>& barred) {
  const auto before = Lists<Code>::grouped(map.legs.size(), [&](const auto& put) {
    for (const Code from : map.kept_out) {
      for (const Code to : map.legs[from]) put(to, from);
    }
  });
  std::vector<std::size_t> fewest(barred.size(), kNoWayOut);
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

void drop_legs(Map& map, const Chart& chart, const Ground& ground) {
  Barred barred{std::vector<bool>(map.waypoints.size())};
  for (const Zone& zone : map.zones) {
    if (zone.keep != Keep::out) continue;
    for (const Code code : zone.waypoints) barred.waypoints[code] = true;
    barred.legs.insert(barred.legs.end(), zone.crossings.begin(), zone.crossings.end());
  }
  for (const std::vector<std::size_t>& fence : chart.fences()) {
    chart.context().check();
    bar_outside(fence, map, chart, ground, barred);
  }
  sort_unique(barred.legs);
  for (Code code = 0; code < map.waypoints.size(); ++code) {
    if (barred.waypoints[code]) map.kept_out.push_back(code);
  }
  const std::vector<std::size_t> fewest = legs_to_get_out(map, barred.waypoints);
  for (Code from = 0; from < map.legs.size(); ++from) {
    std::vector<Code> flown;
    for (const Code to : map.legs[from]) {
      const bool stays =
          barred.waypoints[from]
              ? fewest[to] < fewest[from]
              : !barred.waypoints[to] && !std::ranges::binary_search(barred.legs, Leg{from, to});
      if (stays) {
        flown.push_back(to);
      } else {
        map.dropped.push_back({from, to});
      }
    }
    map.legs[from] = std::move(flown);
  }
}

}  // namespace shieldsynth
